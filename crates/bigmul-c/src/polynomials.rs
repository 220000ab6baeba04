//! Polynomial products modulo a word.

use polymul::{Cutoff, Multiplier, Word};

use crate::buffer::{extent, fill, input, output};
use crate::context::{Context, prepare_arrays, with_settings};
use crate::status::{Status, report};

/// # Safety
/// The arrays are as the header asks.
unsafe fn mul_mod<W: Word>(
    context: Option<&Context>,
    (out, out_len): (*mut W, usize),
    [(a, a_len), (b, b_len)]: [(*const W, usize); 2],
    modulus: W,
) -> Status {
    report(|| {
        // SAFETY: the arrays have these lengths.
        let (a, b) = unsafe { (input("a", a, a_len)?, input("b", b, b_len)?) };
        // SAFETY: the same, and the call has no other arrays.
        let out = unsafe { output("out", out, out_len, &[extent(a), extent(b)])? };
        let len = if a_len.min(b_len) == 0 { 0 } else { a_len + b_len - 1 };
        fill("out", out, len, |out| {
            let size = (Cutoff::PolyThreads, len);
            prepare_arrays(context, size, [a, b], out);
            with_settings(context, size, |settings| {
                Multiplier::new(modulus)?.settings(settings).mul_into(out, a, b)
            })
        })
    })
}

/// `out` = `a` * `b` as polynomials, modulo any `modulus` from 1 up. Coefficients may arrive unreduced,
/// and come out below the modulus. `out_len` is at least `a_len + b_len - 1`, unless an operand is empty.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_poly_mul_mod64(
    context: Option<&Context>,
    out: *mut u64,
    out_len: usize,
    a: *const u64,
    a_len: usize,
    b: *const u64,
    b_len: usize,
    modulus: u64,
) -> Status {
    // SAFETY: the caller keeps to the header.
    unsafe { mul_mod(context, (out, out_len), [(a, a_len), (b, b_len)], modulus) }
}

/// The same for coefficients of 32 bits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_poly_mul_mod32(
    context: Option<&Context>,
    out: *mut u32,
    out_len: usize,
    a: *const u32,
    a_len: usize,
    b: *const u32,
    b_len: usize,
    modulus: u32,
) -> Status {
    // SAFETY: the caller keeps to the header.
    unsafe { mul_mod(context, (out, out_len), [(a, a_len), (b, b_len)], modulus) }
}
