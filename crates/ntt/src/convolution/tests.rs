//! Plans that the planner would make only for other operands.

use modring::{Backend, Threads};
use testkit::{JUNK, Random, big, largest_digits};

use super::plan::{Fit, Transform};
use super::{Convolution, Factor, Plan, Shape};
use crate::complex::Length;
use crate::primes::{Ntt, Primes};
use crate::source::{Encoding, MOST_SHORT_BITS};

/// Multiplies and squares the worst operands of `len` limbs, fresh and prepared.
fn check(transform: Transform, bits: u32, len: usize, backend: Backend) {
    let (encoding, factor) = (Encoding::Digits(bits), Factor::Fresh(()));
    let plan = Plan {
        transform,
        encoding,
        fit: Fit::Whole,
        lens: [len; 2],
        factor,
        backend,
        nanoseconds: 0.0,
    };
    let (convolution, b) = (Convolution::new(plan).unwrap(), largest_digits(len, bits as usize));
    let spectrum = convolution.prepare(b[..].into(), Threads::One).unwrap();
    for a in Random::new(bits.into()).hard_limbs(len).into_iter().chain([b.clone()]) {
        let prepared = Factor::Prepared((b[..].into(), &spectrum));
        for (factor, other) in
            [(Factor::Same, &a), (Factor::Fresh(b[..].into()), &b), (prepared, &b)]
        {
            let mut out = vec![JUNK; 2 * len];
            convolution.mul_limbs(&mut out, a[..].into(), factor, Threads::One).unwrap();
            assert!(big(&out) == big(&a) * big(other), "{plan:?}");
        }
    }
}

/// The wider digits are far past the bound, where only the primes behind the FFT give the product.
#[test]
fn the_fft_takes_digits_of_every_width() {
    for backend in Backend::with_twins().into_iter().filter(|backend| backend.has_vectors()) {
        for (bits, len) in
            (8..=MOST_SHORT_BITS).flat_map(|bits| [1, 7, 33, 500].map(|len| (bits, len)))
        {
            let length = Length::at_least((128 * len as usize).div_ceil(bits as usize)).unwrap();
            check(Transform::Fft(length), bits, len, backend);
        }
    }
}

#[test]
fn primes_take_digits_of_every_width() {
    for backend in Backend::with_twins() {
        for (bits, len) in
            (24..=64).step_by(2).flat_map(|bits| [1, 7, 33, 500].map(|len| (bits, len)))
        {
            let primes = Primes::Several { count: if bits < 44 { 2 } else { 3 }, sparse: 0 };
            let shape = Shape::Linear(2 * Encoding::Digits(bits).terms(len) - 1);
            check(Transform::Ntt(Ntt { primes, shape, estimated: false }), bits, len, backend);
        }
    }
}
