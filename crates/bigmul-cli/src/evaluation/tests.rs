//! Random expressions, each built together with its value by num-bigint or by schoolbook loops.

use anyhow::Result;
use bigmul::{BigInt, BigUint, Integer, Multiplier, Natural};
use bytesize::ByteSize;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::{Size, Survey, Value, WITNESS, integer, residue};
use crate::input::{Operand, Operation, Reading, Source};
use crate::memory::Budget;

fn source(text: &str) -> Result<Source> {
    Operand::Literal(text.to_owned()).read("it", budget())
}

fn budget() -> Budget {
    static BUDGET: std::sync::LazyLock<Budget> =
        std::sync::LazyLock::new(|| Budget::new(Some(ByteSize::mb(20))));
    *BUDGET
}

fn results(text: &str) -> Result<Vec<BigInt>> {
    let results =
        Survey::new(source(text)?.results()?, budget())?.integers(0, &|_| Ok(Multiplier::new()))?;
    Ok(results.into_iter().map(BigInt::from).collect())
}

fn coefficients(text: &str) -> Result<Vec<BigInt>> {
    coefficients_modulo(None, text)
}

fn coefficients_modulo(modulus: Option<&BigUint>, text: &str) -> Result<Vec<BigInt>> {
    let modulus = modulus.map(Natural::from);
    match source(text)?.polynomial()? {
        Reading::Plain(list) => {
            list.numerals().map(|n| Ok(n.value(&Multiplier::new())?.into())).collect()
        }
        Reading::Expression(expression) => {
            let survey =
                Survey::modulo(modulus.as_ref(), Reading::Expression(expression), budget())?;
            let (f, len) =
                survey.polynomial(expression.coefficients, 0, &|_| Ok(Multiplier::new()))?;
            Ok(f.into_coefficients(len).map(BigInt::from).collect())
        }
    }
}

/// A text with no needless parentheses, how tightly it binds, and its coefficients.
#[derive(Clone, Debug)]
struct Sample {
    text: String,
    binding: Binding,
    value: Vec<BigInt>,
}

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
enum Binding {
    Sum,
    Product,
    Signed,
    Power,
    Atom,
}

impl Sample {
    fn new(text: String, binding: Binding, mut value: Vec<BigInt>) -> Self {
        while value.len() > 1 && value.last() == Some(&BigInt::ZERO) {
            value.pop();
        }
        Self { text, binding, value }
    }

    fn within(&self, least: Binding) -> String {
        if self.binding >= least { self.text.clone() } else { format!("({})", self.text) }
    }

    fn negated(&self) -> Self {
        let value = self.value.iter().map(|c| -c).collect();
        Self::new(format!("-{}", self.within(Binding::Signed)), Binding::Signed, value)
    }

    fn to_the(&self, symbol: &str, n: usize) -> Self {
        let value = (0..n).fold(vec![1.into()], |power, _| schoolbook(&power, &self.value));
        Self::new(format!("{}{symbol}{n}", self.within(Binding::Atom)), Binding::Power, value)
    }

    fn with(self, symbol: &str, other: &Self) -> Self {
        let (a, b) = (&self.value, &other.value);
        let at = |f: &[BigInt], i| f.get(i).cloned().unwrap_or_default();
        let sum = |sign: i8| (0..a.len().max(b.len())).map(move |i| at(a, i) + sign * at(b, i));
        let (binding, right, value) = match symbol.trim() {
            "+" => (Binding::Sum, Binding::Product, sum(1).collect()),
            "-" => (Binding::Sum, Binding::Product, sum(-1).collect()),
            "*" => (Binding::Product, Binding::Signed, schoolbook(a, b)),
            _ if b[0] == BigInt::ZERO => return self,
            "/" => (Binding::Product, Binding::Signed, vec![&a[0] / &b[0]]),
            _ => (Binding::Product, Binding::Signed, vec![&a[0] % &b[0]]),
        };
        Self::new(
            format!("{}{symbol}{}", self.within(binding), other.within(right)),
            binding,
            value,
        )
    }
}

fn schoolbook(a: &[BigInt], b: &[BigInt]) -> Vec<BigInt> {
    let mut product = vec![BigInt::ZERO; a.len() + b.len() - 1];
    for (i, a) in a.iter().enumerate() {
        b.iter().enumerate().for_each(|(j, b)| product[i + j] += a * b);
    }
    product
}

fn constant(text: String, binding: Binding, value: BigInt) -> Sample {
    Sample::new(text, binding, vec![value])
}

fn small_numbers() -> impl Strategy<Value = Sample> {
    prop_oneof![
        (0..5u8).prop_map(|n| constant(n.to_string(), Binding::Atom, n.into())),
        any::<u128>().prop_map(|n| constant(format!("{n:#x}"), Binding::Atom, n.into())),
        (0..30u8).prop_map(|n| constant(format!("{n}!"), Binding::Power, (1..=n).product())),
        (0..999u32, 0..99u32, 2..30u32).prop_map(|(whole, cents, n)| {
            let value = (100 * whole + cents) * BigInt::from(10).pow(n - 2);
            constant(format!("{whole}.{cents:02}e{n}"), Binding::Atom, value)
        }),
    ]
}

fn expressions(
    leaves: impl Strategy<Value = Sample> + 'static,
    symbols: &'static [&str],
) -> impl Strategy<Value = Sample> {
    leaves.prop_recursive(4, 16, 2, move |inner| {
        prop_oneof![
            1 => inner.clone().prop_map(|a| a.negated()),
            1 => (inner.clone(), select(&["^", "**", " ^ "]), 0..4usize).prop_map(|(a, s, n)| a.to_the(s, n)),
            4 => (inner.clone(), select(symbols), inner).prop_map(|(a, s, b)| a.with(s, &b)),
        ]
    })
}

/// Some are beyond what the survey computes, and close enough to cancel.
fn integers() -> impl Strategy<Value = Sample> {
    let large = (2..4u8, 20_000..20_003u32).prop_map(|(base, n)| {
        constant(format!("{base}^{n}"), Binding::Power, BigInt::from(base).pow(n))
    });
    let leaves = prop_oneof![4 => small_numbers(), 1 => large];
    expressions(leaves, &["+", " + ", "-", " - ", "*", " * ", "/", "%"])
}

fn polynomials() -> impl Strategy<Value = Sample> {
    let term = (0..20u8, 0..6usize).prop_map(|(c, degree)| {
        let value = (0..=degree).map(|i| BigInt::from(c) * u8::from(i == degree)).collect();
        Sample::new(format!("{c}x^{degree}"), Binding::Product, value)
    });
    expressions(prop_oneof![1 => small_numbers(), 3 => term], &["+", " + ", "-", " - ", "*"])
}

fn holds(size: Size, value: &BigInt) -> bool {
    // The bounds may be off by a rounding error.
    (size.least_bits()..=size.most_bits() + 1).contains(&value.bits())
}

fn euclid(a: &BigInt, b: &BigInt) -> BigInt {
    if *b == BigInt::ZERO { a.magnitude().clone().into() } else { euclid(b, &(a % b)) }
}

#[test]
fn the_witness_is_prime() {
    assert!(modring::is_prime(WITNESS));
}

proptest! {
    #![proptest_config(testkit::cases(1000))]

    #[test]
    fn reducing_on_the_way_changes_no_residue_and_no_length(
        sample in prop_oneof![polynomials(), integers()],
        modulus in prop_oneof![1..13u128, 1..u128::MAX].prop_map(BigUint::from),
    ) {
        let residues = |f: Vec<BigInt>| {
            Vec::from_iter(f.into_iter().map(|c| residue(&Multiplier::new(), c.into(), &(&modulus).into()).unwrap()))
        };
        // A list has no `/` that rounds.
        if let Ok(exact) = coefficients(&sample.text) {
            let reduced = coefficients_modulo(Some(&modulus), &sample.text).unwrap();
            prop_assert_eq!(residues(reduced), residues(exact), "{}", sample.text);
        }
    }

    #[test]
    fn integers_have_their_values_within_the_surveyed_bounds(sample in integers()) {
        prop_assert_eq!(&results(&sample.text).unwrap(), &sample.value, "{}", sample.text);
        let source = source(&sample.text).unwrap();
        let survey = Survey::new(source.results().unwrap(), budget()).unwrap();
        prop_assert!(holds(Value::size(&survey.values[0]), &sample.value[0]), "{}", sample.text);
    }

    #[test]
    fn polynomials_have_their_coefficients(sample in polynomials()) {
        prop_assert_eq!(coefficients(&sample.text).unwrap(), sample.value, "{}", sample.text);
    }

    #[test]
    fn lists_have_their_coefficients(
        items in vec(expressions(small_numbers(), &["+", "-", "*"]), 3..6),
        separator in select(&[", ", ";", "\n"]),
        (open, close) in select(&[("", ""), ("[", "]"), ("( ", " )")]),
    ) {
        let list = items.iter().map(|item| &*item.text).collect::<Vec<_>>().join(separator);
        let expected: Vec<_> = items.into_iter().flat_map(|item| item.value).collect();
        prop_assert_eq!(coefficients(&format!("{open}{list}{close}")).unwrap(), expected, "{}", list);
    }

    #[test]
    fn functions_meet_their_definitions(a: i128, b in -99..99i128, m in 1..999i128, n in 1..9u32) {
        let [a, b, m] = [a, b, m].map(BigInt::from);
        let one = |text: String| results(&text).ok().map(|mut values| values.remove(0));
        let residue = (&a % &m + &m) % &m;
        prop_assert_eq!(one(format!("gcd({a}, {b})")), Some(euclid(&a, &b)));
        let bezout = results(&format!("extended_gcd({a}, {b})")).unwrap();
        prop_assert_eq!(&bezout[0], &euclid(&a, &b));
        prop_assert_eq!(&a * &bezout[1] + &b * &bezout[2], euclid(&a, &b));
        prop_assert_eq!(one(format!("inverse_mod({a}, {m})")), residue.modinv(&m));
        let base = if b < BigInt::ZERO { residue.modinv(&m) } else { Some(residue) };
        let power = base.map(|base| base.modpow(&b.magnitude().clone().into(), &m));
        prop_assert_eq!(one(format!("pow_mod({a}, {b}, {m})")), power);
        let root = (n % 2 == 1 || a >= BigInt::ZERO).then(|| a.nth_root(n));
        prop_assert_eq!(one(format!("nth_root({a}, {n})")), root);
        let both = (a >= BigInt::ZERO).then(|| vec![a.sqrt(), &a - a.sqrt().pow(2)]);
        prop_assert_eq!(results(&format!("sqrt_rem({a})")).ok(), both);
    }

    #[test]
    fn every_result_is_within_its_bounds(words in vec(prop_oneof![0..4u16, 0..3000u16], 3)) {
        for (_, _, operation) in Operation::FUNCTIONS {
            let arguments: Vec<Integer> = words[..operation.arguments()].iter().map(|&w| w.into()).collect();
            let size = Size::after(operation, &arguments.iter().map(Size::of).collect::<Vec<_>>());
            let results = integer::admit(operation, arguments.iter().map(Some))
                .and_then(|()| integer::apply(operation, arguments, &Multiplier::new()));
            for result in results.into_iter().flatten() {
                prop_assert!(holds(size, &result.into()), "{:?}", operation);
            }
        }
    }
}

proptest! {
    #![proptest_config(testkit::cases(20_000))]

    #[test]
    fn any_text_gives_a_value_or_an_error_with_its_place(pieces in vec(select(PIECES), 0..9)) {
        let text = pieces.concat();
        for error in [results(&text), coefficients(&text)].into_iter().filter_map(Result::err) {
            prop_assert!(error.to_string().contains(", column "), "{:?}: {}", text, error);
        }
    }
}

const PIECES: &[&str] = &[
    "0",
    "1",
    "2",
    "9",
    "99999999999999999999",
    "0x",
    "e",
    ".",
    "_",
    "x",
    "y",
    "é",
    "²",
    "⋅",
    "+",
    "-",
    "−",
    "*",
    "/",
    "%",
    "^",
    "^",
    "!",
    "(",
    "(",
    ")",
    ")",
    "[",
    "]",
    ",",
    ";",
    " ",
    "\n",
    "\\\n",
    "#",
    "sqrt(",
    "gcd(",
    "binomial(",
    "fibonacci(",
    "nth_root(",
    "sqrt_rem(",
];
