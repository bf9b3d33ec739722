//! Shares the rows of a column among threads.
//!
//! The threads last for one call. A pool would not survive the `fork` that `multiprocessing` and Spark's workers use.

use std::num::NonZeroUsize;
use std::sync::{LazyLock, Mutex, OnceLock, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use pyo3::prelude::*;

use super::texts::Texts;
use crate::callbacks::Exceptions;

/// Starting a thread takes about as long as validating this much text.
const BYTES_PER_THREAD: usize = 32 << 10;
/// What a row costs besides its text, in bytes of text.
const ROW_OVERHEAD: usize = 32;
/// Rows differ in cost, so it takes many batches for the threads to end together.
const BATCHES_PER_THREAD: usize = 32;
/// An exception or Ctrl-C takes effect between batches.
const MAX_BATCH_ROWS: usize = 1024;
const SIGNAL_INTERVAL: Duration = Duration::from_millis(100);

pub(super) fn cores() -> NonZeroUsize {
    // On Linux, the answer takes several files to read.
    static CORES: LazyLock<NonZeroUsize> =
        LazyLock::new(|| thread::available_parallelism().unwrap_or(NonZeroUsize::MIN));
    *CORES
}

/// Checks each row that is not null, on at most `jobs` threads. The caller is one of them, and must not hold the GIL.
pub(super) fn map<T: Send>(
    chunks: &[Texts],
    jobs: NonZeroUsize,
    exceptions: Option<&Exceptions>,
    check: impl Fn(&[u8]) -> T + Sync,
) -> PyResult<Vec<Option<T>>> {
    let (rows, threads) = (chunks.iter().map(Texts::len).sum::<usize>(), threads_worth_starting(chunks, jobs));
    let mut results: Vec<_> = std::iter::repeat_with(|| None).take(rows).collect();
    let batch_rows = (rows / threads / BATCHES_PER_THREAD).clamp(1, MAX_BATCH_ROWS);
    let queue = Mutex::new(batches(chunks, &mut results, batch_rows).into_iter());
    let exception = OnceLock::new();

    let work = |between_batches: &mut dyn FnMut() -> PyResult<()>| {
        let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
        while let (None, Some(batch)) = (exception.get(), next()) {
            let outcome = match exceptions {
                Some(exceptions) => exceptions.catch(|| batch.run(&check)),
                None => {
                    batch.run(&check);
                    Ok(())
                }
            };
            if let Err(raised) = outcome.and_then(|()| between_batches()) {
                _ = exception.set(raised);
            }
        }
    };
    thread::scope(|scope| {
        for _ in 1..threads {
            // If the system refuses a thread, the others take its share.
            _ = thread::Builder::new().spawn_scoped(scope, || work(&mut || Ok(())));
        }
        let mut last_look = Instant::now();
        work(&mut || {
            if last_look.elapsed() < SIGNAL_INTERVAL {
                return Ok(());
            }
            last_look = Instant::now();
            Python::attach(|py| py.check_signals())
        });
    });
    drop(queue);
    exception.into_inner().map_or(Ok(results), Err)
}

/// Reads only as many lengths as it takes to know.
fn threads_worth_starting(chunks: &[Texts], jobs: NonZeroUsize) -> usize {
    let (mut bytes, mut threads) = (0_usize, 1);
    for (rows, text) in (1..).zip(chunks.iter().flat_map(|chunk| (0..chunk.len()).map(|row| chunk.get(row)))) {
        bytes = bytes.saturating_add(ROW_OVERHEAD + text.map_or(0, <[u8]>::len));
        threads = (bytes / BYTES_PER_THREAD).clamp(1, rows.min(jobs.get()));
        if threads == jobs.get() {
            break;
        }
    }
    threads
}

/// Adjacent rows of one chunk, and the room for their results.
struct Batch<'a, T> {
    chunk: &'a Texts,
    first_row: usize,
    results: &'a mut [Option<T>],
}

impl<T> Batch<'_, T> {
    fn run(self, check: impl Fn(&[u8]) -> T) {
        for (row, result) in (self.first_row..).zip(self.results) {
            *result = self.chunk.get(row).map(&check);
        }
    }
}

fn batches<'a, T>(chunks: &'a [Texts], mut results: &'a mut [Option<T>], batch_rows: usize) -> Vec<Batch<'a, T>> {
    let mut batches = Vec::new();
    for chunk in chunks {
        let (own, rest) = results.split_at_mut(chunk.len());
        let parts = (0..).step_by(batch_rows).zip(own.chunks_mut(batch_rows));
        batches.extend(parts.map(|(first_row, results)| Batch { chunk, first_row, results }));
        results = rest;
    }
    batches
}
