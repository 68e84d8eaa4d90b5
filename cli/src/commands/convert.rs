use std::io::{self, Write};
use std::process::ExitCode;

use anyhow::{Result, ensure};
use phrases::counted;

use crate::computation::Origin;
use crate::input::Input;
use crate::output::Form;
use crate::units;

/// Write a program in another notation, without reducing it
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    input: Input,
    /// Arguments to apply the program to, such as 'a b'
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true, help_heading = "Input")]
    apply: Vec<String>,
    /// The form to write
    #[arg(long, value_name = "FORM", value_parser = Form::parser(), help_heading = "Output")]
    #[arg(required_unless_present_any = ["sizes", "reading"])]
    to: Option<Form>,
    /// The longest text to write
    #[arg(long, value_name = "SIZE", value_parser = units::bytes, default_value = "64MB", help_heading = "Output")]
    max_output: u64,
    /// Instead, compare the size that each abstraction method gives
    #[arg(long, conflicts_with_all = ["to", "apply", "reading"], help_heading = "Output")]
    sizes: bool,
    /// Instead, show how the text was read
    #[arg(long, conflicts_with_all = ["to", "apply"], help_heading = "Output")]
    reading: bool,
}

pub fn run(args: &Args) -> Result<ExitCode> {
    let text = match args.to {
        Some(form) => {
            let origin = Origin::new(args.input.read()?, &args.apply)?;
            let (graph, roots) = origin.graph()?;
            form.write(&graph, roots[0], &origin.names(&roots), args.max_output)?
        }
        None if args.sizes => sizes(&args.input)?,
        None => {
            let program = args.input.read_source()?.parse(&[])?;
            format!("{}: {}", program.notation.label(), program.reading)
        }
    };
    writeln!(io::stdout(), "{text}")?;
    Ok(ExitCode::SUCCESS)
}

fn sizes(input: &Input) -> Result<String> {
    let source = input.read_source()?;
    let sizes = syntax::abstraction_sizes(&source.link.source, source.link.options);
    if sizes.is_empty() {
        source.parse(&[])?;
    }
    ensure!(!sizes.is_empty(), "{} has no lambda to abstract", source.name);
    let lines = sizes.into_iter().map(|(method, size)| {
        let size = size.map_or_else(|| "too large".to_owned(), |size| counted(size, "leaf", "leaves"));
        format!("{:<10}{size}", method.name())
    });
    Ok(lines.collect::<Vec<_>>().join("\n"))
}
