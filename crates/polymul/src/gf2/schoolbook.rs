//! The quadratic product, a column of the result at a time.
//!
//! Two pairs of words take three word products, by Karatsuba's identity, so two quads take twelve.
//! The identity is linear: a column sums the three kinds of product apart and recombines them once.

use super::kernel::{Doubles, HIGH_HIGH, Kernel, LOW_LOW, Quad};

/// `out = long·short` on single words, for a non-empty operand too short to fill a quad.
pub(super) fn mul_words(k: impl Kernel, out: &mut [u64], long: &[u64], short: &[u64]) {
    out[..long.len()].fill(0);
    k.run(
        #[inline(always)]
        || {
            for (row, &factor) in short.iter().enumerate() {
                let mut carry = 0;
                for (out, &word) in out[row..].iter_mut().zip(long) {
                    let [low, high] = k.mul_words(word, factor);
                    *out ^= low ^ carry;
                    carry = high;
                }
                out[row + long.len()] = carry;
            }
        },
    );
}

/// `out = a·b`, for non-empty operands.
#[inline]
pub(super) fn mul<K: Kernel>(k: K, out: &mut [Quad], a: &[Quad], b: &[Quad]) {
    match (K::UNROLL, a.len(), b.len()) {
        (true, 1, 1) => mul_fixed::<1>(k, out, a, b),
        (true, 2, 2) => mul_fixed::<2>(k, out, a, b),
        (true, 3, 3) => mul_fixed::<3>(k, out, a, b),
        (true, 4, 4) => mul_fixed::<4>(k, out, a, b),
        (true, 5, 5) => mul_fixed::<5>(k, out, a, b),
        (true, 6, 6) => mul_fixed::<6>(k, out, a, b),
        (true, 7, 7) => mul_fixed::<7>(k, out, a, b),
        _ => k.run(
            #[inline(always)]
            move || {
                let mut below = [k.splat(0); 4];
                for (index, out) in out.iter_mut().enumerate() {
                    *out = column(k, &mut below, a, b, index);
                }
            },
        ),
    }
}

/// [`mul`] without loops, for the sizes at which Karatsuba's recursion ends: `N` ≤ 7 quads each.
#[inline]
fn mul_fixed<const N: usize>(k: impl Kernel, out: &mut [Quad], a: &[Quad], b: &[Quad]) {
    k.run(
        #[inline(always)]
        move || {
            // No store can change a copy, so the columns share the loads and sums of its words.
            let copy = |quads: &[Quad]| <[Quad; N]>::try_from(quads).expect("N quads");
            let (out, a, b) = (&mut out[..2 * N], &copy(a), &copy(b));
            let mut below = [k.splat(0); 4];
            macro_rules! columns {
                ($($index:literal)*) => {
                    $(if let Some(out) = out.get_mut($index) {
                        *out = column(k, &mut below, a, b, $index);
                    })*
                };
            }
            columns!(0 1 2 3 4 5 6 7 8 9 10 11 12 13);
        },
    );
}

/// One quad of `a·b`. `below` carries what the column before held at offsets of 1 to 4 words.
#[inline(always)]
fn column<K: Kernel>(
    k: K,
    below: &mut [K::Vector; 4],
    a: &[Quad],
    b: &[Quad],
    index: usize,
) -> Quad {
    let (start, end) = ((index + 1).saturating_sub(b.len()), a.len().min(index + 1));
    let (a, b) = (&a[start..end], &b[index + 1 - end..index + 1 - start]);
    let [at_0, at_1, at_2, at_3, at_4] = sum_products::<K, K::Doubles>(k, a, b);
    let odd = k.add(at_1, k.shift::<2>(below[2], at_3));
    let even = k.add(k.add(at_0, below[3]), k.shift::<2>(below[1], at_2));
    let sum = k.add(even, k.shift::<1>(below[0], odd));
    *below = [odd, at_2, at_3, at_4];
    k.store(sum)
}

/// The sum of `a[i]·b[n − 1 − i]`, as five terms that stand at offsets of 0 to 4 words.
#[inline(always)]
fn sum_products<K: Kernel, D: Doubles<K>>(k: K, a: &[Quad], b: &[Quad]) -> [K::Vector; 5] {
    let zero = D::join(k, [k.splat(0); 2]);
    let (mut low, mut middle, mut high) = (zero, zero, zero);
    for (a, b) in a.iter().zip(b.iter().rev()) {
        let (a, b) = (D::join(k, k.splat_pairs(a)), D::join(k, [k.load(b); 2]));
        low = D::add(k, low, D::mul::<LOW_LOW>(k, a, b));
        high = D::add(k, high, D::mul::<HIGH_HIGH>(k, a, b));
        middle = D::add(k, middle, D::mul::<LOW_LOW>(k, D::pair_sums(k, a), D::pair_sums(k, b)));
    }
    let (low, middle, high) = (D::split(k, low), D::split(k, middle), D::split(k, high));
    let at_1 = k.add(middle[0], k.add(low[0], high[0]));
    let at_3 = k.add(middle[1], k.add(low[1], high[1]));
    [low[0], at_1, k.add(high[0], low[1]), at_3, high[1]]
}
