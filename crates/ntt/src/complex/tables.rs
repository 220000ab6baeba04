//! The twiddles of the complex FFT, and their cache.
//!
//! Node 1 is Xⁿ − i, and node 2ᵏ + t is Xᵐ − exp(2πi·(1/4 + bitrev(t))/2ᵏ). Each of u, u² and u³ is
//! computed in fixed point and rounded once.
//!
//! Past [`Length::TABLED_DEPTH`] such tables would be large. Then, from node [`SPAN`] on, the twiddles
//! of node N·`SPAN` + j are a *base* that depends on j times a *twist* that depends on N.

use std::ops::RangeInclusive;
use std::sync::Arc;

use modring::{Error, SharedCache, allocation};

use super::length::Length;
use super::roots::Root;

/// The real and imaginary parts of u, u² and u³.
pub(super) type Entry = [[f64; 2]; 3];

/// The same for the four children of a group, one to a lane.
pub(super) type Children = [[[f64; 4]; 2]; 3];

const SPAN: usize = 1 << Length::FIRST_TWISTED_LEVEL;

#[derive(Default)]
pub(super) struct Tables {
    /// By node: down to the groups, or as far as the twists.
    nodes: Vec<Entry>,
    /// By group; or their bases.
    groups: Vec<Children>,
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
static CACHE: SharedCache<[Option<Arc<Tables>>; Length::TABLED_DEPTH as usize + 2]> =
    SharedCache::new();

impl Tables {
    #[inline]
    pub(super) fn get(depth: u32) -> Result<Arc<Self>, Error> {
        let slot = depth.min(Length::TABLED_DEPTH + 1) as usize;
        if let Some(tables) = &CACHE.read()[slot] {
            return Ok(tables.clone());
        }
        let tables = modring::rounding_to_nearest(|| {
            let roots: Vec<Root> = Root::of_each_order().take(Length::MOST_DEPTH + 6).collect();
            if depth <= Length::TABLED_DEPTH {
                Self::whole(&roots, slot)
            } else {
                Self::twisted(&roots)
            }
        })?;
        Ok(CACHE.write()[slot].get_or_insert(tables.into()).clone())
    }

    fn whole(roots: &[Root], depth: usize) -> Result<Self, Error> {
        let groups = in_lanes(&roots[2..depth + 4], roots[depth + 5])?;
        Ok(Self { nodes: levels(roots, 0..=depth)?, groups, ..Self::default() })
    }

    fn twisted(roots: &[Root]) -> Result<Self, Error> {
        let first = Length::FIRST_TWISTED_LEVEL as usize;
        let (steps, mut bases) = (&roots[2..first + 2], allocation::with_capacity(SPAN)?);
        visit(steps, Root::ONE, &mut |entry| bases.push(entry));
        Ok(Self {
            nodes: levels(roots, 0..=first - 1)?,
            groups: in_lanes(steps, Root::ONE)?,
            bases,
            twists: levels(roots, first..=Length::MOST_DEPTH + 2)?,
        })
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
    pub(super) fn children(&self, first: usize) -> Run<'_, Children> {
        let entries = &self.groups[first & (self.groups.len() - 1)..];
        Run { entries, twist: self.twists.get(4 * first / SPAN) }
    }
}

/// After a blank, the entries of these levels' nodes that are multiples of 2 to the first level.
fn levels(roots: &[Root], levels: RangeInclusive<usize>) -> Result<Vec<Entry>, Error> {
    let first = *levels.start();
    let mut entries = allocation::with_capacity(2 << (levels.end() - first))?;
    entries.push(Entry::default());
    for level in levels {
        visit(&roots[first + 2..level + 2], roots[level + 3], &mut |entry| entries.push(entry));
    }
    Ok(entries)
}

/// What [`visit`] gives, four entries at a time.
fn in_lanes(steps: &[Root], first: Root) -> Result<Vec<Children>, Error> {
    let (mut groups, mut child) = (allocation::zeroed::<Children>(1 << (steps.len() - 2))?, 0);
    visit(steps, first, &mut |entry| {
        for (point, [re, im]) in groups[child / 4].iter_mut().zip(entry) {
            (point[0][child % 4], point[1][child % 4]) = (re, im);
        }
        child += 1;
    });
    Ok(groups)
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
    CACHE.write().fill(None);
}

#[cfg(test)]
mod tests {
    use super::*;

    /// No test can afford the longest transforms, so their twiddles are checked one by one.
    #[test]
    fn twisted_twiddles_are_those_of_their_nodes() {
        let roots: Vec<Root> = Root::of_each_order().take(Length::MOST_DEPTH + 6).collect();
        let (tables, mut random) = (Tables::twisted(&roots).unwrap(), testkit::Random::new(7));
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
                    assert_eq!(lanes.map(|part| part[node % 4]), [a, b]);
                    assert!((a * c - b * d - re).hypot(a * d + b * c - im) < 3.0 * f64::EPSILON);
                }
            }
        }
    }
}
