//! A segmented slab: it grows by adding segments, so a slot keeps its address and a 32-bit index
//! can stand for its value in rings and deques.

use alloc::boxed::Box;
use alloc::vec::Vec;

use spin::once::Once;

use crate::sync::{Lock, Relax};

/// Slots in the first segment. Each later one has twice as many as the one before.
const FIRST: u32 = 64;

type Segment<T> = Box<[Lock<Option<T>>]>;

pub struct Slab<T> {
    segments: [Once<Segment<T>, Relax>; 26],
    /// The indices that were given back, and how many were ever given out.
    free: Lock<(Vec<u32>, u32)>,
}

impl<T> Slab<T> {
    pub fn new() -> Slab<T> {
        Slab { segments: core::array::from_fn(|_| Once::new()), free: Lock::default() }
    }

    fn slot(&self, index: u32) -> &Lock<Option<T>> {
        let segment = (index / FIRST + 1).ilog2();
        let length = FIRST << segment;
        let slots = self.segments[segment as usize].call_once(|| (0..length).map(|_| Lock::new(None)).collect());
        &slots[(index + FIRST - length) as usize]
    }

    pub fn insert(&self, value: T) -> u32 {
        let index = {
            let (free, count) = &mut *self.free.lock();
            free.pop().unwrap_or_else(|| core::mem::replace(count, *count + 1))
        };
        *self.slot(index).lock() = Some(value);
        index
    }

    pub fn remove(&self, index: u32) -> Option<T> {
        let value = self.slot(index).lock().take()?;
        self.free.lock().0.push(index);
        Some(value)
    }

    pub fn clear(&self) {
        let count = self.free.lock().1;
        (0..count).for_each(|index| drop(self.remove(index)));
    }
}

#[cfg(all(test, not(loom)))]
mod tests {
    use super::*;

    #[test]
    fn slots_keep_their_addresses_and_are_reused() {
        let slab = Slab::new();
        let first = slab.insert(0);
        let address = core::ptr::from_ref(slab.slot(first));
        assert!((1..1000).all(|value| slab.insert(value) == value));
        assert_eq!(address, core::ptr::from_ref(slab.slot(first)));
        assert!((0..1000).all(|index| slab.remove(index) == Some(index)));
        assert_eq!(slab.remove(5), None);
        assert_eq!(slab.insert(7), 999);
    }
}
