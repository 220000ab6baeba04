//! The order in which a transform leaves its values.

/// Where the values of a polynomial A at the powers of a root ω are stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Order {
    /// Position j holds A(ωʲ).
    Natural,
    /// Position j holds A(ωᵏ), where k is j with its bits reversed. This saves a permutation, and
    /// a pointwise product does not mind.
    Scrambled,
}

/// Exchanges the natural and the scrambled order of runs of `run` values, whose number is a power of two.
pub(crate) fn bit_reverse<T>(values: &mut [T], run: usize) {
    let runs = values.len() / run;
    for position in 1..runs {
        let reversed = position.reverse_bits() >> (runs.leading_zeros() + 1);
        if position < reversed {
            (0..run).for_each(|i| values.swap(position * run + i, reversed * run + i));
        }
    }
}
