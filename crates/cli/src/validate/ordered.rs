//! Runs tasks on several threads, and delivers their results in order, in bounded memory.
//!
//! No thread is set aside to read or write: each takes the next task, runs it, and delivers whatever
//! is then due. So N jobs keep N cores busy, and a run with one task starts no thread.

use std::collections::BTreeMap;
use std::io;
use std::iter::{Enumerate, Fuse};
use std::num::NonZeroUsize;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

/// No task is started while results of this many bytes wait for an earlier one.
const MAX_WAITING_BYTES: usize = 8 << 20;
/// Threads that find no task end at once, so the system would never refuse one more.
const MAX_JOBS: usize = 1024;
/// Several times as long as reading a chunk takes.
const LONGEST_POLL: Duration = Duration::from_micros(500);

/// Stops at the first error of `deliver`.
pub(super) fn run<I: Iterator + Send, R: Send>(
    jobs: Option<NonZeroUsize>,
    tasks: I,
    work: impl Fn(I::Item) -> R + Sync,
    size_of: fn(&R) -> usize,
    deliver: impl FnMut(R) -> io::Result<()> + Send,
) -> io::Result<()> {
    let has_several = tasks.size_hint().0 > 1;
    let queue = Queue { deliver, due: 0, waiting: BTreeMap::new(), waiting_bytes: 0, outcome: Ok(()) };
    let (tasks, queue) = (Mutex::new(tasks.fuse().enumerate()), Mutex::new(queue));
    let shared = Shared { tasks, poller: Mutex::new(()), queue, room: Condvar::new(), size_of };
    let work_on = |on_start: &mut dyn FnMut(usize)| {
        let _guard = StopOnPanic(&shared);
        while let Some((index, task)) = shared.next_task() {
            on_start(index);
            shared.finish(index, work(task));
        }
    };
    thread::scope(|scope| {
        work_on(&mut |index| {
            if index == usize::from(!has_several) {
                let jobs = jobs.or_else(|| thread::available_parallelism().ok());
                for _ in 1..jobs.map_or(1, NonZeroUsize::get).min(MAX_JOBS) {
                    // If the system has no more threads, those that run do all the work.
                    if thread::Builder::new().spawn_scoped(scope, || work_on(&mut |_| {})).is_err() {
                        break;
                    }
                }
            }
        });
    });
    shared.queue.into_inner().unwrap_or_else(PoisonError::into_inner).outcome
}

struct Shared<I, R, D> {
    tasks: Mutex<Enumerate<Fuse<I>>>,
    /// Held by the one thread that may poll for `tasks`.
    poller: Mutex<()>,
    queue: Mutex<Queue<R, D>>,
    room: Condvar,
    size_of: fn(&R) -> usize,
}

struct Queue<R, D> {
    deliver: D,
    /// The task whose result goes next.
    due: usize,
    waiting: BTreeMap<usize, R>,
    waiting_bytes: usize,
    outcome: io::Result<()>,
}

impl<I: Iterator, R, D: FnMut(R) -> io::Result<()>> Shared<I, R, D> {
    fn next_task(&self) -> Option<(usize, I::Item)> {
        let is_full = |queue: &mut Queue<R, D>| queue.waiting_bytes > MAX_WAITING_BYTES && queue.outcome.is_ok();
        let may_go_on = self.room.wait_while(lock(&self.queue), is_full).is_ok_and(|queue| queue.outcome.is_ok());
        may_go_on.then(|| self.lock_tasks().next())?
    }

    /// On a busy host, a virtual core that goes to sleep takes far longer to wake than the lock stays held.
    fn lock_tasks(&self) -> MutexGuard<'_, Enumerate<Fuse<I>>> {
        if let Ok(_only_poller) = self.poller.try_lock() {
            let start = Instant::now();
            while start.elapsed() < LONGEST_POLL {
                match self.tasks.try_lock() {
                    Ok(tasks) => return tasks,
                    Err(_) => thread::yield_now(),
                }
            }
        }
        lock(&self.tasks)
    }

    fn finish(&self, index: usize, result: R) {
        let queue = &mut *lock(&self.queue);
        queue.waiting_bytes += (self.size_of)(&result);
        queue.waiting.insert(index, result);
        while let Some(result) = queue.waiting.remove(&queue.due).filter(|_| queue.outcome.is_ok()) {
            queue.due += 1;
            queue.waiting_bytes -= (self.size_of)(&result);
            queue.outcome = (queue.deliver)(result);
        }
        self.room.notify_all();
    }
}

/// Keeps the others from waiting for ever for the result of a thread that panics.
struct StopOnPanic<'a, I, R, D>(&'a Shared<I, R, D>);

impl<I, R, D> Drop for StopOnPanic<'_, I, R, D> {
    fn drop(&mut self) {
        if thread::panicking() {
            lock(&self.0.queue).outcome = Err(io::Error::other("a thread panicked"));
            self.0.room.notify_all();
        }
    }
}

/// A poisoned lock means a panic, which ends the run anyway.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering};

    use super::*;

    #[test]
    fn any_number_of_jobs_comes_to_an_end() {
        assert!(run(Some(NonZeroUsize::MAX), 0..2, |task| task, |_| 0, |_| Ok(())).is_ok());
    }

    #[test]
    fn results_come_in_order_and_few_wait() {
        let (started, mut delivered) = (AtomicUsize::new(0), Vec::new());
        let work = |task: usize| {
            started.fetch_add(1, Ordering::SeqCst);
            (0..task % 7 * 5).for_each(|_| thread::yield_now());
            task
        };
        let deliver = |task| {
            assert!(started.load(Ordering::SeqCst) <= task + 8);
            delivered.push(task);
            if task == 300 { Err(io::ErrorKind::BrokenPipe.into()) } else { Ok(()) }
        };
        assert!(run(NonZeroUsize::new(4), 0..1000, work, |_| MAX_WAITING_BYTES / 2, deliver).is_err());
        assert_eq!(delivered, Vec::from_iter(0..=300));
    }
}
