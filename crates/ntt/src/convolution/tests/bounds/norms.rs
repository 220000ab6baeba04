//! The FFT takes naturals whose norms are just within its bound, and refuses those just past it.
//!
//! Real errors are far below the bound, so the product would be right even without the check. A
//! refusal shows only in that the primes then read the operands again.

use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use modring::{Backend, Threads};
use num_bigint::{BigInt, BigUint};
use testkit::bounds::{SHARES, fft_error, fft_sum_error};
use testkit::{JUNK, big, padded};

use crate::complex::Length;
use crate::convolution::plan::{Fit, Transform};
use crate::convolution::tests::forced;
use crate::convolution::{Convolution, Factor, Plan, ReadLimbs, Source};

/// Digits of this width can pass the bound at every length.
const BITS: usize = 24;

/// A number that counts how often it is read.
struct Watched {
    limbs: Vec<u64>,
    reads: AtomicUsize,
}

impl Watched {
    /// Returns a number of `len` limbs whose digits have this Euclidean norm, to five figures.
    fn with_norm(len: usize, norm: f64) -> Self {
        let digits = 64 * len / BITS;
        let digit = (norm / (digits as f64).sqrt()).round() as u64;
        assert!(digit < 1 << (BITS - 1), "the digits must not borrow");
        let number = (0..digits).fold(BigUint::ZERO, |number, _| (number << BITS) + digit);
        Self { limbs: padded(&number, len), reads: AtomicUsize::new(0) }
    }

    /// Returns the count of reads, and starts it again.
    fn take_reads(&self) -> usize {
        self.reads.swap(0, Relaxed)
    }
}

impl ReadLimbs for Watched {
    fn count(&self) -> usize {
        self.limbs.len()
    }

    fn read(&self, start: usize, out: &mut [u64]) {
        self.reads.fetch_add(1, Relaxed);
        out.copy_from_slice(&self.limbs[start..][..out.len()]);
    }
}

/// Returns each back end that has an FFT, with a length for it.
fn transforms() -> impl Iterator<Item = (Backend, Length)> {
    let backends = Backend::with_twins().into_iter().filter(|backend| backend.has_vectors());
    backends.zip([256, 640, 448].map(|len| Length::at_least(len).unwrap()))
}

#[test]
fn a_product_is_taken_within_the_bound_and_refused_past_it() {
    for (backend, length) in transforms() {
        let len = length.get() * BITS / 128;
        let convolution =
            Convolution::new(forced(Transform::Fft(length), BITS as u32, [len; 2], backend))
                .unwrap();
        // Unequal norms tell the two operands apart.
        let (fresh, prepared) = (Factor::Fresh(()), Factor::Prepared(()));
        for (kind, skew) in
            [(Factor::Same, 1.0), (fresh, 2.0), (fresh, 0.5), (prepared, 2.0), (prepared, 0.5)]
        {
            let reads = |share: f64| {
                let norm = (share * 0.5 / fft_error(length.get())).sqrt();
                let [a, b] = [norm * skew, norm / skew].map(|norm| Watched::with_norm(len, norm));
                let second = b.limbs[..].into();
                let spectrum = convolution.prepare(second, Threads::One).unwrap();
                let factor = kind.map(|()| second, |()| (second, &spectrum));
                let mut out = vec![JUNK; 2 * len];
                convolution.mul_limbs(&mut out, Source::Limbs(&a), factor, Threads::One).unwrap();
                assert!(big(&out) == big(&a.limbs) * big(&b.limbs), "{kind:?} at {share}");
                a.take_reads()
            };
            let once = reads(0.0);
            let taken = SHARES.map(|share| reads(share) == once);
            assert_eq!(taken, SHARES.map(|share| share < 1.0), "{kind:?}, {length:?}, {backend}");
        }
    }
}

#[test]
fn a_sum_is_taken_within_the_bound_and_refused_past_it() {
    // Each product is its part of the bound, so each alone is well within it.
    let sums: [&[f64]; 3] = [&[0.3, 0.7], &[0.5, 0.2, 0.1, 0.2], &[0.25, 0.5, 0.25]];
    for ((backend, length), parts) in transforms().flat_map(|it| sums.map(|parts| (it, parts))) {
        let len = length.get() * BITS / 64;
        let plan = forced(Transform::Fft(length), BITS as u32, [len; 2], backend);
        let plan = Plan { fit: Fit::Wrapped, summands: NonZeroUsize::new(parts.len()), ..plan };
        let convolution = Convolution::new(plan).unwrap();
        for share in SHARES {
            let limit = 0.5 / fft_sum_error(length.get(), parts.len());
            let numbers = Vec::from_iter(parts.iter().map(|part| {
                [2.0, 0.5].map(|skew| Watched::with_norm(len, skew * (share * part * limit).sqrt()))
            }));
            let prepare =
                |x: &Watched| convolution.prepare(x.limbs[..].into(), Threads::One).unwrap();
            let spectra = Vec::from_iter(numbers.iter().map(|pair| pair.each_ref().map(prepare)));
            let products = Vec::from_iter(
                numbers
                    .iter()
                    .zip(&spectra)
                    .map(|(pair, spectra)| [0, 1].map(|i| (Source::Limbs(&pair[i]), &spectra[i]))),
            );
            let (mut out, (minus, plus)) = (vec![JUNK; len + 1], products.split_at(1));
            convolution.sum_limbs(&mut out, [plus, minus], Threads::One).unwrap();

            let case = format!("{parts:?} at {share}, {length:?}, {backend}");
            assert_eq!(numbers[0][0].take_reads() == 0, share < 1.0, "{case}");
            let value = |[a, b]: &[Watched; 2]| BigInt::from(big(&a.limbs) * big(&b.limbs));
            let sum = numbers[1..].iter().map(value).sum::<BigInt>() - value(&numbers[0]);
            let modulus = (BigInt::from(1) << (64 * len)) + 1;
            assert!((sum - BigInt::from(big(&out))) % modulus == BigInt::ZERO, "{case}");
        }
    }
}

#[test]
fn the_bound_of_every_length_is_that_of_the_theorem() {
    for length in std::iter::successors(Length::at_least(0), |length| length.next()) {
        for share in SHARES {
            let norms = share * 0.5 / fft_error(length.get());
            assert_eq!(length.is_exact(norms * 3.0, norms / 3.0), share < 1.0, "{length:?}");
            let each = share * 0.5 / fft_sum_error(length.get(), 3) / 3.0;
            assert_eq!(
                length.is_exact_sum([each * each; 3].into_iter()),
                share < 1.0,
                "{length:?}"
            );
        }
    }
}
