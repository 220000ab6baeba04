//! The product by an additive FFT over GF(2⁶⁴): O(n·log n) word products.
//!
//! Cut the operands into digits of 32 bits, the coefficients of Z = X³². A sum of products of digits
//! has at most 63 bits, so the field holds it exactly. Four digits make one quad, a coefficient of
//! Y = Z⁴. The transform evaluates Y at points y of the field, on whole quads, and the values
//! multiply modulo Z⁴ − y.
//!
//! The shorter operand is transformed once. A much longer one goes in pieces.

mod basis;
mod field;
mod transform;

use modring::{Scratch, Threads};

use self::field::{FIRST_POINTS, LEAF, point, reduce_products, scale};
use super::Plan;
use super::kernel::{Doubles, HIGH_HIGH, HIGH_LOW, Kernel, LOW_HIGH, LOW_LOW, Quad};
use crate::Error;

/// `out = long·short`, for non-empty operands.
pub(super) fn mul(
    kernel: impl Kernel,
    plan: Plan,
    out: &mut [u64],
    long: &[u64],
    short: &[u64],
) -> Result<(), Error> {
    let span = tracing::debug_span!("mul_gf2", long = long.len(), short = short.len(), ?plan);
    let _entered = span.enter();
    let grain = (plan.parallel_from / 2).max(LEAF);
    let workers = Workers { kernel, threads: plan.threads, grain };
    let (long_quads, short_quads) = (long.len().div_ceil(2), short.len().div_ceil(2));
    // Pieces waste at most a quarter of the points on their overlap.
    let size = (long_quads + short_quads).min((4 * short_quads).max(LEAF)).next_power_of_two();
    let piece_quads = long_quads.min(size - short_quads);

    let mut scratch = Scratch::new(size.saturating_mul(8))?;
    let (values, factors) = scratch.as_chunks_mut().0.split_at_mut(size);
    out[..short.len()].fill(0);
    for (index, piece) in long.chunks(2 * piece_quads).enumerate() {
        let points = piece.len().div_ceil(2) + short_quads;
        let values = &mut values[..points.next_power_of_two()];
        workers.threads_for(points).join(
            || workers.evaluate(values, piece, points),
            || (index == 0).then(|| workers.evaluate(factors, short, points)),
        );
        workers.mul_values(&mut values[..points], factors, 0);
        values[points..].fill([0; 4]);
        workers.inverse(values, 0, points);
        workers.convert::<true>(&mut values[..points], 1);
        let out = &mut out[2 * piece_quads * index..][..piece.len() + short.len()];
        out[short.len()..].fill(0);
        add_digits(out, values);
    }
    Ok(())
}

/// The instructions and the threads of one product.
#[derive(Clone, Copy)]
struct Workers<K> {
    kernel: K,
    threads: Threads,
    /// The quads from which a block is shared between threads; at least [`LEAF`].
    grain: usize,
}

impl<K: Kernel> Workers<K> {
    fn threads_for(self, quads: usize) -> Threads {
        if quads >= self.grain { self.threads } else { Threads::One }
    }

    fn evaluate(self, values: &mut [Quad], words: &[u64], points: usize) {
        let len = words.len().div_ceil(2);
        values[len - 1] = [0; 4];
        self.kernel.run(
            #[inline(always)]
            || {
                for (digits, &word) in values.as_flattened_mut().chunks_exact_mut(2).zip(words) {
                    digits.copy_from_slice(&[word & u64::from(u32::MAX), word >> 32]);
                }
            },
        );
        self.convert::<false>(&mut values[..len], 1);
        self.forward(values, 0, len, points);
    }

    /// Multiplies the values at the points from `start` on, a multiple of [`LEAF`].
    fn mul_values(self, values: &mut [Quad], factors: &[Quad], start: usize) {
        let k = self.kernel;
        if values.len() > LEAF {
            let (threads, half) = (self.threads_for(values.len()), values.len() / 2);
            let (low, high) = values.split_at_mut(half.next_multiple_of(LEAF));
            let half = low.len();
            threads.join(
                || self.mul_values(low, factors, start),
                || self.mul_values(high, factors, start + half),
            );
            return;
        }
        k.run(
            #[inline(always)]
            move || {
                let base = point(start);
                for ((a, b), offset) in values.iter_mut().zip(&factors[start..]).zip(&FIRST_POINTS)
                {
                    *a = mul_modulo::<K, K::Doubles>(k, a, b, base ^ offset);
                }
            },
        );
    }
}

/// `a·b` modulo Z⁴ − `y`: the sum of aᵢ·Zⁱb, reduced once.
#[inline(always)]
fn mul_modulo<K: Kernel, D: Doubles<K>>(k: K, a: &Quad, b: &Quad, y: u64) -> Quad {
    let (pairs, b) = (D::join(k, k.splat_pairs(a)), k.load(b));
    let wrapped = scale(k, k.splat(y), b);
    let lower = D::join(k, [b, k.shift::<2>(wrapped, b)]);
    let upper = D::join(k, [k.shift::<1>(wrapped, b), k.shift::<3>(wrapped, b)]);
    let even = D::split(
        k,
        D::add(k, D::mul::<LOW_LOW>(k, pairs, lower), D::mul::<HIGH_LOW>(k, pairs, upper)),
    );
    let odd = D::split(
        k,
        D::add(k, D::mul::<LOW_HIGH>(k, pairs, lower), D::mul::<HIGH_HIGH>(k, pairs, upper)),
    );
    k.store(reduce_products(k, k.add(even[0], even[1]), k.add(odd[0], odd[1])))
}

/// Adds coefficients of Z, which overlap by half, into the words of `out`.
fn add_digits(out: &mut [u64], coefficients: &[Quad]) {
    let mut carry = 0;
    for (out, [even, odd]) in out.iter_mut().zip(coefficients.as_flattened().as_chunks().0) {
        *out ^= carry ^ even ^ odd << 32;
        carry = odd >> 32;
    }
}
