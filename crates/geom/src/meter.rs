//! A handle through which a long computation is watched and stopped.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

/// Counts a computation's work, and carries a request to stop it. Clones share one state, so
/// another thread can draw a progress bar or answer Ctrl-C.
///
/// *Work* is a repeatable count of elementary tests: of pairs, boxes, cells and samples alike.
#[derive(Clone, Debug, Default)]
pub struct Meter(Arc<State>);

#[derive(Debug, Default)]
struct State {
    work: AtomicU64,
    stopped: AtomicBool,
}

impl Meter {
    /// A meter at zero.
    pub fn new() -> Self {
        Self::default()
    }

    /// Records work. Callers add it in batches, to keep it out of their inner loops.
    pub fn add_work(&self, work: u64) {
        self.0.work.fetch_add(work, Relaxed);
    }

    /// The work so far.
    pub fn work(&self) -> u64 {
        self.0.work.load(Relaxed)
    }

    /// Asks every computation on this meter to give up, now and in future.
    pub fn stop(&self) {
        self.0.stopped.store(true, Relaxed);
    }

    /// Whether [`stop`](Self::stop) was called.
    #[inline]
    pub fn is_stopped(&self) -> bool {
        self.0.stopped.load(Relaxed)
    }
}
