//! Limbs into balanced digits in doubles.
//!
//! Each digit is read with the bit below it, which it borrows. Four long digits or eight short ones
//! are whole bytes, so every quad of a number takes the same shuffle and the same shifts.

use bytemuck::{cast_slice, pod_read_unaligned};
use modring::Words;
use modring::simd::{Vectors, prefetch_ahead, prelude::*};

use super::halves::{Halves, power};
use super::input::Source;

/// A *short* digit, the bit below it and seven bits of misalignment fit 32 bits.
pub(crate) const MOST_SHORT_BITS: u32 = 24;

/// The bytes that a step may look at. Its first digit starts at byte [`LEAD`].
type Window = [u8; 80];
const LEAD: usize = 8;
/// The limbs of the buffer through which go the ends of a slice, and all of any other number.
const STAGE: usize = 144;

/// [`read_doubles`](super::read_doubles) for the digits of a `number` from `first` on.
#[inline(always)]
pub(super) fn read_digits<V: Vectors, P>(
    v: V,
    number: Source<'_>,
    bits: u32,
    first: usize,
    points: &mut [P],
    store: impl FnMut(&mut P, Halves<V>),
) {
    macro_rules! each {
        (|$window:ident| $halves:expr) => {
            each(
                v,
                number,
                bits,
                first,
                points,
                store,
                #[inline(always)]
                |$window| $halves,
            )
        };
    }
    let (size, half_bits) = (bits as usize, bits / 2);
    match bits {
        ..=MOST_SHORT_BITS => {
            // Four digits to each 16 bytes.
            let lowest: V::U32s = v.load_quads::<V::U32s, _>(|_| [0u32, 1, 2, 3, 0, 1, 2, 3])
                * bits
                + v.load_quads::<V::U32s, _>(|_| [0u32, 0, 0, 0, 1, 1, 1, 1]) * (4 * bits % 8)
                + 7;
            let shuffle: V::U8s = ((lowest >> 3) * 0x0101_0101 + 0x0302_0100).bitcast();
            let raise = v.u32s(31 - bits) - (lowest & 7);
            each!(|window| {
                let words = blocks(v, window, size, size / 2).swizzle_dyn_within_blocks(shuffle);
                let raised = (words.bitcast::<V::U32s>() << raise).bitcast::<V::I32s>();
                let digits = ((raised >> (31 - bits)) + 1) >> 1;
                let (low, high) = digits.as_slice().split_at(V::LANES);
                [Halves::small(v.load_i32s(low)), Halves::small(v.load_i32s(high))]
            });
        }
        _ if bits < 56 => {
            // Two digits to each 16 bytes.
            let lowest = [0, bits, 2 * bits % 8, 2 * bits % 8 + bits].map(|bit| u64::from(bit + 7));
            let shuffle = lowest.map(|bit| bit / 8 * 0x0101_0101_0101_0101 + 0x0706_0504_0302_0100);
            let shuffle: V::U8s = v.load_quads(|_| shuffle);
            let shifts = v.load_quads::<V::U64s, _>(|_| lowest) & 7;
            each!(|window| {
                let words =
                    blocks(v, window, size / 2, size / 4).swizzle_dyn_within_blocks(shuffle);
                let words = v.shift_right(words.bitcast(), shifts);
                [balanced(words >> half_bits, words, half_bits, bits)]
            });
        }
        64 => each!(|window| {
            let (below, own): (V::U64s, V::U64s) = (v.load(window), v.load(&window[LEAD..]));
            let low = ((own & 0xffff_ffff) | power(52).to_bits()) + (below >> 63);
            [Halves { low: low.bitcast::<V::F64s>() - power(52), ..Halves::signed(own) }]
        }),
        _ => {
            // These are so nearly words that one load brings a half of each of four into its lane. It
            // starts early enough for the last lane, whose digit lags furthest behind its word.
            let early = (3 * (64 - bits) / 8 + 1).min(4);
            let shifts =
                v.load_quads(|_| [0, 1, 2, 3].map(|i| u64::from(8 * early - 1 + i * bits) % 64));
            let (start, stride) = (LEAD - early as usize, (size / 2).min(32));
            each!(|window| {
                let low = v.load_quads(
                    #[inline(always)]
                    |quad| words::<4>(window, start + quad * stride),
                );
                let high = v.load_quads(
                    #[inline(always)]
                    |quad| words::<4>(window, start + 4 + quad * stride),
                );
                [balanced(v.shift_right(high, shifts), v.shift_right(low, shifts), 32, bits)]
            });
        }
    }
}

#[inline(always)]
fn words<const N: usize>(window: &Window, start: usize) -> [u64; N] {
    pod_read_unaligned(&window[start..][..8 * N])
}

/// Runs of 16 bytes from just below the first digit: `quad` apart for each quad, and `block` within one.
#[inline(always)]
fn blocks<V: Vectors>(v: V, window: &Window, quad: usize, block: usize) -> V::U8s {
    v.load_blocks(
        #[inline(always)]
        |index| words(window, LEAD - 1 + index / 2 * (quad % 32) + index % 2 * (block % 16)),
    )
}

/// The digits whose `low_bits` and whose other bits start at bit 1 of `low` and of `high`.
#[inline(always)]
fn balanced<V: Vectors>(high: V::U64s, low: V::U64s, low_bits: u32, bits: u32) -> Halves<V> {
    let (low_mask, high_mask) = ((2u64 << low_bits) - 1, (2u64 << (bits - low_bits)) - 2);
    Halves::new(high & high_mask, ((low & low_mask) + 1) >> 1, low_bits - 1, bits - low_bits)
}

/// Stores the `N` vectors that `decode` finds in each window, from digit `first` on.
#[inline(always)]
fn each<const N: usize, V: Vectors, P>(
    v: V,
    number: Source<'_>,
    bits: u32,
    first: usize,
    points: &mut [P],
    mut store: impl FnMut(&mut P, Halves<V>),
    decode: impl Fn(&Window) -> [Halves<V>; N],
) {
    let (stride, total_bits) = (N * V::LANES / 4 * bits as usize / 2, 64 * number.len() as u64);
    // The number's top bit is left out of the windows, and added to the last digit, which is unsigned.
    let (last, top_place) =
        ((total_bits - 1) / u64::from(bits), (total_bits - 1) % u64::from(bits));
    let top = (number.word(number.len() - 1) >> 63) as f64 * power(top_place as u32);
    let last = (last as usize).wrapping_sub(first);
    let mut tops = [[0.0; 8]; N];
    tops[last / V::LANES % N][last % V::LANES] = top;

    let (mut steps, mut done, mut stage) = (points.as_chunks_mut::<N>().0, 0, None);
    while !steps.is_empty() {
        let byte = first / 8 * bits as usize + done * stride;
        let mut run = run(number, byte, steps.len() * stride, &mut stage);
        let count = ((run.len() - size_of::<Window>()) / stride + 1).min(steps.len());
        for points in steps.split_off_mut(..count).expect("there are so many") {
            let window = run.first_chunk().expect("the windows were counted");
            prefetch_ahead(window);
            let mut vectors = decode(window);
            if done == last / (N * V::LANES) {
                std::hint::cold_path();
                for i in 0..N {
                    let (Halves { high, low }, top) = (vectors[i], v.load::<V::F64s>(&tops[i]));
                    vectors[i] = match high {
                        Some(high) => Halves { high: Some(high + top), low },
                        None => Halves::small(low + top),
                    };
                }
            }
            for i in 0..N {
                store(&mut points[i], vectors[i]);
            }
            (run, done) = (&run[stride.min(size_of::<Window>())..], done + 1);
        }
    }
}

/// At least a window of the number's bytes, from [`LEAD`] before byte `start`, with zeros outside the
/// number and for its top bit. No more than `wanted` bytes and a window are needed.
fn run<'a>(
    number: Source<'a>,
    start: usize,
    wanted: usize,
    stage: &'a mut Option<[u64; STAGE]>,
) -> &'a [u8] {
    let (len, limb) = (number.len(), start / 8);
    if let Source::Words(Words::Wide(limbs)) = number
        && limb > 0
        && limb + STAGE / 2 < len
    {
        return &cast_slice(&limbs[..len - 1])[start - LEAD..];
    }
    let stage = &mut stage.insert([0; STAGE])[..STAGE.min((wanted + size_of::<Window>()) / 8 + 2)];
    let (from, to) = (limb.saturating_sub(1).min(len), (limb + stage.len() - 1).min(len));
    let copy = &mut stage[usize::from(limb == 0)..][..to - from];
    match number {
        Source::Words(Words::Wide(limbs)) => copy.copy_from_slice(&limbs[from..to]),
        Source::Limbs(limbs) => limbs.read(from, copy),
        _ => unreachable!("a natural number has limbs of 64 bits"),
    }
    if let Some(top) = copy.last_mut().filter(|_| to == len) {
        *top &= u64::MAX >> 1;
    }
    &cast_slice(stage)[start % 8..]
}
