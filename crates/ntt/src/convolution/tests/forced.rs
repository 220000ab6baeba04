//! Plans that the planner would make only for other operands.

use modring::{Backend, Threads};
use testkit::{JUNK, Random, big, largest_digits};

use super::forced;
use crate::complex::Length;
use crate::convolution::plan::{Fit, Transform};
use crate::convolution::{
    Context, Convolution, Domain, Factor, Family, Goal, Plan, Request, Shape,
};
use crate::costs::{Costs, Tier};
use crate::primes::{Ntt, Primes};
use crate::source::{Encoding, MOST_SHORT_BITS};

/// Multiplies and squares the worst operands of `len` limbs, fresh and prepared.
fn check(transform: Transform, bits: u32, len: usize, backend: Backend) {
    let plan = forced(transform, bits, [len; 2], backend);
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
            let length = Length::at_least((128usize * len).div_ceil(bits as usize)).unwrap();
            check(Transform::Fft(length), bits, len, backend);
        }
    }
}

/// A prepared plan in blocks may meet a far longer operand than it was planned for.
#[test]
fn blocks_past_the_bound_fall_back_for_stretches_of_any_length() {
    for backend in Backend::with_twins().into_iter().filter(|backend| backend.has_vectors()) {
        for (bits, planned) in [19, 22].into_iter().flat_map(|bits| [1, 620].map(|len| (bits, len)))
        {
            let transform = Transform::Fft(Length::at_least(2560).unwrap());
            let plan = forced(transform, bits, [planned, 310], backend);
            let convolution =
                Convolution::new(Plan { fit: Fit::Blocks, factor: Factor::Prepared(()), ..plan })
                    .unwrap();
            let ([a, b], mut out) =
                ([2000, 310].map(|len| largest_digits(len, bits as usize)), vec![JUNK; 2310]);
            let spectrum = convolution.prepare(b[..].into(), Threads::One).unwrap();
            convolution
                .mul_limbs(
                    &mut out,
                    a[..].into(),
                    Factor::Prepared((b[..].into(), &spectrum)),
                    Threads::One,
                )
                .unwrap();
            assert!(big(&out) == big(&a) * big(&b), "{bits} bits on {backend}");
        }
    }
}

/// So must polynomials, which have no primes to fall back on. The moduli cross the FFT's limit.
#[test]
fn blocks_of_residues_are_planned_for_stretches_of_any_length() {
    let backend = Backend::detect();
    let costs = Costs::fitted(Tier::of(backend));
    let mut context = Context::new(backend, &costs);
    // The least memory is in blocks.
    context.most_words = 0;
    for (modulus, len) in
        (400..520).flat_map(|step| [40, 90, 130].map(|len| (1.03f64.powi(step) as u64 | 1, len)))
    {
        let request =
            Request::new(Domain::Residues(modulus), Goal::Whole, 2 * len, Factor::Prepared(len));
        let plan = Plan::choose(&request.preferring(Some(Family::Fft)), &context).unwrap();
        let long = (1..=10)
            .rev()
            .map(|ratio| ratio * len)
            .find(|&long| plan.serves(long, 0, long + len - 1))
            .unwrap();
        let (a, mut out, convolution) =
            (vec![modulus / 2; long], vec![JUNK; long + len - 1], Convolution::new(plan).unwrap());
        let spectrum = convolution.prepare(a[..len].into(), Threads::One).unwrap();
        let factor = Factor::Prepared((a[..len].into(), &spectrum));
        convolution
            .mul_residues(out.as_mut_slice().into(), 0, a[..].into(), factor, Threads::One)
            .unwrap();
        assert!(out == testkit::poly_product(&a, &a[..len], modulus), "{plan:?}");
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
