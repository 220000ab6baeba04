//! Coefficients into vectors of doubles, exactly: each as the sum of two halves.

use fearless_simd::prelude::*;
use modring::simd::{F64s, Token, U64s, prefetch_ahead, shift_right, to_doubles};
use modring::{Word, Words};

use super::Input;

/// Four coefficients.
#[derive(Clone, Copy)]
pub(crate) struct Halves {
    /// Integers of magnitude at most 2⁶⁴, unless the low halves are all there is.
    pub(crate) high: Option<F64s>,
    /// Integers of magnitude at most 2³².
    pub(crate) low: F64s,
}

/// 2^`exponent`.
#[inline(always)]
fn power(exponent: u32) -> f64 {
    f64::from_bits(u64::from(1023 + exponent) << 52)
}

impl Halves {
    /// `high`·2^`shift` + `low`, where bit `sign` of `high` counts as negative. Each half goes into
    /// the mantissa of a power of two, which is then subtracted.
    #[inline(always)]
    fn new(high: U64s, low: U64s, shift: u32, sign: u32) -> Self {
        let (unit, scale) = (power(52), power(52 + shift));
        let high = F64s::from_bits(high ^ (scale.to_bits() | 1 << sign));
        Self {
            high: Some(high - (scale + power(shift + sign))),
            low: F64s::from_bits(low | unit.to_bits()) - unit,
        }
    }

    /// Words in two's complement.
    #[inline(always)]
    pub(crate) fn signed(words: U64s) -> Self {
        Self::new(words >> 32, words & 0xffff_ffff, 32, 31)
    }

    #[inline(always)]
    fn small(low: F64s) -> Self {
        Self { high: None, low }
    }
}

/// Where the coefficients go, four to a point.
struct Sink<'a, P, F> {
    token: Token,
    points: &'a mut [P],
    store: F,
}

impl Input<'_> {
    /// Hands `store` each point with its coefficients, from `start` on. Returns the points that lie
    /// past the end. [`Input::Digits`] has no halves.
    #[inline(always)]
    pub(crate) fn halves<P>(
        self,
        token: Token,
        start: usize,
        points: &mut [P],
        store: impl FnMut(&mut P, Halves),
    ) -> &mut [P] {
        let used = self.len().saturating_sub(start).div_ceil(4).min(points.len());
        let (points, rest) = points.split_at_mut(used);
        let mut sink = Sink { token, points, store };
        // The vector loops leave out the ends.
        let done = match self {
            _ if used == 0 => 0..0,
            Self::Words(Words::Narrow(words)) => sink.words(
                &words[start..],
                #[inline(always)]
                |x| Halves::small(to_doubles(x)),
            ),
            Self::Words(Words::Wide(words)) => sink.words(
                &words[start..],
                #[inline(always)]
                |x| Halves::new(x >> 32, x & 0xffff_ffff, 32, 32),
            ),
            Self::Residues(Words::Narrow(words), m) => sink.small_residues(&words[start..], m),
            Self::Residues(Words::Wide(words), m @ ..0x2_0000_0000) => {
                sink.small_residues(&words[start..], m)
            }
            Self::Residues(Words::Wide(words), m) => sink.words(
                &words[start..],
                #[inline(always)]
                |x| Halves::signed(x.simd_gt(m / 2).select(x - m, x)),
            ),
            Self::Limbs(limbs, 64) => sink.limbs(limbs, start),
            Self::Limbs(limbs, bits @ 56..) => sink.digits::<true>(limbs, bits, start),
            Self::Limbs(limbs, bits) => sink.digits::<false>(limbs, bits, start),
            Self::Digits(_) => unreachable!("these are known only modulo a prime"),
        };
        for i in (0..done.start).chain(done.end..used) {
            let [high, low] = self.halves_at_an_end(start + 4 * i);
            let (high, low) = (F64s::load_array(token, high), F64s::load_array(token, low));
            (sink.store)(&mut sink.points[i], Halves { high: Some(high), low });
        }
        rest
    }

    #[cold]
    fn halves_at_an_end(self, at: usize) -> [[f64; 4]; 2] {
        let four = [0, 1, 2, 3].map(|i| self.integer(at + i));
        [four.map(|x| (x >> 32) as i64 as f64 * power(32)), four.map(|x| f64::from(x as u32))]
    }
}

type Done = std::ops::Range<usize>;

impl<P, F: FnMut(&mut P, Halves)> Sink<'_, P, F> {
    #[inline(always)]
    fn words<W: Word>(&mut self, words: &[W], convert: impl Fn(U64s) -> Halves) -> Done {
        let fours = words.as_chunks::<4>().0;
        for (point, four) in self.points.iter_mut().zip(fours) {
            prefetch_ahead(four);
            let four = U64s::from_fn(
                self.token,
                #[inline(always)]
                |lane| four[lane].widen(),
            );
            (self.store)(point, convert(four));
        }
        0..fours.len()
    }

    #[inline(always)]
    fn small_residues<W: Word>(&mut self, words: &[W], modulus: u64) -> Done {
        let (half, modulus) = ((modulus / 2) as i64 as f64, modulus as i64 as f64);
        self.words(
            words,
            #[inline(always)]
            |x| {
                let x = to_doubles(x);
                Halves::small(x.simd_gt(half).select(x - modulus, x))
            },
        )
    }

    /// Whole limbs, each with the top bit of the one below.
    #[inline(always)]
    fn limbs(&mut self, limbs: &[u64], start: usize) -> Done {
        let (token, first) = (self.token, usize::from(start == 0));
        // The last limb is unsigned.
        let [below, own] = [1, 0].map(|back| {
            limbs.get(start + 4 * first - back..limbs.len() - 1).unwrap_or(&[]).as_chunks::<4>().0
        });
        for ((point, below), own) in self.points[first..].iter_mut().zip(below).zip(own) {
            prefetch_ahead(own);
            let (own, lent) =
                (U64s::load_array_ref(token, own), U64s::load_array_ref(token, below) >> 63);
            let low = ((own & 0xffff_ffff) | power(52).to_bits()) + lent;
            let halves = Halves { low: F64s::from_bits(low) - power(52), ..Halves::signed(own) };
            (self.store)(point, halves);
        }
        first..first + own.len()
    }

    /// Each digit is read with the bit below it, which it borrows. Four digits are whole bytes, so
    /// each lane has one shift throughout. `WIDE` digits are so nearly words that one load brings a
    /// half of each of four into its lane; the others are loaded one by one.
    #[inline(always)]
    fn digits<const WIDE: bool>(&mut self, limbs: &[u64], bits: u32, start: usize) -> Done {
        let (token, first, stride) = (self.token, usize::from(start == 0), bits as usize / 2);
        let low_bits = if WIDE { 32 } else { bits / 2 };
        let (low_mask, high_mask) = ((2 << low_bits) - 1, (2 << (bits - low_bits)) - 2);
        // Loads start early enough for the last lane, whose digit lags furthest behind its word.
        let lead = if WIDE { 3 * (64 - bits) / 8 + 1 } else { 1 };
        let positions = [0, 1, 2, 3].map(|lane| 8 * lead - 1 + lane * bits);
        let offsets = positions.map(|position| (position as usize / 8).min(28));
        let shifts =
            U64s::from_fn(token, |lane| (positions[lane] % if WIDE { 64 } else { 8 }).into());

        let bytes = bytemuck::cast_slice::<_, u8>(limbs);
        let mut bytes = bytes.get((start / 4 + first) * stride - lead as usize..).unwrap_or(&[]);
        // The last digit, which is unsigned, ends no sooner than a window.
        let count =
            (bytes.len().saturating_sub(35).div_ceil(stride)).min(self.points.len() - first);
        for point in &mut self.points[first..][..count] {
            let window = &bytes[..36];
            prefetch_ahead(window);
            let (low, high) = if WIDE {
                let [low, high] = [&window[..32], &window[4..]].map(bytemuck::pod_read_unaligned);
                let (low, high) = (U64s::load_array(token, low), U64s::load_array(token, high));
                (shift_right(token, low, shifts), shift_right(token, high, shifts))
            } else {
                let words = U64s::from_fn(
                    token,
                    #[inline(always)]
                    |lane| bytemuck::pod_read_unaligned(&window[offsets[lane]..][..8]),
                );
                let words = shift_right(token, words, shifts);
                (words, words >> low_bits)
            };
            let (high, low) = (high & high_mask, ((low & low_mask) + 1) >> 1);
            (self.store)(point, Halves::new(high, low, low_bits - 1, bits - low_bits));
            bytes = &bytes[stride.min(32)..];
        }
        first..first + count
    }
}
