//! Ctrl-C, and requests from the system to end.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};

use anyhow::{Context, Result};
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

static REQUESTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// From now on, a signal asks the work to stop and report. A second Ctrl-C ends the process.
pub fn watch() -> Result<()> {
    let pressed = Arc::new(AtomicBool::new(false));
    flag::register_conditional_default(SIGINT, Arc::clone(&pressed))
        .and_then(|_| flag::register(SIGINT, pressed))
        .and_then(|_| flag::register(SIGINT, Arc::clone(&REQUESTED)))
        .and_then(|_| flag::register(SIGTERM, Arc::clone(&REQUESTED)))
        .context("cannot watch for Ctrl-C")?;
    Ok(())
}

pub fn requested() -> bool {
    REQUESTED.load(Ordering::Relaxed)
}
