//! Lines on the standard error, written without stdio, a lock or an allocation.

use std::ffi::c_int;
use std::fmt::Display;
use std::io::Write;
use std::mem;
use std::sync::OnceLock;

/// The longest line, in bytes. What does not fit is cut off.
const MOST_BYTES: usize = 1024;
/// A copy of the standard error is kept above the descriptors that programs pick by number.
const LEAST_COPY: c_int = 300;

/// A copy of the standard error, and the identity of its file.
static COPY: OnceLock<(c_int, Identity)> = OnceLock::new();

type Identity = (libc::dev_t, libc::ino_t);

/// A message with the library's name before it, and a newline after it.
#[derive(Clone, PartialEq, Eq)]
pub struct Line {
    bytes: [u8; MOST_BYTES],
    len: usize,
}

impl Line {
    pub fn new(message: impl Display) -> Self {
        let mut bytes = [0; MOST_BYTES];
        let mut unused = &mut bytes[..MOST_BYTES - 1];
        let _ = write!(unused, "bigmul-gmp: {message}");
        let len = MOST_BYTES - unused.len();
        bytes[len - 1] = b'\n';
        Self { bytes, len }
    }

    /// Writes the line to the standard error, or to the copy of it if the host has closed it.
    pub fn print(&self) {
        let copy = COPY.get().filter(|&&(copy, file)| {
            identity(libc::STDERR_FILENO).is_none() && identity(copy) == Some(file)
        });
        let descriptor = copy.map_or(libc::STDERR_FILENO, |&(copy, _)| copy);
        // SAFETY: the array has that many bytes.
        unsafe { libc::write(descriptor, self.bytes.as_ptr().cast(), self.len) };
    }
}

/// Writes a line to the standard error, if the host has one.
pub fn say(message: impl Display) {
    Line::new(message).print();
}

/// Keeps a copy of the standard error, which GNU's tools close before they exit.
pub fn keep_standard_error() {
    // SAFETY: it only opens a descriptor.
    let copy = unsafe { libc::fcntl(libc::STDERR_FILENO, libc::F_DUPFD_CLOEXEC, LEAST_COPY) };
    if let Some(file) = identity(copy) {
        let _ = COPY.set((copy, file));
    }
}

/// Returns the identity of a descriptor's file, or `None` if it is closed.
fn identity(descriptor: c_int) -> Option<Identity> {
    // SAFETY: zeros are valid in the structure, and the pointer is to a local.
    unsafe {
        let mut status: libc::stat = mem::zeroed();
        (libc::fstat(descriptor, &mut status) == 0).then_some((status.st_dev, status.st_ino))
    }
}
