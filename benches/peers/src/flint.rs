//! FLINT's entrants.

use std::ffi::{CStr, CString, c_char};
use std::mem::MaybeUninit;

use anyhow::{Result, ensure};
use flint3_sys as sys;
use num_bigint::{BigInt, Sign};

use crate::operands::biguint;
use crate::race::{Answer, Entrant, Output};

pub const FLINT: &str = "flint";

/// `flint_mpn_mul` and `flint_mpn_sqr` as a C caller gets them from `mpn_extras.h`: inline, with
/// small sizes going straight to a table of assembly routines.
#[cfg(flint_adx)]
mod mpn {
    type Mul = unsafe extern "C" fn(*mut u64, *const u64, *const u64) -> u64;
    type Sqr = unsafe extern "C" fn(*mut u64, *const u64) -> u64;

    unsafe extern "C" {
        static flint_mpn_mul_func_tab: [[Option<Mul>; 17]; 17];
        static flint_mpn_sqr_func_tab: [Option<Sqr>; 15];
        fn _flint_mpn_mul(out: *mut u64, a: *const u64, n: usize, b: *const u64, m: usize) -> u64;
        fn _flint_mpn_sqr(out: *mut u64, a: *const u64, n: usize) -> u64;
    }

    #[inline(always)]
    pub unsafe fn flint_mpn_mul(
        out: *mut u64,
        a: *const u64,
        n: usize,
        b: *const u64,
        m: usize,
    ) -> u64 {
        // SAFETY: the caller gives n >= m >= 1, and the table has all such entries.
        unsafe {
            match flint_mpn_mul_func_tab.get(n) {
                Some(row) => row.get_unchecked(m).unwrap_unchecked()(out, a, b),
                None => _flint_mpn_mul(out, a, n, b, m),
            }
        }
    }

    #[inline(always)]
    pub unsafe fn flint_mpn_sqr(out: *mut u64, a: *const u64, n: usize) -> u64 {
        // SAFETY: the caller gives n >= 1, and the table has all such entries.
        unsafe {
            match flint_mpn_sqr_func_tab.get(n) {
                Some(routine) => routine.unwrap_unchecked()(out, a),
                None => _flint_mpn_sqr(out, a, n),
            }
        }
    }
}

/// Other processors have other tables: call the library's own copies of the inline functions.
#[cfg(not(flint_adx))]
mod mpn {
    unsafe extern "C" {
        pub fn flint_mpn_mul(
            out: *mut u64,
            a: *const u64,
            n: usize,
            b: *const u64,
            m: usize,
        ) -> u64;
        pub fn flint_mpn_sqr(out: *mut u64, a: *const u64, n: usize) -> u64;
    }
}

pub fn version() -> String {
    unsafe extern "C" {
        static flint_version: c_char;
    }
    // SAFETY: the symbol is the first character of a constant C string.
    unsafe { CStr::from_ptr(&raw const flint_version) }.to_string_lossy().into_owned()
}

pub fn set_threads(threads: u16) {
    // SAFETY: no FLINT call is running.
    unsafe { sys::flint_set_num_threads(threads.into()) }
}

/// An initialised `fmpz`, which is all that the `fmpz` functions ask of an argument.
#[derive(Default)]
#[repr(transparent)]
pub struct Fmpz(pub sys::fmpz);

impl Fmpz {
    pub fn new(limbs: &[u64]) -> Self {
        let mut value = Self::default();
        if !limbs.is_empty() {
            // SAFETY: reads `limbs.len()` words, at least one.
            unsafe { sys::fmpz_set_ui_array(&mut value.0, limbs.as_ptr(), limbs.len() as _) };
        }
        value
    }

    fn signed(integer: &BigInt) -> Self {
        let mut value = Self::new(&integer.magnitude().to_u64_digits());
        if integer.sign() == Sign::Minus {
            // SAFETY: the arguments may be the same integer.
            unsafe { sys::fmpz_neg(&raw mut value.0, &raw const value.0) };
        }
        value
    }

    fn to_bigint(&self) -> BigInt {
        let mut magnitude = Self::default();
        // SAFETY: the magnitude is not negative, and `limbs` is long enough for it and not empty.
        unsafe {
            sys::fmpz_abs(&mut magnitude.0, &self.0);
            let mut limbs = vec![0; sys::fmpz_size(&self.0) as usize + 1];
            sys::fmpz_get_ui_array(limbs.as_mut_ptr(), limbs.len() as _, &magnitude.0);
            BigInt::from(biguint(&limbs)) * sys::fmpz_sgn(&self.0)
        }
    }

    pub fn parse(&mut self, text: &CStr) -> Result<()> {
        // SAFETY: an initialised integer and a C string.
        let status = unsafe { sys::fmpz_set_str(&mut self.0, text.as_ptr(), 10) };
        ensure!(status == 0, "not a decimal integer");
        Ok(())
    }

    /// Writes the digits and a terminator to the start of `text`, which grows if it must.
    pub fn print(&self, text: &mut Vec<u8>) {
        // SAFETY: there is room for the digits, a sign and the terminator.
        unsafe {
            text.resize(sys::fmpz_sizeinbase(&self.0, 10) + 2, 0);
            sys::fmpz_get_str(text.as_mut_ptr().cast(), 10, &self.0);
        }
    }

    pub fn times(&self, other: &Self) -> Self {
        let mut product = Self::default();
        // SAFETY: three initialised integers.
        unsafe { sys::fmpz_mul(&mut product.0, &self.0, &other.0) };
        product
    }
}

impl Drop for Fmpz {
    fn drop(&mut self) {
        // SAFETY: the value is initialised and is not used again.
        unsafe { sys::fmpz_clear(&mut self.0) }
    }
}

pub fn integers(values: &[Fmpz]) -> Result<Answer> {
    Ok(Answer::Integers(values.iter().map(Fmpz::to_bigint).collect()))
}

/// The decimal digits of a number.
pub fn decimal(limbs: &[u64]) -> CString {
    let mut text = Vec::new();
    Fmpz::new(limbs).print(&mut text);
    CStr::from_bytes_until_nul(&text).expect("FLINT terminates its strings").to_owned()
}

pub fn mul<'a>(output: Output, a: &'a [u64], b: &'a [u64]) -> Entrant<'a> {
    assert!(a.len() >= b.len() && !b.is_empty());
    // SAFETY: the longer operand is first, neither is empty, and the product fills `out`.
    unsafe {
        let call = move |out| _ = mpn::flint_mpn_mul(out, a.as_ptr(), a.len(), b.as_ptr(), b.len());
        Entrant::filling(FLINT, output, a.len() + b.len(), call, Answer::natural)
    }
}

pub fn sqr(output: Output, a: &[u64]) -> Entrant<'_> {
    assert!(!a.is_empty());
    // SAFETY: the operand is not empty, and its square fills `out`.
    unsafe {
        let call = move |out| _ = mpn::flint_mpn_sqr(out, a.as_ptr(), a.len());
        Entrant::filling(FLINT, output, 2 * a.len(), call, Answer::natural)
    }
}

pub fn zpoly<'a>(output: Output, a: &[BigInt], b: &[BigInt]) -> Entrant<'a> {
    assert!(a.len() >= b.len() && !b.is_empty());
    let [a, b] = [a, b].map(|poly| poly.iter().map(Fmpz::signed).collect::<Vec<_>>());
    let len = a.len() + b.len() - 1;
    let zeros = move || Vec::from_iter((0..len).map(|_| Fmpz::default()));
    let call = move |out: &mut Vec<Fmpz>| {
        if output == Output::Fresh {
            out.clear();
            *out = zeros();
        }
        let (out, n, m) = (out.as_mut_ptr().cast(), a.len() as _, b.len() as _);
        // SAFETY: the longer operand is first, neither is empty, and `out` holds their product.
        unsafe { sys::_fmpz_poly_mul(out, a.as_ptr().cast(), n, b.as_ptr().cast(), m) };
    };
    Entrant::new(FLINT, zeros(), call, |out| integers(out))
}

/// An initialised `arb`.
struct Ball(MaybeUninit<sys::arb_struct>);

impl Drop for Ball {
    fn drop(&mut self) {
        // SAFETY: it is initialised, and is not used again.
        unsafe { sys::arb_clear(self.0.as_mut_ptr()) }
    }
}

/// `arb_const_pi` keeps its result, so each call asks for a limb more than the last. Sizes must rise.
pub fn pi<'a>(decimals: u64) -> Entrant<'a> {
    let (mut bits, mut ball) =
        ((decimals as f64 * 10f64.log2()) as i64, Ball(MaybeUninit::uninit()));
    // SAFETY: here and below, every argument is an initialised number.
    unsafe { sys::arb_init(ball.0.as_mut_ptr()) };
    let call = move |ball: &mut Ball| unsafe {
        bits += 64;
        sys::arb_const_pi(ball.0.as_mut_ptr(), bits);
    };
    Entrant::new(FLINT, ball, call, move |ball| unsafe {
        let [mut mantissa, mut exponent, mut power] = [(); 3].map(|()| Fmpz::default());
        sys::arf_get_fmpz_2exp(&mut mantissa.0, &mut exponent.0, &raw const (*ball.0.as_ptr()).mid);
        sys::fmpz_ui_pow_ui(&mut power.0, 10, decimals);
        Ok(Answer::Integers(vec![
            mantissa.times(&power).to_bigint() >> -sys::fmpz_get_si(&exponent.0),
        ]))
    })
}

pub fn to_decimal<'a>(a: &[u64]) -> Entrant<'a> {
    let a = Fmpz::new(a);
    let call = move || {
        let mut text = Vec::new();
        a.print(&mut text);
        text
    };
    Entrant::returning(FLINT, call, |text| {
        Ok(Answer::Text(CStr::from_bytes_until_nul(text)?.to_str()?.to_owned()))
    })
}

pub fn from_decimal(text: &CStr) -> Entrant<'_> {
    let call = move || {
        let mut a = Fmpz::default();
        a.parse(text).expect("the text is decimal");
        a
    };
    Entrant::returning(FLINT, call, |a| {
        Ok(Answer::Words(a.to_bigint().magnitude().to_u64_digits()))
    })
}

/// An entrant whose `call` writes all of `len` coefficients. Its modulus is prepared beforehand.
fn modular<'a>(
    name: &str,
    output: Output,
    len: usize,
    modulus: u64,
    call: impl Fn(*mut u64, sys::nmod_t) + 'a,
) -> Entrant<'a> {
    assert!(modulus != 0);
    let mut prepared = sys::nmod_t { n: 0, ninv: 0, norm: 0 };
    // SAFETY: the modulus is not zero.
    unsafe { sys::nmod_init(&mut prepared, modulus) };
    let sys::nmod_t { n, ninv, norm } = prepared;
    let call = move |out| call(out, sys::nmod_t { n, ninv, norm });
    // SAFETY: every caller in this file passes a function of FLINT's that fills its output.
    unsafe { Entrant::filling(name, output, len, call, Answer::words) }
}

pub fn poly<'a>(output: Output, a: &'a [u64], b: &'a [u64], modulus: u64) -> Entrant<'a> {
    assert!(a.len() >= b.len() && !b.is_empty());
    // SAFETY: the longer operand is first, neither is empty, and `out` holds their product.
    modular(FLINT, output, a.len() + b.len() - 1, modulus, move |out, modulus| unsafe {
        sys::_nmod_poly_mul(out, a.as_ptr(), a.len() as _, b.as_ptr(), b.len() as _, modulus);
    })
}

pub fn inverse_series(f: &[u64], modulus: u64) -> Entrant<'_> {
    assert!(!f.is_empty());
    // SAFETY: the series is not empty, and `out` is as long.
    modular(FLINT, Output::Fresh, f.len(), modulus, move |out, modulus| unsafe {
        sys::_nmod_poly_inv_series(out, f.as_ptr(), f.len() as _, f.len() as _, modulus);
    })
}

/// The answer is the quotient followed by the remainder.
pub fn poly_div<'a>(a: &'a [u64], b: &'a [u64], modulus: u64) -> Entrant<'a> {
    assert!(a.len() >= b.len() && !b.is_empty());
    // SAFETY: the quotient has n - m + 1 coefficients and the remainder m - 1, which fill `out`.
    modular(FLINT, Output::Fresh, a.len(), modulus, move |out, modulus| unsafe {
        let (n, m, remainder) = (a.len() as _, b.len() as _, out.add(a.len() - b.len() + 1));
        sys::_nmod_poly_divrem(out, remainder, a.as_ptr(), n, b.as_ptr(), m, modulus);
    })
}

/// FLINT's own choice of method, and its subproduct tree at every size.
pub fn evaluate<'a>(f: &'a [u64], points: &'a [u64], modulus: u64) -> [Entrant<'a>; 2] {
    let methods = [
        (FLINT, sys::_nmod_poly_evaluate_nmod_vec as unsafe extern "C" fn(_, _, _, _, _, _)),
        ("flint-tree", sys::_nmod_poly_evaluate_nmod_vec_fast),
    ];
    methods.map(|(name, method)| {
        // SAFETY: `out` has a word for each point.
        modular(name, Output::Fresh, points.len(), modulus, move |out, modulus| unsafe {
            method(out, f.as_ptr(), f.len() as _, points.as_ptr(), points.len() as _, modulus);
        })
    })
}
