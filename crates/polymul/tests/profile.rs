//! Reading and writing profiles of thresholds.

#![cfg(feature = "profile")]

use std::fs;
use std::path::Path;

use polymul::Cutoff::*;
use polymul::{Cost, Cutoff, ProfileError, Thresholds, Tier};
use proptest::prelude::*;
use proptest::sample::{Index, select};

fn with_karatsuba(value: usize) -> Thresholds {
    let mut thresholds = Thresholds::default();
    thresholds[Cutoff::MulKaratsuba] = value;
    thresholds
}

fn load(name: &str, bytes: &[u8]) -> Result<Thresholds, ProfileError> {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("profile-{name}.toml"));
    fs::write(&path, bytes).unwrap();
    Thresholds::load(path)
}

/// The cut-offs of version 1, in the order in which the pinned profiles number them.
#[rustfmt::skip]
const FIRST_CUTOFFS: &[Cutoff] = &[
    MulKaratsuba, SqrKaratsuba, MulToom3, SqrToom3, LopsidedToom, MulFft, SqrFft, MulNtt,
    SqrNtt, ScalarNtt, SchonhageStrassen, IntegerThreads, WrapAround, DivRecursive, Reciprocal,
    DivPrepared, DivNewton, ParseTree, PrintTree, TreeThreads, PolyVector, TinyKaratsuba,
    TinyMulTransform, TinySqrTransform, SmallKaratsuba, SmallMulTransform, SmallSqrTransform,
    PrimeKaratsuba, PrimeMulTransform, PrimeSqrTransform, MediumKaratsuba, MediumMulTransform,
    MediumSqrTransform, LargeKaratsuba, LargeMulTransform, LargeSqrTransform, WideKaratsuba,
    WideMulTransform, WideSqrTransform, WidePrimeMulTransform, WidePrimeSqrTransform,
    ScalarKaratsuba, ScalarMulTransform, ScalarSqrTransform, PolyPacked, PolyThreads,
    SeriesNewton, SeriesDivision, SeriesLeaf, SeriesScalarLeaf, SeriesTree, SeriesTaylor,
    Wrapping32Transform, Wrapping64Transform, ExactTransform, RingKaratsuba, RingToom3,
    RingTransform, RingSchonhageStrassen, RingSchonhageTernary, RingCantorKaltofen,
    Gf2Karatsuba, Gf2PortableKaratsuba, Gf2Fft, Gf2Parallel, ZPolyTransform, ZPolyFermat,
    ZPolyThreads,
];

/// The file is what commit f6d914b writes, and must never be edited.
#[test]
fn a_whole_profile_of_version_1_opens() {
    // The values count up from 500,001, but for the last, which is "never". None is a default.
    let values = (500_001..).take(FIRST_CUTOFFS.len() - 1).chain([usize::MAX]);
    let read = Thresholds::from_profile(include_str!("data/profile-v1.toml")).unwrap();
    for (&cutoff, value) in FIRST_CUTOFFS.iter().zip(values) {
        assert_eq!([read[cutoff], read.get_for(cutoff, Tier::Wide)], [value; 2], "{cutoff:?}");
    }
}

/// The file is what commit ef2ba4e writes, and must never be edited.
#[test]
fn a_whole_profile_of_version_2_opens() {
    use Cost::*;
    let read = Thresholds::from_profile(include_str!("data/profile-v2.toml")).unwrap();

    // The values count up from 500,001, and those for AVX-512 from 600,001, but for one "never" each.
    let added = [HalfGcd, SumTransform, GcdRecursive, SeriesBlocks, SeriesHalfGcd, SeriesCompose];
    for (&cutoff, number) in FIRST_CUTOFFS.iter().chain(&added).zip(1..) {
        let common = if cutoff == MulNtt { usize::MAX } else { 500_000 + number };
        let wide = if cutoff == Gf2Fft { usize::MAX } else { 600_000 + number };
        let values = [Tier::Scalar, Tier::Narrow, Tier::Wide].map(|it| read.get_for(cutoff, it));
        assert_eq!(values, [common, common, wide], "{cutoff:?}");
    }

    // The costs count up from 1,001.25, 2,001.25 and 3,001.25.
    #[rustfmt::skip]
    let costs = [
        FftStart, FftLayer, FftLeaf, FftMemory, PrimeStart, NarrowLayer, Narrow31Layer, SparseLayer,
        FloatLayer, WideLayer, ScalarLayer, SecondPiece, PrimeMemory, FreshWord, Garner, ShortDigit,
        LongDigit, WholeLimb, Residue, LimbProduct, Karatsuba, LimbSum, FermatElement, FermatLimb,
        BigCoefficient, Visit, Term, Slot, BigResidue, Horner, Parts, PartCoefficient,
    ];
    for (tier, start) in [(Tier::Scalar, 1000.25), (Tier::Narrow, 2000.25), (Tier::Wide, 3000.25)] {
        for (cost, number) in costs.into_iter().zip(1..) {
            assert_eq!(read.costs(tier)[cost], start + f64::from(number), "{cost:?} on {tier:?}");
        }
    }
}

#[test]
fn version_2_adds_wide_cutoffs_and_costs() {
    let text = "version = 2\n[avx512.integer]\nmul_fft = 9\n[integer]\nmul_fft = 7\n[costs.avx2]\ngarner = 0.5";
    let read = Thresholds::from_profile(text).unwrap();
    assert_eq!([Tier::Narrow, Tier::Wide].map(|tier| read.get_for(Cutoff::MulFft, tier)), [7, 9]);
    assert_eq!(read.costs(Tier::Narrow)[Cost::Garner], 0.5);
    assert_eq!(read.costs(Tier::Wide), Thresholds::DEFAULT.costs(Tier::Wide));
    assert_eq!(Thresholds::from_profile(&read.to_profile("")).unwrap(), read);
    for value in ["0", "-1", "nan", "inf", "'never'"] {
        let error = Thresholds::from_profile(&format!("costs.avx2.garner = {value}"));
        assert!(matches!(error, Err(ProfileError::BadValue { line: 1, .. })), "{value}");
    }
}

#[test]
fn missing_keys_take_their_defaults() {
    for text in ["", "version = 1", "cpu = 'any'\n[integer]\n"] {
        assert_eq!(Thresholds::from_profile(text).unwrap(), Thresholds::default());
    }
}

#[test]
fn values_in_every_spelling() {
    let beyond_32_bits = usize::try_from(1_u64 << 40).unwrap_or(usize::MAX);
    let small = [("0", 0), ("+7", 7), ("1_000", 1000), ("0x10", 16), ("9 # nine", 9)];
    let huge = [("'never'", usize::MAX), ("99999999999999999999999", usize::MAX)];
    for (text, value) in small.into_iter().chain(huge).chain([("1099511627776", beyond_32_bits)]) {
        let read = Thresholds::from_profile(&format!("integer.mul_karatsuba = {text}"));
        assert_eq!(read.unwrap(), with_karatsuba(value), "{text}");
    }
}

#[test]
fn errors_name_the_line_and_the_cause() {
    for (text, message) in [
        ("[integer]\r\nzz = 1\r\naa = 1", "line 2: unknown key `integer.zz`"),
        ("\u{feff}\nmul_karatsuba = 1", "line 2: unknown key `mul_karatsuba`"),
        ("'integer.mul_karatsuba' = 1", "line 1: unknown key `\"integer.mul_karatsuba\"`"),
        ("\n\n[integers]", "line 3: unknown section `integers`"),
        ("[integer.more]", "line 1: unknown section `integer.more`"),
        ("integer = 3", "line 1: `integer` must be a section, not `3`"),
        ("cpu = 486", "line 1: `cpu` must be a string, not `486`"),
        ("version = 0", "line 1: `version` must be a whole number from 1, not `0`"),
        ("new = 1\nversion = 3", "line 2: version 3 is newer than 2"),
        ("\n[integer", "line 2: `[integer` is not valid TOML"),
        ("cpu = 'a'\ncpu = 'b'", "line 2: `cpu = 'b'` is not valid TOML: duplicate key"),
    ] {
        let error = Thresholds::from_profile(text).unwrap_err().to_string();
        assert!(error.starts_with(message), "{error}");
    }
    for value in ["-1", "-99999999999999999999999", "1.5", "1e3", "\"24\"", "true", "[1]", "{}"] {
        let error = Thresholds::from_profile(&format!("[integer]\nmul_karatsuba = {value}"));
        let named = matches!(&error, Err(ProfileError::BadValue { line: 2, key, found, .. })
            if key == "integer.mul_karatsuba" && found == value);
        assert!(named, "{error:?}");
    }
}

#[test]
fn files_as_other_systems_save_them() {
    let expected = with_karatsuba(77);
    let text = format!("\u{feff}{}", expected.to_profile("Xeon®").replace('\n', "\r\n"));
    let utf16 = |unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect::<Vec<_>>();
    let (little, big) = (utf16(u16::to_le_bytes), utf16(u16::to_be_bytes));
    let latin1 = b"cpu = 'Xeon\xae' # r\xe9gl\xe9\ninteger.mul_karatsuba = 77";
    for bytes in [text.as_bytes(), &little, &big, latin1] {
        assert_eq!(load("encoded", bytes).unwrap(), expected);
    }
    assert!(matches!(load("unmarked", &little[2..]), Err(ProfileError::Encoding)));
    assert!(matches!(load("cut", &big[..big.len() - 1]), Err(ProfileError::Syntax { .. })));
}

#[test]
fn a_missing_file_is_named() {
    let error = Thresholds::load("no-such-profile.toml").unwrap_err().to_string();
    assert!(error.starts_with("cannot read no-such-profile.toml: "), "{error}");
}

proptest! {
    #![proptest_config(testkit::cases(500))]

    #[test]
    fn any_thresholds_and_cpu_round_trip(
        values in prop::collection::vec(
            prop_oneof![0..5000_usize, any::<usize>(), Just(usize::MAX)],
            Cutoff::ALL.len(),
        ),
        cpu in prop::collection::vec(any::<char>(), 0..12),
    ) {
        let mut thresholds = Thresholds::default();
        for (&cutoff, value) in Cutoff::ALL.iter().zip(values) {
            thresholds[cutoff] = value;
        }
        let text = thresholds.to_profile(&String::from_iter(cpu));
        prop_assert!(Cutoff::ALL.iter().all(|cutoff| text.contains(cutoff.description())));
        prop_assert_eq!(Thresholds::from_profile(&text).unwrap(), thresholds);
    }

    #[test]
    fn mutated_text_loads_or_points_at_one_of_its_lines(
        edits in prop::collection::vec(
            (any::<Index>(), 0..4_usize, select(&[
                "", "\n", "\r", "[", "]", "[[", "{", "=", ".", "\"", "'''", "\\", "#", "-", "_", "0x",
                "é", "\u{feff}", "99999999999999999999", "\nversion = 2\n",
            ])),
            1..5,
        ),
    ) {
        let profile = Thresholds::default().to_profile("cpu");
        let settings = profile.split_inclusive('\n').filter(|line| !line.starts_with('#'));
        let mut chars: Vec<char> = settings.flat_map(str::chars).collect();
        for (at, removed, inserted) in edits {
            let at = at.index(chars.len());
            chars.splice(at..chars.len().min(at + removed), inserted.chars());
        }
        let text = String::from_iter(chars);
        match Thresholds::from_profile(&text) {
            Ok(read) => prop_assert_eq!(Thresholds::from_profile(&read.to_profile("")).unwrap(), read),
            Err(error) => {
                let message = error.to_string();
                let mut lines = 1..=text.split('\n').count();
                prop_assert!(lines.any(|n| message.starts_with(&format!("line {n}: "))), "{message}");
            }
        }
    }
}
