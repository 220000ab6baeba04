use bigmul::{BigInt, Multiplier};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::encoding::decode;
use super::fault::{Cause, Fault, position};
use super::frame::{Body, mask_comments};
use super::{List, Place, integer};

/// A line and a column.
type Position = (usize, usize);

fn masked(text: &str) -> Result<String, Fault> {
    let mut text = text.to_owned();
    mask_comments(&mut text).map(|()| text)
}

fn integer_of(text: &str) -> Result<BigInt, Fault> {
    Ok(integer::parse(Body::find(&masked(text)?)?, Place::Alone)?
        .0
        .value(&Multiplier::new())
        .unwrap()
        .into())
}

/// The coefficients, and the position of any warning.
fn polynomial_of(text: &str) -> Result<(Vec<BigInt>, Option<Position>), Fault> {
    let text = masked(text)?;
    let (list, doubt) = List::parse(Body::find(&text)?)?;
    let values = list.numerals().map(|numeral| numeral.value(&Multiplier::new()).unwrap());
    Ok((values.map(BigInt::from).collect(), doubt.map(|fault| position(&text, fault.offset))))
}

fn big(values: &[i64]) -> Vec<BigInt> {
    values.iter().map(|&value| value.into()).collect()
}

#[test]
fn integers_may_be_written_in_many_ways() {
    for text in [
        "1,234,567",
        "1.234.567",
        "1'234'567",
        "1 234 567",
        "\"1,234,567.00\"",
        "1.234.567,00",
        "1234567.0",
        "1.234567000e+06",
        "1234567.000",
        "0b1_0010_1101_0110_1000_0111",
        "0o4553207",
        "0x12 d6 87",
        "0x12d\\\n687",
        "123\n456\n7",
        "  123\r\n  456\r\n  7\r\n\u{1a}",
        "%12 = 1234567;",
        "# from run 7\n1234567 # checked\n#done",
        "value\n1234567",
        "#1 of 2\nItem#\n1234567;# checked",
        "RSA-100, exported 2024-01-02 12:30\n=====\n,,\nn,,\n1234567,,\n,,\n",
    ] {
        assert_eq!(integer_of(text), Ok(1234567.into()), "{text:?}");
    }
    let count = |text| integer::parse(Body::find(text)?, Place::Count);
    assert_eq!(count("1,000").unwrap().0.value(&Multiplier::new()), Ok(1000.into()));
    assert!(count("1.000").is_err());
}

#[test]
fn two_lines_join_only_at_a_usual_width() {
    let wrapped =
        |first: usize, last: usize| format!("{}\n{}\n", "7".repeat(first), "7".repeat(last));
    assert_eq!(integer_of(&wrapped(80, 3)), Ok("7".repeat(83).parse().unwrap()));
    assert_eq!(
        integer_of(&format!("-{}", wrapped(79, 3))),
        integer_of(&format!("-{}", wrapped(80, 2)))
    );
    for (first, last) in [(81, 3), (80, 81), (5, 5)] {
        assert_eq!(integer_of(&wrapped(first, last)).unwrap_err().cause, Cause::SecondLine);
    }
}

#[test]
fn bad_integers_have_a_cause_and_a_position() {
    for (text, cause, place) in [
        (" \n", Cause::Empty, (1, 1)),
        ("1,234", Cause::Punctuation(','), (1, 2)),
        ("12\r\n\r\n3.5", Cause::Punctuation('.'), (3, 2)),
        ("1\r2\u{a0}x", Cause::Word, (2, 3)),
        ("14\n2\n", Cause::SecondLine, (2, 1)),
        ("12345\n\n6789", Cause::SecondLine, (3, 1)),
        ("12\n# next\n34\n56", Cause::SecondLine, (3, 1)),
        ("123\n4\n567\n8", Cause::SecondLine, (2, 1)),
        ("12\\\n34\n56\\\n7", Cause::SecondLine, (3, 1)),
        ("12345\t6789", Cause::SecondNumber, (1, 7)),
        ("123\t456", Cause::SecondNumber, (1, 5)),
        ("12345 6789", Cause::SecondNumber, (1, 7)),
        ("1 2 3", Cause::SecondNumber, (1, 3)),
        ("10 20\n30 40\n50", Cause::SecondNumber, (1, 4)),
        ("a,b,c\n1,234,567", Cause::SecondNumber, (2, 1)),
        ("1,234,56", Cause::Punctuation(','), (1, 2)),
        ("1.000", Cause::Punctuation('.'), (1, 2)),
        ("1.05", Cause::Punctuation('.'), (1, 2)),
        ("coefficient\n", Cause::Word, (1, 1)),
        ("n = 12\n34", Cause::Word, (1, 1)),
        ("l2345\n67890", Cause::Word, (1, 1)),
        ("ff\n10", Cause::UnmarkedHexadecimal('f'), (1, 1)),
        ("16#ff", Cause::AttachedHash, (1, 3)),
        ("13#", Cause::AttachedHash, (1, 3)),
        ("0xd# a prime", Cause::AttachedHash, (1, 4)),
        ("1.#INF", Cause::AttachedHash, (1, 3)),
        ("10\n11\n12\n", Cause::SecondLine, (2, 1)),
        ("-10\n11\n12", Cause::SecondLine, (2, 1)),
        ("10 \n11 \n12 \n", Cause::SecondLine, (2, 1)),
        (" 100\n 200\n  30", Cause::SecondLine, (2, 2)),
        ("100 101\n102 103\n104 105", Cause::SecondLine, (2, 1)),
        ("0b102", Cause::BeyondRadix('2'), (1, 5)),
        ("%1 = 2\n%2 = 3", Cause::Unexpected('%'), (2, 1)),
        ("1.25e1", Cause::Exponent, (1, 2)),
        ("1.5E+30", Cause::Exponent, (1, 2)),
        ("1e+6", Cause::Exponent, (1, 2)),
        ("1e6f", Cause::UnmarkedHexadecimal('e'), (1, 2)),
        ("0x", Cause::MissingDigit, (1, 3)),
        ("0x-1", Cause::Unexpected('-'), (1, 3)),
        ("+-1", Cause::Unexpected('-'), (1, 2)),
        ("12\n-34", Cause::Unexpected('-'), (2, 1)),
        ("_1", Cause::Unexpected('_'), (1, 1)),
        ("1_", Cause::MissingDigit, (1, 3)),
        ("12\\\n", Cause::MissingDigit, (2, 1)),
        ("1\\2", Cause::Unexpected('\\'), (1, 2)),
        ("\"12", Cause::Unclosed('"'), (1, 1)),
        (&decode(b"1\xa0234".to_vec()), Cause::Encoding, (1, 2)),
        (&decode(b"\xff\xfe1\x002".to_vec()), Cause::Encoding, (1, 2)),
    ] {
        let fault = integer_of(text).unwrap_err();
        assert_eq!((fault.cause, position(text, fault.offset)), (cause, place), "{text:?}");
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
        "1,,\n-2,300\n",
        "1.0,-2.0,300.00",
        "[  1.  -2. 300.]",
        "[1 -2 300];",
        "1E+00,-2.000e0,3.00E+02",
        "Report,,\n,,\n1,-2,300",
        "Report\n\"\"\nf\n1\n-2\n300",
        "%1 = [1, -2, 300]~",
        "coefficient\n1\n-2\n300\n",
        "Table 1\n,,\na0,a1,a2\n1,-2,300\n",
        "# f, low to high\n1 # constant\n# odd\n-2\n\t300;",
        "1\n\n-2\n\n300\n\n",
        "1 -2\n0b100101100",
        "1 -2, 300",
    ] {
        assert_eq!(polynomial_of(text), Ok((big(&[1, -2, 300]), None)), "{text:?}");
    }
    assert_eq!(polynomial_of("[ ]"), Ok((vec![], None)));
}

#[test]
fn wrapped_lists_are_not_taken_for_tables() {
    for text in ["1,2,\n3,4,\n5,6", "[1 2\n 3 4\n 5 6]", "[\n1, 2, 3,\n4, 5, 6,\n]", "1 2 3 4\n5 6"]
    {
        assert_eq!(polynomial_of(text), Ok((big(&[1, 2, 3, 4, 5, 6]), None)), "{text:?}");
    }
}

#[test]
fn what_may_be_an_empty_cell_is_not_skipped_in_silence() {
    for (text, place) in [
        ("1,2,\n", (1, 4)),
        ("1;2;", (1, 4)),
        ("1\t2\t\n", (1, 4)),
        ("1,\n2,\n", (2, 2)),
        ("1\n2\n,\n", (2, 2)),
        ("1\n\n2", (1, 2)),
    ] {
        assert_eq!(polynomial_of(text), Ok((big(&[1, 2]), Some(place))), "{text:?}");
    }
}

#[test]
fn bad_polynomials_have_a_cause_and_a_position() {
    for (text, cause, place) in [
        (",", Cause::Empty, (1, 1)),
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
        ("0,5\n1,6\n2,7", Cause::Table, (1, 1)),
        ("degree\tvalue\n0\t5", Cause::Table, (1, 1)),
        ("a2,a1,a0\n1,2,3", Cause::ColumnOrder, (1, 1)),
        ("a0,a1\n", Cause::Word, (1, 1)),
        ("f\nabout 1\n2", Cause::Word, (2, 1)),
        ("f\n\"\"\n2", Cause::EmptyCell, (2, 2)),
        ("0,5,\n1,6,\n", Cause::Table, (1, 1)),
        ("2 7 7\n1 6\n0 5", Cause::Table, (1, 1)),
        ("0 5, 1 6", Cause::Table, (1, 1)),
        ("[1 2 3; 4 5]", Cause::Table, (1, 2)),
        ("[1 2 3;\n 4 5 6]", Cause::Table, (1, 2)),
        ("[10, 20, 3\n0, 40]", Cause::SplitCoefficient, (2, 1)),
        ("%1 = [10,\r\n2\r\n0]~", Cause::SplitCoefficient, (3, 1)),
        ("{123\n456\n7, 8}", Cause::SplitCoefficient, (2, 1)),
        ("1,#2", Cause::AttachedHash, (1, 3)),
        ("[1 2] [3 4]", Cause::Trailing(']'), (1, 7)),
        ("1,234\n5,678\n12", Cause::Grouping, (1, 3)),
        ("[1,234,567\n12]", Cause::Grouping, (1, 4)),
        ("1,00\n2,00", Cause::Grouping, (1, 3)),
        ("1,234.00", Cause::Grouping, (1, 3)),
        ("\"100,200,300\"", Cause::Grouping, (1, 1)),
        ("1.000 2.000", Cause::Punctuation('.'), (1, 2)),
        ("\t2\t3", Cause::MissingCoefficient, (1, 2)),
        ("1,\n,\n3,", Cause::MissingCoefficient, (3, 1)),
        ("1\t\n\t\n3\t", Cause::MissingCoefficient, (3, 1)),
        ("f\n,\n2,\n3,", Cause::MissingCoefficient, (3, 1)),
        ("a,b,c\n1,2,\n", Cause::EmptyColumn, (2, 4)),
        ("3  1 2 3", Cause::LengthFirst, (1, 1)),
        ("3 17  1 2 3", Cause::LengthFirst, (1, 1)),
        ("3\n1 2 3", Cause::LengthFirst, (1, 1)),
        ("1\n#N/A\n3", Cause::SpreadsheetError, (2, 1)),
        ("#DIV/0!\n3", Cause::SpreadsheetError, (1, 1)),
        ("NaN\n2\n3", Cause::Word, (1, 1)),
        ("row 1 2\n3", Cause::Word, (1, 1)),
        ("1\n2\ntotal\n3", Cause::Word, (3, 1)),
        ("7\n1,000", Cause::Grouping, (2, 3)),
    ] {
        let fault = polynomial_of(text).unwrap_err();
        assert_eq!((fault.cause, position(text, fault.offset)), (cause, place), "{text:?}");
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
            (Just("0b"), Just(2), vec("[01]{1,80}", 1..5)),
            (Just("0o"), Just(8), vec("[0-7]{1,80}", 1..5)),
            (select(&["0x", "0X"]), Just(16), vec("[0-9a-fA-F]{1,80}", 1..5)),
        ],
        gap in select(&["", "_", "\\\n", "\\ \r\n"]),
        margin in "[ \t\r\n]{0,3}",
        encoding in 0..6usize,
    ) {
        let text = format!("{margin}{sign}{prefix}{}{margin}", runs.join(gap));
        let expected = BigInt::parse_bytes(format!("{sign}{}", runs.concat()).as_bytes(), radix);
        prop_assert_eq!(integer_of(&decode(encode(&text, encoding))).ok(), expected);
    }

    #[test]
    fn folding_and_grouping_leave_the_value_alone(
        digits in "[1-9][0-9]{250,400}",
        width in 1..120usize,
        group in 3..12usize,
        end in select(&["\n", "\r\n", "\r"]),
        space in select(&[" ", "\u{202f}"]),
    ) {
        let split = |size, gap| {
            let pieces = digits.as_bytes().chunks(size).map(|piece| str::from_utf8(piece).unwrap());
            pieces.collect::<Vec<_>>().join(gap)
        };
        let is_list = digits.len() % width == 0 && !integer::USUAL_WIDTHS.contains(&width);
        prop_assert_eq!(integer_of(&split(width, end)).ok(), digits.parse().ok().filter(|_| !is_list));
        prop_assert_eq!(integer_of(&split(group, space)).ok(), digits.parse().ok());
    }

    #[test]
    fn a_stray_character_is_found_wherever_it_is(
        before in "[1-9]{4,100}", stray in "[!-/:<-@g-w]", after in "[1-9]{1,100}",
    ) {
        let text = format!("{before}{stray}{after}");
        prop_assert_eq!(position(&text, integer_of(&text).unwrap_err().offset), (1, before.len() + 1));
    }

    #[test]
    fn lists_keep_their_coefficients(
        values in vec(prop_oneof![-1000..1000i128, any::<i128>()], 1..20),
        separator in select(&[" ", ",", ", ", ";", "\t", "\n", ",\r\n"]),
        (open, close) in select(&[("", ""), ("[", "]"), ("( ", " )\n")]),
    ) {
        let list = values.iter().map(i128::to_string).collect::<Vec<_>>().join(separator);
        let expected = values.into_iter().map(BigInt::from).collect();
        prop_assert_eq!(polynomial_of(&format!("{open}{list}{close}")), Ok((expected, None)));
    }

    #[test]
    fn any_text_gives_a_value_or_a_fault(bytes in prop_oneof![
        vec(any::<u8>(), 0..12),
        "\\PC{0,12}".prop_map(String::into_bytes),
        vec(select(PIECES), 0..12).prop_map(|pieces| pieces.concat().into_bytes()),
    ]) {
        let text = decode(bytes);
        for fault in [integer_of(&text).err(), polynomial_of(&text).err()].into_iter().flatten() {
            let seen = masked(&text).unwrap_or_else(|_| text.clone());
            prop_assert!(seen.is_char_boundary(fault.offset));
        }
    }

    /// Without words or comments, nothing but the zeros of a fraction may be left out.
    #[test]
    fn what_is_read_keeps_every_digit_in_order(
        text in "[1-9]?[-+−1-9_ ,;.'\"\\\\\r\n\t\u{a0}\u{feff}\\[\\]]{0,9}",
    ) {
        let digits = |text: &str| text.replace(|c: char| !c.is_ascii_digit(), "");
        let readings = [integer_of(&text).map(|one| vec![one]), polynomial_of(&text).map(|read| read.0)];
        for values in readings.into_iter().flatten() {
            prop_assert_eq!(digits(&format!("{values:?}")), digits(&text));
        }
    }
}

const PIECES: &[&str] = &[
    "0", "1", "23", "456", "000", "0x", "0b", "0o", "f", "e", "title", "-", "−", "_", " ", "  ",
    "\t", "\n", "\r", "\r\n", ",", ";", ".", "’", "\"", "\\", "[", "]", "~", "#", "# é", "%1 =",
    "---", "\u{a0}", "\u{feff}", "\0",
];
