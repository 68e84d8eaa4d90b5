use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Result, ensure};
use clap::Args;

use super::census_file;
use super::report::Format;
use crate::files;

#[derive(Args)]
#[command(after_help = "\
Example:
  parallel piste census --size 10 --steps 2000 --workers 1 --shard {}/8 --json ::: $(seq 8) | piste merge

Exits 2 if a shard is missing, repeated, unfinished or of another census.")]
pub struct Arguments {
    /// Shards as `census --json` or `--file` wrote them, one or more to a file [default: standard input]
    files: Vec<PathBuf>,
    #[command(flatten)]
    format: Format,
}

pub fn run(arguments: Arguments) -> Result<ExitCode> {
    let whole = if arguments.files.is_empty() {
        ensure!(!io::stdin().is_terminal(), "name the shards' files, or pipe them in");
        survey::merge(census_file::read("standard input", &files::read_standard_input()?)?)
    } else {
        // One file at a time, so that memory does not grow with the number of shards.
        let read = |file: &PathBuf| census_file::read(&file.display().to_string(), &files::read(file)?);
        let mut unread = Ok(());
        let shards = arguments.files.iter().map_while(|file| read(file).map_err(|error| unread = Err(error)).ok());
        let whole = survey::merge(shards.flatten());
        unread?;
        whole
    };
    arguments.format.print(&whole?)?;
    Ok(ExitCode::SUCCESS)
}
