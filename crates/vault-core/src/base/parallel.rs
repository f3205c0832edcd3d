//! Maps a slice on all cores.
//!
//! Scoped threads rather than a work-stealing pool: a task may wait on a `OnceLock` that another task is
//! filling in parallel, which deadlocks a pool, and a pool does not survive a Python `fork`.

use std::sync::atomic::{AtomicUsize, Ordering};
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
    let work = || {
        let mut scratch = new_scratch();
        let mut done = Vec::new();
        loop {
            let number = next_batch.fetch_add(1, Ordering::Relaxed);
            let Some(batch) = items.chunks(size).nth(number) else { return done };
            done.push((number, batch.iter().map(|item| task(&mut scratch, item)).collect::<Vec<R>>()));
        }
    };
    let mut batches = match items.len() / (2 * size - 1) {
        0 | 1 => work(),
        most => thread::scope(|scope| {
            // A thread that cannot be started leaves its share to the others.
            let helpers: Vec<_> = (1..thread_count().min(most))
                .filter_map(|_| thread::Builder::new().spawn_scoped(scope, work).ok())
                .collect();
            let mut batches = work();
            for helper in helpers {
                batches.extend(helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
            }
            batches
        }),
    };
    batches.sort_unstable_by_key(|(number, _)| *number);
    batches.into_iter().flat_map(|(_, results)| results).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn keeps_order() {
        let numbers: Vec<usize> = (0..1000).collect();
        assert_eq!(super::map(&numbers, |n| n * 2), (0..1000).map(|n| n * 2).collect::<Vec<_>>());
    }
}
