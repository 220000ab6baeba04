//! A thread that holds the process to its limit.

use std::sync::Once;
use std::thread;
use std::time::Duration;

use bytesize::MIB;
use memory_stats::memory_stats;
use modring::Scratch;

use super::Limit;
use crate::exit;
use crate::threads::SMALL_STACK;

/// The work touches only a few megabytes of fresh pages in this time.
const PERIOD: Duration = Duration::from_millis(1);
/// Twice what the library keeps idle, since a large idle buffer may be taken for a small need.
const MARGIN: u64 = 128 * MIB;

/// Frees the library's idle buffers while the process is near `limit`. Ends the process if work has
/// outgrown its estimate, and is a tenth beyond.
pub fn start(limit: Limit) {
    static STARTED: Once = Once::new();
    let near = limit.bytes - MARGIN.min(limit.bytes / 2);
    let watch = move || {
        while let Some(resident) = memory_stats().map(|stats| stats.physical_mem as u64) {
            if resident > limit.bytes + limit.bytes / 10 {
                exit::fail(format_args!(
                    "the work needs more memory than was estimated, and {limit}"
                ));
            } else if resident > near {
                Scratch::clear_cache();
            }
            thread::sleep(PERIOD);
        }
    };
    // Where no thread can start, the estimates stand alone.
    STARTED.call_once(|| drop(thread::Builder::new().stack_size(SMALL_STACK).spawn(watch)));
}
