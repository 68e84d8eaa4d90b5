//! Counted roots. They have a lock of their own, so a host never waits for a collection.

use alloc::sync::Arc;
use alloc::vec::Vec;

use term_graph::{Map, NodeId};

use crate::sync::Lock;

#[derive(Default)]
pub struct Holds(Lock<Map<NodeId, u32>>);

impl Holds {
    pub fn add(&self, node: NodeId) {
        *self.0.lock().entry(node).or_default() += 1;
    }

    /// Does nothing if the node is not held.
    pub fn remove(&self, node: NodeId) {
        let mut holds = self.0.lock();
        match holds.get_mut(&node) {
            Some(count) if *count > 1 => *count -= 1,
            _ => drop(holds.remove(&node)),
        }
    }

    /// The nodes in either of two sets at one instant, so that a hold which passes from one to the
    /// other is not missed.
    pub fn union(&self, other: &Holds) -> Vec<NodeId> {
        let (first, second) = (self.0.lock(), other.0.lock());
        first.keys().chain(second.keys()).copied().collect()
    }
}

/// A node that no collection will take until this is dropped.
pub struct Held {
    node: NodeId,
    holds: Arc<Holds>,
}

impl Held {
    pub(super) fn new(holds: &Arc<Holds>, node: NodeId) -> Held {
        holds.add(node);
        Held { node, holds: holds.clone() }
    }

    pub fn id(&self) -> NodeId {
        self.node
    }
}

impl Clone for Held {
    fn clone(&self) -> Held {
        Held::new(&self.holds, self.node)
    }
}

impl Drop for Held {
    fn drop(&mut self) {
        self.holds.remove(self.node);
    }
}
