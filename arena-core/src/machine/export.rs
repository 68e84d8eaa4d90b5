//! Reading the machine's state back as a term. The machine is left as it is.

use alloc::vec::Vec;

use term_graph::{Full, Map, Node, NodeId, Store};

use super::Machine;
use super::cell::{Cell, Ref, tag};
use crate::arena::bytes_for;

/// About what one exported cell takes in the table of cells seen.
const BYTES_A_CELL: u64 = 24;

/// A term that was read out, and how many cells that visited.
#[derive(Clone, Copy)]
pub struct Exported {
    pub term: NodeId,
    pub cells: usize,
}

enum Failure {
    Full,
    /// More cells than allowed, or one whose contents are on the stack.
    Declined,
}

impl From<Full> for Failure {
    fn from(_: Full) -> Failure {
        Failure::Full
    }
}

struct Exporter<'a, S> {
    machine: &'a Machine,
    store: &'a mut S,
    seen: Map<u32, NodeId>,
    stack: Vec<Ref>,
    visited: usize,
    limit: usize,
    wanted: &'a dyn Fn() -> bool,
}

impl Machine {
    /// The whole term, in the store that the program came from; `None` past `limit` cells.
    ///
    /// In an exact run it is the textbook term after [`steps`](Self::steps) steps, because a noted
    /// cell is read as it was.
    pub fn export(&self, store: &mut impl Store, limit: usize) -> Result<Option<Exported>, Full> {
        self.export_while(store, limit, &|| true)
    }

    /// Like [`export`](Self::export), but gives up once the term is no longer `wanted`.
    pub fn export_while(
        &self,
        store: &mut impl Store,
        limit: usize,
        wanted: &dyn Fn() -> bool,
    ) -> Result<Option<Exported>, Full> {
        self.export_with(store, limit, wanted, Exporter::state)
    }

    /// Whether there is free memory to intern every cell of the heap.
    pub fn surely_fits(&self) -> bool {
        (self.heap.cells.len() + self.args.len()) as u64 * (BYTES_A_CELL + bytes_for(2)) <= self.meter.free()
    }

    /// The argument that waits in a frame.
    pub fn export_offer(&self, frame: usize, store: &mut impl Store, limit: usize) -> Result<Option<Exported>, Full> {
        self.export_with(store, limit, &|| true, |exporter| exporter.term(self.frames[frame].other))
    }

    fn export_with<'a, S: Store>(
        &'a self,
        store: &'a mut S,
        limit: usize,
        wanted: &'a dyn Fn() -> bool,
        read: impl FnOnce(&mut Exporter<'a, S>) -> Result<NodeId, Failure>,
    ) -> Result<Option<Exported>, Full> {
        let affordable = usize::try_from(self.meter.free() / BYTES_A_CELL).unwrap_or(usize::MAX);
        let limit = limit.min(affordable.max(1 << 12));
        let mut exporter =
            Exporter { machine: self, store, seen: Map::default(), stack: Vec::new(), visited: 0, limit, wanted };
        match read(&mut exporter) {
            Ok(term) => Ok(Some(Exported { term, cells: exporter.visited })),
            Err(Failure::Declined) => Ok(None),
            Err(Failure::Full) => Err(Full),
        }
    }
}

impl<S: Store> Exporter<'_, S> {
    fn state(&mut self) -> Result<NodeId, Failure> {
        let machine = self.machine;
        if machine.args.len() + machine.frames.len() > self.limit {
            return Err(Failure::Declined);
        }
        let mut term = self.term(machine.focus)?;
        let mut depth = machine.args.len();
        for mark in machine.marks.iter().rev() {
            for &arg in machine.args[mark.depth as usize..depth].iter().rev() {
                let arg = self.term(arg)?;
                term = self.join(tag::APP, term, arg)?;
            }
            depth = mark.depth as usize;
            // A busy cell is what has become of it so far. Only things further out can refer to it.
            if !machine.exact && mark.cell.is_cell() {
                self.remember(mark.cell, term)?;
            }
        }
        for frame in machine.frames.iter().rev() {
            let other = self.term(frame.other)?;
            let (fun, arg) = if frame.in_arg { (other, term) } else { (term, other) };
            term = self.join(frame.tag.into(), fun, arg)?;
        }
        Ok(term)
    }

    fn term(&mut self, root: Ref) -> Result<NodeId, Failure> {
        self.stack.push(root);
        while let Some(&at) = self.stack.last() {
            if self.is_ready(at) {
                self.stack.pop();
                continue;
            }
            let Cell { fun, arg } = self.contents(at);
            if fun == Ref::BUSY {
                return Err(Failure::Declined);
            }
            if let Some(part) = [fun, arg].into_iter().find(|&part| !self.is_ready(part)) {
                if self.stack.len() > self.limit || self.stack.try_reserve(1).is_err() {
                    return Err(Failure::Declined);
                }
                self.stack.push(part);
                continue;
            }
            let mut term = self.ready(arg)?;
            if fun != Ref::DONE {
                let fun = self.ready(fun)?;
                term = self.join(at.tag(), fun, term)?;
            }
            self.remember(at, term)?;
        }
        Ok(self.ready(root)?)
    }

    fn contents(&self, at: Ref) -> Cell {
        let heap = &self.machine.heap;
        let cell = heap.get(at);
        if cell.fun.tag() == tag::NOTE { heap.get(heap.get(cell.fun).arg) } else { cell }
    }

    fn remember(&mut self, cell: Ref, term: NodeId) -> Result<(), Failure> {
        self.seen.try_reserve(1).map_err(|_| Failure::Declined)?;
        self.seen.insert(cell.index() as u32, term);
        Ok(())
    }

    fn is_ready(&self, at: Ref) -> bool {
        !at.is_cell() || self.seen.contains_key(&(at.index() as u32))
    }

    fn ready(&mut self, at: Ref) -> Result<NodeId, Full> {
        let program = &self.machine.program;
        match at.tag() {
            tag::S => self.store.intern(Node::S),
            tag::K => self.store.intern(Node::K),
            tag::I => self.store.intern(Node::I),
            tag::RULE => self.store.intern(program.rules[at.index()].node),
            tag::ATOM => Ok(program.atoms[at.index()]),
            _ => Ok(self.seen[&(at.index() as u32)]),
        }
    }

    /// The term that a cell of this tag stands for.
    fn join(&mut self, tag: u32, mut fun: NodeId, arg: NodeId) -> Result<NodeId, Failure> {
        self.visited += 1;
        if self.visited > self.limit || self.visited.is_multiple_of(1 << 12) && !(self.wanted)() {
            return Err(Failure::Declined);
        }
        let implied: &[Node] = match tag {
            tag::B => &[Node::K, Node::S],
            tag::S2 | tag::C => &[Node::S],
            _ => &[],
        };
        for &leaf in implied {
            let leaf = self.store.intern(leaf)?;
            fun = self.store.intern(Node::App(leaf, fun))?;
        }
        Ok(self.store.intern(Node::App(fun, arg))?)
    }
}
