//! The twiddles of the complex FFT, and their cache.
//!
//! Node 1 is Xⁿ − i, and node 2ᵏ + t is Xᵐ − exp(2πi·(1/4 + bitrev(t))/2ᵏ). Each of u, u² and u³ is
//! computed in fixed point and rounded once.

use std::sync::{Arc, PoisonError, RwLock};

use super::roots::Root;
use super::{Length, Point};

/// The real and imaginary parts of u, u² and u³.
pub(super) type Entry = [[f64; 2]; 3];

pub(super) struct Tables {
    /// By node, down to the groups.
    pub(super) nodes: Vec<Entry>,
    /// For each group, u, u² and u³ of its four children, one to a lane.
    pub(super) groups: Vec<[Point; 3]>,
}

impl std::fmt::Debug for Tables {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Tables({} groups)", self.groups.len())
    }
}

/// By depth; 10 MB in all.
static CACHE: [RwLock<Option<Arc<Tables>>>; Length::DEPTHS] =
    [const { RwLock::new(None) }; Length::DEPTHS];

impl Tables {
    pub(super) fn get(depth: u32) -> Arc<Self> {
        let slot = &CACHE[depth as usize];
        if let Some(tables) = &*slot.read().unwrap_or_else(PoisonError::into_inner) {
            return tables.clone();
        }
        let tables = Arc::new(Self::new(depth));
        slot.write().unwrap_or_else(PoisonError::into_inner).get_or_insert(tables).clone()
    }

    fn new(depth: u32) -> Self {
        let roots: Vec<Root> = Root::of_each_order().take(Length::DEPTHS + 6).collect();
        let (depth, mut nodes) = (depth as usize, Vec::with_capacity(2 << depth));
        nodes.push(Entry::default());
        for level in 0..=depth {
            visit(&roots[2..level + 2], roots[level + 3], &mut |entry| nodes.push(entry));
        }
        let (mut groups, mut child) = (vec![[Point::default(); 3]; 1 << depth], 0);
        visit(&roots[2..depth + 4], roots[depth + 5], &mut |entry| {
            for (point, [re, im]) in groups[child / 4].iter_mut().zip(entry) {
                (point.re[child % 4], point.im[child % 4]) = (re, im);
            }
            child += 1;
        });
        Self { nodes, groups }
    }
}

/// The entries of one level in order: u is `first` times `steps[b]` for each bit b of the position.
fn visit(steps: &[Root], first: Root, emit: &mut dyn FnMut(Entry)) {
    if let [lower @ .., top] = steps {
        visit(lower, first, emit);
        visit(lower, first.mul(*top), emit);
    } else {
        let square = first.mul(first);
        emit([first, square, square.mul(first)].map(Root::rounded));
    }
}

pub(crate) fn clear_cache() {
    for slot in &CACHE {
        *slot.write().unwrap_or_else(PoisonError::into_inner) = None;
    }
}
