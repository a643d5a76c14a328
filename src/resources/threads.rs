//! Sharing independent tasks among the processor's cores.

use std::sync::{LazyLock, Mutex, PoisonError};

use rayon::{ThreadPool, ThreadPoolBuilder};

/// Memory, not arithmetic, bounds the kernels beyond this many.
const MOST_THREADS: usize = 8;

/// Started on first use. There is none if one thread was asked for, or the others cannot start.
static POOL: LazyLock<Option<ThreadPool>> = LazyLock::new(|| {
    let asked = std::env::var("GERTH_THREADS").ok().and_then(|count| count.parse().ok());
    let available = || std::thread::available_parallelism().map_or(1, usize::from);
    let count = asked.unwrap_or_else(available).min(MOST_THREADS);
    (count > 1).then(|| ThreadPoolBuilder::new().num_threads(count).build().ok())?
});

/// Does two tasks, side by side if there are threads. Each may divide itself in the same way.
pub(crate) fn both(one: impl FnOnce() + Send, other: impl FnOnce() + Send) {
    match &*POOL {
        Some(pool) => pool.join(one, other),
        None => (one(), other()),
    };
}

/// Does every task, in any order if `is_shared`, and stops early if one fails.
pub(crate) fn try_each<T, E: Send>(
    tasks: impl Iterator<Item = T> + Send,
    is_shared: bool,
    work: impl Fn(T) -> Result<(), E> + Sync,
) -> Result<(), E> {
    let queue = Mutex::new(Ok(tasks));
    let lock = || queue.lock().unwrap_or_else(PoisonError::into_inner);
    let next = || lock().as_mut().ok()?.next();
    on_all_threads(is_shared, &|| {
        while let Some(task) = next() {
            if let Err(error) = work(task) {
                *lock() = Err(error);
            }
        }
    });
    queue.into_inner().unwrap_or_else(PoisonError::into_inner).map(drop)
}

fn on_all_threads(is_shared: bool, drain: &(dyn Fn() + Sync)) {
    let Some(pool) = is_shared.then(|| POOL.as_ref()).flatten() else {
        return drain();
    };
    pool.in_place_scope(|scope| {
        (1..pool.current_num_threads()).for_each(|_| scope.spawn(|_| drain()));
        drain();
    });
}

/// From this many scattered reads on, sharing them repays starting the threads.
pub(crate) const WORTH_SHARING: usize = 1 << 18;

/// Has `work` write each part of `results`, given the index at which the part starts.
pub(crate) fn each_share<T: Send>(results: &mut [T], work: &(dyn Fn(usize, &mut [T]) + Sync)) {
    const SHARE: usize = 1 << 14;
    let Ok(()) = try_each(results.chunks_mut(SHARE).enumerate(), true, |(index, share)| {
        work(index * SHARE, share);
        Ok::<(), std::convert::Infallible>(())
    });
}
