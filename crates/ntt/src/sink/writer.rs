//! What all sinks have in common.

use modring::{Backend, Error, Threads};

use crate::complex::Doubles;
use crate::primes::Residues;

/// The coefficients of one transform.
#[derive(Clone, Copy)]
pub(crate) enum Product<'a> {
    /// Integers, once they are scaled and rounded.
    Rounded(Doubles<'a>, Backend),
    Residues(Residues<'a>, Backend),
}

/// What a run of items carries into the next, or the allocator's refusal.
pub(crate) type Carry = Result<i128, Error>;

/// A form of output. It is written in runs, on any thread and in any order.
pub(crate) trait Sink: Sync {
    type Item: Send;

    /// Writes a run from term `start` of the transform on, which is term `first` + `start` of the
    /// whole product.
    fn write(
        &self,
        out: &mut [Self::Item],
        product: Product<'_>,
        start: usize,
        first: usize,
    ) -> Carry;

    /// The items that this many terms fill; for limbs that is a multiple of 64.
    fn items(&self, terms: usize) -> usize {
        terms
    }

    /// Adds a carry to a run, and returns what leaves its top.
    fn carry(&self, _: &mut [Self::Item], _: i128) -> i128 {
        0
    }

    /// The output as working memory, until it is written.
    fn lend(_: &mut [Self::Item]) -> &mut [u64] {
        &mut []
    }
}

/// Cuts `out`, whose first term is `start`, into runs of `step` terms for `write`, and passes their
/// carries on.
pub(crate) fn share<S: Sink>(
    sink: &S,
    (out, start): (&mut [S::Item], usize),
    step: usize,
    threads: Threads,
    write: &(dyn Fn(&mut [S::Item], usize) -> Carry + Sync),
) -> Carry {
    let runs = out.len().div_ceil(sink.items(step));
    if runs <= 1 {
        return write(out, start);
    }
    let (low, high) = out.split_at_mut(runs / 2 * sink.items(step));
    let (inner, outer) = threads.join(
        || share(sink, (low, start), step, threads, write),
        || share(sink, (high, start + runs / 2 * step), step, threads, write),
    );
    Ok(outer? + sink.carry(high, inner?))
}

/// Adds a signed carry to a number, and returns what leaves the top.
#[inline]
pub(crate) fn add_signed(limbs: &mut [u64], mut carry: i128) -> i128 {
    for limb in limbs {
        if carry == 0 {
            break;
        }
        let sum = i128::from(*limb) + carry;
        (*limb, carry) = (sum as u64, sum >> 64);
    }
    carry
}
