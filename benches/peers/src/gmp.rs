//! GMP's entrants.

use std::ffi::{CStr, c_char};
use std::mem::MaybeUninit;
use std::slice;

use gmp_mpfr_sys::gmp;

use crate::operands::biguint;
use crate::race::{Answer, Entrant, Output};

const GMP: &str = "gmp";

pub fn version() -> String {
    // SAFETY: the version is a constant C string.
    unsafe { CStr::from_ptr(gmp::version) }.to_string_lossy().into_owned()
}

/// An initialised `mpz_t`, which is all that the `mpz` functions ask of an argument.
struct Mpz(gmp::mpz_t);

impl Mpz {
    fn zero() -> Self {
        let mut value = MaybeUninit::uninit();
        // SAFETY: `mpz_init` initialises the value.
        unsafe {
            gmp::mpz_init(value.as_mut_ptr());
            Self(value.assume_init())
        }
    }

    fn new(limbs: &[u64]) -> Self {
        let mut value = Self::zero();
        // SAFETY: the import reads `limbs.len()` words.
        unsafe { gmp::mpz_import(&mut value.0, limbs.len(), -1, 8, 0, 0, limbs.as_ptr().cast()) };
        value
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

pub fn mul<'a>(
    output: Output,
    a: &'a [u64],
    b: &'a [u64],
    answer: fn(&[u64]) -> Answer,
) -> Entrant<'a> {
    assert!(a.len() >= b.len() && !b.is_empty());
    // SAFETY: the longer operand is first, neither is empty, and the product fills `out`.
    unsafe {
        let call =
            move |out| _ = gmp::mpn_mul(out, a.as_ptr(), a.len() as _, b.as_ptr(), b.len() as _);
        Entrant::filling(GMP, output, a.len() + b.len(), call, answer)
    }
}

pub fn sqr(output: Output, a: &[u64]) -> Entrant<'_> {
    assert!(!a.is_empty());
    // SAFETY: the operand is not empty, and its square fills `out`.
    unsafe {
        let call = move |out| gmp::mpn_sqr(out, a.as_ptr(), a.len() as _);
        Entrant::filling(GMP, output, 2 * a.len(), call, Answer::natural)
    }
}

pub fn div<'a>(a: &[u64], b: &[u64]) -> Entrant<'a> {
    let (a, b) = (Mpz::new(a), Mpz::new(b));
    let call = move || {
        let ([mut quotient, mut remainder], a, b) = ([Mpz::zero(), Mpz::zero()], &a, &b);
        // SAFETY: four distinct, initialised integers.
        unsafe { gmp::mpz_tdiv_qr(&mut quotient.0, &mut remainder.0, &a.0, &b.0) };
        [quotient, remainder]
    };
    Entrant::returning(GMP, call, |both| {
        Ok(Answer::Integers(both.iter().map(|it| biguint(it.limbs()).into()).collect()))
    })
}

pub fn to_decimal<'a>(a: &[u64]) -> Entrant<'a> {
    let a = Mpz::new(a);
    let call = move || {
        let a = &a;
        let mut text = Vec::<c_char>::with_capacity(20 * a.limbs().len() + 3);
        // SAFETY: a limb has at most 20 digits, and there is room for a sign and the terminator.
        unsafe { gmp::mpz_get_str(text.as_mut_ptr(), 10, &a.0) };
        text
    };
    Entrant::returning(GMP, call, |text| {
        // SAFETY: the call has left a C string in the vector's memory.
        Ok(Answer::Text(unsafe { CStr::from_ptr(text.as_ptr()) }.to_str()?.to_owned()))
    })
}

pub fn from_decimal(text: &CStr) -> Entrant<'_> {
    let call = move || {
        let mut a = Mpz::zero();
        // SAFETY: an initialised integer and a C string.
        unsafe { gmp::mpz_set_str(&mut a.0, text.as_ptr(), 10) };
        a
    };
    Entrant::returning(GMP, call, |a| Ok(Answer::natural(a.limbs())))
}
