use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use formats::{LINK_EXTENSION, LONG_LINK, Link};
use phrases::{grouped, whole_number};
use serde_json::json;
use term_graph::{Side, Strategy};

use crate::computation::strategy_parser;
use crate::files;
use crate::input::{Input, Source, open_link};
use crate::terminal::say;

/// Make a link that opens a program in the playground, or read one
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    input: Input,
    /// Instead of making a link, print the program that this one holds
    #[arg(long, value_name = "ADDRESS")]
    #[arg(conflicts_with_all = ["Input", "file", "expression", "link", "step", "strategy", "view", "embed", "stream", "save"])]
    read: Option<String>,
    /// Print everything that the link holds, as one JSON object
    #[arg(long)]
    json: bool,
    /// The address of the playground [default: none, so that only the part from # is printed]
    #[arg(long, value_name = "ADDRESS", help_heading = "Link")]
    site: Option<String>,
    /// The step at which it opens
    #[arg(long, value_name = "N", value_parser = whole_number, help_heading = "Link")]
    step: Option<u64>,
    /// Which redex is contracted next [default: outermost]
    #[arg(long, value_parser = strategy_parser(), help_heading = "Link")]
    strategy: Option<Strategy>,
    /// The picture that it opens with [default: graph]
    #[arg(long, value_parser = ["graph", "tree", "paths"], help_heading = "Link")]
    view: Option<String>,
    /// Show only the picture and its controls, for an iframe
    #[arg(long, help_heading = "Link")]
    embed: bool,
    /// Open the program in the console, as `piste run` would run it
    #[arg(long, help_heading = "Link")]
    stream: bool,
    /// Write the link to a file that the playground opens, for when it is too long to send
    #[arg(long, value_name = "FILE", conflicts_with_all = ["site", "json"], help_heading = "Link")]
    save: Option<PathBuf>,
}

pub fn run(args: &Args) -> Result<ExitCode> {
    let link = match &args.read {
        Some(address) => {
            let opened = open_link(address)?;
            opened.warnings.iter().for_each(|warning| say(format_args!("note: {warning}")));
            opened.link
        }
        None => make(args)?,
    };
    let mut out = io::stdout();
    if let Some(path) = &args.save {
        files::write(path, link.file()?.as_bytes())?;
    } else if args.json {
        writeln!(out, "{}", describe(&link, &address(args, &link)?))?;
    } else if args.read.is_some() {
        writeln!(out, "{}", link.source.strip_suffix('\n').unwrap_or(&link.source))?;
    } else {
        let address = address(args, &link)?;
        writeln!(out, "{address}")?;
        if address.len() > LONG_LINK {
            say(format_args!(
                "note: this link has {} characters, and some programs cut links at {}; --save NAME.{LINK_EXTENSION} makes a file of it",
                grouped(address.len()),
                grouped(LONG_LINK),
            ));
        }
    }
    Ok(ExitCode::SUCCESS)
}

fn make(args: &Args) -> Result<Link> {
    let Source { name, link } = args.input.read_source()?;
    let mut link = Link {
        step: args.step.unwrap_or(link.step),
        strategy: args.strategy.unwrap_or(link.strategy),
        view: args.view.clone().unwrap_or(link.view),
        embed: args.embed || link.embed,
        stream: args.stream || link.stream,
        ..link
    };
    if link.stream {
        link.options = link.options.for_stream(&link.source);
    }
    let source = Source { name, link };
    if source.link.challenge.is_none() {
        source.parse(&[])?;
    }
    Ok(source.link)
}

fn address(args: &Args, link: &Link) -> Result<String> {
    let site = args.site.as_deref().and_then(|site| site.split('#').next()).unwrap_or_default();
    Ok(format!("{site}{}", link.fragment()?))
}

fn describe(link: &Link, address: &str) -> serde_json::Value {
    let turn = |side: &Side| if *side == Side::Fun { 'L' } else { 'R' };
    let choices = link.choices.iter().map(
        |choice| json!({ "step": choice.step.to_string(), "path": choice.path.iter().map(turn).collect::<String>() }),
    );
    json!({
        "link": address,
        "source": link.source,
        "notation": link.options.notation.name(),
        "abstraction": link.options.abstraction.name(),
        "pure": link.options.pure,
        "edition": link.options.edition.number(),
        "strategy": formats::strategy_name(link.strategy),
        "choices": choices.collect::<Vec<_>>(),
        "step": link.step.to_string(),
        "view": link.view,
        "embed": link.embed,
        "stream": link.stream,
        "challenge": link.challenge.as_ref().map(|it| json!({ "goal": it.goal, "basis": it.basis, "title": it.title })),
    })
}
