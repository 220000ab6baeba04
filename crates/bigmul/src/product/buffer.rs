//! Working memory that short operands get from the stack.

use modring::Scratch;

use crate::Error;

/// Tests catch any code that counts on zeros.
const FILLING: u64 = if cfg!(debug_assertions) { 0xdead_beef } else { 0 };

/// Lends `len` limbs with arbitrary contents.
#[inline(always)]
pub(crate) fn with_limbs<R>(
    len: usize,
    work: impl FnOnce(&mut [u64]) -> Result<R, Error>,
) -> Result<R, Error> {
    let (mut few, mut some, mut more, mut many);
    work(match len {
        ..=32 => {
            few = [FILLING; 32];
            &mut few[..len]
        }
        33..=64 => {
            some = [FILLING; 64];
            &mut some[..len]
        }
        65..=128 => {
            more = [FILLING; 128];
            &mut more[..len]
        }
        _ => {
            many = Scratch::new(len)?;
            &mut many[..]
        }
    })
}
