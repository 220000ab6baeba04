//! The module's worker threads, which leave every signal to the interpreter's own threads.

use std::sync::LazyLock;

use modring::internal::host::Workers;
use pyo3::Python;

/// Runs `work` without the GIL, and lets it share large products with the workers.
pub fn detached<R: Send>(py: Python<'_>, work: impl FnOnce() -> R + Send) -> R {
    // It is made with the GIL held, so no fork can catch it half made.
    static WORKERS: LazyLock<Workers> = LazyLock::new(Workers::default);
    let workers = &*WORKERS;
    py.detach(|| workers.lend(work))
}
