//! Where the calling thread's stack lies.

use std::ops::Range;

/// Returns the addresses of the calling thread's stack, if the system tells them.
///
/// The C library calls `malloc` for this, and on the main thread it reads a file, so keep the answer.
pub fn thread_stack() -> Option<Range<usize>> {
    #[cfg(target_os = "linux")]
    #[allow(unsafe_code)]
    // SAFETY: the attributes are used only once they are filled, and each pointer is to a local.
    unsafe {
        let mut attributes = std::mem::MaybeUninit::uninit();
        if libc::pthread_getattr_np(libc::pthread_self(), attributes.as_mut_ptr()) == 0 {
            let (mut lowest, mut size) = (std::ptr::null_mut(), 0);
            libc::pthread_attr_getstack(attributes.as_ptr(), &mut lowest, &mut size);
            libc::pthread_attr_destroy(attributes.as_mut_ptr());
            return Some(lowest.addr()..lowest.addr() + size);
        }
    }
    None
}
