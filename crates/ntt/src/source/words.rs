//! Words into doubles.

use modring::Word;
use modring::simd::{Vectors, prefetch_ahead, prelude::*};

use super::halves::{Halves, power};
use super::input::{Encoding, Input};

/// [`read_doubles`](super::read_doubles) for the `words` of an input.
#[inline(always)]
pub(super) fn read_words<V: Vectors, W: Word, P>(
    v: V,
    input: Input<'_>,
    words: &[W],
    start: usize,
    points: &mut [P],
    store: impl FnMut(&mut P, Halves<V>),
) {
    let (words, (half, offset)) = (&words[start * input.encoding.density()..], input.sign_rule());
    let (half_double, offset_double) = (half as i64 as f64, offset as i64 as f64);
    macro_rules! small {
        ($words:expr) => {{
            let x = v.to_doubles(v.load_words($words));
            x.simd_gt(half_double).select(x - offset_double, x)
        }};
    }
    macro_rules! each {
        ($vectors:literal, |$words:ident| $halves:expr) => {
            each(
                $vectors * V::LANES,
                words,
                points,
                store,
                #[inline(always)]
                |$words| $halves,
            )
        };
    }
    match input.encoding {
        Encoding::Pairs { shift, .. } => each!(2, |words| {
            let (even, odd) = small!(words).deinterleave(small!(&words[V::LANES..]));
            Halves::small(odd.mul_add_precise(power(shift), even))
        }),
        _ if W::BITS == 32 || half < 1 << 32 => each!(1, |words| Halves::small(small!(words))),
        Encoding::Unsigned => each!(1, |words| {
            let x = v.load_words(words);
            Halves::new(x >> 32, x & 0xffff_ffff, 32, 32)
        }),
        _ => each!(1, |words| {
            let x = v.load_words(words);
            Halves::signed(x.simd_gt(half).select(x - offset, x))
        }),
    }
}

/// Stores what `convert` makes of each `step` words. The last go through a buffer with zeros.
#[inline(always)]
fn each<W: Word, P, H>(
    step: usize,
    words: &[W],
    points: &mut [P],
    mut store: impl FnMut(&mut P, H),
    convert: impl Fn(&[W]) -> H,
) {
    let (points, last_points) = points.split_at_mut(points.len().min(words.len() / step));
    let (words, rest) = words.split_at(points.len() * step);
    for (point, words) in points.iter_mut().zip(words.chunks_exact(step)) {
        prefetch_ahead(words);
        store(point, convert(words));
    }
    if !last_points.is_empty() {
        let mut last = [W::ZERO; 32];
        last[..rest.len()].copy_from_slice(rest);
        for (point, words) in last_points.iter_mut().zip(last.chunks_exact(step)) {
            store(point, convert(words));
        }
    }
}
