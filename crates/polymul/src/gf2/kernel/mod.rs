//! Carry-less arithmetic on four words at a time. The algorithms are written once over [`Kernel`].

#[cfg(target_arch = "aarch64")]
mod aarch64;
mod portable;
#[cfg(target_arch = "x86_64")]
mod x86_64;

use crate::Error;
use modring::Backend;
pub(super) use portable::mul_words;
use portable::{Integer, Wordwise};

/// Four words, least significant first.
pub(super) type Quad = [u64; 4];

/// Selectors of [`Kernel::mul`]: which word of the first pair, and which of the second.
pub(super) const LOW_LOW: i32 = 0x00;
pub(super) const HIGH_LOW: i32 = 0x01;
pub(super) const LOW_HIGH: i32 = 0x10;
pub(super) const HIGH_HIGH: i32 = 0x11;

/// A set of instructions. Holding a value proves that the CPU has them.
pub(super) trait Kernel: Copy + Send + Sync {
    /// A [`Quad`] in registers, seen as two pairs of words.
    type Vector: Copy;
    type Doubles: Doubles<Self>;

    /// Whether products are so cheap that unrolling their loops pays.
    const UNROLL: bool = true;

    /// Runs an `#[inline(always)]` closure with these instructions open to the compiler.
    fn run<R>(self, work: impl FnOnce() -> R) -> R;

    fn load(self, quad: &Quad) -> Self::Vector;

    fn store(self, vector: Self::Vector) -> Quad;

    /// `[word; 4]`.
    fn splat(self, word: u64) -> Self::Vector;

    /// `[q₀, q₁, q₀, q₁]` and `[q₂, q₃, q₂, q₃]`.
    fn splat_pairs(self, quad: &Quad) -> [Self::Vector; 2];

    /// The exclusive or.
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// `[a₀, b₀, a₂, b₂]` and `[a₁, b₁, a₃, b₃]`.
    fn interleave(self, a: Self::Vector, b: Self::Vector) -> [Self::Vector; 2];

    /// `vector` moved up by 1 to 3 words, with the top words of `below` moved in.
    fn shift<const WORDS: usize>(self, below: Self::Vector, vector: Self::Vector) -> Self::Vector;

    /// In each pair, the 128-bit product of the selected word of `a` and that of `b`.
    fn mul<const SELECT: i32>(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// The product of two words.
    fn mul_words(self, a: u64, b: u64) -> [u64; 2];

    /// In each lane, `low` + x⁶⁴·`high` in the field of [`reduce`], for `high` < 2⁶³.
    fn reduce(self, low: Self::Vector, high: Self::Vector) -> Self::Vector;

    /// `to[i] += from[i]`, as far as both reach.
    #[inline(always)]
    fn add_into(self, to: &mut [Quad], from: &[Quad]) {
        for (to, from) in to.iter_mut().zip(from) {
            *to = self.store(self.add(self.load(to), self.load(from)));
        }
    }
}

/// What [`Kernel`] does to a quad, on two, which AVX-512 holds in one register.
pub(super) trait Doubles<K: Kernel>: Copy + Send + Sync {
    type Vector: Copy;

    fn join(k: K, quads: [K::Vector; 2]) -> Self::Vector;
    fn split(k: K, a: Self::Vector) -> [K::Vector; 2];
    fn add(k: K, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn mul<const SELECT: i32>(k: K, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// In the low word of each pair, the sum of both.
    fn pair_sums(k: K, a: Self::Vector) -> Self::Vector;
    /// [`Kernel::reduce`] of what [`Kernel::interleave`] gives.
    fn reduce_products(k: K, even: Self::Vector, odd: Self::Vector) -> Self::Vector;
}

/// One after the other.
#[derive(Clone, Copy)]
pub(super) struct InTurn;

impl<K: Kernel> Doubles<K> for InTurn {
    type Vector = [K::Vector; 2];

    #[inline(always)]
    fn join(_: K, quads: Self::Vector) -> Self::Vector {
        quads
    }

    #[inline(always)]
    fn split(_: K, a: Self::Vector) -> Self::Vector {
        a
    }

    #[inline(always)]
    fn add(k: K, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        [k.add(a[0], b[0]), k.add(a[1], b[1])]
    }

    #[inline(always)]
    fn mul<const SELECT: i32>(k: K, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        [k.mul::<SELECT>(a[0], b[0]), k.mul::<SELECT>(a[1], b[1])]
    }

    #[inline(always)]
    fn pair_sums(k: K, [a, b]: Self::Vector) -> Self::Vector {
        [k.add(a, k.interleave(a, a)[1]), k.add(b, k.interleave(b, b)[1])]
    }

    #[inline(always)]
    fn reduce_products(k: K, even: Self::Vector, odd: Self::Vector) -> Self::Vector {
        let ([a, b], [c, d]) = (k.interleave(even[0], odd[0]), k.interleave(even[1], odd[1]));
        [k.reduce(a, b), k.reduce(c, d)]
    }
}

/// `low` + x⁶⁴·`high` modulo x⁶⁴ + x⁴ + x³ + x + 1, for `high` < 2⁶³.
///
/// There x⁶⁴ = (x + 1)(x³ + 1). The first factor still fits a word; the second spills three bits,
/// which fold back the same way.
#[inline(always)]
pub(super) const fn reduce(low: u64, high: u64) -> u64 {
    let once = high ^ high << 1;
    let folded = once ^ once >> 61 ^ once >> 61 << 1;
    low ^ folded ^ folded << 3
}

/// Work that any kernel can do.
pub(super) trait Job {
    fn run(self, kernel: impl Kernel) -> Result<(), Error>;
}

/// Runs `job` on the best kernel that `backend` allows.
#[inline]
pub(super) fn dispatch(backend: Backend, job: impl Job) -> Result<(), Error> {
    #[cfg(target_arch = "x86_64")]
    if let Some(kernel) = x86_64::Avx2::<true, x86_64::Avx512>::new(backend) {
        return job.run(kernel);
    } else if let Some(kernel) = x86_64::Avx2::<true>::new(backend) {
        return job.run(kernel);
    } else if let Some(kernel) = x86_64::Avx2::<false>::new(backend) {
        return job.run(kernel);
    } else if let Some(pclmul) = x86_64::Pclmul::new(backend) {
        return job.run(Wordwise(pclmul));
    }
    #[cfg(target_arch = "aarch64")]
    if let Some(kernel) = aarch64::Neon::new(backend) {
        return job.run(kernel);
    }
    let _ = backend;
    job.run(Wordwise(Integer))
}

#[cfg(all(test, target_arch = "x86_64"))]
mod tests {
    use super::*;
    use crate::gf2::{Algorithm, Multiplier, Product};

    /// No back end reaches these kernels on a CPU that has a better one.
    #[test]
    fn kernels_of_older_cpus_agree_with_the_portable_one() {
        let mut random = testkit::Random::new(1);
        for (&algorithm, short) in Algorithm::ALL.iter().flat_map(|a| [(a, 3), (a, 301)]) {
            let (long, short) = (&random.limbs(333), &random.limbs(short));
            let multiplier = Multiplier { algorithm: Some(algorithm), ..Multiplier::default() };
            let plan = multiplier.plan(long.len(), short.len());
            let mut expected = vec![0; long.len() + short.len()];
            Product { plan, out: &mut expected, long, short }.run(Wordwise(Integer)).unwrap();
            let check = |run: &dyn Fn(Product<'_>) -> Result<(), Error>| {
                let mut out = vec![testkit::JUNK; expected.len()];
                run(Product { plan, out: &mut out, long, short }).unwrap();
                assert_eq!(out, expected, "{algorithm:?}");
            };
            if let Some(kernel) = x86_64::Avx2::<false>::new(Backend::detect()) {
                check(&|product| product.run(kernel));
            }
            if let Some(pclmul) = x86_64::Pclmul::new(Backend::detect()) {
                check(&|product| product.run(Wordwise(pclmul)));
            }
        }
    }
}
