//! Keeps copying to the arena a small share of a job's time.

/// Interning a cell takes about as long as this many moves of the machine.
const MOVES_A_CELL: u64 = 40;
/// A copy of this many cells is always allowed: it takes a fraction of a default slice.
const SMALL: usize = 1 << 11;

/// Allows one kind of copy about one part in `SHARE` of the time.
#[derive(Default)]
pub struct Pace<const SHARE: u64 = 50> {
    due: u64,
}

impl<const SHARE: u64> Pace<SHARE> {
    /// The most cells worth copying after this much work.
    pub fn limit(work: u64) -> usize {
        usize::try_from(work / (MOVES_A_CELL * SHARE)).unwrap_or(usize::MAX).max(SMALL)
    }

    pub fn is_due(&self, work: u64) -> bool {
        work >= self.due
    }

    /// Records a copy, or an attempt, of this many cells.
    pub fn spent(&mut self, work: u64, cells: usize) {
        self.due = work.saturating_add(cells as u64 * MOVES_A_CELL * SHARE);
    }
}
