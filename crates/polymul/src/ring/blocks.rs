//! Lopsided products: the longer operand is cut into blocks, and the blocks' products overlap.

use modring::Ring;

use super::sums::add_to;

/// Writes `a · b` by calling `product(out, a, b, scratch)` with the longer operand, or `a` if they
/// tie, replaced by each of its blocks. The factors keep their order.
///
/// It keeps one element less than the shorter operand's length of `scratch`, and lends the rest.
pub(super) fn mul<R: Ring>(
    ring: &R,
    out: &mut [R::Element],
    [a, b]: [&[R::Element]; 2],
    block_len: usize,
    scratch: &mut [R::Element],
    mut product: impl FnMut(&mut [R::Element], &[R::Element], &[R::Element], &mut [R::Element]),
) {
    let cut_a = a.len() >= b.len();
    let (long, short) = if cut_a { (a, b) } else { (b, a) };
    let (overlap, scratch) = scratch.split_at_mut(short.len() - 1);
    for (index, block) in long.chunks(block_len).enumerate() {
        let out = &mut out[index * block_len..][..block.len() + overlap.len()];
        overlap.swap_with_slice(&mut out[..short.len() - 1]);
        let (a, b) = if cut_a { (block, short) } else { (short, block) };
        product(out, a, b, scratch);
        if index > 0 {
            add_to(ring, out, overlap);
        }
    }
}

/// The shorter and the longer length.
pub(super) fn lengths<T>(a: &[T], b: &[T]) -> (usize, usize) {
    (a.len().min(b.len()), a.len().max(b.len()))
}
