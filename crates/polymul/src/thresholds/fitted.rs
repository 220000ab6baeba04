//! Written by `cargo xtask tune`.

use super::Cutoff;

pub(super) const fn value(cutoff: Cutoff) -> usize {
    match cutoff {
        Cutoff::MulKaratsuba => 24,
    }
}
