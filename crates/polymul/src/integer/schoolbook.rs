//! Every coefficient times every coefficient.

use modring::{Backend, Word};

use crate::Error;

/// The coefficients of the long operand that stay in cache while the short one passes over them.
const STRIP: usize = 1 << 10;

/// `out`, which is zero, = `long`·`short`, wrapped.
pub(super) fn wrapping<W: Word>(backend: Backend, out: &mut [W], long: &[W], short: &[W]) {
    modring::kernel!(backend, {
        for (strip, start) in long.chunks(STRIP).zip((0..).step_by(STRIP)) {
            for (factor, at) in short.iter().zip(start..) {
                for (sum, c) in out[at..].iter_mut().zip(strip) {
                    let term = c.widen().wrapping_mul(factor.widen());
                    *sum = W::truncate(sum.widen().wrapping_add(term));
                }
            }
        }
    });
}

/// `out` = `long`·`short`. A sum is kept in three words, and fits if the third only extends its sign.
pub(super) fn exact(out: &mut [i128], long: &[i64], short: &[i64]) -> Result<(), Error> {
    for (index, coefficient) in out.iter_mut().enumerate() {
        let (first, last) = (index.saturating_sub(short.len() - 1), index.min(long.len() - 1));
        let (mut low, mut high) = (0u128, 0i64);
        for (&x, &y) in long[first..=last].iter().zip(short[..=index - first].iter().rev()) {
            let (term, before) = (i128::from(x) * i128::from(y), low);
            low = low.wrapping_add(term as u128);
            high += (term >> 127) as i64 + i64::from(low < before);
        }
        *coefficient = low as i128;
        if i128::from(high) != *coefficient >> 127 {
            return Err(Error::Overflow { index });
        }
    }
    Ok(())
}
