//! Leaf products for the integer vector kernels, whose leaf is one quad.
//!
//! Modulo Xᵈ − c, every rotation Xⁱ·y is a run of d words in the *window* (c·y, y).

use modring::simd::{Vectors, prelude::*};

use super::residues::Residues;

/// The windows of a batch are all stored before the first is read back unaligned, which would
/// otherwise wait for its stores.
const BATCH: usize = 8;

/// c·y, y, and zeros for loads that run over.
pub(super) type Window = [[u64; 4]; 3];

pub(super) trait Windowed: Residues {
    /// Tight to canonical.
    fn canonical(self, a: Self::Value) -> Self::Value;
    /// p − a.
    fn negate(self, a: Self::Value) -> Self::Value;
    /// For each quad, a canonical `a` times its window, whose words are at most p, over Montgomery's
    /// radix; tight.
    fn leaf_product(self, a: &[[u64; 4]], windows: &[Window]) -> Self::Value;
}

/// [`Residues::multiply`].
#[inline(always)]
pub(super) fn multiply_by_windows<
    V: Vectors,
    L: Windowed<Point = V::Words, Value: Bytes<Bytes = V::U8s>>,
>(
    v: V,
    l: L,
    a: &mut [V::Words],
    b: Option<&[V::Words]>,
    entries: &[L::Entry],
    scale: L::Twiddle,
) {
    let (mut windows, points) = ([Window::default(); BATCH], BATCH / V::QUADS);
    for (batch, (a, entries)) in
        a.chunks_exact_mut(points).zip(entries.chunks_exact(BATCH / 4)).enumerate()
    {
        let b = b.map(|b| &b[batch * points..][..points]);
        for pair in 0..BATCH / 2 {
            // Two neighbours have opposite constants c.
            let c = l.twiddle(&entries[pair / 2..][..1], pair % 2 * 3);
            for side in (0..2).step_by(V::QUADS) {
                let point = (2 * pair + side) / V::QUADS;
                let y = l.canonical(l.mul(l.load(b.map_or(&a[point], |b| &b[point])), scale));
                let wrapped = l.canonical(l.mul(y, c));
                for quad in 0..V::QUADS {
                    let wrapped = if side + quad == 1 { l.negate(wrapped) } else { wrapped };
                    let window = &mut windows[2 * pair + side + quad];
                    (window[0], window[1]) = (v.quad_bits(wrapped, quad), v.quad_bits(y, quad));
                }
                l.store(l.canonical(l.reduce(l.load(&a[point]))), &mut a[point]);
            }
        }
        // Through memory: the compiler would rebuild the windows with slower shuffles.
        let (a, windows) = std::hint::black_box((
            &mut bytemuck::cast_slice_mut::<_, [[u64; 4]; BATCH]>(a)[0],
            &windows,
        ));
        for (a, windows) in a.chunks_exact_mut(V::QUADS).zip(windows.chunks_exact(V::QUADS)) {
            v.store(l.leaf_product(a, windows), a);
        }
    }
}
