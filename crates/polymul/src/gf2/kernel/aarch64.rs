//! The kernel on NEON and `pmull`. The twin is in `portable`.

#![allow(unsafe_code)]

use std::arch::aarch64::*;

use bytemuck::cast;
use modring::Backend;

use super::{Kernel, Quad};

type Pairs = [uint64x2_t; 2];

#[inline]
#[target_feature(enable = "neon,aes")]
fn pmull(a: u64, b: u64) -> uint64x2_t {
    vreinterpretq_u64_p128(vmull_p64(a, b))
}

/// Proof that the CPU has NEON and `pmull`.
#[derive(Clone, Copy)]
pub(super) struct Neon(());

impl Neon {
    #[inline]
    pub(super) fn new(backend: Backend) -> Option<Self> {
        (backend.has_vectors() && backend.has_carryless()).then_some(Self(()))
    }

    #[inline(always)]
    fn mul_pair<const SELECT: i32>(self, a: uint64x2_t, b: uint64x2_t) -> uint64x2_t {
        let (a, b): ([u64; 2], [u64; 2]) = (cast(a), cast(b));
        // SAFETY: `self` proves the features.
        unsafe { pmull(a[SELECT as usize & 1], b[SELECT as usize >> 4]) }
    }

    /// [`super::reduce`] in both lanes.
    #[inline(always)]
    fn reduce_pair(self, low: uint64x2_t, high: uint64x2_t) -> uint64x2_t {
        // SAFETY: `self` proves NEON.
        unsafe {
            let once = veorq_u64(high, vaddq_u64(high, high));
            let spill = vshrq_n_u64::<61>(once);
            let folded = veorq_u64(veorq_u64(once, spill), vaddq_u64(spill, spill));
            veorq_u64(veorq_u64(low, folded), vshlq_n_u64::<3>(folded))
        }
    }
}

impl Kernel for Neon {
    type Vector = Pairs;
    type Doubles = super::InTurn;

    #[inline(always)]
    fn run<R>(self, work: impl FnOnce() -> R) -> R {
        #[target_feature(enable = "neon,aes")]
        fn enabled<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        // SAFETY: `self` proves the features.
        unsafe { enabled(work) }
    }

    #[inline(always)]
    fn load(self, quad: &Quad) -> Pairs {
        cast(*quad)
    }

    #[inline(always)]
    fn store(self, vector: Pairs) -> Quad {
        cast(vector)
    }

    #[inline(always)]
    fn splat(self, word: u64) -> Pairs {
        cast([word; 4])
    }

    #[inline(always)]
    fn splat_pairs(self, quad: &Quad) -> [Pairs; 2] {
        let [low, high] = self.load(quad);
        [[low; 2], [high; 2]]
    }

    #[inline(always)]
    fn add(self, a: Pairs, b: Pairs) -> Pairs {
        // SAFETY: `self` proves NEON.
        unsafe { [veorq_u64(a[0], b[0]), veorq_u64(a[1], b[1])] }
    }

    #[inline(always)]
    fn interleave(self, a: Pairs, b: Pairs) -> [Pairs; 2] {
        // SAFETY: `self` proves NEON.
        unsafe {
            let lows = [vzip1q_u64(a[0], b[0]), vzip1q_u64(a[1], b[1])];
            [lows, [vzip2q_u64(a[0], b[0]), vzip2q_u64(a[1], b[1])]]
        }
    }

    #[inline(always)]
    fn shift<const WORDS: usize>(self, [a, b]: Pairs, [c, d]: Pairs) -> Pairs {
        // SAFETY: `self` proves NEON.
        unsafe {
            match WORDS {
                1 => [vextq_u64::<1>(b, c), vextq_u64::<1>(c, d)],
                2 => [b, c],
                _ => [vextq_u64::<1>(a, b), vextq_u64::<1>(b, c)],
            }
        }
    }

    #[inline(always)]
    fn mul<const SELECT: i32>(self, a: Pairs, b: Pairs) -> Pairs {
        [self.mul_pair::<SELECT>(a[0], b[0]), self.mul_pair::<SELECT>(a[1], b[1])]
    }

    #[inline(always)]
    fn mul_words(self, a: u64, b: u64) -> [u64; 2] {
        // SAFETY: `self` proves the features.
        cast(unsafe { pmull(a, b) })
    }

    #[inline(always)]
    fn reduce(self, low: Pairs, high: Pairs) -> Pairs {
        [self.reduce_pair(low[0], high[0]), self.reduce_pair(low[1], high[1])]
    }
}
