//! Work on several threads.
//!
//! A thread of rayon's that waits takes up other jobs of its pool. A caller who analyses inside a pool of their own
//! may hold a lock that those need, and has the cores busy anyway. So work is shared only from outside any pool, or
//! from a thread that has been [offered](offer_thread).

use std::cell::Cell;
use std::sync::OnceLock;

use rayon::prelude::*;

/// The items under way may together take so many numbers, which is 800 MB.
const MOST_NUMBERS: usize = 100_000_000;
const ITEMS_PER_THREAD: usize = 4;

thread_local! {
    static IS_OFFERED: Cell<bool> = const { Cell::new(false) };
}

/// Lets large analyses on this thread of a rayon pool share their work with that pool. Call it from the pool's
/// `start_handler`, unless a job may hold a lock that another needs while it analyses.
pub fn offer_thread() {
    IS_OFFERED.set(true);
}

fn may_share() -> bool {
    // A process that was forked, as Python's are, has the global pool without its threads.
    static OWNER_OF_GLOBAL_POOL: OnceLock<u32> = OnceLock::new();
    let is_outside_pools = || rayon::current_thread_index().is_none();
    IS_OFFERED.get()
        || (is_outside_pools() && *OWNER_OF_GLOBAL_POOL.get_or_init(std::process::id) == std::process::id())
}

/// The result of `work` on each item, in order.
pub(crate) fn map<I: Send, T: Send>(items: Vec<I>, work: impl Fn(I) -> T + Sync) -> Vec<T> {
    if items.len() < 2 || !may_share() {
        return items.into_iter().map(work).collect();
    }
    let shared_further = |item| {
        let was_offered = IS_OFFERED.replace(true);
        let result = work(item);
        IS_OFFERED.set(was_offered);
        result
    };
    items.into_par_iter().map(shared_further).collect()
}

/// How many items to [`map`] together, if each takes so many numbers of memory.
pub(crate) fn items_at_once(numbers: usize) -> usize {
    if may_share() { (MOST_NUMBERS / numbers).clamp(1, ITEMS_PER_THREAD * rayon::current_num_threads()) } else { 1 }
}
