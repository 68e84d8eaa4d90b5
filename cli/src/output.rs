//! The forms in which a term can be written.

use anyhow::{Context, Result};
use clap::builder::TypedValueParser;
use syntax::{Names, Notation};
use term_graph::{NodeId, Terms};

use crate::units::one_of;

/// The most work spent on finding a lambda normal form.
const READ_BACK_WORK: u64 = 2_000_000;
/// More nodes than Graphviz can lay out.
const DOT_NODES: usize = 100_000;

#[derive(Clone, Copy)]
pub enum Form {
    Notation(Notation),
    /// Folded into names, with repeated parts as `let`.
    Shared,
    Lambda,
    Latex,
    Dot,
}

impl Form {
    pub fn parser() -> impl TypedValueParser<Value = Form> {
        let notations = Notation::ALL.into_iter().filter(|&notation| notation != Notation::Auto).map(Form::Notation);
        one_of(notations.chain([Form::Shared, Form::Lambda, Form::Latex, Form::Dot]), Form::name)
    }

    fn name(self) -> &'static str {
        match self {
            Form::Notation(notation) => notation.name(),
            Form::Shared => "shared",
            Form::Lambda => "lambda",
            Form::Latex => "latex",
            Form::Dot => "dot",
        }
    }

    /// With no final newline. Past `limit` bytes, a notation is refused; the others are cut.
    pub fn write(self, terms: &dyn Terms, root: NodeId, names: &Names, limit: u64) -> Result<String> {
        let limit = usize::try_from(limit).unwrap_or(usize::MAX);
        Ok(match self {
            Form::Notation(notation) => syntax::write(terms, root, notation, limit)?,
            Form::Shared => syntax::show_shared(terms, root, names, limit),
            Form::Lambda => syntax::read_back(terms, root, READ_BACK_WORK)
                .context("found no lambda normal form for this term: it has none, or a very large one")?,
            Form::Latex => syntax::latex(terms, root, names, limit),
            Form::Dot => formats::dot(terms, root, names, DOT_NODES).trim_end().to_owned(),
        })
    }
}
