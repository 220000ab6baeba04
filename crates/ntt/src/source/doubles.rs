//! The one way from an operand into vectors of doubles, for the complex FFT and the primes alike.

use modring::Words;
use modring::simd::Vectors;

use super::digits::read_digits;
use super::halves::Halves;
use super::input::{Encoding, Input, Source};
use super::words::read_words;

/// Hands `store` each of the `points` with its vector of coefficients, from `start` on; that and the
/// room in `points` are multiples of 16. Returns the points that lie past the operand's end.
#[inline(always)]
pub(crate) fn read_doubles<'p, V: Vectors, P>(
    v: V,
    input: Input<'_>,
    start: usize,
    points: &'p mut [P],
    store: impl FnMut(&mut P, Halves<V>),
) -> &'p mut [P] {
    let used = input.len.saturating_sub(start).next_multiple_of(16) / V::LANES;
    let (points, rest) = points.split_at_mut(used.min(points.len()));
    match (input.source, input.encoding) {
        _ if points.is_empty() => {}
        (number, Encoding::Digits(bits)) => {
            read_digits(v, number, bits, input.first + start, points, store)
        }
        (Source::Words(Words::Narrow(words)), _) => {
            read_words(v, input, words, start, points, store)
        }
        (Source::Words(Words::Wide(words)), _) => read_words(v, input, words, start, points, store),
        _ => unreachable!("the source does not suit the product's domain"),
    }
    rest
}
