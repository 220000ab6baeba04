//! The `unsafe` kernels, on slices that touch forbidden pages: one stray access kills the test.
//!
//! Sanitizers do not see inside `asm!`, and valgrind hides the instructions that select it.

#![cfg(target_os = "linux")]
#![allow(unsafe_code)]

use modring::{Backend, limbs};
use num_bigint::BigUint;
use testkit::{JUNK, Random, big};

/// A multiple of every page size.
const PAGE: usize = 1 << 16;

/// A page between two forbidden ones, which is never unmapped.
fn guarded_page() -> &'static mut [u64] {
    let (flags, access) =
        (libc::MAP_PRIVATE | libc::MAP_ANONYMOUS, libc::PROT_READ | libc::PROT_WRITE);
    // SAFETY: the slice is the middle of a fresh, zeroed mapping, to which nothing else refers.
    unsafe {
        let pages = libc::mmap(std::ptr::null_mut(), 3 * PAGE, libc::PROT_NONE, flags, -1, 0);
        assert!(pages != libc::MAP_FAILED);
        assert_eq!(libc::mprotect(pages.byte_add(PAGE), PAGE, access), 0);
        std::slice::from_raw_parts_mut(pages.byte_add(PAGE).cast(), PAGE / 8)
    }
}

/// Calls `check` on random slices of each three lengths, which start their pages and then end them.
fn flush_against_guards(
    shapes: impl Iterator<Item = [usize; 3]>,
    check: impl Fn(&mut [u64], &[u64], &[u64]),
) {
    let (mut pages, mut random) = ([(); 3].map(|()| guarded_page()), Random::new(1));
    for (lens, at_end) in shapes.flat_map(|lens| [(lens, false), (lens, true)]) {
        let mut lens = lens.into_iter();
        let [out, a, b] = pages.each_mut().map(|page| {
            let len = lens.next().unwrap();
            let slice = &mut page[if at_end { PAGE / 8 - len } else { 0 }..][..len];
            slice.copy_from_slice(&random.limbs(len));
            slice
        });
        check(out, a, b);
    }
}

fn pairs() -> impl Iterator<Item = (usize, usize)> {
    (0..=70).flat_map(|m| (0..=70).map(move |n| (m, n)))
}

#[test]
fn schoolbook_products() {
    for backend in Backend::with_twins() {
        flush_against_guards(pairs().map(|(m, n)| [m + n, m, n]), |out, a, b| {
            limbs::mul(backend, out, a, b);
            assert_eq!(big(out), big(a) * big(b));
        });
        flush_against_guards((0..200).map(|n| [2 * n, n, 0]), |out, a, _| {
            limbs::sqr(backend, out, a);
            assert_eq!(big(out), big(a) * big(a));
        });
    }
}

#[test]
fn carry_chains() {
    flush_against_guards(pairs().map(|(m, n)| [m.max(n), m.max(n), m.min(n)]), |x, a, b| {
        let carry = limbs::add(x, a, b);
        assert!(limbs::sub_assign(x, b) == carry && x == a);
        let borrow = limbs::sub(x, a, b);
        assert!(limbs::add_assign(x, b) == borrow && x == a);
        let carry = limbs::add_mul_limb(x, a, JUNK);
        assert!(limbs::sub_mul_limb(x, a, JUNK) == carry && x == a);
        let carry = limbs::mul_limb(x, JUNK, 0);
        assert!(limbs::sub_mul_limb(x, a, JUNK) == carry && limbs::trim(x).is_empty());
        x.copy_from_slice(a);
        assert!(!limbs::sub_from(x, a) && limbs::trim(x).is_empty());
    });
}

#[test]
fn absolute_differences() {
    flush_against_guards(pairs().map(|(m, n)| [m.max(n), m.max(n), m.min(n)]), |out, a, b| {
        assert_eq!(limbs::abs_diff(out, a, b), big(a) < big(b));
        assert_eq!(big(out), big(a).max(big(b)) - big(a).min(big(b)));
    });
}

#[test]
fn reversed_dot_products() {
    flush_against_guards((0..=70).map(|n| [0, n, n]), |_, a, b| {
        let products = a.iter().zip(b.iter().rev()).map(|(&x, &y)| BigUint::from(x) * y);
        assert_eq!(big(&limbs::dot_reversed(a, b)), products.sum());
    });
}

#[test]
fn carry_less_products() {
    for &algorithm in polymul::gf2::Algorithm::ALL {
        let multiplier = polymul::gf2::Multiplier::new().algorithm(algorithm);
        flush_against_guards(pairs().step_by(3).map(|(m, n)| [m + n, m, n]), |out, a, b| {
            multiplier.mul(out, a, b);
            assert_eq!(out, polymul::mul_gf2(a, b));
        });
    }
}
