//! A fixed-size Chase-Lev deque, with the orderings of Lê, Pop, Cohen and Zappa Nardelli. Its
//! owner pushes and pops at the bottom, and any thread steals from the top.

use alloc::boxed::Box;
use core::sync::atomic::Ordering::{Acquire, Relaxed, Release, SeqCst};

use crate::sync::{AtomicU32, Padded, fence};

pub struct Deque {
    /// The position of the oldest item. It only grows, by compare-and-swap.
    top: Padded<AtomicU32>,
    /// One past the position of the newest. Only the owner writes it.
    bottom: Padded<AtomicU32>,
    items: Box<[AtomicU32]>,
}

fn distance(from: u32, to: u32) -> i32 {
    to.wrapping_sub(from) as i32
}

impl Deque {
    /// `capacity` is a power of two.
    pub fn new(capacity: usize) -> Deque {
        let items = (0..capacity).map(|_| AtomicU32::new(0)).collect();
        Deque { top: Padded::default(), bottom: Padded::default(), items }
    }

    fn item(&self, position: u32) -> &AtomicU32 {
        &self.items[position as usize & (self.items.len() - 1)]
    }

    /// For the owner. If this is false, the next push succeeds.
    pub fn is_full(&self) -> bool {
        distance(self.top.0.load(Acquire), self.bottom.0.load(Relaxed)) >= self.items.len() as i32
    }

    /// For the owner, when the deque is not full.
    pub fn push(&self, item: u32) {
        assert!(!self.is_full());
        let bottom = self.bottom.0.load(Relaxed);
        self.item(bottom).store(item, Relaxed);
        fence(Release);
        self.bottom.0.store(bottom.wrapping_add(1), Relaxed);
    }

    /// For the owner: the newest item.
    pub fn pop(&self) -> Option<u32> {
        let end = self.bottom.0.load(Relaxed);
        let last = end.wrapping_sub(1);
        self.bottom.0.store(last, Relaxed);
        fence(SeqCst);
        let top = self.top.0.load(Relaxed);
        let others = distance(top, last);
        // Thieves compete only for the one item left.
        let won = others > 0 || others == 0 && self.top.0.compare_exchange(top, end, SeqCst, Relaxed).is_ok();
        if others <= 0 {
            self.bottom.0.store(end, Relaxed);
        }
        won.then(|| self.item(last).load(Relaxed))
    }

    /// The oldest item. `None` only if the deque was empty at some moment of the call.
    pub fn steal(&self) -> Option<u32> {
        loop {
            let top = self.top.0.load(Acquire);
            fence(SeqCst);
            if distance(top, self.bottom.0.load(Acquire)) <= 0 {
                return None;
            }
            let item = self.item(top).load(Relaxed);
            if self.top.0.compare_exchange(top, top.wrapping_add(1), SeqCst, Relaxed).is_ok() {
                return Some(item);
            }
        }
    }
}
