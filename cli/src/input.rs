//! Where a program comes from, and how it is read.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail, ensure};
use formats::{File, Link, LinkError, Opened, Snapshot};
use syntax::{Abstraction, Notation, Options, Program};

use crate::diagnostics::{SourceError, say_notes};
use crate::files;
use crate::terminal::say;
use crate::units::one_of;

#[derive(clap::Args)]
pub struct Input {
    /// A program, link file or snapshot [default: standard input]
    #[arg(value_hint = clap::ValueHint::FilePath)]
    file: Option<PathBuf>,
    /// The program itself, in place of a file
    #[arg(
        short,
        long,
        value_name = "TEXT",
        conflicts_with = "file",
        allow_hyphen_values = true,
        help_heading = "Input"
    )]
    expression: Option<String>,
    /// A link from the playground, in place of a file
    #[arg(long, value_name = "ADDRESS", conflicts_with_all = ["file", "expression"], help_heading = "Input")]
    link: Option<String>,
    /// The notation of the program [default: auto]
    #[arg(long, value_name = "NOTATION", value_parser = one_of(Notation::ALL, Notation::name), help_heading = "Input")]
    from: Option<Notation>,
    /// How lambdas become combinators [default: eta]
    #[arg(long, value_name = "METHOD", value_parser = one_of(Abstraction::ALL, Abstraction::name), help_heading = "Input")]
    abstraction: Option<Abstraction>,
    /// Expand everything to S and K
    #[arg(long, help_heading = "Input")]
    pure: bool,
}

/// What was given. Plain text is a link to its own step 0.
pub enum Given {
    Program(Source),
    Snapshot(Snapshot),
}

pub struct Source {
    /// What to call the text in messages.
    pub name: String,
    pub link: Link,
}

impl Input {
    pub fn is_standard_input(&self) -> bool {
        self.path().is_none() && self.expression.is_none() && self.link.is_none()
    }

    fn path(&self) -> Option<&Path> {
        self.file.as_deref().filter(|&path| path != "-")
    }

    pub fn read(&self) -> Result<Given> {
        let (name, file) = self.open()?;
        let mut link = match file {
            File::Snapshot(snapshot) => {
                let chosen = self.from.is_some() || self.abstraction.is_some() || self.pure;
                ensure!(!chosen, "{name} is a snapshot, which --from, --abstraction and --pure cannot change");
                return Ok(Given::Snapshot(snapshot));
            }
            File::Link(Opened { link, warnings }) => {
                warnings.iter().for_each(|warning| say(format_args!("note: {warning}")));
                link
            }
            File::Source(decoded) => {
                decoded.note.iter().for_each(|note| say(format_args!("note: {name}: {note}")));
                Link { source: decoded.text, ..Link::default() }
            }
        };
        link.options = Options {
            notation: self.from.unwrap_or(link.options.notation),
            abstraction: self.abstraction.unwrap_or(link.options.abstraction),
            pure: self.pure || link.options.pure,
            ..link.options
        };
        Ok(Given::Program(Source { name, link }))
    }

    /// Like `read`, for a command that needs the program's text.
    pub fn read_source(&self) -> Result<Source> {
        match self.read()? {
            Given::Program(source) => Ok(source),
            Given::Snapshot(_) => bail!("this command needs a program, not a snapshot; `piste eval` resumes those"),
        }
    }

    fn open(&self) -> Result<(String, File)> {
        if let Some(address) = &self.link {
            return Ok(("<link>".to_owned(), File::Link(open_link(address)?)));
        }
        let (name, bytes) = match (&self.expression, self.path()) {
            (Some(text), _) => ("<expression>".to_owned(), text.clone().into_bytes()),
            (None, Some(path)) => (path.display().to_string(), files::read(path).map_err(|error| advise(error, path))?),
            (None, None) => {
                if io::stdin().is_terminal() {
                    say("Type a program, then Ctrl-D on a line of its own.");
                }
                ("<stdin>".to_owned(), files::read_standard_input()?)
            }
        };
        let file = formats::open(&bytes).with_context(|| format!("cannot open {name}"))?;
        Ok((name, file))
    }
}

pub fn open_link(address: &str) -> Result<Opened> {
    Link::read(address).map_err(|error| match &error {
        LinkError::Damaged { recovered: Some(text) } => anyhow!("{error}\nWhat could be read of its program:\n{text}"),
        _ => error.into(),
    })
}

/// A term or an address in the place of the file is an easy slip.
fn advise(error: anyhow::Error, path: &Path) -> anyhow::Error {
    let text = path.to_string_lossy();
    if path.exists() {
        error
    } else if text.contains('#') {
        anyhow!("{error:#}\nTo open a link, put --link before it.")
    } else if path.extension().is_none() || text.contains([' ', '\\', 'λ']) {
        anyhow!("{error:#}\nTo give the program itself, put -e before it.")
    } else {
        error
    }
}

impl Source {
    /// Reads the text, applies it to `arguments`, and passes on any notes.
    pub fn parse(&self, arguments: &[String]) -> Result<Program> {
        let Source { name, link } = self;
        let parsed = syntax::parse(&link.source, link.options);
        let mut program = parsed.map_err(|errors| SourceError::new(name, &link.source, errors))?;
        say_notes(name, &link.source, &program.notes);
        for text in arguments {
            let notes = program.apply(text).map_err(|errors| SourceError::new("--apply", text, errors))?;
            say_notes("--apply", text, &notes);
        }
        Ok(program)
    }
}
