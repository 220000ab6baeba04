//! What products allocate, what they give back, and what they do when memory is refused.
//!
//! Small buffers come from the allocator, which is metered here. Large ones are mapped directly, so
//! they are watched through the process's size, each such test in a process of its own.

#![allow(unsafe_code)]

#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod exhaustion;

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use bigmul::{Algorithm, Backend, Error, Multiplier, Threads};
use modring::Scratch;
use testkit::{JUNK, Random, largest_digits};

thread_local! {
    static ALLOCATIONS: Cell<usize> = const { Cell::new(0) };
    /// The bytes that this thread may still take, if it is rationed.
    static RATION: Cell<Option<usize>> = const { Cell::new(None) };
}

struct Metered;

impl Metered {
    /// Smaller blocks are bookkeeping, and are never refused.
    const LEAST_RATIONED: usize = 2048;

    fn ration(layout: Layout) -> Option<usize> {
        RATION.get().filter(|_| layout.size() >= Self::LEAST_RATIONED)
    }
}

// SAFETY: every block comes from the system's allocator and goes back to it, with the same layout.
unsafe impl GlobalAlloc for Metered {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        match Self::ration(layout) {
            Some(left) if left < layout.size() => return std::ptr::null_mut(),
            Some(left) => RATION.set(Some(left - layout.size())),
            None => {}
        }
        // SAFETY: the caller's promises are passed on.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        if let Some(left) = Self::ration(layout) {
            RATION.set(Some(left + layout.size()));
        }
        // SAFETY: the caller's promises are passed on.
        unsafe { System.dealloc(block, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Metered = Metered;

fn allocations(work: impl FnOnce()) -> usize {
    let before = ALLOCATIONS.get();
    work();
    ALLOCATIONS.get() - before
}

fn rationed<T>(bytes: usize, work: impl FnOnce() -> T) -> T {
    Scratch::clear_cache();
    RATION.set(Some(bytes));
    let result = work();
    RATION.set(None);
    result
}

/// Random limbs, and ones that make the FFT decline, whichever width of digit it takes.
fn operands(len: usize, widths: std::ops::RangeInclusive<usize>) -> impl Iterator<Item = Vec<u64>> {
    widths.map(move |bits| largest_digits(len, bits)).chain([Random::new(1).limbs(len)])
}

#[test]
fn inline_numbers_never_allocate_and_short_ones_only_at_first() {
    use bigmul::Integer;
    let work = |a: &Integer, b: &Integer| {
        let sum = a * b + a - b / 7u8;
        std::hint::black_box((&sum % b, &sum / a, &sum >> 3u8, (sum << 1u8).gcd(a)));
    };
    let (a, b) = (Integer::from(-1i64 << 50) + 5, Integer::from(u64::MAX));
    assert_eq!(allocations(|| work(&a, &b)), 0);
    let (a, b) = (a.pow(9), b.pow(12));
    assert!(allocations(|| (0..3).for_each(|_| work(&a, &b))) > 0);
    assert_eq!(allocations(|| work(&a, &b)), 0);
}

#[test]
fn small_products_do_not_allocate() {
    let (a, mut out) = (Random::new(2).limbs(128), [0; 256]);
    for multiplier in Backend::with_twins().into_iter().map(|b| Multiplier::new().backend(b)) {
        for (m, n) in (0..=32).flat_map(|m| [(m, m), (4 * m, m), (1, m)]) {
            let count = allocations(|| {
                multiplier.mul(&mut out[..m + n], &a[..m], &a[128 - n..]);
                multiplier.sqr(&mut out[..2 * n], &a[..n]);
            });
            assert_eq!(count, 0, "{m} × {n} limbs");
        }
    }
}

#[test]
fn numbers_of_two_limbs_do_not_allocate() {
    use bigmul::{Integer, Natural};
    let (a, b) = (Natural::from(u128::MAX / 3), Natural::from(u64::MAX - 58));
    let count = allocations(|| {
        let n = (((&a + &b) * 2u8 / &b % 1000u32) << 100u8) | (&a >> 3u8);
        let z = ((Integer::from(n.gcd(&a)) - u64::MAX) * -7) & Integer::from(-2);
        assert!(z > Integer::ZERO);
    });
    assert_eq!(count, 0);
}

#[test]
fn warm_products_do_not_allocate() {
    let mut random = Random::new(3);
    for len in [60, 100, 700, 3000] {
        let (a, b, mut out) = (random.limbs(len), random.limbs(len), vec![0; 2 * len]);
        bigmul::mul(&mut out, &a, &b);
        assert_eq!(allocations(|| bigmul::mul(&mut out, &a, &b)), 0, "{len} limbs");
    }
    for modulus in testkit::boundary_moduli() {
        for len in [1, 16, 100, 256, 761, 4096] {
            let ring = polymul::Negacyclic::new(len, modulus).unwrap();
            let [a, b, mut out] = [len; 3].map(|len| random.residues(len, modulus));
            ring.mul(&mut out, &a, &b);
            assert_eq!(allocations(|| ring.mul(&mut out, &a, &b)), 0, "{len} modulo {modulus}");
        }
    }
}

/// With the operands and the product, that is under five times the product.
#[test]
fn the_ntt_takes_a_hundred_million_digits_in_under_three_products() {
    let (len, limit) = (5_200_000, 27 * 2 * 520_000 * 8);
    let plan = Multiplier::new().memory_limit(limit).plan(len, len).unwrap();
    assert!(plan.algorithm() == Algorithm::Ntt || !Backend::detect().has_vectors(), "{plan:?}");
}

#[cfg(target_os = "linux")]
#[test]
fn kept_memory_outlives_a_product_but_not_its_keeper() {
    process::alone("kept_memory_outlives_a_product_but_not_its_keeper", || {
        let (kept, before) = (bigmul::KeptMemory::new(), process::resident());
        Scratch::new(20 << 20).unwrap().fill(1);
        assert!(process::resident() > before + (150 << 20));
        drop(kept);
        assert!(process::resident() < before + (72 << 20));
    });
}

#[test]
fn a_plans_memory_is_enough_and_much_less_is_refused() {
    const MOST_ON_STACK: usize = 1 << 14;
    let plain = Multiplier::new().threads(Threads::One);
    let forced = Algorithm::ALL[1..].iter().map(|&algorithm| plain.clone().algorithm(algorithm));
    for multiplier in forced.chain([plain.clone(), plain.clone().memory_limit(120_000)]) {
        for (m, n) in [(700, 700), (1100, 1050), (1500, 1500), (2500, 1700), (3300, 300)] {
            let (mut expected, mut out) = (vec![0; m + n], vec![0; m + n]);
            let plan = multiplier.plan(m, n).unwrap();
            for a in operands(m, 15..=20) {
                multiplier.mul(&mut expected, &a, &a[..n]);
                let mut within = |bytes| {
                    out.fill(JUNK);
                    rationed(bytes, || multiplier.try_mul(&mut out, &a, &a[..n]))
                        .map(|()| out == expected)
                };
                // Each buffer is padded to start on a cache line.
                assert_eq!(within(plan.memory() + 512), Ok(true), "{plan:?}");
                for bytes in [0, plan.memory() / 4] {
                    if plan.memory() <= MOST_ON_STACK {
                        assert_eq!(within(bytes), Ok(true), "{plan:?}");
                    } else {
                        assert!(within(bytes).is_err_and(|e| is_refusal(&e)), "{bytes}: {plan:?}");
                    }
                }
            }
        }
    }
}

/// Which lengths wrap round depends on the back end, so this takes many on each.
#[test]
fn a_plans_memory_is_enough_at_every_length() {
    let a = Random::new(4).limbs(4000);
    for backend in Backend::available() {
        let multiplier = Multiplier::new().backend(backend).threads(Threads::One);
        for len in (300..a.len()).step_by(61) {
            let (plan, mut out) = (multiplier.plan(len, len).unwrap(), vec![0; 2 * len]);
            let mut mul = || multiplier.try_mul(&mut out, &a[..len], &a[1..=len]);
            // The first product builds the tables, which a plan does not count.
            mul().unwrap();
            assert_eq!(rationed(plan.memory() + 512, mul), Ok(()), "{plan:?}");
        }
    }
}

fn is_refusal(error: &Error) -> bool {
    matches!(error, Error::Ring(modring::Error::OutOfMemory { .. }))
}

#[cfg(target_os = "linux")]
mod process {
    use std::process::Command;

    use super::*;

    const MIB: usize = 1 << 20;

    /// Runs `work` in a process where only the test of this name runs.
    pub fn alone(name: &str, work: impl FnOnce()) {
        if std::env::var_os("ALONE").is_some() {
            return work();
        }
        let mut test = Command::new(std::env::current_exe().unwrap());
        // By default glibc reserves address space ahead, and a limit set later does not reach that.
        test.envs([("MALLOC_ARENA_MAX", "1"), ("MALLOC_TOP_PAD_", "0")]);
        let output = test.args(["--exact", name]).env("ALONE", "").output().unwrap();
        let [stdout, stderr] = [&output.stdout, &output.stderr].map(|s| String::from_utf8_lossy(s));
        assert!(stdout.contains("ok. 1 passed"), "{}\n{stdout}{stderr}", output.status);
    }

    fn status_bytes(key: &str) -> usize {
        let status = std::fs::read_to_string("/proc/self/status").unwrap();
        let line = status.lines().find_map(|line| line.strip_prefix(key)).unwrap();
        1024 * line.trim_matches(|c: char| !c.is_ascii_digit()).parse::<usize>().unwrap()
    }

    pub fn resident() -> usize {
        status_bytes("RssAnon")
    }

    /// Runs `work` with room for only `bytes` more of address space.
    pub fn confined<T>(bytes: usize, work: impl FnOnce() -> T) -> T {
        Scratch::clear_cache();
        let mut old = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
        // SAFETY: the pointer is to a live `rlimit`.
        assert_eq!(unsafe { libc::getrlimit(libc::RLIMIT_AS, &mut old) }, 0);
        // SAFETY: the same.
        let set = |limit| assert_eq!(unsafe { libc::setrlimit(libc::RLIMIT_AS, &limit) }, 0);
        set(libc::rlimit { rlim_cur: (status_bytes("VmSize") + bytes) as _, ..old });
        let result = work();
        set(old);
        result
    }

    #[test]
    fn memory_returns_after_a_huge_product() {
        alone("process::memory_returns_after_a_huge_product", || {
            let len = 5 << 19;
            let (a, mut out) = (Random::new(4).limbs(len), vec![JUNK; 2 * len]);
            assert!(Multiplier::new().plan(len, len).unwrap().memory() > 100 * MIB);
            let before = resident();
            bigmul::mul(&mut out, &a, &a);
            assert!(resident() < before + 72 * MIB, "more than the cache's share is kept");
            bigmul::mul(&mut out[..400_000], &a[..200_000], &a[..200_000]);
            assert!(resident() > before + 8 * MIB, "nothing is cached, so nothing is tested");
            bigmul::clear_caches();
            assert!(resident() < before + 8 * MIB, "clearing keeps {}", resident() - before);
        });
    }

    #[test]
    fn caches_stay_bounded_over_thousands_of_moduli_and_lengths() {
        alone("process::caches_stay_bounded_over_thousands_of_moduli_and_lengths", || {
            let (a, mut out) = (Random::new(5).limbs(4000), vec![JUNK; 8000]);
            let before = resident();
            for (i, prime) in modring::transform_primes(20, 1u64 << 50).take(2000).enumerate() {
                // Each ring's tables take over 100 KB.
                drop(polymul::Negacyclic::new(1 << 15, prime.get()).unwrap());
                polymul::mul_mod(&a[..200 + i / 4], &a[..200], prime.get() + i as u64 % 2).unwrap();
                bigmul::mul(&mut out[..2 * i + 100], &a[..2 * i], &a[..100]);
            }
            assert!(resident() < before + 64 * MIB, "{} bytes are kept", resident() - before);
        });
    }

    #[test]
    fn a_large_plans_memory_is_enough_and_less_is_an_error() {
        alone("process::a_large_plans_memory_is_enough_and_less_is_an_error", || {
            use Algorithm::{Fft, Ntt, SchonhageStrassen};
            for (algorithm, len) in [(Fft, 290_000), (Ntt, 500_000), (SchonhageStrassen, 400_000)] {
                let multiplier = Multiplier::new().algorithm(algorithm);
                let plan = multiplier.plan(len, len).unwrap();
                let (mut expected, mut out) = (vec![0; 2 * len], vec![0; 2 * len]);
                for a in operands(len, 12..=14).skip(if algorithm == Fft { 0 } else { 3 }) {
                    multiplier.mul(&mut expected, &a, &a);
                    let refused = confined(4 * MIB, || multiplier.try_mul(&mut out, &a, &a));
                    assert!(refused.is_err_and(|error| is_refusal(&error)), "{plan}");
                    // A mapping is rounded to huge pages, which adds up to 4 MiB that stay untouched.
                    let room = plan.memory() + (2 + plan.threads()) * 4 * MIB;
                    let granted = confined(room, || multiplier.try_mul(&mut out, &a, &a));
                    assert!(granted.is_ok() && out == expected, "{granted:?} for {plan:?}");
                }
            }
        });
    }
}
