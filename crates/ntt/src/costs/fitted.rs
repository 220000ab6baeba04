//! Written by `cargo xtask tune`.

use super::Cost;

/// Without vectors, with 256 bits and with 512.
#[allow(clippy::approx_constant)]
pub(super) const fn nanoseconds(cost: Cost) -> [f64; 3] {
    match cost {
        Cost::FftStart => [40.0, 232.0, 246.0],
        Cost::FftLayer => [0.04, 0.0513, 0.0344],
        Cost::FftLeaf => [0.025, 0.0289, 0.0153],
        Cost::FftMemory => [0.03, 0.0357, 0.0837],
        Cost::PrimeStart => [35.1, 138.0, 173.0],
        Cost::NarrowLayer => [0.11, 0.124, 0.0764],
        Cost::Narrow31Layer => [0.13, 0.145, 0.0861],
        Cost::SparseLayer => [0.078, 0.0925, 0.05],
        Cost::FloatLayer => [0.085, 0.0964, 0.0519],
        Cost::WideLayer => [0.18, 0.277, 0.124],
        Cost::ScalarLayer => [0.422, 0.45, 0.45],
        Cost::SecondPiece => [0.797, 0.291, 0.213],
        Cost::PrimeMemory => [0.024, 0.0309, 0.0951],
        Cost::FreshWord => [3.01, 3.0, 2.95],
        Cost::Garner => [2.76, 0.161, 0.0796],
        Cost::ShortDigit => [0.5, 0.21, 0.117],
        Cost::LongDigit => [4.77, 1.73, 1.5],
        Cost::WholeLimb => [8.24, 0.767, 0.734],
        Cost::Residue => [0.616, 0.258, 0.201],
        Cost::LimbProduct => [0.362, 0.375, 0.0743],
        Cost::Karatsuba => [1.37, 1.44, 0.568],
        Cost::LimbSum => [0.619, 0.583, 1.36],
        Cost::FermatElement => [15.5, 17.4, 16.6],
        Cost::FermatLimb => [0.41, 0.349, 0.341],
        Cost::BigCoefficient => [40.2, 35.9, 33.4],
        Cost::Visit => [0.712, 0.711, 0.687],
        Cost::Term => [5.1, 5.75, 3.98],
        Cost::Slot => [4.11, 4.15, 2.83],
        Cost::BigResidue => [0.506, 0.336, 0.192],
        Cost::Horner => [0.257, 0.641, 0.673],
        Cost::Parts => [500.0, 500.0, 500.0],
        Cost::PartCoefficient => [20.0, 20.0, 20.0],
    }
}
