//! The inner loops of the schoolbook product.
//!
//! A strip's partial sum lives in a window of registers, which slides up by one limb for each limb of
//! the other operand, so memory is touched once a row and not once a product.

pub(super) const STRIP: usize = 8;

pub(super) type Window = [u64; STRIP];

/// The carry chains that a back end supplies.
pub(super) trait Rows: Copy {
    /// Adds `a[..N]`·`factor` + `addend` to `window[..N]`, and shifts out the lowest limb.
    fn row<const N: usize>(
        self,
        window: &mut Window,
        a: &[u64],
        factor: u64,
        addend: Option<u64>,
    ) -> u64;

    /// The same as [`Rows::row`] on a zero window, without an addend.
    #[inline(always)]
    fn first_row<const N: usize>(self, window: &mut Window, a: &[u64], factor: u64) -> u64 {
        self.row::<N>(window, a, factor, None)
    }

    /// [`triangle`] for an operand of three or four limbs, whose rows are too short to hide their ends.
    #[inline(always)]
    fn short_triangle<const N: usize>(self, out: &mut [u64], a: &[u64]) {
        triangle::<N, false, Self>(self, out, a);
    }

    /// `out` = 2·`out` + Σ aᵢ²·2^(128i), where `out` is twice as long as `a`. Its first and last limbs are 0.
    fn double_and_add_squares(self, out: &mut [u64], a: &[u64]);

    /// The same for M + N limbs.
    #[inline(always)]
    fn double_and_add_fixed<const M: usize, const N: usize>(self, out: &mut [u64], a: &[u64]) {
        self.double_and_add_squares(out, a);
    }
}

/// `out[..b.len() + N]` = `a[..N]`·`b`, plus `out[..b.len()]` if `ADD`.
#[inline(always)]
pub(super) fn strip<const N: usize, const ADD: bool, R: Rows>(
    rows: R,
    out: &mut [u64],
    a: &[u64],
    b: &[u64],
) {
    let (a, mut window) = (&a[..N], [0; STRIP]);
    let (low, high) = out[..b.len() + N].split_at_mut(b.len());
    if !ADD {
        low[0] = rows.first_row::<N>(&mut window, a, b[0]);
    }
    let skipped = usize::from(!ADD);
    for (limb, &factor) in low[skipped..].iter_mut().zip(&b[skipped..]) {
        *limb = rows.row::<N>(&mut window, a, factor, ADD.then_some(*limb));
    }
    high.copy_from_slice(&window[..N]);
}

/// `out[..a.len() + N]` = Σ aᵢ·aⱼ·2^(64(i+j)) over i < N and i < j, plus `out[..a.len()]` if `ADD`.
#[inline(always)]
pub(super) fn triangle<const N: usize, const ADD: bool, R: Rows>(
    rows: R,
    out: &mut [u64],
    a: &[u64],
) {
    let (strip, mut window) = (&a[..N], [0; STRIP]);
    let (low, high) = out[..a.len() + N].split_at_mut(a.len());
    if !ADD {
        low[0] = 0;
    }
    macro_rules! widening_rows {
        ($($j:literal)*) => {$(
            if $j < N {
                low[$j] = if $j == 1 && !ADD {
                    rows.first_row::<$j>(&mut window, strip, a[$j])
                } else {
                    rows.row::<$j>(&mut window, strip, a[$j], ADD.then_some(low[$j]))
                };
            }
        )*};
    }
    widening_rows!(1 2 3 4 5 6 7);
    for (limb, &factor) in low[N..].iter_mut().zip(&a[N..]) {
        *limb = rows.row::<N>(&mut window, strip, factor, ADD.then_some(*limb));
    }
    high.copy_from_slice(&window[..N]);
}
