//! Unchecked access to a nursery's cells, for the loops where a bounds check shows.
//!
//! Invariant: every cell reference in the machine's roots, and in any cell that they reach, is to
//! an initialised cell of its heap.
#![allow(unsafe_code)]

use super::cell::{Cell, INDEX_BITS, MAX_INDEX, Ref, tag};

/// The heap's cells, and the next free one in either generation.
pub struct Space {
    pub cells: *mut Cell,
    /// With a zero tag, so that allocation is one addition.
    pub next: Ref,
}

/// For each tag of a function, four bits with the tag of its application.
const APPLIED: u64 = (tag::K1 as u64) << (4 * tag::K)
    | (tag::S1 as u64) << (4 * tag::S)
    | (tag::NEUTRAL as u64) << (4 * tag::ATOM)
    | (tag::NEUTRAL as u64) << (4 * tag::NEUTRAL);

/// The most cells that [`Space::note`] allocates.
pub const NOTE_CELLS: usize = 4;

impl Space {
    /// # Safety
    /// `at` is a cell reference of this heap.
    #[inline(always)]
    pub unsafe fn get(&self, at: Ref) -> Cell {
        // SAFETY: the caller's promise.
        unsafe { self.cells.add(at.index()).read() }
    }

    /// # Safety
    /// `at` lies within the heap's capacity.
    #[inline(always)]
    pub unsafe fn set(&mut self, at: Ref, fun: Ref, arg: Ref) {
        // SAFETY: the caller's promise.
        unsafe { self.cells.add(at.index()).write(Cell { fun, arg }) }
    }

    /// # Safety
    /// There is room for a cell.
    #[inline(always)]
    pub unsafe fn cell(&mut self, tag: u32, fun: Ref, arg: Ref) -> Ref {
        let at = self.next;
        // SAFETY: the caller's promise.
        unsafe { self.set(at, fun, arg) };
        self.next.0 += Ref::new(0, 1).0;
        Ref(at.0 | tag)
    }

    /// `fun arg`. Unless `EXACT`, `I x` and `K x y` are contracted on the spot.
    ///
    /// # Safety
    /// Both are references of this heap, and there is room for a cell.
    #[inline(always)]
    pub unsafe fn apply<const EXACT: bool>(&mut self, fun: Ref, arg: Ref) -> Ref {
        // SAFETY: a cell is read only under a cell's tag, and at most one is allocated.
        unsafe {
            match fun.tag() {
                tag::S1 => self.substitution(self.get(fun).arg.through(fun), arg),
                tag::I if !EXACT => arg,
                tag::K1 if !EXACT => self.get(fun).arg.through(fun),
                other => self.cell((APPLIED >> (4 * other)) as u32 & 15, fun, arg),
            }
        }
    }

    /// `S x y`, in the form that is quickest to apply.
    ///
    /// # Safety
    /// As for [`Space::apply`].
    #[inline(always)]
    pub unsafe fn substitution(&mut self, x: Ref, y: Ref) -> Ref {
        // SAFETY: a cell is read only under a cell's tag, and one is allocated.
        unsafe {
            if x.tag() == tag::K1 {
                self.cell(tag::B, self.get(x).arg.through(x), y)
            } else {
                self.cell(if y.tag() == tag::K1 { tag::C } else { tag::S2 }, x, y)
            }
        }
    }

    /// Records that `cell` reaches the head normal form `value` in `steps` steps.
    ///
    /// # Safety
    /// `cell` is an `APP` of this heap, and there is room for two cells, or for [`NOTE_CELLS`] if
    /// `steps` is past [`MAX_INDEX`].
    #[inline(always)]
    pub unsafe fn note(&mut self, cell: Ref, value: Ref, steps: u64) {
        let digit = |place: u32| Ref::new(tag::NUMBER, (steps >> (place * INDEX_BITS)) as u32 & MAX_INDEX);
        // SAFETY: the caller's promise.
        unsafe {
            let Cell { fun, arg } = self.get(cell);
            let before = self.cell(tag::APP, fun, arg);
            let mut count = digit(0);
            if steps > MAX_INDEX.into() {
                let high = self.cell(tag::NOTE, digit(1), digit(2));
                count = self.cell(tag::NOTE, count, high);
            }
            let note = self.cell(tag::NOTE, count, before);
            self.set(cell, note, value);
        }
    }

    /// The steps that a note records, and the cell as it was.
    ///
    /// # Safety
    /// `note` was made by [`Space::note`] in this heap.
    #[inline(always)]
    pub unsafe fn read_note(&self, note: Ref) -> (u64, Ref) {
        let digit = |digit: Ref, place: u32| (digit.index() as u64) << (place * INDEX_BITS);
        // SAFETY: this follows the shape that `note` builds.
        unsafe {
            let Cell { fun: count, arg: before } = self.get(note);
            if count.tag() == tag::NUMBER {
                return (digit(count, 0), before);
            }
            let low = self.get(count);
            let high = self.get(low.arg);
            (digit(low.fun, 0) | digit(high.fun, 1) | digit(high.arg, 2), before)
        }
    }
}
