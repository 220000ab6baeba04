//! Results that are appended to a vector, so that their memory need not be cleared first.
//!
//! Each function panics unless the vector has room for what it appends. None makes it grow, so none lends
//! out its address, and the compiler may keep it in registers.

#![allow(unsafe_code)]

use std::mem::MaybeUninit;

use super::portable::mul_add;
use super::shift::LEAST_IN_VECTORS;
use super::{add_limb, sub_limb};
use crate::Backend;

/// Appends one limb.
#[inline(always)]
pub fn limb(out: &mut Vec<u64>, limb: u64) {
    out.spare_capacity_mut()[0].write(limb);
    // SAFETY: that limb has been written.
    unsafe { out.set_len(out.len() + 1) };
}

/// Appends `len` zeros.
#[inline(always)]
pub fn zeros(out: &mut Vec<u64>, len: usize) {
    out.spare_capacity_mut()[..len].fill(MaybeUninit::new(0));
    // SAFETY: so many limbs have been written.
    unsafe { out.set_len(out.len() + len) };
}

/// Appends a copy of `a`.
#[inline(always)]
pub fn copy(out: &mut Vec<u64>, a: &[u64]) {
    out.spare_capacity_mut()[..a.len()].write_copy_of_slice(a);
    // SAFETY: so many limbs have been written.
    unsafe { out.set_len(out.len() + a.len()) };
}

/// Appends `a` + `b`, or `a` − `b` if `SUBTRACT`, in as many limbs as `a` has. `b` is no longer. Returns
/// the carry or the borrow.
#[inline(always)]
#[must_use]
pub fn sum<const SUBTRACT: bool>(out: &mut Vec<u64>, a: &[u64], b: &[u64]) -> bool {
    let (low, high) = a.split_at(b.len());
    assert!(out.capacity() - out.len() >= a.len(), "the vector must have room");
    let carry = cfg_select! {
        all(target_arch = "x86_64", target_pointer_width = "64") => {
            // SAFETY: there is room for `b.len()` limbs, all of which the kernel writes, and `low` is as long.
            unsafe {
                let to = out.as_mut_ptr().add(out.len());
                let carry = super::x86_64::raw_chain::<SUBTRACT>(to, low.as_ptr(), b.as_ptr(), b.len());
                out.set_len(out.len() + b.len());
                carry
            }
        }
        _ => {{
            let start = out.len();
            copy(out, low);
            super::portable::chain::<SUBTRACT>(&mut out[start..], super::portable::Operands::OutAnd(b))
        }}
    };
    if high.is_empty() {
        return carry;
    }
    let start = out.len();
    copy(out, high);
    if SUBTRACT {
        sub_limb(&mut out[start..], carry.into())
    } else {
        add_limb(&mut out[start..], carry.into())
    }
}

/// Appends `a`·`factor`, in as many limbs as `a` has. Returns the limb that leaves the top.
#[inline(always)]
#[must_use]
pub fn multiple(out: &mut Vec<u64>, a: &[u64], factor: u64) -> u64 {
    assert!(out.capacity() - out.len() >= a.len(), "the vector must have room");
    #[cfg(all(target_arch = "x86_64", target_pointer_width = "64"))]
    if let Some(adx) = super::x86_64::Adx::new(Backend::detect()) {
        // SAFETY: there is room for `a.len()` limbs, all of which the kernel writes.
        unsafe {
            let carry =
                adx.mul_limb(out.as_mut_ptr().add(out.len()), a.as_ptr(), a.len(), factor, 0);
            out.set_len(out.len() + a.len());
            return carry;
        }
    }
    a.iter().fold(0, |carry, &next| {
        let (low, high) = mul_add(next, factor, 0, carry);
        limb(out, low);
        high
    })
}

/// Appends all but the top limb of `a`/2^`bits`, for `bits` from 1 to 63. `a` is not empty.
#[inline(always)]
pub fn shifted(out: &mut Vec<u64>, a: &[u64], bits: u32) {
    #[inline(always)]
    fn write(room: &mut [MaybeUninit<u64>], a: &[u64], bits: u32) {
        for ((to, low), high) in room.iter_mut().zip(a).zip(&a[1..]) {
            to.write(low >> bits | high << (64 - bits));
        }
    }
    let len = a.len() - 1;
    let room = &mut out.spare_capacity_mut()[..len];
    match len {
        ..LEAST_IN_VECTORS => write(room, a, bits),
        _ => crate::kernel!(Backend::detect(), write(room, a, bits)),
    }
    // SAFETY: the loop has written `len` limbs.
    unsafe { out.set_len(out.len() + len) };
}
