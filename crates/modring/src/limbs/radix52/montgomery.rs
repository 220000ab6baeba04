//! Montgomery's product in digits of 52 bits, for a modulus m of n limbs.
//!
//! Take the least d with 52d > 64n, and let s = 52d − 64n. For each of the d digits of y·2ˢ, from the
//! lowest up, the sum gains that digit times x, and the multiple of m that clears its own lowest digit,
//! which is then dropped. That leaves x·y/2⁶⁴ⁿ modulo m. It is below 2m, because x < m and y·2ˢ < 2⁵²ᵈ, and
//! so it fits d digits. No carry is passed on until the end: a lane gains four halves of products in
//! each step, and has room for 2¹².

use bytemuck::{Zeroable, cast_ref, cast_slice, cast_slice_mut};

use super::{BYTES, Carries, DIGIT, Lanes};
use crate::Backend;

const MOST_VECTORS: usize = 24;
/// The most limbs of a modulus.
pub(in crate::limbs) const MOST_LIMBS: usize = MOST_VECTORS * BYTES / 8 - 1;
/// Up to this many vectors, each length has a kernel of its own, whose sum stays in registers.
const MOST_UNROLLED: usize = 5;

/// The operands of one product. All have n limbs, and n is from 7 to [`MOST_LIMBS`].
#[derive(Clone, Copy)]
pub(in crate::limbs) struct Residues<'a> {
    pub x: &'a [u64],
    pub y: &'a [u64],
    pub modulus: &'a [u64],
    /// −1/m modulo 2⁶⁴.
    pub inverse: u64,
}

impl Residues<'_> {
    fn digits(&self) -> usize {
        64 * self.modulus.len() / 52 + 1
    }
}

/// Sets the n + 1 limbs of `out` to a number below 2m that is x·y/2⁶⁴ⁿ modulo m. The back end is wide.
pub(in crate::limbs) fn mul(backend: Backend, out: &mut [u64], residues: Residues<'_>) {
    fn with(lanes: impl Lanes, out: &mut [u64], residues: Residues<'_>) {
        match residues.digits().div_ceil(8) {
            2 => lanes.montgomery::<2>(out, residues),
            3 => lanes.montgomery::<3>(out, residues),
            4 => lanes.montgomery::<4>(out, residues),
            5 => lanes.montgomery::<5>(out, residues),
            _ => lanes.montgomery::<MOST_VECTORS>(out, residues),
        }
    }
    with_lanes!(backend, lanes => with(lanes, out, residues))
}

/// The kernel for a modulus of at most `ROOM` vectors. Up to [`MOST_UNROLLED`], it has just so many.
#[inline(always)]
pub(super) fn product<const ROOM: usize, L: Lanes>(l: L, out: &mut [u64], residues: Residues<'_>) {
    let (Residues { x, y, modulus, inverse }, digits) = (residues, residues.digits());
    let len = if ROOM <= MOST_UNROLLED { ROOM } else { digits.div_ceil(8) };
    let zero = L::Vector::zeroed();
    let [mut xs, mut ms, mut sum] = [[zero; ROOM]; 3];
    for k in 0..len {
        xs[k] = l.split(cast_slice(x), k * BYTES);
        ms[k] = l.split(cast_slice(modulus), k * BYTES);
    }
    let lowest_lane = |vector: L::Vector| cast_ref::<_, [u64; 8]>(&vector)[0];
    let limb = |at: usize| y.get(at.wrapping_sub(1)).map_or(0, |&limb| u128::from(limb));

    // The `carry` belongs to the lowest lane, but stays out of it.
    let (shift, mut carry) = (52 * digits - 64 * y.len(), 0);
    for step in 0..digits {
        let bit = 64 + 52 * step - shift;
        let digit = ((limb(bit / 64 + 1) << 64 | limb(bit / 64)) >> (bit % 64)) as u64;
        let lowest = lowest_lane(sum[0]) + carry + (x[0].wrapping_mul(digit) & DIGIT);
        let factor = lowest.wrapping_mul(inverse);
        carry = (lowest + DIGIT) >> 52;
        let mut above = zero;
        for k in (0..len).rev() {
            let low = l.add_product::<false>(sum[k], xs[k], digit);
            let low = l.add_product::<false>(low, ms[k], factor);
            let high = l.add_product::<true>(zero, xs[k], digit);
            let high = l.add_product::<true>(high, ms[k], factor);
            (sum[k], above) = (l.add(l.slide::<1>(low, above), high), low);
        }
    }

    // `Carries` takes what comes from below out of the top lane.
    let mut carries = Carries::<L> { high: bytemuck::cast([0, 0, 0, 0, 0, 0, 0, carry]), bit: 0 };
    for (k, &columns) in sum[..len].iter().enumerate() {
        l.join(carries.digits(l, columns), cast_slice_mut(out), k * BYTES);
    }
    // What lies above the digits may have been spoilt, and only one bit of the top limb counts.
    out[modulus.len()] &= 1;
}
