//! Maps a slice on all cores.
//!
//! Scoped threads rather than a work-stealing pool: a task may wait on a `OnceLock` that another task is
//! filling in parallel, which deadlocks a pool, and a pool does not survive a Python `fork`.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};
use std::thread;

/// Items a thread claims at once.
const BATCH: usize = 16;

/// How many threads are worth starting.
pub(crate) fn thread_count() -> usize {
    static COUNT: std::sync::OnceLock<usize> = std::sync::OnceLock::new();
    if !cfg!(feature = "host") {
        return 1;
    }
    *COUNT.get_or_init(|| thread::available_parallelism().map_or(1, |count| count.get().min(16)))
}

/// Applies `task` to each item, keeping their order.
pub(crate) fn map<'a, T: Sync, R: Send>(items: &'a [T], task: impl Fn(&'a T) -> R + Sync) -> Vec<R> {
    map_with(items, || (), |(), item| task(item))
}

/// Like [`map`], for a few items that each take long.
pub(crate) fn map_each<'a, T: Sync, R: Send>(items: &'a [T], task: impl Fn(&'a T) -> R + Sync) -> Vec<R> {
    in_batches(items, 1, || (), |(), item| task(item))
}

/// The results of two tasks, which run at the same time.
#[cfg(feature = "host")]
pub(crate) fn join<A: Send, B: Send>(one: impl Fn() -> A + Sync, other: impl Fn() -> B + Sync) -> (A, B) {
    thread::scope(|scope| {
        let helper = thread::Builder::new().spawn_scoped(scope, &other);
        let first = one();
        let finished =
            helper.map(|helper| helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        (first, finished.unwrap_or_else(|_| other()))
    })
}

/// Like [`map`], with scratch space that each thread makes once.
pub(crate) fn map_with<'a, T: Sync, S, R: Send>(
    items: &'a [T],
    new_scratch: impl Fn() -> S + Sync,
    task: impl Fn(&mut S, &'a T) -> R + Sync,
) -> Vec<R> {
    in_batches(items, BATCH, new_scratch, task)
}

fn in_batches<'a, T: Sync, S, R: Send>(
    items: &'a [T],
    size: usize,
    new_scratch: impl Fn() -> S + Sync,
    task: impl Fn(&mut S, &'a T) -> R + Sync,
) -> Vec<R> {
    let next_batch = AtomicUsize::new(0);
    let batches: Vec<_> = items.chunks(size).map(|_| Mutex::new(Vec::new())).collect();
    on_threads(items.len() / (2 * size - 1), &|| {
        let mut scratch = new_scratch();
        loop {
            let number = next_batch.fetch_add(1, Ordering::Relaxed);
            let (Some(batch), Some(slot)) = (items.chunks(size).nth(number), batches.get(number)) else {
                return;
            };
            let results = batch.iter().map(|item| task(&mut scratch, item)).collect();
            *slot.lock().unwrap_or_else(PoisonError::into_inner) = results;
        }
    });
    let mut results = Vec::with_capacity(items.len());
    for batch in batches {
        results.append(&mut batch.into_inner().unwrap_or_else(PoisonError::into_inner));
    }
    results
}

/// Runs `work` on this thread and on others, `most` in all. Not generic, so threads are compiled once.
fn on_threads(most: usize, work: &(dyn Fn() + Sync)) {
    if most <= 1 {
        return work();
    }
    thread::scope(|scope| {
        // A thread that cannot be started leaves its share to the others.
        let helpers: Vec<_> = (1..thread_count().min(most))
            .filter_map(|_| thread::Builder::new().spawn_scoped(scope, work).ok())
            .collect();
        work();
        for helper in helpers {
            helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        }
    });
}

#[cfg(test)]
mod tests {
    #[test]
    fn keeps_order() {
        let numbers: Vec<usize> = (0..1000).collect();
        assert_eq!(super::map(&numbers, |n| n * 2), (0..1000).map(|n| n * 2).collect::<Vec<_>>());
    }
}
