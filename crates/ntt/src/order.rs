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

/// Exchanges the natural and the scrambled order. The length is 0 or a power of two.
pub(crate) fn bit_reverse<T>(values: &mut [T]) {
    debug_assert!(values.is_empty() || values.len().is_power_of_two());
    let unused_bits = values.len().leading_zeros() + 1;
    for position in 1..values.len() {
        let reversed = position.reverse_bits() >> unused_bits;
        if position < reversed {
            values.swap(position, reversed);
        }
    }
}
