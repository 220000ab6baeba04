//! GMP's entrants.

use std::ffi::CStr;
use std::mem::MaybeUninit;
use std::slice;

use gmp_mpfr_sys::gmp;

use crate::operands::biguint;
use crate::race::{Answer, Entrant};

const GMP: &str = "gmp";

pub fn version() -> String {
    // SAFETY: the version is a constant C string.
    unsafe { CStr::from_ptr(gmp::version) }.to_string_lossy().into_owned()
}

/// An initialised `mpz_t`, which is all that the `mpz` functions ask of an argument.
struct Mpz(gmp::mpz_t);

impl Mpz {
    fn new(limbs: &[u64]) -> Self {
        let mut value = MaybeUninit::uninit();
        // SAFETY: `mpz_init` initialises the value; the import reads `limbs.len()` words.
        unsafe {
            gmp::mpz_init(value.as_mut_ptr());
            gmp::mpz_import(value.as_mut_ptr(), limbs.len(), -1, 8, 0, 0, limbs.as_ptr().cast());
            Self(value.assume_init())
        }
    }

    fn limbs(&self) -> &[u64] {
        // SAFETY: an `mpz_t` owns as many limbs as its size says.
        unsafe { slice::from_raw_parts(self.0.d.as_ptr(), self.0.size.unsigned_abs() as usize) }
    }
}

impl Drop for Mpz {
    fn drop(&mut self) {
        // SAFETY: the value is initialised and is not used again.
        unsafe { gmp::mpz_clear(&mut self.0) }
    }
}

pub fn mul<'a>(a: &'a [u64], b: &'a [u64], answer: fn(&[u64]) -> Answer) -> Entrant<'a> {
    assert!(a.len() >= b.len() && !b.is_empty());
    // SAFETY: the longer operand is first, neither is empty, and `out` is as long as both.
    let call = move |out: &mut [u64]| unsafe {
        gmp::mpn_mul(out.as_mut_ptr(), a.as_ptr(), a.len() as _, b.as_ptr(), b.len() as _);
    };
    Entrant::writing(GMP, a.len() + b.len(), call, answer)
}

pub fn sqr(a: &[u64]) -> Entrant<'_> {
    assert!(!a.is_empty());
    // SAFETY: the operand is not empty, and `out` is twice as long.
    let call =
        move |out: &mut [u64]| unsafe { gmp::mpn_sqr(out.as_mut_ptr(), a.as_ptr(), a.len() as _) };
    Entrant::writing(GMP, 2 * a.len(), call, Answer::natural)
}

pub fn div<'a>(a: &[u64], b: &[u64]) -> Entrant<'a> {
    let (a, b) = (Mpz::new(a), Mpz::new(b));
    Entrant::new(
        GMP,
        [Mpz::new(&[]), Mpz::new(&[])],
        move |[quotient, remainder]| {
            let (a, b) = (&a, &b);
            // SAFETY: four distinct, initialised integers.
            unsafe { gmp::mpz_tdiv_qr(&mut quotient.0, &mut remainder.0, &a.0, &b.0) }
        },
        |both| Ok(Answer::Integers(both.iter().map(|it| biguint(it.limbs()).into()).collect())),
    )
}

pub fn to_decimal<'a>(a: &[u64]) -> Entrant<'a> {
    let (text, a) = (vec![0u8; 20 * a.len() + 3], Mpz::new(a));
    Entrant::new(
        GMP,
        (text, a),
        // SAFETY: a limb has at most 20 digits, and there is room for a sign and the terminator.
        |(text, a)| unsafe { _ = gmp::mpz_get_str(text.as_mut_ptr().cast(), 10, &a.0) },
        |(text, _)| Ok(Answer::Text(CStr::from_bytes_until_nul(text)?.to_str()?.to_owned())),
    )
}

pub fn from_decimal(text: &CStr) -> Entrant<'_> {
    // SAFETY: an initialised integer and a C string.
    let call = move |a: &mut Mpz| unsafe { _ = gmp::mpz_set_str(&mut a.0, text.as_ptr(), 10) };
    Entrant::new(GMP, Mpz::new(&[]), call, |a| Ok(Answer::natural(a.limbs())))
}
