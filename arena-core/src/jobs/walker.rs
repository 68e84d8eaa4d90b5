//! Reduction one visible step at a time, for what must see every step: the innermost strategy and
//! breakpoints.

use alloc::sync::Arc;
use alloc::vec::Vec;

use protocol::{Reduce, Status};
use term_graph::{Full, Graph, Map, NodeId, Store, Strategy, Terms, contract_at, copy, next_redex};

use crate::machine::Exported;
use crate::meter::{Charge, Meter, OutOfMemory};

/// A node of a [`Graph`] with its share of the index, of spare capacity, and of a compaction.
const BYTES_A_NODE: u64 = 96;
/// Building a hash-consed node takes about as long as this many moves of the machine.
pub const MOVES_A_NODE: usize = 16;

pub struct Walker {
    graph: Graph,
    term: NodeId,
    pub steps: u64,
    budget: u64,
    strategy: Strategy,
    break_on: Vec<NodeId>,
    break_size: u64,
    /// Nodes after the last compaction.
    live: usize,
    charge: Charge,
}

impl Walker {
    pub fn new(meter: &Arc<Meter>, terms: &impl Terms, request: &Reduce) -> Walker {
        let mut graph = Graph::new();
        Walker {
            term: graph.adopt(terms, request.term),
            steps: 0,
            budget: request.budget.unwrap_or(u64::MAX),
            strategy: request.strategy,
            break_on: request.break_on.iter().map(|&leaf| graph.adopt(terms, leaf)).collect(),
            break_size: request.break_size.unwrap_or(u64::MAX),
            live: graph.nodes().len(),
            graph,
            charge: Charge::new(meter),
        }
    }

    /// `None` when the gas ran out. Having no redex left is `HeadNormal`, be the term normal or not.
    pub fn run(&mut self, gas: &mut usize) -> Result<Option<Status>, OutOfMemory> {
        while *gas > 0 {
            let Some(redex) = next_redex(&self.graph, self.term, self.strategy) else {
                return Ok(Some(Status::HeadNormal));
            };
            if self.steps > 0 && self.break_on.contains(&redex.head) {
                return Ok(Some(Status::Breakpoint));
            }
            if self.steps == self.budget {
                return Ok(Some(Status::StepLimit));
            }
            self.charge.set((self.graph.nodes().len() + redex.path.len()) as u64 * BYTES_A_NODE)?;
            let before = self.graph.info(self.term).size.0;
            self.term = contract_at(&mut self.graph, self.term, &redex).map_err(|Full| OutOfMemory)?;
            self.steps += 1;
            *gas = gas.saturating_sub((redex.path.len() + 4) * MOVES_A_NODE);
            if before <= self.break_size && self.graph.info(self.term).size.0 > self.break_size {
                return Ok(Some(Status::Breakpoint));
            }
            if self.graph.nodes().len() > 4 * self.live + 4096 {
                self.compact();
            }
        }
        Ok(None)
    }

    /// The present term; `None` if the graph has more than `limit` nodes.
    pub fn export(&self, store: &mut impl Store, limit: usize) -> Result<Option<Exported>, Full> {
        if self.live > limit {
            return Ok(None);
        }
        let mut copied = Map::default();
        Ok(Some(Exported { term: copy(&self.graph, self.term, store, &mut copied)?, cells: copied.len() }))
    }

    fn compact(&mut self) {
        let old = core::mem::take(&mut self.graph);
        for root in self.break_on.iter_mut().chain([&mut self.term]) {
            *root = self.graph.adopt(&old, *root);
        }
        self.live = self.graph.nodes().len();
    }
}
