//! The library inside a host that changes the rounding mode, forks, holds locks or has no threads.
//!
//! Tests that need cold tables, or a pool that has not started, run in a process of their own.

#![cfg(all(target_os = "linux", any(target_arch = "x86_64", target_arch = "aarch64")))]
#![allow(unsafe_code)]

use std::ffi::c_int;
use std::process::Command;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use bigmul::{BigInt, BigUint, Multiplier};
use testkit::{JUNK, Random, big, padded, poly_product};

unsafe extern "C" {
    safe fn fegetround() -> c_int;
    fn fesetround(mode: c_int) -> c_int;
}

/// Upward, downward and towards zero.
const MODES: [c_int; 3] =
    if cfg!(target_arch = "x86_64") { [0x800, 0x400, 0xc00] } else { [1 << 22, 2 << 22, 3 << 22] };

/// Ends this process if it still runs in five minutes, so that a hang fails a test.
fn watchdog() {
    // SAFETY: it only sets a timer.
    unsafe { libc::alarm(300) };
}

/// Runs `test` in a fresh process, with a global pool of this many threads.
fn alone(threads: usize, test: impl FnOnce()) {
    if std::env::var_os("ALONE").is_some() {
        watchdog();
        return test();
    }
    let mut child = Command::new(std::env::current_exe().unwrap());
    child.args(["--exact", std::thread::current().name().unwrap(), "--nocapture"]);
    let output = child.env("ALONE", "1").env("RAYON_NUM_THREADS", threads.to_string()).output();
    let output = output.unwrap();
    let (said, complaint) = (&output.stdout, String::from_utf8_lossy(&output.stderr));
    assert!(output.status.success() && complaint.is_empty(), "{}: {complaint}", output.status);
    assert!(String::from_utf8_lossy(said).contains("1 passed"));
}

/// A product whose oracle is computed once.
fn integer_product(m: usize, n: usize) -> impl Fn() -> bool {
    let (a, b) = (Random::new(1).limbs(m), vec![u64::MAX; n]);
    let expected = padded(&((big(&a) << (64 * n)) - big(&a)), m + n);
    move || {
        let mut out = vec![JUNK; m + n];
        Multiplier::new().try_mul(&mut out, &a, &b).is_ok() && out == expected
    }
}

/// Every entry point that reaches floating point, against oracles in integers.
fn check_everything() {
    for (m, n) in [(67, 67), (300, 300), (6000, 6000), (20_000, 300), (130_000, 130_000)] {
        assert!(integer_product(m, n)(), "{m} × {n} limbs");
    }
    let mut random = Random::new(2);
    for modulus in [3, 12_289, 1_000_003, 998_244_353, 1_000_000_007, (1 << 50) - 27, u64::MAX] {
        let multiplier = polymul::Multiplier::new(modulus).unwrap();
        for len in [12, 40, 1024] {
            let [a, b, mut out] = [(); 3].map(|()| random.residues(len, modulus));
            let expected = poly_product(&a, &b, modulus);
            assert!(multiplier.mul(&a, &b).unwrap() == expected, "{len} modulo {modulus}");
            assert!(multiplier.prepare(&a, len).unwrap().mul(&b).unwrap() == expected);

            let ring = polymul::Cyclic::new(2 * len, modulus).unwrap();
            let [x, y] = [&a, &b].map(|f| ring.transform(&[&f[..], &vec![0; len]].concat()));
            let (mut sum, mut whole) = (ring.accumulator(), vec![0; 2 * len]);
            sum.add_product(&x, &y);
            sum.finish(&mut whole);
            assert!(whole[..2 * len - 1] == expected, "a sum of {len} modulo {modulus}");

            let horner = |x| {
                let step = |sum, &c| (sum * u128::from(x) + u128::from(c)) % u128::from(modulus);
                a.iter().rfold(0, step) as u64
            };
            out.iter_mut().zip(&b).for_each(|(value, &x)| *value = horner(x));
            assert!(polymul::evaluate_many(&a, &b, modulus).unwrap() == out, "{len}, {modulus}");
        }
    }

    let plan = ntt::Plan::new(256, (15u64 << 44) + 1).unwrap();
    let mut values = [0; 256];
    values[1] = 1;
    plan.forward(&mut values, ntt::Order::Natural);
    let power = |x: &u64| (u128::from(*x) * u128::from(plan.root()) % ((15 << 44) + 1)) as u64;
    assert!(values.into_iter().eq(std::iter::successors(Some(1), |x| Some(power(x))).take(256)));

    let f = vec![BigInt::from(-1) << 200u32; 300];
    assert!(bigmul::mul_poly(&f, &f)[299] == BigInt::from(300) << 400u32);
    assert!(polymul::mul_exact(&[i64::MAX / 99; 300], &[-99; 300]).unwrap()[0] < 0);
    let nines = "9".repeat(30_000);
    let number = bigmul::from_decimal(&nines).unwrap();
    assert!(
        &number + 1u8 == BigUint::from(10u8).pow(30_000) && bigmul::to_decimal(&number) == nines
    );
}

#[test]
fn results_are_right_in_every_rounding_mode_and_the_mode_stays() {
    alone(3, || {
        // The workers start in the first mode, and the tables are built in it.
        for mode in MODES.into_iter().chain([0]) {
            // SAFETY: the test itself does no arithmetic in floating point.
            assert_eq!(unsafe { fesetround(mode) }, 0);
            rayon::broadcast(|_| ());
            check_everything();
            let third = std::hint::black_box(-1.0f64) / 3.0 + std::hint::black_box(1.0) / 3.0;
            assert!(fegetround() == mode && (third == 0.0) == (mode == 0 || mode == MODES[2]));
            assert_eq!(rayon::broadcast(|_| fegetround()), [MODES[0]; 3]);
        }
    });
}

#[cfg(all(target_arch = "x86_64", target_env = "gnu"))]
#[test]
fn no_result_needs_an_exception_that_a_host_may_trap() {
    unsafe extern "C" {
        fn feenableexcept(exceptions: c_int) -> c_int;
    }
    const INVALID_ZERO_OVERFLOW: c_int = 1 | 4 | 8;
    alone(3, || {
        // SAFETY: at worst a signal ends the test.
        assert_eq!(unsafe { feenableexcept(INVALID_ZERO_OVERFLOW) }, 0);
        check_everything();
    });
}

/// Whether `work` holds in a forked child.
fn holds_in_a_child(work: impl Fn() -> bool) -> bool {
    // SAFETY: the child only runs `work` and exits; glibc's allocator works after a fork.
    unsafe {
        let (child, mut status) = (libc::fork(), -1);
        if child == 0 {
            watchdog();
            libc::_exit((!work()).into());
        }
        libc::waitpid(child, &mut status, 0) == child && status == 0
    }
}

#[test]
fn a_forked_child_multiplies_whatever_the_parent_was_doing() {
    alone(3, || {
        let (product, stop) = (integer_product(6000, 6000), AtomicBool::new(false));
        std::thread::scope(|scope| {
            scope.spawn(|| {
                while !stop.load(Relaxed) {
                    assert!(product());
                    (0..1000).for_each(|_| bigmul::clear_caches());
                }
            });
            let right = (0..40).all(|_| product() && holds_in_a_child(&product));
            let nested = holds_in_a_child(|| product() && holds_in_a_child(&product));
            stop.store(true, Relaxed);
            assert!(right && nested);
        });
    });
}

#[test]
fn a_child_multiplies_when_only_the_host_had_used_the_pool() {
    alone(3, || {
        rayon::broadcast(|_| ());
        assert!(holds_in_a_child(integer_product(6000, 6000)));
    });
}

#[test]
fn products_need_no_room_for_threads() {
    alone(64, || {
        let product = integer_product(6000, 6000);
        let pages = std::fs::read_to_string("/proc/self/statm").unwrap();
        let pages: u64 = pages.split(' ').next().unwrap().parse().unwrap();
        // SAFETY: both calls take plain values.
        unsafe {
            let bytes = pages * libc::sysconf(libc::_SC_PAGESIZE) as u64 + (40 << 20);
            let limit = libc::rlimit { rlim_cur: bytes, rlim_max: bytes };
            assert_eq!(libc::setrlimit(libc::RLIMIT_AS, &limit), 0);
        }
        assert!(product());
        assert_eq!(bigmul::Threads::Pool.count(), 1);
    });
}

#[test]
fn products_survive_a_global_pool_that_failed_to_start() {
    alone(3, || {
        let refused =
            rayon::ThreadPoolBuilder::new().spawn_handler(|_| Err(std::io::Error::other("")));
        assert!(refused.build_global().is_err());
        std::panic::set_hook(Box::new(|_| {}));
        assert!(integer_product(6000, 6000)());
    });
}

#[test]
fn a_worker_may_hold_a_lock_that_the_others_wait_for() {
    alone(8, || {
        let cell = OnceLock::new();
        rayon::in_place_scope(|scope| {
            for _ in 0..20 {
                scope.spawn(|_| {
                    cell.get_or_init(|| bigmul::pow(&10u8.into(), 3_000_000).unwrap());
                });
                std::thread::sleep(std::time::Duration::from_millis(1));
            }
        });
        let power = cell.get().unwrap();
        assert_eq!((power.bits(), power % 999u32), (9_965_785, 1u8.into()));
    });
}

#[test]
fn planning_leaves_the_global_pool_to_the_host() {
    alone(5, || {
        let (multiplier, len) = (Multiplier::new().memory_limit(1 << 30), 1 << 20);
        let plan = multiplier.plan(len, len).unwrap();
        assert!(plan.threads() == 5 && plan.to_string().contains("5 threads"));
        multiplier.plan(len, 1000).unwrap();
        multiplier.plan_sqr(len).unwrap();
        let f = vec![BigInt::from(1) << 100u32; 20_000];
        multiplier.plan_poly(&f, &f).unwrap();
        assert_eq!(polymul::Multiplier::new(97u32).unwrap().plan(len, len).unwrap().threads(), 5);
        assert_eq!(polymul::gf2::Multiplier::new().plan(len, len).threads(), 5);
        polymul::Negacyclic::new(len, 97u32).unwrap();

        rayon::ThreadPoolBuilder::new().num_threads(3).build_global().unwrap();
        assert!(integer_product(6000, 6000)());
        assert_eq!(multiplier.plan(len, len).unwrap().threads(), 3);
    });
}

/// It compiles only while what is prepared is unwind safe.
#[test]
fn a_host_may_catch_a_panic_and_go_on() {
    let multiplier = Multiplier::new();
    let prepared = multiplier.prepare(&[3; 500], 500).unwrap();
    let divisor = multiplier.divisor(&7u32.into()).unwrap();
    assert!(std::panic::catch_unwind(|| prepared.mul(&mut [], &[2])).is_err());
    let kept = std::panic::catch_unwind(move || (prepared, divisor)).unwrap();
    let mut product = [0; 501];
    kept.0.mul(&mut product, &[2]);
    assert_eq!(product[..500], [6; 500]);
}
