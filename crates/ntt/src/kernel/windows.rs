//! Leaf products for the integer vector kernels, whose leaf is one point.
//!
//! Modulo Xᵈ − c, every rotation Xⁱ·y is a run of d words in the *window* (c·y, y).

use bytemuck::Zeroable;

use super::butterfly::Lanes;
use super::modular::Residues;

/// The windows of a batch are all stored before the first is read back unaligned, which would
/// otherwise wait for its stores.
pub(super) const BATCH: usize = 8;

/// c·y, y, and zeros for loads that run over.
pub(super) type Window<L> = [<L as Lanes>::Point; 3];

pub(super) trait Windowed: Residues {
    /// Tight to canonical.
    fn canonical(self, a: Self::Value) -> Self::Value;
    /// p − a.
    fn negate(self, a: Self::Value) -> Self::Value;
    /// Each canonical `a` times its window, whose words are at most p, over Montgomery's radix; tight.
    fn leaf_products(self, a: &mut [Self::Point; BATCH], windows: &[Window<Self>; BATCH]);
}

/// [`Residues::multiply`].
#[inline(always)]
pub(super) fn multiply_by_windows<L: Windowed>(
    l: L,
    a: &mut [L::Point],
    b: Option<&[L::Point]>,
    entries: &[L::Entry],
    scale: L::Twiddle,
) {
    let mut windows = [[L::Point::zeroed(); 3]; BATCH];
    let batches =
        a.as_chunks_mut::<BATCH>().0.iter_mut().zip(entries.as_chunks::<{ BATCH / 4 }>().0);
    for (batch, (a, entries)) in batches.enumerate() {
        let b = b.map(|b| &b.as_chunks::<BATCH>().0[batch]);
        for i in (0..BATCH).step_by(2) {
            // Two neighbours have opposite constants c.
            let c = l.twiddle(&entries[i / 4], i / 2 % 2 * 3);
            prepare::<false, L>(l, &mut a[i], b.map(|b| &b[i]), &mut windows[i], [c, scale]);
            prepare::<true, L>(
                l,
                &mut a[i + 1],
                b.map(|b| &b[i + 1]),
                &mut windows[i + 1],
                [c, scale],
            );
        }
        // Through memory: the compiler would rebuild the windows with slower shuffles.
        let (a, windows) = std::hint::black_box((a, &windows));
        l.leaf_products(a, windows);
    }
}

/// Makes `a` canonical, and the window of `b`·`scale` for c or, if `NEGATED`, for −c.
#[inline(always)]
fn prepare<const NEGATED: bool, L: Windowed>(
    l: L,
    a: &mut L::Point,
    b: Option<&L::Point>,
    window: &mut Window<L>,
    [c, scale]: [L::Twiddle; 2],
) {
    let y = l.canonical(l.mul(l.load(b.unwrap_or(a)), scale));
    let wrapped = l.canonical(l.mul(y, c));
    l.store(if NEGATED { l.negate(wrapped) } else { wrapped }, &mut window[0]);
    l.store(y, &mut window[1]);
    l.store(l.canonical(l.reduce(l.load(a))), a);
}
