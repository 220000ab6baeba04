//! Written by `cargo xtask tune`.

use super::Cost;

/// Without vectors, with 256 bits and with 512.
#[allow(clippy::approx_constant)]
pub(super) const fn nanoseconds(cost: Cost) -> [f64; 3] {
    match cost {
        Cost::FftStart => [40.0, 177.0, 184.0],
        Cost::FftLayer => [0.04, 0.0461, 0.0327],
        Cost::FftLeaf => [0.025, 0.0279, 0.0158],
        Cost::FftMemory => [0.03, 0.0382, 0.0715],
        Cost::PrimeStart => [40.0, 229.0, 238.0],
        Cost::NarrowLayer => [0.11, 0.116, 0.0715],
        Cost::Narrow31Layer => [0.13, 0.131, 0.0784],
        Cost::SparseLayer => [0.078, 0.0993, 0.0547],
        Cost::FloatLayer => [0.085, 0.0861, 0.0466],
        Cost::WideLayer => [0.18, 0.255, 0.113],
        Cost::ScalarLayer => [0.45, 0.45, 0.45],
        Cost::SecondPiece => [0.5, 0.309, 0.248],
        Cost::PrimeMemory => [0.02, 0.0256, 0.0498],
        Cost::FreshWord => [3.0, 3.0, 3.0],
        Cost::Garner => [1.5, 0.0743, 0.0419],
        Cost::ShortDigit => [0.5, 0.282, 0.173],
        Cost::LongDigit => [3.0, 1.81, 1.61],
        Cost::WholeLimb => [3.0, 0.817, 0.583],
        Cost::Residue => [1.0, 0.262, 0.191],
        Cost::LimbProduct => [0.38, 0.343, 0.0698],
        Cost::Karatsuba => [1.35, 1.34, 0.547],
        Cost::LimbSum => [0.25, 0.25, 0.25],
        Cost::FermatElement => [12.0, 16.5, 15.9],
        Cost::FermatLimb => [0.35, 0.336, 0.333],
        Cost::BigCoefficient => [30.0, 30.0, 30.0],
        Cost::Visit => [0.75, 0.754, 0.756],
        Cost::Term => [7.5, 8.92, 7.16],
        Cost::Slot => [6.0, 6.0, 6.0],
        Cost::BigResidue => [1.3, 0.3, 0.17],
        Cost::Horner => [0.4, 0.4, 0.4],
        Cost::Parts => [500.0, 500.0, 500.0],
        Cost::PartCoefficient => [20.0, 20.0, 20.0],
    }
}
