//! What `docs/exactness.md` and the kernels ask of a plan, checked without the planner's own arithmetic.

use std::cell::RefCell;

use num_bigint::BigUint;
use testkit::bounds::fft_error;

use crate::convolution::plan::{Fit, Transform};
use crate::convolution::{Domain, Goal, Plan, Request, Shape};
use crate::primes::{Ntt, Primes};
use crate::source::Encoding;

/// A plan with the request that it answers.
#[derive(Debug)]
pub(super) struct Claim {
    pub(super) request: Request,
    pub(super) plan: Plan,
}

impl Claim {
    /// Panics unless the plan gives the exact result for every operand that it accepts.
    pub(super) fn check(&self) {
        self.check_layout();
        match (self.request.domain, self.plan.transform) {
            (Domain::Naturals, _) => self.check_naturals(),
            (Domain::Residues(modulus), Transform::Fft(_)) => self.check_rounding(modulus),
            (Domain::Residues(modulus), Transform::Ntt(ntt)) => self.check_residues(modulus, ntt),
            (Domain::Integers { bits }, Transform::Ntt(ntt)) => {
                assert!(self.plan.encoding == Encoding::Signed && !ntt.estimated, "{self:?}");
                self.check_primes(ntt.primes, &((BigUint::from(1u8) << bits) - 1u8), 1);
            }
            (Domain::Integers { .. }, Transform::Fft(_)) => panic!("no bound covers {self:?}"),
        }
    }

    /// Returns the shape of the transform, in digits or coefficients.
    fn shape(&self) -> Shape {
        match (self.plan.transform, self.plan.encoding) {
            (Transform::Fft(length), Encoding::Pairs { .. }) => Shape::Negacyclic(2 * length.get()),
            (Transform::Fft(length), _) => Shape::Negacyclic(length.get()),
            (Transform::Ntt(ntt), _) => ntt.shape,
        }
    }

    fn slots(&self) -> u64 {
        self.shape().len() as u64
    }

    /// Returns the digits or coefficients of an operand of this length.
    fn terms(&self, len: usize) -> u64 {
        match self.plan.encoding {
            Encoding::Digits(bits) => (len as u64).saturating_mul(64).div_ceil(bits.into()),
            _ => len as u64,
        }
    }

    /// Returns the most terms of each operand that one transform can meet.
    fn most_terms(&self) -> [u64; 2] {
        let [a, b] = self.plan.lens.map(|len| self.terms(len));
        match (self.plan.fit, self.request.goal, self.request.domain) {
            (Fit::Blocks, ..) => [self.slots(), b],
            (_, Goal::Sum(..), Domain::Residues(_)) => [b, b],
            _ => [a, b],
        }
    }

    fn products(&self) -> u64 {
        match self.request.goal {
            Goal::Sum(_, products) | Goal::SumAtLeast { products, .. } => products as u64,
            _ => 1,
        }
    }

    /// The transform holds what was asked for, and nothing wraps round onto it.
    fn check_layout(&self) {
        let (plan, [a, b]) = (&self.plan, self.request.lens());
        let naturals = self.request.domain == Domain::Naturals;
        if plan.fit == Fit::Wrapped {
            return self.check_wrap();
        }
        let total = a + b - usize::from(!naturals);
        let (start, len) = match self.request.goal {
            Goal::Whole | Goal::NearlyWhole => (0, total),
            Goal::Window { start, len } => (start, len),
            _ => panic!("the product must wrap round: {self:?}"),
        };
        assert!(plan.wrap().is_none() && plan.lens[1] == b, "{self:?}");
        assert!(plan.serves(a, start, len), "{self:?}");
        if plan.fit == Fit::Blocks {
            let (overlap, step) = plan.overlap_and_step();
            let unit = if naturals { 64 } else { 16 };
            assert!(overlap % 16 == 0 && step % unit == 0 && step > 0, "{self:?}");
            assert!(overlap as u64 + 1 >= self.terms(b), "{self:?}");
            assert!((overlap + step) as u64 <= self.slots(), "{self:?}");
            assert!(!matches!(self.shape(), Shape::Linear(_)), "{self:?}");
            assert!(!plan.serves(a, 1, total), "{self:?}");
            return;
        }
        let [most_a, most_b] = self.most_terms();
        assert!(most_a.max(most_b) <= self.slots(), "{self:?}");
        assert!(!plan.serves(plan.lens[0] + 1, start, len), "{self:?}");
        if naturals || matches!(self.shape(), Shape::Linear(_)) {
            assert!(most_a + most_b - 1 <= self.slots(), "{self:?}");
        }
        if naturals {
            assert!(!plan.serves(a, 1, total), "{self:?}");
        } else {
            // Coefficients end at the transform's length, and those below `spoilt` have others on them.
            let (end, spoilt) = (self.shape().len(), total.saturating_sub(self.shape().len()));
            assert!(plan.lens[0] == a && spoilt <= start && start + len <= end, "{self:?}");
            assert!(!plan.serves(a, start, end + 1 - start), "{self:?}");
            assert!(spoilt == 0 || !plan.serves(a, spoilt - 1, 1), "{self:?}");
        }
    }

    /// The transform wraps round where the caller is told, and where the goal allows.
    fn check_wrap(&self) {
        let (wrap, [a, b]) = (self.plan.wrap().unwrap(), self.request.lens());
        let len = wrap.len();
        if let Encoding::Digits(bits) = self.plan.encoding {
            assert!(64 * len as u64 == self.slots() * u64::from(bits), "{self:?}");
            let negacyclic = [wrap, self.shape()].map(|it| matches!(it, Shape::Negacyclic(_)));
            assert!(negacyclic == [true; 2], "{self:?}");
        } else {
            assert!(wrap == self.shape() && wrap != Shape::Linear(len), "{self:?}");
        }
        let suits = match self.request.goal {
            Goal::Wrapped(shape) | Goal::Sum(shape, _) => wrap == shape,
            Goal::WrappedAtLeast(least) | Goal::SumAtLeast { len: least, .. } => len >= least,
            Goal::NearlyWhole => a.max(b) <= len && len < a + b && 4 * len >= 3 * (a + b),
            _ => false,
        };
        assert!(suits && self.plan.lens == [a.min(len), b.min(len)], "{self:?}");
        let serves = |a, len| self.plan.serves(a, 0, len);
        assert!(serves(a.min(len), len), "{self:?}");
        assert!(!serves(a.min(len) + 1, len) && !serves(1, len + 1), "{self:?}");
    }

    fn check_naturals(&self) {
        let Encoding::Digits(bits) = self.plan.encoding else { panic!("{self:?}") };
        let [a, b] = self.most_terms();
        let worst = BigUint::from(a.min(b) + 6) << (2 * bits - 2);
        match self.plan.transform {
            Transform::Ntt(ntt) => {
                assert!((24..=64).contains(&bits) && bits % 2 == 0, "{self:?}");
                // The carries have room for three primes and 2³³ terms.
                let terms = u128::from(self.products()) * u128::from(a.min(b));
                assert!(ntt.primes.count() <= 3 && terms <= 1 << 33, "{self:?}");
                assert!(ntt.primes != Primes::Narrow, "{self:?}");
                self.check_primes(ntt.primes, &(worst * self.products()), 2);
                self.check_estimate(ntt);
            }
            Transform::Fft(length) => {
                assert!((8..=24).contains(&bits) && self.plan.backend.has_vectors(), "{self:?}");
                // Random digits, with a third of the largest square, must not need the fallback.
                let square = f64::from(2 * bits - 2).exp2() / 3.0;
                let planned = self.request.lens().map(|len| self.terms(len).min(self.slots()));
                let norms = (planned[0] as f64 * planned[1] as f64).sqrt() * square;
                assert!(
                    fft_error(length.get()) * norms * (self.products() as f64) < 0.5,
                    "{self:?}"
                );

                let fallback = self.plan.fallback().unwrap();
                let holds = matches!(fallback.shape, Shape::Linear(len) if len as u64 >= a + b - 1);
                assert!(holds && fallback.sizes(self.plan.backend).is_some(), "{self:?}");
                // With a third prime, such narrow digits would overflow the carry.
                assert!(fallback.primes.count() <= 2, "{self:?}");
                self.check_primes(fallback.primes, &worst, 1);
            }
        }
    }

    fn check_residues(&self, modulus: u64, ntt: Ntt) {
        if let Primes::Own(prime) = ntt.primes {
            assert!(prime == modulus && modring::is_prime(prime), "{self:?}");
            assert!(self.plan.encoding == Encoding::Unsigned && !ntt.estimated, "{self:?}");
            return assert!(self.plan.reduces(), "{self:?}");
        }
        assert!(self.plan.encoding == Encoding::Balanced(modulus), "{self:?}");
        assert!(ntt.primes.count() <= 4 && !self.plan.reduces(), "{self:?}");
        assert!(ntt.primes != Primes::Narrow || modulus <= 1 << 30, "{self:?}");
        let [a, b] = self.most_terms();
        let worst = BigUint::from(modulus / 2).pow(2) * a.min(b) * self.products();
        self.check_primes(ntt.primes, &worst, 1);
        self.check_estimate(ntt);
    }

    /// Polynomials have no primes to fall back on, so the largest residues are within the FFT's bound.
    fn check_rounding(&self, modulus: u64) {
        let (Transform::Fft(length), half) = (self.plan.transform, modulus / 2) else { return };
        let summed = matches!(self.request.goal, Goal::Sum(..));
        assert!(modulus < 1 << 24 && !summed && self.plan.backend.has_vectors(), "{self:?}");
        let (largest, [a, b]) = match self.plan.encoding {
            Encoding::Pairs { modulus: own, shift } => {
                let [a, b] = self.most_terms().map(|terms| terms.div_ceil(2));
                // The middle slot of a product of pairs sums two products for each pair.
                assert!(2 * a.min(b) * half * half < 1 << (shift - 1), "{self:?}");
                assert!(own == modulus && 3 * shift < 51, "{self:?}");
                (half + (half << shift), [a, b])
            }
            encoding => {
                assert!(encoding == Encoding::Balanced(modulus), "{self:?}");
                (half, self.most_terms())
            }
        };
        let norms = (a as f64 * b as f64).sqrt() * (largest as f64).powi(2);
        assert!(fft_error(length.get()) * norms < 0.5, "{self:?}");
    }

    /// An estimate stands in for a standard prime, and only where there is an FFT.
    fn check_estimate(&self, ntt: Ntt) {
        let last_is_sparse =
            matches!(ntt.primes, Primes::Several { count, sparse } if sparse == count);
        assert!(!ntt.estimated || self.plan.backend.has_vectors() && !last_is_sparse, "{self:?}");
    }

    /// The primes recover both signs of `worst`. They are also the fewest from `least` on that do,
    /// but for a margin of 1/64.
    fn check_primes(&self, primes: Primes, worst: &BigUint, least: usize) {
        let range = worst * 2u8;
        assert!(range < product(primes), "{primes:?} cannot hold {worst}: {self:?}");
        if primes.count() > least {
            let fewer = product(Primes::Several { count: primes.count() - 1, sparse: 0 });
            let margin = if primes.count() <= 8 { &range / 64u8 } else { range.clone() };
            assert!(range + margin >= fewer, "fewer primes hold {worst}: {self:?}");
        }
    }
}

/// Returns the product of the primes themselves. The search for them is slow, so it is remembered.
fn product(primes: Primes) -> BigUint {
    thread_local! {
        static KNOWN: RefCell<Vec<(Primes, BigUint)>> = const { RefCell::new(Vec::new()) };
    }
    KNOWN.with_borrow_mut(|known| {
        let at = known.iter().position(|(set, _)| *set == primes).unwrap_or_else(|| {
            known.push((primes, primes.list().unwrap().iter().map(|prime| prime.get()).product()));
            known.len() - 1
        });
        known[at].1.clone()
    })
}
