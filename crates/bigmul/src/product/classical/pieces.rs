//! What an algorithm that splits its operands is handed.

/// The means to multiply pieces.
pub(super) trait Pieces: Copy {
    /// `out` = `a`·`b`, or `a`² without `b`.
    fn mul(self, out: &mut [u64], a: &[u64], b: Option<&[u64]>, scratch: &mut [u64]);
}
