//! Where a computation begins: a program, a link to one of its steps, or a snapshot.

use anyhow::{Result, ensure};
use clap::builder::TypedValueParser;
use formats::Choice;
use syntax::{Names, Options, Program};
use term_graph::{Count, Graph, NodeId, Packed, Strategy};

use crate::input::Given;
use crate::units::one_of;

pub fn strategy_parser() -> impl TypedValueParser<Value = Strategy> {
    one_of([Strategy::Outermost, Strategy::Innermost, Strategy::Head], formats::strategy_name)
}

pub struct Origin {
    /// Gives the names that results are folded into.
    program: Option<Program>,
    /// Stands in for the program's own term.
    resumed: Option<Packed>,
    /// Steps taken before the term.
    pub steps: Option<Count>,
    pub strategy: Strategy,
    /// The step to go to first, and the redexes chosen on the way.
    pub step: u64,
    pub choices: Vec<Choice>,
    pub source: Option<(String, Options)>,
}

impl Origin {
    pub fn new(given: Given, arguments: &[String]) -> Result<Origin> {
        const BEGUN: &str = "--apply cannot change a computation that has begun";
        Ok(match given {
            Given::Program(source) => {
                ensure!(arguments.is_empty() || source.link.step == 0, BEGUN);
                let program = Some(source.parse(arguments)?);
                let link = source.link;
                Origin {
                    program,
                    resumed: None,
                    steps: Some(Count(0)),
                    strategy: link.strategy,
                    step: link.step,
                    choices: link.choices,
                    source: Some((link.source, link.options)),
                }
            }
            Given::Snapshot(snapshot) => {
                ensure!(arguments.is_empty(), BEGUN);
                Origin {
                    program: snapshot.source.as_ref().and_then(|(text, options)| syntax::parse(text, *options).ok()),
                    resumed: Some(snapshot.term),
                    steps: snapshot.steps,
                    strategy: snapshot.strategy,
                    step: 0,
                    choices: Vec::new(),
                    source: snapshot.source,
                }
            }
        })
    }

    /// The term, then the terms that have names.
    pub fn packed(&self) -> Packed {
        let mut packed = self.program.as_ref().map(Program::packed).unwrap_or_default();
        if let Some(resumed) = &self.resumed {
            let offset = packed.nodes.len() as u32;
            let moved = |id: NodeId| NodeId(id.0 + offset);
            packed.nodes.extend(resumed.nodes.iter().map(|node| node.relink(moved)));
            packed.roots.splice(..packed.roots.len().min(1), [moved(resumed.roots[0])]);
        }
        packed
    }

    /// The roots of `packed` in a graph of their own.
    pub fn graph(&self) -> Result<(Graph, Vec<NodeId>)> {
        let mut graph = Graph::new();
        let roots = self.packed().unpack(&mut graph)?;
        Ok((graph, roots))
    }

    /// The names, in a store where the roots of `packed` have these ids.
    pub fn names(&self, roots: &[NodeId]) -> Names {
        self.program.as_ref().map(|program| program.names_in(roots)).unwrap_or_default()
    }
}
