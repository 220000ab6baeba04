//! Ends of the process that run no destructor: a signal, or a lack of memory.

#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(not(unix), path = "portable.rs")]
mod platform;

use std::fmt::Arguments;
use std::io::Write;
use std::sync::Once;

pub use self::platform::{Unfinished, uninterrupted};

/// Ends the process with this error and status 1, from any thread and without allocating.
pub fn fail(error: Arguments<'_>) -> ! {
    // Any other thread that fails waits here for the end.
    static FIRST: Once = Once::new();
    FIRST.call_once(|| {
        let mut line = std::io::Cursor::new([0; 256]);
        let _ = writeln!(line, "error: {error}");
        platform::end(&line.get_ref()[..line.position() as usize])
    });
    unreachable!("the process has ended")
}
