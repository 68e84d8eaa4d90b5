use std::io::{self, Write};
use std::process::ExitCode;

use anyhow::Result;
use clap::Args;
use phrases::whole_number;
use serde_json::json;
use survey::{Basis, Search, Survey};
use syntax::Edition;

use super::{exit_code, parse_goal, work};
use crate::engine::EngineOptions;
use crate::terminal::say;

#[derive(Args)]
#[command(after_help = "\
Examples:
  piste search '? x y = y x'
  piste search '? x y z = x z (y z)' --basis BCW

Exits 0 when a term is found, 1 when none is, and 2 on an error.")]
pub struct Arguments {
    /// Equations in the unknown ?, with ; between them
    goal: String,
    /// The combinators: S, K, I and rules of the prelude, as in SK or BCKW
    #[arg(long, default_value = "SK")]
    basis: String,
    /// The largest size to try [default: the last with at most 300 million terms]
    #[arg(long, value_name = "N", visible_alias = "size")]
    max_size: Option<u32>,
    /// Steps allowed to each side of each equation
    #[arg(long, value_name = "N", value_parser = whole_number, default_value_t = Search::BUDGET)]
    steps: u64,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    engine: EngineOptions,
}

pub fn run(arguments: Arguments) -> Result<ExitCode> {
    let goal = parse_goal(&arguments.goal, Edition::CURRENT)?;
    let basis = Basis::parse(&arguments.basis, Edition::CURRENT)?;
    let mut search = Search::new(goal, basis, arguments.max_size, arguments.steps)?;
    let label = |search: &Search| format!("size {} of at most {}", search.space().size(), search.max_size());
    let worked = work(&mut search, &arguments.engine, label, |_| {});

    let found = search.found() > 0;
    let terms: Vec<String> = search.listed().iter().map(|&rank| search.space().term(rank)).collect();
    if arguments.json {
        let object = json!({
            "goal": arguments.goal,
            "basis": search.space().basis().to_string(),
            "budget": arguments.steps.to_string(),
            "max_size": search.max_size(),
            "complete": search.is_complete(),
            "complete_to": search.complete_to(),
            "tried": search.done(),
            "undecided": search.undecided(),
            "found": search.found(),
            "size": found.then(|| search.space().size()),
            "proved_shortest": search.is_proved_shortest(),
            "terms": terms,
        });
        writeln!(io::stdout(), "{object}")?;
    } else {
        terms.iter().try_for_each(|term| writeln!(io::stdout(), "{term}"))?;
        say(search.conclusion());
    }
    worked.map(|()| exit_code(found))
}
