//! The entrant of Plonky3, which the build script compiles for this CPU from `plonky3/`.

use std::ffi::c_void;
use std::ptr::NonNull;

use crate::race::{Answer, Entrant};

unsafe extern "C" {
    fn plonky3_new(
        prime: u64,
        matrix: *mut u64,
        len: usize,
        width: usize,
        root: &mut u64,
    ) -> Option<NonNull<c_void>>;
    fn plonky3_run(repeated: NonNull<c_void>);
    fn plonky3_free(repeated: NonNull<c_void>);
}

struct Repeated(NonNull<c_void>);

impl Drop for Repeated {
    fn drop(&mut self) {
        // SAFETY: `plonky3_new` made it, and it is freed once.
        unsafe { plonky3_free(self.0) }
    }
}

/// Its fastest transform of these columns, and the root that it takes; `None` if it lacks the field.
pub fn columns(matrix: &[u64], width: usize, prime: u64) -> Option<(Entrant<'static>, u64)> {
    let (mut values, mut root) = (matrix.to_vec(), 0);
    // SAFETY: the pointer and the length are those of a vector.
    let repeated =
        unsafe { plonky3_new(prime, values.as_mut_ptr(), values.len(), width, &mut root) }?;
    // SAFETY: it lives until it is dropped.
    let call = |repeated: &mut Repeated| unsafe { plonky3_run(repeated.0) };
    Some((
        Entrant::new("plonky3", Repeated(repeated), call, move |_| Ok(Answer::words(&values))),
        root,
    ))
}
