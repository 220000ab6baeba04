//! A caller's threads and memory limit.

use std::num::NonZero;
use std::thread;

use bigmul::{Cutoff, Multiplier, Settings, Threads};
use modring::internal::host::{Workers, touch_pages};

use crate::buffer::output;
use crate::stack;
use crate::status::{Failure, Status, report};

const MOST_THREADS: usize = 1024;

/// Threads and a memory limit, neither of which changes a result. Calls may share one at the same time.
/// Where a function takes a context, NULL stands for the calling thread alone and no limit.
pub struct Context {
    memory_limit: usize,
    workers: Option<Workers>,
}

/// Returns the context's workers, if it has any and `size` reaches the `cutoff`.
fn workers_for(context: Option<&Context>, (cutoff, size): (Cutoff, usize)) -> Option<&Workers> {
    context?.workers.as_ref().filter(|_| size >= Settings::new().cutoff(cutoff))
}

/// Runs `work` with a context's settings, and with its threads if the size reaches the cut-off.
pub fn with_settings<R, E: Into<Failure>>(
    context: Option<&Context>,
    size: (Cutoff, usize),
    work: impl FnOnce(Settings) -> Result<R, E>,
) -> Result<R, Failure> {
    let limit = context.map_or(usize::MAX, |context| context.memory_limit);
    let settings = Settings::new().memory_limit(limit);
    let outcome = stack::with_room(|| match workers_for(context, size) {
        Some(workers) => workers.lend(|| work(settings)),
        None => work(settings.threads(Threads::One)),
    });
    outcome?.map_err(E::into)
}

/// Does what [`with_settings`] does, for work on integers. The size is in limbs.
pub fn with_multiplier<R>(
    context: Option<&Context>,
    size: (Cutoff, usize),
    work: impl FnOnce(Multiplier) -> Result<R, bigmul::Error>,
) -> Result<R, Failure> {
    with_settings(context, size, |settings| work(Multiplier::new().settings(settings)))
}

/// Prepares the caller's arrays for a product that the context's workers may read and write in place.
pub fn prepare_arrays<T: Copy>(
    context: Option<&Context>,
    size: (Cutoff, usize),
    inputs: [&[T]; 2],
    output: &mut [T],
) {
    if workers_for(context, size).is_some() {
        touch_pages(inputs, output);
    }
}

/// Makes a context, and stores it in `*context`.
///
/// `threads` is at most 1024, and counts the calling thread. With 1, work stays on the calling thread;
/// 0 asks for one thread a core. In a forked child, the context works on the calling thread.
///
/// The context's threads block every signal except the faults, such as SIGSEGV. They do not keep the
/// process alive: they end when every thread that made or used the context has, and start again on demand.
///
/// `memory_limit` bounds the working memory of each product in bytes, and 0 sets no bound. Operands,
/// results, their copies and the caches are not counted. Integer functions take the fastest method that
/// fits, or return BIGMUL_MEMORY_LIMIT. Polynomial products then take their smallest transform instead.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_context_new(
    context: *mut *mut Context,
    threads: usize,
    memory_limit: usize,
) -> Status {
    report(|| {
        // SAFETY: the caller gives room for one pointer.
        let slot = unsafe { output("context", context, 1, &[])? };
        let threads = match threads {
            0 => thread::available_parallelism().map_or(1, NonZero::get),
            1..=MOST_THREADS => threads,
            asked => return Err(Failure::ManyThreads { asked, most: MOST_THREADS }),
        };
        let workers = (threads > 1).then(|| Workers::new(threads));
        workers.iter().try_for_each(Workers::start).map_err(Failure::Threads)?;
        let memory_limit = if memory_limit == 0 { usize::MAX } else { memory_limit };
        slot[0] = Box::into_raw(Box::new(Context { memory_limit, workers }));
        Ok(())
    })
}

/// Ends a context's threads, and frees it. No call may still be using it. NULL is ignored.
#[unsafe(no_mangle)]
pub extern "C" fn bigmul_context_free(context: Option<Box<Context>>) {
    report(|| {
        drop(context);
        Ok(())
    });
}

/// Frees the tables and the working memory that the library keeps between calls.
#[unsafe(no_mangle)]
pub extern "C" fn bigmul_clear_caches() {
    report(|| {
        bigmul::clear_caches();
        Ok(())
    });
}
