//! The command line.

use std::path::PathBuf;

use anyhow::{Context, Result, anyhow, ensure};
use bigmul::{Algorithm, Backend, PolyAlgorithm};
use bytesize::ByteSize;
use clap::builder::{OsStringValueParser, PossibleValuesParser, TypedValueParser};
use clap::{ArgAction, Args, Parser, Subcommand};

use crate::evaluation::Survey;
use crate::input::{Operand, Operation};
use crate::memory::Budget;

const EXAMPLES: &str = "\
An operand is a number or an expression such as 2^521-1, @FILE, or - for standard input.

Examples:
  bigmul mul 12345 -6789
  bigmul mul @a.txt @b.txt -o product.txt
  bigmul mul --binary --max-memory 256MB @a @b -o product
  bigmul mul --random 100_000_000
  bigmul div 0xffff 10 --hex
  bigmul poly --mod 17 '1 2 3' '[4, 5, 6]'
  bigmul poly '3x^2 + 1' '(x - 1)^5'
  bigmul eval 'gcd(1000!, 2^521 + 1)'
  bigmul pi 1e6 -o pi.txt
  bigmul lucas-lehmer 44497";

/// Exact products and quotients of huge integers and polynomials
#[derive(Debug, Parser)]
#[command(name = "bigmul", version, after_help = EXAMPLES)]
pub struct Options {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub settings: Settings,
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Multiply two integers
    #[command(
        override_usage = "bigmul mul [OPTIONS] <A> <B>\n       \
                          bigmul mul [OPTIONS] --random <BITS> [--seed <SEED>]",
        after_help = "Examples:\n  bigmul mul 12345 -6789\n  \
                      bigmul mul @a.txt @b.txt -o product.txt\n  \
                      bigmul mul --binary --max-memory 256MB --scratch /tmp @a @b -o product\n  \
                      bigmul mul --random 100_000_000 --seed 7"
    )]
    Mul {
        #[command(flatten)]
        integers: Option<Integers>,
        #[command(flatten)]
        notation: Notation,
        /// The folder for a binary product that does not fit in memory [default: that of -o]
        #[arg(long, value_name = "DIR", requires = "binary")]
        scratch: Option<PathBuf>,
        /// Multiply two seeded operands of this size, check the product, and print the time
        #[arg(long, value_name = "BITS", allow_hyphen_values = true, value_parser = operand())]
        #[arg(conflicts_with_all = ["a", "b", "hex", "binary", "scratch"])]
        random: Option<Operand>,
        /// The seed of the random operands
        #[arg(long, default_value = "0", allow_hyphen_values = true, value_parser = operand())]
        #[arg(requires = "random", conflicts_with = "a")]
        seed: Operand,
    },
    /// Print the quotient, rounded towards zero, and on a second line the remainder
    #[command(after_help = "Examples:\n  bigmul div -7 2\n  bigmul div @a.txt 0xffff --hex")]
    Div {
        #[command(flatten)]
        integers: Integers,
        #[command(flatten)]
        notation: Notation,
        /// Write the remainder to this file, as --binary writes the quotient to that of -o
        #[arg(long, value_name = "FILE", requires = "binary")]
        remainder: Option<PathBuf>,
    },
    /// Multiply two polynomials
    #[command(after_help = "Examples:\n  bigmul poly '1 2 3' '[4, -5, 6]'\n  \
                            bigmul poly --mod 1e9+7 '3x^2 + 1' '(x - 1)^5'\n  \
                            bigmul poly --mod 998244353 @a.txt @b.txt")]
    Poly {
        /// Work modulo this positive integer, not over the integers
        #[arg(long = "mod", value_name = "M", allow_hyphen_values = true, value_parser = operand())]
        modulus: Option<Operand>,
        /// Coefficients, constant term first, split by spaces, commas or lines; an expression in
        /// x; @FILE; or -
        #[arg(allow_hyphen_values = true, value_parser = operand())]
        a: Operand,
        /// The second polynomial, likewise
        #[arg(allow_hyphen_values = true, value_parser = operand())]
        b: Operand,
    },
    /// Print the value of an expression
    #[command(after_help = eval_help())]
    Eval {
        /// Integers, with + - * / % ^ !, parentheses and functions; @FILE; or - for standard input
        #[arg(allow_hyphen_values = true, value_parser = operand())]
        expression: Operand,
        #[command(flatten)]
        notation: Notation,
    },
    /// Print `3.` and the decimals of pi, truncated
    #[command(after_help = "Example:\n  bigmul pi 1_000_000 -o pi.txt")]
    Pi {
        /// How many decimals
        #[arg(allow_hyphen_values = true, value_parser = operand())]
        digits: Operand,
    },
    /// Say whether 2^P-1 is prime
    #[command(after_help = "Example:\n  bigmul lucas-lehmer 44497")]
    LucasLehmer {
        /// The exponent
        #[arg(value_name = "P", allow_hyphen_values = true, value_parser = operand())]
        exponent: Operand,
    },
}

impl Command {
    /// Returns every argument that may name a file or standard input.
    pub fn operands(&self) -> Vec<&Operand> {
        match self {
            Self::Mul { integers: Some(Integers { a, b }), .. }
            | Self::Div { integers: Integers { a, b }, .. } => vec![a, b],
            Self::Mul { random, seed, .. } => random.iter().chain([seed]).collect(),
            Self::Poly { modulus, a, b } => modulus.iter().chain([a, b]).collect(),
            Self::Eval { expression: only, .. }
            | Self::Pi { digits: only }
            | Self::LucasLehmer { exponent: only } => vec![only],
        }
    }
}

#[derive(Debug, Args)]
pub struct Integers {
    /// A signed integer, in decimal or after 0x, 0o or 0b; an expression; @FILE; or - for standard input
    #[arg(allow_hyphen_values = true, value_parser = operand())]
    pub a: Operand,
    /// The second integer, likewise
    #[arg(allow_hyphen_values = true, value_parser = operand())]
    pub b: Operand,
}

#[derive(Clone, Copy, Debug, Args)]
pub struct Notation {
    /// Print in hexadecimal
    #[arg(long)]
    pub hex: bool,
    /// The files of @ and -o are bare little-endian bytes; standard input and output stay text
    #[arg(long)]
    pub binary: bool,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Settings")]
pub struct Settings {
    /// Write the result to this file, whole or not at all
    #[arg(short, long, global = true, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Use this many threads [default: one for each core]
    #[arg(long, global = true, value_name = "N", value_parser = threads)]
    pub threads: Option<u16>,
    /// Force the algorithm at the top of each product; the last four are for `poly`
    #[arg(long, global = true, value_name = "NAME", value_parser = algorithm())]
    pub algorithm: Option<String>,
    /// Use these instructions: portable, scalar, avx2, avx512 or neon [default: the best there are]
    #[arg(long, global = true, value_name = "NAME")]
    pub backend: Option<Backend>,
    /// Read the cut-offs between algorithms from this profile
    #[arg(long, global = true, value_name = "FILE")]
    pub thresholds: Option<PathBuf>,
    /// Keep the whole process within this much memory, such as 500MB or 4GiB
    #[arg(long, global = true, value_name = "SIZE", value_parser = size)]
    pub max_memory: Option<ByteSize>,
    /// Show the plan and the times on standard error; twice, every large product too
    #[arg(short, long, global = true, action = ArgAction::Count)]
    pub verbose: u8,
}

fn operand() -> impl TypedValueParser<Value = Operand> {
    OsStringValueParser::new().try_map(Operand::from_argument)
}

fn threads(text: &str) -> Result<u16> {
    let count = setting(text)?;
    ensure!((1..=1024).contains(&count), "it must be from 1 to 1024");
    Ok(count as u16)
}

/// A number with a unit, or an expression that counts bytes.
fn size(text: &str) -> Result<ByteSize> {
    text.parse()
        .or_else(|_| setting(text).map(ByteSize))
        .map_err(|error| anyhow!("give a size such as 500MB or 4GiB, or a count of bytes; {error}"))
}

/// The value of a setting, which is wanted before any large step can be planned.
fn setting(text: &str) -> Result<u64> {
    let value = || {
        let budget = Budget::new(None);
        let source = Operand::Literal(text.to_owned()).read("the value", budget)?;
        let survey = Survey::new(source.count()?, budget)?;
        survey.small().and_then(|value| value.try_into().ok()).context("it is out of range")
    };
    // The causes of an error are not shown here.
    value().map_err(|error| anyhow!("{error:#}"))
}

fn eval_help() -> String {
    let calls = Operation::FUNCTIONS.map(|(name, parameters, _)| format!("{name}({parameters})"));
    let lines: Vec<_> = calls.chunks(4).map(|calls| calls.join("  ")).collect();
    format!(
        "Functions:\n  {}\n\n\
         / and % round towards zero, as `div` does. -2^2 is -4, and 2^3^2 is 512.\n\n\
         Examples:\n  bigmul eval '2^521 - 1'\n  bigmul eval 'pow_mod(3, 1000!, 1e9+7)'",
        lines.join("\n  ")
    )
}

/// The names of the algorithms for integers, then those that only polynomials have.
fn algorithm() -> PossibleValuesParser {
    let mut names: Vec<_> = Algorithm::ALL.iter().map(|algorithm| algorithm.name()).collect();
    let over_integers = PolyAlgorithm::ALL.iter().map(|algorithm| algorithm.name());
    let over_words = polymul::Algorithm::ALL.iter().map(|algorithm| algorithm.name());
    for name in over_integers.chain(over_words) {
        if !names.contains(&name) {
            names.push(name);
        }
    }
    PossibleValuesParser::new(names)
}
