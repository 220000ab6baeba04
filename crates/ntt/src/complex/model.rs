//! A model of the complex FFT in scalars, each of which counts the roundings that it has met.
//!
//! The kernels must agree with it bit for bit, so they round just where it does; and the bound must be
//! its count. A rounding that is added to a kernel fails the first test, or if the model follows, the second.

use modring::simd::Entry;
use modring::{Backend, Threads};
use testkit::Random;

use super::length::{Length, SLACK, TWIDDLE_ERROR};
use super::product::{ROOT, Transform};
use super::tables::Tables;
use crate::kernel::{Lanes, butterfly4};
use crate::tree::{Block, rows};

#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
struct Number {
    re: f64,
    im: f64,
    /// The most relative error along any path to it, in units of 2⁻⁵³.
    error: f64,
}

#[derive(Clone, Copy)]
struct Counting;

impl Lanes for Counting {
    type Point = Number;
    type Value = Number;
    type Twiddle = Number;
    const QUADS: usize = 1;

    fn enter<E: Entry, R>(self, work: impl FnOnce() -> R) -> R {
        work()
    }

    fn load(self, point: &Number) -> Number {
        *point
    }

    fn store(self, value: Number, point: &mut Number) {
        *point = value;
    }

    fn add(self, a: Number, b: Number) -> Number {
        Number { re: a.re + b.re, im: a.im + b.im, error: a.error.max(b.error) + 1.0 }
    }

    fn sub(self, a: Number, b: Number) -> Number {
        self.add(a, self.rotate(self.rotate(b)))
    }

    fn mul(self, a: Number, b: Number) -> Number {
        let (re, im) = (a.re.mul_add(b.re, -a.im * b.im), a.re.mul_add(b.im, a.im * b.re));
        Number { re, im, error: a.error + b.error + 2.0 }
    }

    fn rotate(self, a: Number) -> Number {
        Number { re: -a.im, im: a.re, ..a }
    }
}

fn add_product(sum: Option<Number>, (a, b): (Number, Number)) -> Option<Number> {
    let Some(sum) = sum else { return Some(Counting.mul(a, b)) };
    let re = a.re.mul_add(b.re, (-a.im).mul_add(b.im, sum.re));
    let im = a.re.mul_add(b.im, a.im.mul_add(b.re, sum.im));
    Some(Number { re, im, error: sum.error.max(a.error + b.error) + 2.0 })
}

struct Model<'t> {
    tables: &'t Tables,
    degree: usize,
    square: bool,
}

impl Model<'_> {
    /// u, u² and u³ of a node that has this many coefficients.
    fn powers(&self, node: usize, len: usize) -> [Number; 3] {
        let stored = |[re, im]: [f64; 2]| Number { re, im, error: TWIDDLE_ERROR };
        let (entry, twist) = if len == 4 * self.degree {
            let run = self.tables.children(node / 4);
            (run.entries[0].map(|parts| parts.map(|lanes| lanes[node % 4])), run.twist)
        } else {
            (self.tables.nodes(node).entries[0], self.tables.nodes(node).twist)
        };
        [0, 1, 2].map(|i| {
            twist.into_iter().fold(stored(entry[i]), |u, twist| Counting.mul(u, stored(twist[i])))
        })
    }

    /// `a` = `a`·`b` at a node.
    fn product(&self, a: &mut [Number], b: &mut [Number], node: usize) {
        let (l, len) = (Counting, a.len());
        let u = self.powers(node, len);
        let inverse = u.map(|u| Number { im: -u.im, ..u });
        // An odd layer out is the first in a block that the cache holds.
        if len <= 1 << 11 && (len / self.degree).ilog2() % 2 == 1 {
            let both = [&mut *a, &mut *b];
            both.into_iter().for_each(|x| {
                pass(x, |[x, y]| [l.add(x, l.mul(y, u[1])), l.sub(x, l.mul(y, u[1]))])
            });
            for ((a, b), child) in rows::<2, _>(a).into_iter().zip(rows::<2, _>(b)).zip(2 * node..)
            {
                self.product(a, b, child);
            }
            return pass(a, |[x, y]| [l.add(x, y), l.mul(l.sub(x, y), inverse[1])]);
        }
        [&mut *a, &mut *b].into_iter().for_each(|x| pass(x, |x| butterfly4::<false, _>(l, x, u)));
        for ((a, b), child) in rows::<4, _>(a).into_iter().zip(rows::<4, _>(b)).zip(0..) {
            if a.len() == self.degree {
                self.leaf(a, b, (0..[0, 2, 1, 3][child]).fold(u[0], |c, _| l.rotate(c)));
            } else {
                self.product(a, b, 4 * node + child);
            }
        }
        pass(a, |y| butterfly4::<true, _>(l, y, inverse));
    }

    /// The same modulo Xᵈ − `c`.
    fn leaf(&self, a: &mut [Number], b: &[Number], c: Number) {
        let x = a.to_vec();
        let term = |i: usize, j: usize| match *b.get(j)? {
            y if !self.square || i == j => Some((x[i], y)),
            y => (i < j).then_some((x[i], Number { re: 2.0 * y.re, im: 2.0 * y.im, ..y })),
        };
        let diagonal = |k: usize, sum| {
            (0..x.len()).filter_map(|i| term(i, k.checked_sub(i)?)).fold(sum, add_product)
        };
        for (k, to) in a.iter_mut().enumerate() {
            *to =
                diagonal(k, diagonal(x.len() + k, None).map(|high| Counting.mul(high, c))).unwrap();
        }
    }
}

fn pass<const R: usize>(block: &mut [Number], butterfly: impl Fn([Number; R]) -> [Number; R]) {
    let mut rows = rows::<R, _>(block);
    for i in 0..rows[0].len() {
        let values = butterfly(rows.each_ref().map(|row| row[i]));
        rows.iter_mut().zip(values).for_each(|(row, value)| row[i] = value);
    }
}

fn words(numbers: &[Number], backend: Backend) -> Vec<u64> {
    let point = |lanes: &[Number]| {
        [Vec::from_iter(lanes.iter().map(|x| x.re)), lanes.iter().map(|x| x.im).collect()]
    };
    numbers
        .chunks(if backend.is_wide() { 8 } else { 4 })
        .flat_map(point)
        .flatten()
        .map(f64::to_bits)
        .collect()
}

fn check(length: Length, square: bool) {
    let mut random = Random::new(length.get() as u64);
    let mut part = || (random.limbs(1)[0] as i64) as f64;
    let [a, b] = [(); 2].map(|()| {
        Vec::from_iter((0..length.get() / 2).map(|_| Number { re: part(), im: part(), error: 0.0 }))
    });
    let (mut product, tables) = (a.clone(), Tables::get(length.depth()).unwrap());
    Model { tables: &tables, degree: length.degree(), square }.product(
        &mut product,
        &mut if square { &a } else { &b }.clone(),
        ROOT,
    );

    for backend in Backend::with_twins().into_iter().filter(|backend| backend.has_vectors()) {
        let (mut a, mut b) = (words(&a, backend), words(&b, backend));
        let other = (!square).then(|| Block::from(&mut b[..])).into();
        Transform::new(length, backend).unwrap().multiply_blocks(
            a.as_mut_slice().into(),
            other,
            Threads::Pool,
        );
        assert!(a == words(&product, backend), "{length:?} on {backend}");
    }
    let counted = product.iter().map(|x| x.error).fold(0.0, f64::max);
    let spare = length.error_bound() / (SLACK * f64::EPSILON / 2.0) - counted;
    // The bound for a square is that for a product, and one pass may be taken for twisted too soon.
    let allowed = if square || length.twisted_passes() > 0 { 9.0 } else { 1e-9 };
    assert!((-1e-9..allowed).contains(&spare), "{length:?}: {spare}");
}

#[test]
fn the_kernels_round_as_often_as_the_bound_counts() {
    let lengths = std::iter::successors(Length::at_least(0), |length| length.next());
    for length in lengths.take_while(|length| length.get() < 1 << 15) {
        check(length, false);
        check(length, true);
    }
}

#[test]
fn so_do_those_with_twisted_twiddles() {
    for len in [4 << 20, 5 << 20] {
        check(Length::at_least(len).unwrap(), false);
    }
}
