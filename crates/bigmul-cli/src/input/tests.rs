use std::borrow::Cow;

use bigmul::{BigInt, Multiplier};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::encoding::decode;
use super::fault::{Cause, Fault};
use super::{integer, polynomial};

fn integer_of(text: &str) -> Result<BigInt, Fault> {
    integer::parse(text).map(|numeral| numeral.value(&Multiplier::new()).unwrap())
}

fn polynomial_of(text: &str) -> Result<Vec<BigInt>, Fault> {
    let numerals = polynomial::parse(text)?;
    Ok(numerals.iter().map(|numeral| numeral.value(&Multiplier::new()).unwrap()).collect())
}

#[test]
fn a_clean_number_is_not_copied() {
    let text = format!("-{}\r\n", "7".repeat(1000));
    assert!(
        matches!(integer::parse(&text).unwrap().digits, Cow::Borrowed(all) if all.len() == 1000)
    );
}

#[test]
fn bad_integers_have_a_cause_and_a_position() {
    for (text, cause, position) in [
        (" \n", Cause::Empty, (1, 1)),
        ("1,234", Cause::Punctuation(','), (1, 2)),
        ("12\r\n\r\n3.5", Cause::Punctuation('.'), (3, 2)),
        ("1\r2\u{a0}x", Cause::Unexpected('x'), (2, 3)),
        ("1e+6", Cause::Exponent, (1, 2)),
        ("1e6f", Cause::UnmarkedHexadecimal('e'), (1, 2)),
        ("0x", Cause::MissingDigit, (1, 3)),
        ("0x-1", Cause::Unexpected('-'), (1, 3)),
        ("+-1", Cause::Unexpected('-'), (1, 2)),
        ("12\n-34", Cause::Unexpected('-'), (2, 1)),
        ("_1", Cause::Unexpected('_'), (1, 1)),
        ("1_", Cause::MissingDigit, (1, 3)),
        ("12\\\n", Cause::MissingDigit, (1, 4)),
        ("1\\2", Cause::Unexpected('\\'), (1, 2)),
        ("\"12", Cause::Unclosed('"'), (1, 1)),
        (&decode(b"1\xa0234".to_vec()), Cause::Encoding, (1, 2)),
        (&decode(b"\xff\xfe1\x002".to_vec()), Cause::Encoding, (1, 2)),
    ] {
        let fault = integer_of(text).unwrap_err();
        assert_eq!((fault.cause, fault.position(text)), (cause, position), "{text:?}");
    }
}

#[test]
fn polynomials_may_be_written_in_many_ways() {
    for text in [
        "1 -2 300",
        "1,-2,300",
        "[ +1, −2, 0x12C, ]\n",
        "{1;-2;3_00}",
        "(1,\r\n\t-2,\r\n\t3\\\r\n00)",
        "\"1\"\t\" -2 \"\t\"300\"",
        "1,,\n,,\n-2,300,\n",
        "1 -2, 300",
    ] {
        assert_eq!(polynomial_of(text), Ok([1, -2, 300].map(BigInt::from).to_vec()), "{text:?}");
    }
    assert_eq!(polynomial_of("[ ]"), Ok(vec![]));
}

#[test]
fn bad_polynomials_have_a_cause_and_a_position() {
    for (text, cause, position) in [
        (",", Cause::Empty, (1, 2)),
        ("[1 2)", Cause::Unclosed('['), (1, 1)),
        ("1 2]", Cause::Unexpected(']'), (1, 4)),
        ("1-2", Cause::Unexpected('-'), (1, 2)),
        ("1 - 2", Cause::MissingDigit, (1, 4)),
        ("1 2.5", Cause::Punctuation('.'), (1, 4)),
        ("\"1,234\",5", Cause::Punctuation(','), (1, 3)),
        ("1,,2", Cause::MissingCoefficient, (1, 4)),
        ("1\t\t2", Cause::MissingCoefficient, (1, 4)),
        ("1,2\n,3", Cause::MissingCoefficient, (2, 2)),
        ("1,234, 5", Cause::Grouping, (1, 3)),
        ("5, 1 234", Cause::Grouping, (1, 6)),
        ("\"1 2\"", Cause::Grouping, (1, 4)),
        ("1,5;2", Cause::Grouping, (1, 3)),
        ("7\n1,000", Cause::Grouping, (2, 3)),
    ] {
        let fault = polynomial_of(text).unwrap_err();
        assert_eq!((fault.cause, fault.position(text)), (cause, position), "{text:?}");
    }
}

fn encode(text: &str, encoding: usize) -> Vec<u8> {
    let marked = format!("{}{text}", ["", "\u{feff}"][encoding % 2]);
    match encoding / 2 {
        0 => marked.into_bytes(),
        1 => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        _ => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    }
}

proptest! {
    #![proptest_config(testkit::cases(2000))]

    #[test]
    fn gaps_and_encodings_leave_the_value_alone(
        sign in select(&["", "+", "-"]),
        (prefix, radix, runs) in prop_oneof![
            (Just(""), Just(10), vec("[0-9]{1,80}", 1..5)),
            (select(&["0x", "0X"]), Just(16), vec("[0-9a-fA-F]{1,80}", 1..5)),
        ],
        gap in select(&["", "_", " ", "\u{202f}", "\n", "\r\n\r\n", "\\\n", "\\ \r\n"]),
        margin in "[ \t\r\n]{0,3}",
        encoding in 0..6usize,
    ) {
        let text = format!("{margin}{sign}{prefix}{}{margin}", runs.join(gap));
        let expected = BigInt::parse_bytes(format!("{sign}{}", runs.concat()).as_bytes(), radix);
        prop_assert_eq!(integer_of(&decode(encode(&text, encoding))).ok(), expected);
    }

    #[test]
    fn a_stray_character_is_found_wherever_it_is(
        before in "[0-9]{1,100}", stray in "[!-/:-@g-w]", after in "[0-9]{0,100}",
    ) {
        let text = format!("{before}{stray}{after}");
        prop_assert_eq!(integer_of(&text).unwrap_err().position(&text), (1, before.len() + 1));
    }

    #[test]
    fn lists_keep_their_coefficients(
        values in vec(prop_oneof![-1000..1000i128, any::<i128>()], 1..20),
        separator in select(&[" ", ",", ", ", ";", "\t", "\n", ",\r\n"]),
        (open, close) in select(&[("", ""), ("[", "]"), ("( ", " )\n")]),
    ) {
        let list = values.iter().map(i128::to_string).collect::<Vec<_>>().join(separator);
        let expected = values.into_iter().map(BigInt::from).collect();
        prop_assert_eq!(polynomial_of(&format!("{open}{list}{close}")), Ok(expected));
    }

    /// No text panics, and one that is accepted keeps every digit, in order.
    #[test]
    fn any_text_is_read_whole_or_refused(bytes in prop_oneof![
        vec(any::<u8>(), 0..12),
        "[0-9]?[-+−0-9_ ,;.e\"\\\\\r\n\t\u{a0}\u{feff}\\[\\]]{0,9}".prop_map(String::into_bytes),
    ]) {
        let text = decode(bytes);
        for parsed in [integer::parse(&text).map(|one| vec![one]), polynomial::parse(&text)] {
            match parsed {
                Ok(numerals) => {
                    let kept: String = numerals.iter().map(|numeral| &*numeral.digits).collect();
                    let unprefixed = text.replace("0x", "").replace("0X", "");
                    prop_assert_eq!(kept, unprefixed.replace(|c: char| !c.is_ascii_hexdigit(), ""));
                }
                Err(fault) => prop_assert!(fault.position(&text).0 <= text.len() + 1),
            }
        }
    }
}
