//! The functions that stand in for GMP's. The dynamic linker binds GMP's calls to itself here too, so
//! whatever is not taken whole still runs on these.
//!
//! Sizes are signed in C, and never negative.

use std::ffi::c_int;
use std::{mem, ptr};

use crate::entry::{Contract, Entry};
use crate::routes::Routes;
use crate::span::Span;
use crate::{arithmetic, products};

/// The body of a naked function that jumps to `$next`, with the address that its caller will return to
/// as one more argument. That goes in the first floating-point register, which none of GMP's functions
/// uses, so that the other arguments stay where they are.
macro_rules! jump_with_caller {
    ($next:ident) => {
        cfg_select! {
            target_arch = "x86_64" => std::arch::naked_asm!("movq xmm0, [rsp]", "jmp {}", sym $next),
            _ => std::arch::naked_asm!("fmov d0, x30", "b {}", sym $next),
        }
    };
}

/// Exports each function, with a `size` by which its calls are judged, the sizes `from` which they are
/// taken, and our version. A small call costs two comparisons and two jumps.
macro_rules! exports {
    ($(
        $contract:ident fn $symbol:ident($($argument:ident: $type:ty),*) -> $result:ty {
            size: $size:expr, from: $sizes:expr, ours: |$settings:ident| $ours:expr $(,)?
        }
    )*) => {
        $(#[allow(clippy::too_many_arguments)]
        mod $symbol {
            use super::*;

            static ROUTES: Routes = Routes::new();
            pub static ENTRY: Entry =
                Entry::new(concat!(stringify!($symbol), "\0"), &ROUTES, Contract::$contract, $sizes);

            /// GMP's allocator may throw, and its thread may be cancelled.
            type Function = unsafe extern "C-unwind" fn($($type),*) -> $result;

            // SAFETY: `from_first_caller` takes the same arguments, and the one that is added.
            #[unsafe(naked)]
            #[unsafe(no_mangle)]
            unsafe extern "C-unwind" fn $symbol($($argument: $type),*) -> $result {
                jump_with_caller!(from_first_caller)
            }

            unsafe extern "C-unwind" fn from_first_caller($($argument: $type,)* caller: f64) -> $result {
                // SAFETY: the caller keeps GMP's contract.
                unsafe {
                    match ROUTES.first(caller.to_bits() as usize) {
                        Some(target) if $size < target.least => theirs(target.function)($($argument),*),
                        Some(_) => large($($argument,)* caller),
                        None => from_other_caller($($argument,)* caller),
                    }
                }
            }

            #[inline(never)]
            unsafe extern "C-unwind" fn from_other_caller($($argument: $type,)* caller: f64) -> $result {
                // SAFETY: the caller keeps GMP's contract.
                unsafe {
                    match ROUTES.find(caller.to_bits() as usize) {
                        Some(target) if $size < target.least => theirs(target.function)($($argument),*),
                        _ => large($($argument,)* caller),
                    }
                }
            }

            /// Serves a large call, or the first of a caller. It borrows none of its arguments, so that it
            /// can jump to GMP: a tail call that GMP then makes still shows the true caller.
            #[inline(never)]
            unsafe extern "C-unwind" fn large($($argument: $type,)* caller: f64) -> $result {
                // SAFETY: the caller keeps GMP's contract, and a refusal leaves the operands as they came.
                unsafe {
                    match attempt($($argument,)* caller.to_bits() as usize) {
                        Ok(result) => result,
                        Err(function) => theirs(function)($($argument),*),
                    }
                }
            }

            /// # Safety
            /// The arguments must keep GMP's contract.
            #[inline(never)]
            #[allow(unused_variables, reason = "our versions need no scratch")]
            unsafe fn attempt($($argument: $type,)* caller: usize) -> Result<$result, usize> {
                // SAFETY: by GMP's contract each pointer has the limbs or bytes that are named.
                ENTRY.attempt(caller, $size, |$settings| unsafe { $ours })
            }

            /// # Safety
            /// `address` must be that of GMP's function of this name.
            #[inline(always)]
            unsafe fn theirs(address: usize) -> Function {
                // SAFETY: the caller says so.
                unsafe { mem::transmute::<*const (), Function>(ptr::with_exposed_provenance(address)) }
            }
        })*

        /// Every function that this library stands in for.
        pub static ENTRIES: &[&Entry] = &[$(&$symbol::ENTRY),*];
    };
}

/// The most limbs of an exponent times those of its modulus, which is a second or two of work. A longer
/// power stays in GMP's loop, where the host can interrupt it between two products.
const LONGEST_POWER: usize = 1 << 20;

type In = *const u64;
type Out = *mut u64;

exports! {
    Documented fn __gmpn_mul(r: Out, a: In, an: usize, b: In, bn: usize) -> u64 {
        // A long operand pays for the call, so the other may be shorter.
        size: if an < 256 { bn } else { 4 * bn }, from: [80, 14],
        ours: |with| products::whole(with, Span::new(r, an + bn), Span::new(a, an), Span::new(b, bn)),
    }
    Documented fn __gmpn_mul_n(r: Out, a: In, b: In, n: usize) -> () {
        size: n, from: [80, 14],
        ours: |with| products::whole(with, Span::new(r, 2 * n), Span::new(a, n), Span::new(b, n)).map(drop),
    }
    Documented fn __gmpn_sqr(r: Out, a: In, n: usize) -> () {
        size: n, from: [90, 16],
        ours: |with| products::whole(with, Span::new(r, 2 * n), Span::new(a, n), Span::new(a, n)).map(drop),
    }
    Observed fn __gmpn_mulmod_bnm1(
        r: Out, n: usize, a: In, an: usize, b: In, bn: usize, scratch: Out
    ) -> () {
        size: n, from: [200, 450],
        ours: |with| products::wrapped(with, Span::new(r, n.min(an + bn)), Span::new(a, an), Span::new(b, bn)),
    }
    Observed fn __gmpn_sqrmod_bnm1(r: Out, n: usize, a: In, an: usize, scratch: Out) -> () {
        size: n, from: [200, 450],
        ours: |with| products::wrapped(with, Span::new(r, n.min(2 * an)), Span::new(a, an), Span::new(a, an)),
    }
    Documented fn __gmpn_tdiv_qr(
        q: Out, r: Out, fraction: usize, a: In, an: usize, b: In, bn: usize
    ) -> () {
        size: if fraction == 0 { division_size(an, bn) } else { 0 }, from: [300, 300],
        ours: |with| {
            let results = [Span::new(q, an - bn + 1), Span::new(r, bn)];
            arithmetic::divide(&with.multiplier, results, Span::new(a, an), Span::new(b, bn))
        },
    }
    Documented fn __gmpn_sqrtrem(s: Out, r: Out, a: In, n: usize) -> usize {
        // GMP saves some of the work if the remainder is not wanted, and then is the faster.
        size: if r.is_null() { 0 } else { n }, from: [3000, 3000],
        ours: |with| arithmetic::root(&with.multiplier, [Span::new(s, n.div_ceil(2)), Span::new(r, n)], Span::new(a, n)),
    }
    Documented fn __gmpn_gcd(g: Out, a: Out, an: usize, b: Out, bn: usize) -> usize {
        size: bn, from: [150, 120],
        ours: |with| arithmetic::gcd(&with.multiplier, Span::new(g, bn), Span::new(a, an), Span::new(b, bn)),
    }
    Documented fn __gmpn_gcdext(
        g: Out, s: Out, sn: *mut isize, a: Out, an: usize, b: Out, bn: usize
    ) -> usize {
        size: bn, from: [200, 160],
        ours: |with| {
            let (results, a, b) = ([g, s].map(|x| Span::new(x, bn)), Span::new(a, an), Span::new(b, bn));
            let (gn, signed_len) = arithmetic::extended_gcd(&with.multiplier, results, a, b)?;
            sn.write(signed_len);
            Some(gn)
        },
    }
    Observed fn __gmpn_powm(
        r: Out, a: In, an: usize, e: In, en: usize, modulus: In, n: usize, scratch: Out
    ) -> () {
        size: if en.saturating_mul(n) <= LONGEST_POWER { n } else { 0 }, from: [90, 24],
        ours: |with| {
            let operands = [Span::new(a, an), Span::new(e, en), Span::new(modulus, n)];
            arithmetic::power(&with.multiplier, Span::new(r, n), operands)
        },
    }
    Documented fn __gmpn_get_str(text: *mut u8, base: c_int, a: Out, n: usize) -> usize {
        size: n, from: [450, 200],
        ours: |with| {
            let digits = arithmetic::digits(&with.multiplier, Span::new(a, n), base)?;
            text.copy_from_nonoverlapping(digits.as_ptr(), digits.len());
            Some(digits.len())
        },
    }
}

/// A short quotient is always GMP's, and a long one uses our reciprocal often enough to pay sooner.
#[inline(always)]
fn division_size(dividend: usize, divisor: usize) -> usize {
    match dividend {
        _ if 4 * dividend < 7 * divisor => 0,
        _ if dividend < 8 * divisor => divisor,
        _ => 3 * divisor,
    }
}
