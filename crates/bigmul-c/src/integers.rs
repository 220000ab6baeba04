//! Products and quotients of limbs.

use bigmul::Cutoff;

use crate::buffer::{extent, fill, input, output};
use crate::context::{Context, prepare_arrays, with_multiplier};
use crate::number;
use crate::status::{Status, report};

/// `out` = `a` * `b`, for operands of any lengths in any order. `out_len` is at least `a_len + b_len`.
/// Passing one array as both operands squares it, which is faster.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_mul(
    context: Option<&Context>,
    out: *mut u64,
    out_len: usize,
    a: *const u64,
    a_len: usize,
    b: *const u64,
    b_len: usize,
) -> Status {
    report(|| {
        // SAFETY: the header asks the caller for arrays of these lengths.
        let (a, b) = unsafe { (input("a", a, a_len)?, input("b", b, b_len)?) };
        // SAFETY: the same, and the call has no other arrays.
        let out = unsafe { output("out", out, out_len, &[extent(a), extent(b)])? };
        fill("out", out, a_len + b_len, |out| {
            let size = (Cutoff::IntegerThreads, out.len());
            prepare_arrays(context, size, [a, b], out);
            with_multiplier(context, size, |multiplier| match std::ptr::eq(a, b) {
                true => multiplier.try_sqr(out, a),
                false => multiplier.try_mul(out, a, b),
            })
        })
    })
}

/// Divides `a` by `b`, so that `a` = `quotient` * `b` + `remainder` and `remainder` < `b`.
///
/// The outputs must hold their results. `b_len` limbs are enough for the remainder, and `a_len` for
/// the quotient; so are `a_len - b_len + 1`, if that is positive and the top limb of `b` is not 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_div_rem(
    context: Option<&Context>,
    quotient: *mut u64,
    quotient_len: usize,
    remainder: *mut u64,
    remainder_len: usize,
    a: *const u64,
    a_len: usize,
    b: *const u64,
    b_len: usize,
) -> Status {
    report(|| {
        // SAFETY: the header asks the caller for arrays of these lengths, and each output is checked
        // against all the slices that are made before it.
        let (a, b, quotient, remainder) = unsafe {
            let (a, b) = (input("a", a, a_len)?, input("b", b, b_len)?);
            let quotient = output("quotient", quotient, quotient_len, &[extent(a), extent(b)])?;
            let others = [extent(a), extent(b), extent(quotient)];
            (a, b, quotient, output("remainder", remainder, remainder_len, &others)?)
        };
        let (q, r) = with_multiplier(context, (Cutoff::IntegerThreads, a_len), |multiplier| {
            multiplier.div_rem_natural(a, b)
        })?;
        number::write([("quotient", quotient, &q), ("remainder", remainder, &r)])
    })
}
