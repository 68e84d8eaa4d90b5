//! Proofs that a reduction never ends: a state that comes again. Equal terms have equal ids, so
//! each look is one comparison.

use term_graph::{Full, Graph, Info, Map, Node, NodeId, Set, Store, Strategy, Terms, contract_at, copy, next_redex};

/// The terms after 1, 2, … steps, until about `effort` nodes have been built.
fn later(graph: &mut Graph, mut term: NodeId, strategy: Strategy, mut effort: usize) -> impl Iterator<Item = NodeId> {
    core::iter::from_fn(move || {
        let redex = next_redex(graph, term, strategy)?;
        effort = effort.checked_sub(redex.path.len() + 4)?;
        term = contract_at(graph, term, &redex).ok()?;
        Some(term)
    })
}

/// After how many steps `term` first comes again.
pub fn period(graph: &mut Graph, term: NodeId, strategy: Strategy, effort: usize) -> Option<u64> {
    (1..).zip(later(graph, term, strategy, effort)).find(|&(_, state)| state == term).map(|(steps, _)| steps)
}

/// The first state from `start` that is a repeat, and its step.
pub fn first_repeat(graph: &mut Graph, start: NodeId, strategy: Strategy, effort: usize) -> Option<(NodeId, u64)> {
    let mut seen = Set::from_iter([start]);
    later(graph, start, strategy, effort).zip(1..).find(|&(state, _)| !seen.insert(state))
}

/// The term after this many steps, which it must have.
pub fn advance(graph: &mut Graph, term: NodeId, strategy: Strategy, steps: u64) -> NodeId {
    later(graph, term, strategy, usize::MAX).take(steps as usize).last().unwrap_or(term)
}

/// Copies a term into `graph`, unless that takes it past `limit` nodes.
pub fn adopt_small(graph: &mut Graph, from: &impl Terms, term: NodeId, limit: usize) -> Option<NodeId> {
    copy(from, term, &mut Bounded { graph, limit }, &mut Map::default()).ok()
}

struct Bounded<'a> {
    graph: &'a mut Graph,
    limit: usize,
}

impl Terms for Bounded<'_> {
    fn node(&self, id: NodeId) -> Node {
        self.graph.node(id)
    }

    fn info(&self, id: NodeId) -> Info {
        self.graph.info(id)
    }
}

impl Store for Bounded<'_> {
    fn intern(&mut self, node: Node) -> Result<NodeId, Full> {
        if self.graph.nodes().len() < self.limit { Ok(self.graph.add(node)) } else { Err(Full) }
    }
}
