//! Written by `cargo xtask tune`.

use super::Cutoff;

pub(super) const fn value(cutoff: Cutoff) -> usize {
    match cutoff {
        Cutoff::MulKaratsuba => 24,
        Cutoff::RingKaratsuba => 24,
        Cutoff::RingToom3 => 192,
        Cutoff::RingTransform => 96,
        Cutoff::RingSchonhageStrassen => 1536,
        Cutoff::RingSchonhageTernary => 4096,
        Cutoff::RingCantorKaltofen => 16384,
        Cutoff::Gf2Karatsuba => 21,
        Cutoff::Gf2PortableKaratsuba => 8,
        Cutoff::Gf2Fft => 500,
        Cutoff::Gf2Parallel => 8192,
    }
}
