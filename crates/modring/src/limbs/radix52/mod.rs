//! The schoolbook product in digits of 52 bits, eight to a vector, for IFMA's multiply-add.
//!
//! A *tile* is a vector of one operand times each digit of a vector of the other. The products with
//! digit r belong r lanes higher, and their high halves one more, so a vector of the result has nine
//! sums, which are moved into place only once. Limbs become digits on the way in, and each vector of
//! the result becomes limbs as soon as it is complete.

// Other targets have a wide back end only as a twin.
#![cfg_attr(not(any(target_arch = "x86_64", feature = "twins")), allow(unused))]

/// Evaluates an expression with the [`Lanes`] of a wide back end.
macro_rules! with_lanes {
    ($backend:expr, $lanes:ident => $body:expr) => {
        match $backend.level() {
            #[cfg(target_arch = "x86_64")]
            Some(crate::simd::Level::Avx512($lanes)) => $body,
            #[cfg(feature = "twins")]
            Some(crate::simd::Level::Paired(_)) => {
                let $lanes = crate::limbs::radix52::twin::Twin;
                $body
            }
            _ => unreachable!("the back end is wide"),
        }
    };
}

#[cfg(target_arch = "x86_64")]
mod ifma;
pub(super) mod montgomery;
#[cfg(feature = "twins")]
mod twin;

use bytemuck::{Pod, Zeroable, cast_ref, cast_slice, cast_slice_mut};

use crate::Backend;

/// The bytes of a number that make one vector of digits.
const BYTES: usize = 52;
/// The most vectors of the short operand. A column sums twice as many halves as that has digits, and
/// has room for 2¹².
const MOST_VECTORS: usize = 64;
const MOST_LIMBS: usize = MOST_VECTORS * BYTES / 8;
const MOST_UNROLLED: usize = 4;
const DIGIT: u64 = (1 << 52) - 1;

/// Arithmetic on eight lanes of 64 bits.
trait Lanes: Copy {
    type Vector: Pod;

    /// Runs [`product`] with the instructions enabled.
    fn product<const ROOM: usize, const SQUARE: bool>(
        self,
        out: &mut [u64],
        long: &[u64],
        short: &[u64],
    );
    /// Runs [`montgomery::product`] with the instructions enabled.
    fn montgomery<const ROOM: usize>(self, out: &mut [u64], residues: montgomery::Residues<'_>);
    /// The digits of the [`BYTES`] from `at` on, with zeros past the end. The top 12 bits of a lane are any.
    fn split(self, bytes: &[u8], at: usize) -> Self::Vector;
    /// The inverse of [`Lanes::split`], for 64 bytes or more. It may spoil later bytes.
    fn join(self, digits: Self::Vector, bytes: &mut [u8], at: usize);
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// `sum` plus the low or the `HIGH` half of each product of two digits.
    fn add_product<const HIGH: bool>(
        self,
        sum: Self::Vector,
        a: Self::Vector,
        b: u64,
    ) -> Self::Vector;
    /// The eight lanes from lane `FIRST` of `low` on, with `high` above it.
    fn slide<const FIRST: i32>(self, low: Self::Vector, high: Self::Vector) -> Self::Vector;
    /// The low 52 bits of each lane, and the others.
    fn halves(self, a: Self::Vector) -> [Self::Vector; 2];
    /// A bit for each lane that exceeds [`DIGIT`], and one for each that equals it.
    fn overflows(self, a: Self::Vector) -> [u8; 2];
    /// Adds 1 to the lanes whose bits are set.
    fn increment(self, a: Self::Vector, lanes: u8) -> Self::Vector;
}

/// Whether digits beat `mulx` on operands of these lengths, and have room for them.
#[inline(always)]
pub(super) fn pays(backend: Backend, a: usize, b: usize, square: bool) -> bool {
    let least_total = if square { 20 } else { 18 };
    a + b >= least_total && backend.is_wide() && (3..=MOST_LIMBS).contains(&a.min(b))
}

/// `out` = `a`·`b`, where that [`pays`]. For a `SQUARE` they are the same.
#[inline(never)]
pub(super) fn mul<const SQUARE: bool>(backend: Backend, out: &mut [u64], a: &[u64], b: &[u64]) {
    fn with<const SQUARE: bool>(lanes: impl Lanes, out: &mut [u64], long: &[u64], short: &[u64]) {
        match [long, short].map(|limbs| (8 * limbs.len()).div_ceil(BYTES)) {
            [2, 2] => lanes.product::<2, SQUARE>(out, long, short),
            [3, 3] => lanes.product::<3, SQUARE>(out, long, short),
            [4, 4] => lanes.product::<4, SQUARE>(out, long, short),
            // The buffers are cleared, so a short operand takes short ones.
            [_, ..=8] => lanes.product::<8, SQUARE>(out, long, short),
            _ => lanes.product::<MOST_VECTORS, SQUARE>(out, long, short),
        }
    }
    assert!(
        out.len() == a.len() + b.len(),
        "the output must have {} limbs",
        if SQUARE { "2 * a.len()" } else { "a.len() + b.len()" }
    );
    let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
    with_lanes!(backend, lanes => with::<SQUARE>(lanes, out, long, short))
}

/// For a short operand of at most `ROOM` vectors. Up to [`MOST_UNROLLED`], both have just so many.
#[inline(always)]
fn product<const ROOM: usize, const SQUARE: bool, L: Lanes>(
    l: L,
    out: &mut [u64],
    long: &[u64],
    short: &[u64],
) {
    let zero = L::Vector::zeroed();
    let (out, long, short) =
        (cast_slice_mut::<_, u8>(out), cast_slice::<_, u8>(long), cast_slice::<_, u8>(short));
    let vectors =
        |bytes: &[u8]| if ROOM <= MOST_UNROLLED { ROOM } else { bytes.len().div_ceil(BYTES) };
    let (long_len, short_len) = (vectors(long), vectors(short));
    // All of the short operand, and the latest vectors of the long one.
    let (mut whole, mut latest) = ([zero; ROOM], [zero; ROOM]);
    let (mut below, mut carries) = ([zero; 9], Carries::<L> { high: zero, bit: 0 });
    count_while::<ROOM>(
        #[inline(always)]
        |k| {
            if k < short_len {
                whole[k % ROOM] = l.split(short, k * BYTES);
            }
            if k < long_len && !SQUARE {
                latest[k % ROOM] = l.split(long, k * BYTES);
            }
            let (mut sums, other) = ([zero; 9], if SQUARE { &whole } else { &latest });
            let end = if SQUARE { k.div_ceil(2) } else { short_len.min(k + 1) };
            for j in (k + 1).saturating_sub(long_len)..end {
                add_tile(l, &mut sums, other[(k - j) % ROOM], &whole[j % ROOM]);
            }
            if SQUARE {
                sums.iter_mut().for_each(
                    #[inline(always)]
                    |sum| *sum = l.add(*sum, *sum),
                );
                if k.is_multiple_of(2) {
                    add_tile(l, &mut sums, whole[k / 2 % ROOM], &whole[k / 2 % ROOM]);
                }
            }
            l.join(carries.digits(l, columns(l, &below, &sums)), out, k * BYTES);
            below = sums;
            (k + 1) * BYTES < out.len()
        },
    );
}

/// Takes steps 0, 1, … for as long as they ask for another.
#[inline(always)]
fn count_while<const ROOM: usize>(mut step: impl FnMut(usize) -> bool) {
    macro_rules! unrolled {
        ($($k:literal)*) => { $(2 * ROOM > $k && step($k))&&* };
    }
    if ROOM <= MOST_UNROLLED {
        let _ = unrolled!(0 1 2 3 4 5 6 7);
    } else {
        let mut k = 0;
        while step(k) {
            k += 1;
        }
    }
}

#[inline(always)]
fn add_tile<L: Lanes>(l: L, sums: &mut [L::Vector; 9], a: L::Vector, b: &L::Vector) {
    let digits: &[u64; 8] = cast_ref(b);
    for r in 0..8 {
        sums[r] = l.add_product::<false>(sums[r], a, digits[r]);
    }
    for r in 0..8 {
        sums[r + 1] = l.add_product::<true>(sums[r + 1], a, digits[r]);
    }
}

/// Each sum r moved up by r lanes, with what leaves the one `below`.
#[inline(always)]
fn columns<L: Lanes>(l: L, below: &[L::Vector; 9], sums: &[L::Vector; 9]) -> L::Vector {
    macro_rules! moved {
        ($r:literal) => {
            l.slide::<{ 8 - $r }>(below[$r], sums[$r])
        };
    }
    let low = l.add(l.add(l.add(below[8], sums[0]), moved!(1)), l.add(moved!(2), moved!(3)));
    l.add(low, l.add(l.add(moved!(4), moved!(5)), l.add(moved!(6), moved!(7))))
}

/// What one vector of columns passes to the next.
struct Carries<L: Lanes> {
    /// The top 12 bits of its columns.
    high: L::Vector,
    /// What adding those carried out of it.
    bit: u32,
}

impl<L: Lanes> Carries<L> {
    #[inline(always)]
    fn digits(&mut self, l: L, columns: L::Vector) -> L::Vector {
        let [low, high] = l.halves(columns);
        let sum = l.add(low, l.slide::<7>(self.high, high));
        // A lane carries at most 1 now, and hardly ever.
        self.high = high;
        if u32::from(l.overflows(sum)[0]) | self.bit == 0 {
            return sum;
        }
        std::hint::cold_path();
        // In a sum of the masks, a carry ripples through the full lanes.
        let [over, full] = l.overflows(sum).map(u32::from);
        let ripple = 2 * over + self.bit + full;
        self.bit = ripple >> 8;
        l.increment(sum, (ripple ^ full) as u8)
    }
}
