//! Conversions with primitives, floats, bytes, digits and text.

use bigmul::{BigInt, BigUint, Error, Integer, Natural, Sign};
use num_traits::{FromBytes, FromPrimitive, Num, ToBytes, ToPrimitive};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::{Ours, integer, natural};

fn sign() -> impl Strategy<Value = Sign> {
    prop::sample::select(&[Sign::Minus, Sign::NoSign, Sign::Plus][..])
}

proptest! {
    #![proptest_config(testkit::cases(1500))]

    #[test]
    fn with_primitives(n in natural(), z in integer(), word: i128, cut in 0..128) {
        prop_assert_eq!((Natural::from(&n), BigUint::from(n.ours())), (n.ours(), n.clone()));
        prop_assert_eq!((Integer::from(&z), BigInt::from(z.ours())), (z.ours(), z.clone()));
        let word = word >> cut;
        same!(n, z =>
            (n.to_u8(), n.to_i64(), n.to_u64(), n.to_i128(), n.to_u128(), n.to_usize()),
            (z.to_i8(), z.to_i64(), z.to_u64(), z.to_i128(), z.to_u128(), z.to_isize()),
            (u32::try_from(n).ok(), i64::try_from(z).ok(), i128::try_from(z).ok(), u128::try_from(z).ok()),
            i16::try_from(z.clone()).map_err(|error| error.into_original()),
            BigUint::try_from(z.clone()).map_err(|error| error.into_original()),
            (z.to_biguint(), z.clone().into_biguint(), n.to_bigint(), z.clone().into_parts()),
            (BigInt::from(word), BigInt::from(word as i8), BigUint::from(word as u128), BigInt::from(true)),
            (BigUint::try_from(word).ok(), BigUint::from_i128(word), word.to_biguint(), word.to_bigint()),
            (BigInt::new_const(word as i32), BigUint::new_const(word as u32), BigInt::NEG_ONE),
        );
    }

    #[test]
    fn with_floats(z in integer(), top: u64, cut in 0..64, shift in 0..1100u32, off in -1..=1, bits: u64) {
        // A short top with little or nothing below it lies at or next to a tie.
        let tie: BigInt = (BigInt::from(top >> cut) << shift) + off;
        let (double, single) = (f64::from_bits(bits), f32::from_bits(bits as u32));
        same!(z, tie =>
            (z.to_f64(), z.to_f32(), z.magnitude().to_f64(), tie.to_f64(), tie.to_f32()),
            (BigInt::from_f64(double), BigUint::from_f64(double), single.to_bigint(), single.to_biguint()),
        );
    }

    #[test]
    fn to_digits(n in natural(), z in integer(), radix in 2..=256u32) {
        same!(n, z =>
            (n.to_bytes_le(), n.to_bytes_be(), n.to_u32_digits(), n.to_u64_digits(), n.to_le_bytes()),
            (z.to_bytes_le(), z.to_bytes_be(), z.to_u32_digits(), z.to_u64_digits(), z.to_be_bytes()),
            (z.to_signed_bytes_le(), z.to_signed_bytes_be()),
            (n.to_radix_le(radix), z.to_radix_be(radix), n.to_radix_be(10), n.to_radix_be(128)),
            (z.iter_u32_digits().len(), z.iter_u32_digits().nth(3), n.iter_u64_digits().next_back()),
            Vec::from_iter(n.iter_u32_digits().rev()),
        );
    }

    #[test]
    fn from_digits(
        sign in sign(),
        bytes in vec(prop_oneof![Just(0), Just(0x80), Just(0xff), any::<u8>()], 0..40),
        words in vec(prop_oneof![Just(0), any::<u32>()], 0..9),
        n in natural(),
        radix in 2..=256u32,
    ) {
        let digits = n.to_radix_be(radix);
        same!(=>
            (BigUint::from_bytes_le(&bytes), BigInt::from_bytes_be(sign, &bytes)),
            (BigInt::from_signed_bytes_le(&bytes), BigInt::from_be_bytes(&bytes)),
            (BigUint::new(words.clone()), BigInt::from_slice(sign, &words)),
            (BigUint::from_radix_be(&digits, radix), BigInt::from_radix_le(sign, &digits, radix)),
            (BigUint::from_radix_le(&bytes, radix), BigUint::from_radix_be(&bytes, 256)),
            { let mut z = BigInt::ONE; z.assign_from_slice(sign, &words); z },
        );
    }

    #[test]
    fn to_text(n in natural(), z in integer(), radix in 2..=36u32, width in 0..50usize) {
        same!(n, z =>
            (n.to_str_radix(radix), z.to_str_radix(radix)),
            format!("{n} {n:+} {n:#x} {n:X} {n:#o} {n:#b} {n:width$} {n:*^width$} {n:#0width$X} {n:x?}"),
            format!("{z} {z:+} {z:#x} {z:X} {z:#o} {z:#b} {z:<width$} {z:+0width$} {z:#0width$x} {z:#?}"),
            BigInt::from_str_radix(&z.to_str_radix(radix).to_uppercase(), radix).ok(),
        );
    }

    #[test]
    fn from_text(text in "[-+_0]{0,3}[0-9a-f_]{0,4}[-+ é]?[0-9_]{0,30}", radix in 2..=36u32) {
        same!(=>
            (text.parse::<BigUint>().ok(), text.parse::<BigInt>().ok()),
            (BigUint::from_str_radix(&text, radix).ok(), BigInt::parse_bytes(text.as_bytes(), radix)),
        );
    }
}

#[test]
fn the_edges_of_floats() {
    let power = |bits: u32| Natural::ONE << bits;
    let two_53 = 2f64.powi(53);
    assert_eq!((power(53) + 1u8).to_f64(), Some(two_53));
    assert_eq!((power(53) + 3u8).to_f64(), Some(two_53 + 4.0));
    assert_eq!((((power(53) + 1u8) << 70u8) + 1u8).to_f64(), Some((two_53 + 2.0) * 2f64.powi(70)));
    assert_eq!((power(1024) - power(970) - 1u8).to_f64(), Some(f64::MAX));
    assert_eq!((power(1024) - power(970)).to_f64(), Some(f64::INFINITY));
    assert_eq!((power(128) - power(103)).to_f32(), Some(f32::INFINITY));
    for value in
        [0.0, -0.0, 0.9, -0.9, -1.0, f64::MAX, f64::MIN_POSITIVE, f64::NAN, f64::NEG_INFINITY]
    {
        same!(=> BigUint::from_f64(value), BigInt::from_f64(value));
    }
}

#[test]
fn bad_text_is_an_error_with_its_position() {
    let at = |position, found| Err(Error::InvalidDigit { position, found, radix: 10 });
    assert_eq!("-12x4".parse::<Integer>(), at(3, 'x'));
    assert_eq!("+1_000_é".parse::<Integer>(), at(7, 'é'));
    assert_eq!("-_1".parse::<Integer>(), at(1, '_'));
    assert_eq!("-1".parse::<Natural>().map(Integer::from), at(0, '-'));
    assert_eq!("-".parse::<Integer>(), Err(Error::EmptyText));
}
