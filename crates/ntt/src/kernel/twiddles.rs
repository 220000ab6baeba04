//! Twiddle tables modulo a prime.
//!
//! With ω of order 2ᵉ, node j has wⱼ = ω^bitrev(j) in e − 1 bits, and the radix-4 twiddle u = w₂ⱼ.
//! If j and k share no bit then wⱼ₊ₖ = wⱼ·wₖ. So the table stops at [`LOW`] nodes, and later entries are
//! made a run at a time from those and a second short table; the tables stay in the cache, and small.

use modring::Modulus;

use super::layers::{RUN, Spare};
use super::modular::Residues;

const LOW: usize = 1 << 12;
/// The base-2 logarithm of the highest order of a root. Up to here, a table takes some megabytes.
pub(crate) const MOST_LOG_ORDER: u32 = 32;

/// The entries (u, u², u³, iu) of nodes 0, 1, 2, ….
pub(super) struct Twiddles<L: Residues> {
    low: Vec<L::Entry>,
    /// (u, u², u³, u) for the multiples of [`LOW`].
    high: Vec<L::Entry>,
}

impl<L: Residues> Twiddles<L> {
    /// The table for a `root` of order 2^`log_order`.
    pub(super) fn new(lanes: L, modulus: &Modulus<u64>, root: u64, log_order: u32) -> Self {
        let of_order = |log: u32| modulus.pow(root, 1 << log_order.saturating_sub(log));
        let span = |first: [u64; 4], bits: std::ops::Range<u32>| {
            let mut table = Vec::with_capacity(1 << bits.len());
            table.push(lanes.entry(modulus, first));
            for u in bits.map(|bit| of_order(bit + 3)) {
                let factor = lanes.entry(modulus, [u, modulus.pow(u, 2), modulus.pow(u, 3), u]);
                let known = table.len();
                table.extend_from_within(..);
                lanes.enable(
                    #[inline(always)]
                    || lanes.shift(&mut table[known..], &factor),
                );
            }
            table
        };
        let node_bits = log_order.saturating_sub(2);
        let low_bits = node_bits.min(LOW.ilog2());
        Self {
            low: span([1, 1, 1, of_order(2)], 0..low_bits),
            high: span([1; 4], low_bits..node_bits),
        }
    }

    #[inline(always)]
    pub(super) fn entries<'a>(
        &'a self,
        lanes: L,
        first: usize,
        count: usize,
        spare: &'a mut Spare<L::Entry>,
    ) -> &'a [L::Entry] {
        let low = &self.low[first % LOW..][..count];
        if first < LOW {
            return low;
        }
        let made = &mut spare.get_or_insert_with(|| [bytemuck::Zeroable::zeroed(); RUN])[..count];
        made.copy_from_slice(low);
        lanes.shift(made, &self.high[first / LOW]);
        made
    }

    #[inline(always)]
    pub(super) fn entry(&self, lanes: L, node: usize) -> L::Entry {
        let mut entry = [self.low[node % LOW]];
        if node >= LOW {
            lanes.shift(&mut entry, &self.high[node / LOW]);
        }
        entry[0]
    }
}
