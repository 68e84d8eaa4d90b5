//! Atomics, locks and waiting. The lock-free structures take theirs from here, so that loom can
//! replace them.

#[cfg(not(loom))]
pub use core::sync::atomic::{AtomicU8, AtomicU32, AtomicU64, fence};
#[cfg(all(feature = "std", not(loom)))]
use std::sync::{Condvar, Mutex};

#[cfg(loom)]
pub use loom::sync::atomic::{AtomicU8, AtomicU32, AtomicU64, fence};
#[cfg(loom)]
use loom::sync::{Condvar, Mutex};

/// A lock for short sections. It spins, because a page's main thread may never wait.
pub type Lock<T> = spin::mutex::SpinMutex<T, Relax>;

pub struct Relax;

impl spin::RelaxStrategy for Relax {
    fn relax() {
        #[cfg(feature = "std")]
        std::thread::yield_now();
        core::hint::spin_loop();
    }
}

/// Keeps a much-written value on a cache line of its own.
#[derive(Default)]
#[repr(align(64))]
pub struct Padded<T>(pub T);

/// A word that threads can sleep on.
#[derive(Default)]
pub struct Futex {
    pub word: AtomicU32,
    #[cfg(feature = "std")]
    sleep: (Mutex<()>, Condvar),
}

#[cfg(feature = "std")]
impl Futex {
    /// Sleeps if the word is `expected`. It may return early.
    pub fn wait(&self, expected: u32, timeout: Option<core::time::Duration>) {
        let guard = self.sleep.0.lock().expect("nothing panics under this lock");
        if self.word.load(core::sync::atomic::Ordering::Acquire) == expected {
            match timeout {
                Some(timeout) => drop(self.sleep.1.wait_timeout(guard, timeout)),
                None => drop(self.sleep.1.wait(guard)),
            }
        }
    }

    pub fn wake_all(&self) {
        drop(self.sleep.0.lock());
        self.sleep.1.notify_all();
    }
}

#[cfg(not(feature = "std"))]
impl Futex {
    /// Sleeps if the word is `expected` and this thread may sleep. It may return early.
    pub fn wait(&self, expected: u32, timeout: Option<core::time::Duration>) {
        crate::module::wait(&self.word, expected, timeout);
    }

    pub fn wake_all(&self) {
        crate::module::wake_all(&self.word);
    }
}
