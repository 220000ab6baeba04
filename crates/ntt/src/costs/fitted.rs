//! Written by `cargo xtask tune`.

use super::Cost;

/// Without vectors, with 256 bits and with 512.
#[allow(clippy::approx_constant)]
pub(super) const fn nanoseconds(cost: Cost) -> [f64; 3] {
    match cost {
        Cost::FftStart => [40.0, 40.0, 40.0],
        Cost::FftLayer => [0.04, 0.04, 0.022],
        Cost::FftLeaf => [0.025, 0.025, 0.014],
        Cost::FftMemory => [0.03, 0.03, 0.03],
        Cost::PrimeStart => [40.0, 40.0, 40.0],
        Cost::NarrowLayer => [0.11, 0.11, 0.06],
        Cost::Narrow31Layer => [0.13, 0.13, 0.07],
        Cost::SparseLayer => [0.078, 0.078, 0.042],
        Cost::FloatLayer => [0.085, 0.085, 0.046],
        Cost::WideLayer => [0.18, 0.18, 0.12],
        Cost::ScalarLayer => [0.45, 0.45, 0.45],
        Cost::SecondPiece => [0.5, 0.17, 0.1],
        Cost::PrimeMemory => [0.02, 0.02, 0.02],
        Cost::Garner => [1.5, 0.2, 0.1],
        Cost::ShortDigit => [0.5, 0.5, 0.3],
        Cost::LongDigit => [3.0, 2.2, 1.6],
        Cost::WholeLimb => [3.0, 1.6, 1.0],
        Cost::Residue => [1.0, 0.3, 0.2],
        Cost::LimbProduct => [0.38, 0.38, 0.38],
        Cost::Karatsuba => [1.35, 1.35, 1.35],
        Cost::LimbSum => [0.25, 0.25, 0.25],
        Cost::FermatElement => [12.0, 12.0, 12.0],
        Cost::FermatLimb => [0.35, 0.35, 0.35],
        Cost::BigCoefficient => [30.0, 30.0, 30.0],
        Cost::Visit => [0.75, 0.75, 0.75],
        Cost::Term => [7.5, 7.5, 7.5],
        Cost::Slot => [6.0, 6.0, 6.0],
        Cost::BigResidue => [1.3, 0.3, 0.17],
        Cost::Horner => [0.4, 0.4, 0.4],
        Cost::Parts => [500.0, 500.0, 500.0],
        Cost::PartCoefficient => [20.0, 20.0, 20.0],
    }
}
