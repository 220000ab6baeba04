//! How a call ends: a code, a message for each code, and the cause of a thread's latest failure.

use std::cell::Cell;
use std::ffi::{CStr, c_char, c_int};
use std::io::{self, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};

/// How a call ended. Later versions may add codes.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(non_camel_case_types)]
pub enum Status {
    /// It succeeded.
    BIGMUL_OK = 0,
    /// A pointer is null, and its length is not 0.
    BIGMUL_NULL_POINTER = 1,
    /// A pointer is not aligned for its type.
    BIGMUL_MISALIGNED = 2,
    /// An output overlaps another array.
    BIGMUL_OVERLAP = 3,
    /// An output is too short.
    BIGMUL_SHORT_OUTPUT = 4,
    /// A length or a number of threads is beyond the library's range.
    BIGMUL_TOO_LARGE = 5,
    /// The divisor or the modulus is 0.
    BIGMUL_DIVISION_BY_ZERO = 6,
    /// The text is not a number.
    BIGMUL_INVALID_TEXT = 7,
    /// No method fits the context's memory limit.
    BIGMUL_MEMORY_LIMIT = 8,
    /// The system refused memory.
    BIGMUL_OUT_OF_MEMORY = 9,
    /// The system refused to start a thread.
    BIGMUL_NO_THREADS = 10,
    /// The library has a bug.
    BIGMUL_INTERNAL = 11,
}

const MESSAGES: [&CStr; Status::BIGMUL_INTERNAL as usize + 1] = [
    c"success",
    c"a pointer is null",
    c"a pointer is misaligned",
    c"an output overlaps another array",
    c"an output is too short",
    c"the request is too large",
    c"division by zero",
    c"the text is not a number",
    c"no method fits the memory limit",
    c"out of memory",
    c"a thread could not start",
    c"internal error",
];

/// Why a call was refused. The names are those of its arguments.
#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error("`{0}` is null")]
    Null(&'static str),
    #[error("`{0}` is not aligned for its type")]
    Misaligned(&'static str),
    #[error("`{0}` overlaps another array")]
    Overlap(&'static str),
    #[error("`{name}` has length {len}, and needs {needed}")]
    Short { name: &'static str, len: usize, needed: usize },
    #[error("`{0}` is longer than any array can be")]
    Long(&'static str),
    #[error("{asked} threads are asked for, and the most is {most}")]
    ManyThreads { asked: usize, most: usize },
    #[error("a thread could not start: {0}")]
    Threads(io::Error),
    #[error("the byte at position {0} is not a decimal digit")]
    NotText(usize),
    #[error(transparent)]
    Integer(#[from] bigmul::Error),
    #[error(transparent)]
    Polynomial(#[from] polymul::Error),
    #[error("internal error: {0}")]
    Panic(String),
}

impl Failure {
    fn status(&self) -> Status {
        use Status::*;
        use bigmul::Error::*;
        use modring::Error::{OutOfMemory, ZeroModulus};
        match self {
            Self::Null(_) => BIGMUL_NULL_POINTER,
            Self::Misaligned(_) => BIGMUL_MISALIGNED,
            Self::Overlap(_) => BIGMUL_OVERLAP,
            Self::Short { .. } => BIGMUL_SHORT_OUTPUT,
            Self::Long(_)
            | Self::ManyThreads { .. }
            | Self::Integer(TooLarge)
            | Self::Polynomial(polymul::Error::TooLong(_)) => BIGMUL_TOO_LARGE,
            Self::Integer(DivisionByZero) | Self::Polynomial(polymul::Error::Ring(ZeroModulus)) => {
                BIGMUL_DIVISION_BY_ZERO
            }
            Self::NotText(_) | Self::Integer(EmptyText | InvalidDigit { .. }) => {
                BIGMUL_INVALID_TEXT
            }
            Self::Integer(MemoryLimit { .. }) => BIGMUL_MEMORY_LIMIT,
            Self::Integer(Ring(OutOfMemory { .. }))
            | Self::Polynomial(polymul::Error::Ring(OutOfMemory { .. })) => BIGMUL_OUT_OF_MEMORY,
            Self::Threads(_) => BIGMUL_NO_THREADS,
            Self::Integer(_) | Self::Polynomial(_) | Self::Panic(_) => BIGMUL_INTERNAL,
        }
    }
}

const CAUSE_BYTES: usize = 256;

thread_local! {
    /// An array needs no allocation when memory has run out, and no destructor when a thread ends.
    static CAUSE: Cell<[u8; CAUSE_BYTES]> = const { Cell::new([0; CAUSE_BYTES]) };
}

/// Runs the body of a call, from which nothing unwinds.
pub fn report(call: impl FnOnce() -> Result<(), Failure>) -> Status {
    let outcome = uncancelled(|| catch_unwind(AssertUnwindSafe(call))).unwrap_or_else(|panic| {
        let text = panic.downcast_ref().copied().or(panic.downcast_ref().map(String::as_str));
        Err(Failure::Panic(text.unwrap_or("a panic").to_owned()))
    });
    let Err(failure) = outcome else { return Status::BIGMUL_OK };
    let mut cause = [0; CAUSE_BYTES];
    // What does not fit before the last zero is cut off.
    let _ = write!(&mut cause[..CAUSE_BYTES - 1], "{failure}");
    CAUSE.set(cause);
    failure.status()
}

/// On Linux a cancelled thread unwinds from wherever it waits, and catching that would abort the process.
fn uncancelled<R>(work: impl FnOnce() -> R) -> R {
    #[cfg(target_os = "linux")]
    {
        const DISABLE: c_int = 1;
        unsafe extern "C" {
            safe fn pthread_setcancelstate(state: c_int, old: &mut c_int) -> c_int;
        }
        let mut state = 0;
        pthread_setcancelstate(DISABLE, &mut state);
        let result = work();
        pthread_setcancelstate(state, &mut 0);
        result
    }
    #[cfg(not(target_os = "linux"))]
    work()
}

/// What a status means, as a static string. Any number is accepted.
#[unsafe(no_mangle)]
pub extern "C" fn bigmul_status_message(status: c_int) -> *const c_char {
    let known = usize::try_from(status).ok().and_then(|index| MESSAGES.get(index));
    known.unwrap_or(&c"unknown status").as_ptr()
}

/// The cause of this thread's latest failure, such as "`out` has length 3, and needs 4"; or "" if it
/// has had none. The string lasts until the thread fails again, or ends.
#[unsafe(no_mangle)]
pub extern "C" fn bigmul_last_error() -> *const c_char {
    CAUSE.with(Cell::as_ptr).cast_const().cast()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn last_error() -> String {
        CStr::from_bytes_until_nul(&CAUSE.get()).unwrap().to_str().unwrap().to_owned()
    }

    #[test]
    fn a_panic_becomes_a_status_and_a_long_cause_is_cut() {
        assert_eq!(report(|| panic!("a literal")), Status::BIGMUL_INTERNAL);
        assert_eq!(last_error(), "internal error: a literal");
        assert_eq!(report(|| panic!("{}", "x".repeat(999))), Status::BIGMUL_INTERNAL);
        assert_eq!(last_error(), format!("internal error: {}", "x".repeat(239)));
    }
}
