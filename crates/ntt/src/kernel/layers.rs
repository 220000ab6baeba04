//! The iterative transform: whole layers of butterflies over a block, two at a time.

use bytemuck::cast_slice_mut;
use modring::kernel;

use super::butterfly::{Lanes, butterfly4, pass2, pass4, update4};
use crate::tree::{Direction, Pass, rows};

/// The most nodes whose twiddles are fetched at once.
pub(super) const RUN: usize = 64;

/// Room for the twiddles of a run that no table holds.
pub(crate) type Spare<Entry> = Option<[Entry; RUN]>;

type Twiddle<K> = <<K as Layers>::Lanes as Lanes>::Twiddle;
type Point<K> = <<K as Layers>::Lanes as Lanes>::Point;

/// An arithmetic with its twiddles, which is all that the layers need.
pub(crate) trait Layers: Sized {
    type Lanes: Lanes;
    /// The radix-4 twiddles of one node.
    type Entry;

    fn lanes(&self) -> Self::Lanes;
    /// The entries of `count` ≤ [`RUN`] nodes, a power of two that divides `first`.
    fn entries<'a>(
        &'a self,
        direction: Direction,
        first: usize,
        count: usize,
        spare: &'a mut Spare<Self::Entry>,
    ) -> &'a [Self::Entry];
    /// u, u² and u³, or their inverses, from one entry or from one for each quad.
    fn powers(
        lanes: Self::Lanes,
        direction: Direction,
        entries: &[Self::Entry],
    ) -> [Twiddle<Self>; 3];
    /// The radix-2 twiddle of a node, or its inverse.
    fn twiddle(&self, direction: Direction, node: usize) -> Twiddle<Self>;

    /// One layer of one node.
    fn one_layer(&self, direction: Direction, [low, high]: [&mut [u64]; 2], node: usize) {
        let (l, rows) = (self.lanes(), [cast_slice_mut(low), cast_slice_mut(high)]);
        kernel!(l, {
            let w = self.twiddle(direction, node);
            if direction == Direction::Forward {
                pass2(
                    l,
                    rows,
                    #[inline(always)]
                    |x, y| {
                        let (x, y) = (l.reduce(x), l.mul(y, w));
                        (l.add(x, y), l.sub(x, y))
                    },
                );
            } else {
                pass2(
                    l,
                    rows,
                    #[inline(always)]
                    |x, y| (l.reduce(l.add(x, y)), l.mul(l.sub(x, y), w)),
                );
            }
        });
    }

    /// Two layers of one node.
    fn two_layers(&self, pass: Pass, [r0, r1, r2, r3]: [&mut [u64]; 4], node: usize) {
        let rows = [cast_slice_mut(r0), cast_slice_mut(r1), cast_slice_mut(r2), cast_slice_mut(r3)];
        let l = self.lanes();
        kernel!(l, {
            let direction =
                if pass == Pass::Inverse { Direction::Inverse } else { Direction::Forward };
            let mut spare = None;
            let entry = &self.entries(direction, node, 1, &mut spare)[..1];
            match pass {
                Pass::Forward => {
                    pass4::<false, false, _>(l, rows, Self::powers(l, Direction::Forward, entry))
                }
                Pass::Streaming => {
                    pass4::<false, true, _>(l, rows, Self::powers(l, Direction::Forward, entry))
                }
                Pass::Inverse => {
                    pass4::<true, false, _>(l, rows, Self::powers(l, Direction::Inverse, entry))
                }
            }
        });
    }

    /// The first `depth` layers from `node` down, on each block. An odd one out is the top one.
    fn layers(&self, direction: Direction, blocks: &mut [&mut [u64]], node: usize, depth: u32) {
        let odd_layer = |blocks: &mut [&mut [u64]]| {
            for block in blocks.iter_mut().filter(|_| depth % 2 == 1) {
                self.one_layer(direction, rows(block), node);
            }
        };
        if direction == Direction::Forward {
            odd_layer(blocks);
            double_layers::<false, _>(self, blocks, node, depth);
        } else {
            double_layers::<true, _>(self, blocks, node, depth);
            odd_layer(blocks);
        }
    }
}

fn double_layers<const INVERSE: bool, K: Layers>(
    kernel: &K,
    blocks: &mut [&mut [u64]],
    node: usize,
    depth: u32,
) {
    let direction = if INVERSE { Direction::Inverse } else { Direction::Forward };
    let (l, points) = (kernel.lanes(), size_of_val(blocks[0]) / size_of::<Point<K>>());
    kernel!(l, {
        let mut spare = None;
        for pass in 0..depth / 2 {
            let level = depth % 2 + 2 * if INVERSE { depth / 2 - 1 - pass } else { pass };
            let (nodes, len) = (1 << level, points >> level);
            for done in (0..nodes).step_by(RUN) {
                let entries =
                    kernel.entries(direction, (node << level) + done, nodes.min(RUN), &mut spare);
                for block in blocks.iter_mut() {
                    run_of_nodes::<INVERSE, K>(
                        l,
                        &mut cast_slice_mut(block)[done * len..],
                        len,
                        entries,
                    );
                }
            }
        }
    });
}

/// A pass over nodes of `len` points each.
#[inline(always)]
fn run_of_nodes<const INVERSE: bool, K: Layers>(
    l: K::Lanes,
    mut points: &mut [Point<K>],
    len: usize,
    entries: &[K::Entry],
) {
    let direction = if INVERSE { Direction::Inverse } else { Direction::Forward };
    if len * K::Lanes::QUADS == 4 {
        // A row is one quad, so a vector takes as many nodes as it has quads.
        for (points, entries) in
            points.as_chunks_mut().0.iter_mut().zip(entries.chunks_exact(K::Lanes::QUADS))
        {
            let u = K::powers(l, direction, entries);
            update4(
                l,
                points.each_mut(),
                #[inline(always)]
                |x| l.regroup::<true>(butterfly4::<INVERSE, _>(l, l.regroup::<false>(x), u)),
            );
        }
        return;
    }
    for entry in entries.chunks_exact(1) {
        let block;
        (block, points) = points.split_at_mut(len);
        pass4::<INVERSE, false, _>(l, rows(block), K::powers(l, direction, entry));
    }
}
