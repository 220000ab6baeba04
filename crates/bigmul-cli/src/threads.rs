//! The threads that share the work.

use std::num::NonZero;
use std::{env, thread};

use bigmul::Threads;

/// Enough for a thread that only draws or watches.
pub const SMALL_STACK: usize = 256 << 10;

/// Starts the threads that are `wanted`, or else the usual number, but no more than `most`. Where
/// they cannot start, the caller works alone.
pub fn start(wanted: Option<u16>, most: usize) -> Threads {
    let usual = || {
        let configured = env::var("RAYON_NUM_THREADS").ok().and_then(|count| count.parse().ok());
        configured.or_else(|| thread::available_parallelism().ok()).map_or(1, NonZero::get)
    };
    let count = wanted.map_or_else(usual, usize::from).min(most);
    if count <= 1 {
        return Threads::One;
    }
    match rayon::ThreadPoolBuilder::new().num_threads(count).build_global() {
        // Asking also tells the planners how many there are.
        Ok(()) => Threads::Pool.only_if(Threads::Pool.count() > 1),
        Err(error) => {
            tracing::info!("working on one thread, because {count} cannot start: {error}");
            Threads::One
        }
    }
}
