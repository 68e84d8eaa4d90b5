//! The stand-alone wasm module: its imports, its memory and its exports.
//!
//! Every instance runs on one shared memory, so statics are common to all of them.
#![allow(unsafe_code)]

mod exports;
mod memory;

use core::arch::wasm32::{memory_atomic_notify, memory_atomic_wait32, unreachable};
use core::sync::atomic::AtomicU32;
use core::time::Duration;

#[link(wasm_import_module = "env")]
unsafe extern "C" {
    /// Not 0 on a thread that may block.
    safe fn js_allow_block() -> i32;
}

/// Sleeps if the word is `expected`. On a page's main thread it returns at once, and the caller spins.
pub fn wait(word: &AtomicU32, expected: u32, timeout: Option<Duration>) {
    if js_allow_block() != 0 {
        let nanoseconds = timeout.map_or(-1, |timeout| timeout.as_nanos().try_into().unwrap_or(i64::MAX));
        // SAFETY: the pointer is to a live, aligned atomic.
        unsafe { memory_atomic_wait32(word.as_ptr().cast(), expected as i32, nanoseconds) };
    }
}

pub fn wake_all(word: &AtomicU32) {
    // SAFETY: the pointer is to a live, aligned atomic.
    unsafe { memory_atomic_notify(word.as_ptr().cast(), u32::MAX) };
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    exports::existing().inspect(|basic| basic.engine.shared.arena.header.poison());
    unreachable()
}
