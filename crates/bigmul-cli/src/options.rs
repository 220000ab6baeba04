//! The command line.

use std::path::PathBuf;

use bigmul::{Algorithm, Backend, PolyAlgorithm};
use bytesize::ByteSize;
use clap::builder::{OsStringValueParser, PossibleValuesParser, TypedValueParser};
use clap::{ArgAction, Args, Parser, Subcommand, value_parser};

use crate::input::{Operand, parse_count};

const EXAMPLES: &str = "\
An operand is a literal, @FILE, or - for standard input.

Examples:
  bigmul mul 12345 -6789
  bigmul mul @a.txt @b.txt -o product.txt
  bigmul mul --random 100_000_000
  bigmul div 0xffff 10 --hex
  bigmul poly --mod 17 '1 2 3' '[4, 5, 6]'
  bigmul pi 1000000 -o pi.txt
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
                      bigmul mul --random 100_000_000 --seed 7"
    )]
    Mul {
        #[command(flatten)]
        integers: Option<Integers>,
        /// Multiply two seeded operands of this size, check the product, and print the time
        #[arg(long, value_name = "BITS", value_parser = parse_count)]
        #[arg(conflicts_with_all = ["a", "b", "hex"])]
        random: Option<u64>,
        /// The seed of the random operands
        #[arg(long, default_value = "0", value_parser = parse_count)]
        #[arg(requires = "random", conflicts_with = "a")]
        seed: u64,
    },
    /// Print the quotient, rounded towards zero, and on a second line the remainder
    #[command(after_help = "Examples:\n  bigmul div -7 2\n  bigmul div @a.txt 0xffff --hex")]
    Div(Integers),
    /// Multiply two polynomials
    #[command(after_help = "Examples:\n  bigmul poly '1 2 3' '[4, -5, 6]'\n  \
                            bigmul poly --mod 998244353 @a.txt @b.txt")]
    Poly {
        /// Work modulo this positive integer, not over the integers
        #[arg(long = "mod", value_name = "M", allow_hyphen_values = true, value_parser = operand())]
        modulus: Option<Operand>,
        /// Coefficients, constant term first, split by spaces, commas or lines; @FILE; or -
        #[arg(allow_hyphen_values = true, value_parser = operand())]
        a: Operand,
        /// The second polynomial, likewise
        #[arg(allow_hyphen_values = true, value_parser = operand())]
        b: Operand,
    },
    /// Print `3.` and the decimals of pi, truncated
    #[command(after_help = "Example:\n  bigmul pi 1_000_000 -o pi.txt")]
    Pi {
        /// How many decimals
        #[arg(allow_negative_numbers = true, value_parser = parse_count)]
        digits: u64,
    },
    /// Say whether 2^P-1 is prime
    #[command(after_help = "Example:\n  bigmul lucas-lehmer 44497")]
    LucasLehmer {
        /// The exponent
        #[arg(value_name = "P", allow_negative_numbers = true, value_parser = parse_count)]
        exponent: u64,
    },
}

#[derive(Debug, Args)]
pub struct Integers {
    /// A signed integer, in decimal or after 0x, 0o or 0b; @FILE; or - for standard input
    #[arg(allow_hyphen_values = true, value_parser = operand())]
    pub a: Operand,
    /// The second integer, likewise
    #[arg(allow_hyphen_values = true, value_parser = operand())]
    pub b: Operand,
    /// Print in hexadecimal
    #[arg(long)]
    pub hex: bool,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Settings")]
pub struct Settings {
    /// Write the result to this file, whole or not at all
    #[arg(short, long, global = true, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Use this many threads [default: one for each core]
    #[arg(long, global = true, value_name = "N", value_parser = value_parser!(u16).range(1..=1024))]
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
    #[arg(long, global = true, value_name = "SIZE")]
    pub max_memory: Option<ByteSize>,
    /// Show the plan and the times on standard error; twice, every large product too
    #[arg(short, long, global = true, action = ArgAction::Count)]
    pub verbose: u8,
}

fn operand() -> impl TypedValueParser<Value = Operand> {
    OsStringValueParser::new().try_map(Operand::from_argument)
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
