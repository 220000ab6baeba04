//! The twiddles of the complex FFT, and their cache.
//!
//! Node 1 is Xⁿ − i, and node 2ᵏ + t is Xᵐ − exp(2πi·(1/4 + bitrev(t))/2ᵏ). Each of u, u² and u³ is
//! computed in fixed point and rounded once.
//!
//! Past [`Length::TABLED_DEPTH`] such tables would be large. Then, from node [`SPAN`] on, the twiddles
//! of node N·`SPAN` + j are a *base* that depends on j times a *twist* that depends on N.

use std::ops::RangeInclusive;
use std::sync::{Arc, PoisonError, RwLock};

use super::roots::Root;
use super::{Length, Point};

/// The real and imaginary parts of u, u² and u³.
pub(super) type Entry = [[f64; 2]; 3];

const SPAN: usize = 1 << Length::FIRST_TWISTED_LEVEL;

#[derive(Default)]
pub(super) struct Tables {
    /// By node: down to the groups, or as far as the twists.
    nodes: Vec<Entry>,
    /// For each group, u, u² and u³ of its four children, one to a lane; or their bases.
    groups: Vec<[Point; 3]>,
    bases: Vec<Entry>,
    twists: Vec<Entry>,
}

/// The entries from some node on, and the twist by which they must still be multiplied.
#[derive(Clone, Copy)]
pub(super) struct Run<'t, T> {
    pub(super) entries: &'t [T],
    pub(super) twist: Option<&'t Entry>,
}

impl std::fmt::Debug for Tables {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Tables({} groups)", self.groups.len())
    }
}

/// By depth, and one for all that are twisted; 11 MB in all.
static CACHE: [RwLock<Option<Arc<Tables>>>; Length::TABLED_DEPTH as usize + 2] =
    [const { RwLock::new(None) }; _];

impl Tables {
    pub(super) fn get(depth: u32) -> Arc<Self> {
        let slot = &CACHE[(depth as usize).min(CACHE.len() - 1)];
        if let Some(tables) = &*slot.read().unwrap_or_else(PoisonError::into_inner) {
            return tables.clone();
        }
        let roots: Vec<Root> = Root::of_each_order().take(Length::MOST_DEPTH + 6).collect();
        let tables = match depth {
            ..=Length::TABLED_DEPTH => Self::whole(&roots, depth as usize),
            _ => Self::twisted(&roots),
        };
        slot.write().unwrap_or_else(PoisonError::into_inner).get_or_insert(tables.into()).clone()
    }

    fn whole(roots: &[Root], depth: usize) -> Self {
        let groups = in_lanes(&roots[2..depth + 4], roots[depth + 5]);
        Self { nodes: levels(roots, 0..=depth), groups, ..Self::default() }
    }

    fn twisted(roots: &[Root]) -> Self {
        let first = Length::FIRST_TWISTED_LEVEL as usize;
        let (steps, mut bases) = (&roots[2..first + 2], Vec::with_capacity(SPAN));
        visit(steps, Root::ONE, &mut |entry| bases.push(entry));
        Self {
            nodes: levels(roots, 0..=first - 1),
            groups: in_lanes(steps, Root::ONE),
            bases,
            twists: levels(roots, first..=Length::MOST_DEPTH + 2),
        }
    }

    #[inline(always)]
    pub(super) fn nodes(&self, first: usize) -> Run<'_, Entry> {
        if first < self.nodes.len() {
            return Run { entries: &self.nodes[first..], twist: None };
        }
        Run { entries: &self.bases[first % SPAN..], twist: Some(&self.twists[first / SPAN]) }
    }

    /// The children of the groups from node `first` on.
    #[inline(always)]
    pub(super) fn children(&self, first: usize) -> Run<'_, [Point; 3]> {
        let entries = &self.groups[first & (self.groups.len() - 1)..];
        Run { entries, twist: self.twists.get(4 * first / SPAN) }
    }
}

/// After a blank, the entries of these levels' nodes that are multiples of 2 to the first level.
fn levels(roots: &[Root], levels: RangeInclusive<usize>) -> Vec<Entry> {
    let (first, mut entries) = (*levels.start(), vec![Entry::default()]);
    entries.reserve_exact((2 << (levels.end() - first)) - 1);
    for level in levels {
        visit(&roots[first + 2..level + 2], roots[level + 3], &mut |entry| entries.push(entry));
    }
    entries
}

/// What [`visit`] gives, four entries at a time.
fn in_lanes(steps: &[Root], first: Root) -> Vec<[Point; 3]> {
    let (mut groups, mut child) = (vec![[Point::default(); 3]; 1 << (steps.len() - 2)], 0);
    visit(steps, first, &mut |entry| {
        for (point, [re, im]) in groups[child / 4].iter_mut().zip(entry) {
            (point.re[child % 4], point.im[child % 4]) = (re, im);
        }
        child += 1;
    });
    groups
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

#[cfg(test)]
mod tests {
    use super::*;

    /// No test can afford the longest transforms, so their twiddles are checked one by one.
    #[test]
    fn twisted_twiddles_are_those_of_their_nodes() {
        let roots: Vec<Root> = Root::of_each_order().take(Length::MOST_DEPTH + 6).collect();
        let (tables, mut random) = (Tables::twisted(&roots), testkit::Random::new(7));
        for level in Length::FIRST_TWISTED_LEVEL as usize..=Length::MOST_DEPTH + 2 {
            for position in random.residues(20, 1 << level).into_iter().chain([0, (1 << level) - 1])
            {
                let bits = (0..level).filter(|bit| position >> bit & 1 == 1);
                let u = bits.fold(roots[level + 3], |u, bit| u.mul(roots[bit + 2]));
                let node = (1 << level) + position as usize;
                let (own, child) = (tables.nodes(node), tables.children(node / 4));
                assert_eq!(own.twist, child.twist);
                for (power, exact) in [u, u.mul(u), u.mul(u).mul(u)].into_iter().enumerate() {
                    let ([a, b], [c, d]) = (own.entries[0][power], own.twist.unwrap()[power]);
                    let (lanes, [re, im]) = (child.entries[0][power], exact.rounded());
                    assert_eq!([lanes.re[node % 4], lanes.im[node % 4]], [a, b]);
                    assert!((a * c - b * d - re).hypot(a * d + b * c - im) < 3.0 * f64::EPSILON);
                }
            }
        }
    }
}
