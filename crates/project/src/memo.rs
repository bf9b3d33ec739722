//! Keeps what has been loaded or compiled.

use std::collections::HashMap;
use std::hash::Hash;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use crate::{LoadError, Location};

/// A result, and when it was computed.
type Cell<V> = OnceLock<(Result<V, LoadError>, Instant)>;

/// Results that are each computed once, however many threads ask for them. Only errors expire.
pub(crate) struct Memo<V, K = Location> {
    cells: Mutex<HashMap<K, Arc<Cell<V>>>>,
    error_lifetime: Duration,
}

impl<V: Clone, K: Clone + Eq + Hash> Memo<V, K> {
    pub(crate) fn new(error_lifetime: Duration) -> Self {
        Self { cells: Mutex::default(), error_lifetime }
    }

    pub(crate) fn clear(&self) {
        lock(&self.cells).clear();
    }

    /// Only the threads that ask for the same key wait while `compute` runs.
    pub(crate) fn get(&self, key: &K, compute: impl FnOnce() -> Result<V, LoadError>) -> Result<V, LoadError> {
        let mut cells = lock(&self.cells);
        let cell = cells.entry(key.clone()).or_default();
        if matches!(cell.get(), Some((Err(_), time)) if time.elapsed() >= self.error_lifetime) {
            *cell = Arc::default();
        }
        let cell = Arc::clone(cell);
        drop(cells);
        cell.get_or_init(|| (compute(), Instant::now())).0.clone()
    }
}

/// Ignores poisoning: the locks guard maps that a panic cannot leave half changed.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
