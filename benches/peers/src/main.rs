//! Races bigmul and polymul against other libraries.

mod arithmetic;
mod flint;
mod gmp;
mod numbers;
mod operands;
mod operations;
mod options;
mod ours;
mod plonky3;
mod programs;
mod race;
mod report;
mod rust_crates;
mod series;
mod single;
mod size;

use std::num::NonZeroU16;
use std::path::PathBuf;

use anyhow::Result;
use clap::{Parser, Subcommand};

use options::Options;

/// Races bigmul and polymul against other libraries.
#[derive(Parser)]
#[command(subcommand_value_name = "OPERATION", subcommand_help_heading = "Operations")]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// Threads in FLINT's pool and in ours
    #[arg(long, global = true, default_value = "1", value_name = "T")]
    threads: NonZeroU16,
}

#[derive(Subcommand)]
enum Command {
    /// Integer product, in limbs
    Mul(Options),
    /// Integer square, in limbs
    Sqr(Options),
    /// Polynomial product modulo a word, in coefficients
    Poly(Options),
    /// Product modulo X^N + 1 and a prime
    Negacyclic(Options),
    /// Forward and inverse negacyclic transform modulo a prime, in scrambled order
    Transform(Options),
    /// Transforms in natural order, of the columns of a matrix; a size is ROWSxCOLUMNS
    Columns(Options),
    /// Product in Z[X], with signed coefficients; a size is LENxLIMBS
    Zpoly(Options),
    /// Product in GF(2)[X], in words, against GMP's integer product
    Gf2(Options),
    /// Integer division, 2N limbs by N
    Div(Options),
    /// Printing an integer of N limbs
    ToDecimal(Options),
    /// Parsing an integer of N limbs
    FromDecimal(Options),
    /// Product of two `BigUint`s, against num-bigint's own
    MulBiguint(Options),
    /// The same for N limbs times 2^(64M)
    MulPowerOfTwo(Options),
    /// Square root of N limbs
    Sqrt(Options),
    /// Integer root; a size is LIMBSxDEGREE
    Root(Options),
    /// Greatest common divisor, in limbs
    Gcd(Options),
    /// The same with both cofactors
    ExtendedGcd(Options),
    /// Power modulo an odd number of N limbs; the exponent has min(N, 1000/N) limbs, rounded up
    PowMod(Options),
    /// N!
    Factorial(Options),
    /// N decimals of pi
    Pi(Options),
    /// The operators of `Natural`, in limbs; for / and %, the limbs of the quotient and the divisor
    Operators(Options),
    /// Whole programs on `Integer`
    Programs(Options),
    /// Gcds of `Natural`s of N limbs, by the kind of operands
    Gcds(Options),
    /// Powers modulo a `Natural` of N limbs, by the kind of modulus; the exponent is as in pow-mod
    Powers(Options),
    /// The Baillie-PSW test of a prime of N bits
    Prime(Options),
    /// Inverse of a power series to N terms
    InverseSeries(Options),
    /// Polynomial division, 2N coefficients by N
    PolyDiv(Options),
    /// A polynomial of N coefficients at N (or M) points
    Evaluate(Options),
    /// Gcd of two polynomials of N coefficients
    PolyGcd(Options),
    /// The same with both cofactors
    PolyExtendedGcd(Options),
    /// Logarithm of a power series to N terms
    LogSeries(Options),
    /// Its exponential
    ExpSeries(Options),
    /// Its square root
    SqrtSeries(Options),
    /// Its composition with another
    ComposeSeries(Options),
    /// Its compositional inverse
    RevertSeries(Options),
    /// Our square modulo 2^N + 1 against our full square; N counts bits
    FermatSqr(Options),
    /// The same modulo 2^P - 1, for the first prime P from N on
    MersenneSqr(Options),
    /// Time FLINT as it parses two decimal files, multiplies and writes the product
    Files { a: PathBuf, b: PathBuf, out: PathBuf },
    /// Time and peak memory of one integer product
    Memory(single::Memory),
    /// The versions of the peers
    Versions,
}

fn main() -> Result<()> {
    let Cli { command, threads } = Cli::parse();
    flint::set_threads(threads.get());
    rayon::ThreadPoolBuilder::new().num_threads(threads.get().into()).build_global()?;

    match command {
        Command::Mul(options) => operations::MUL.run(&options),
        Command::Sqr(options) => operations::SQR.run(&options),
        Command::Poly(options) => operations::POLY.run(&options),
        Command::Negacyclic(options) => operations::NEGACYCLIC.run(&options),
        Command::Transform(options) => operations::TRANSFORM.run(&options),
        Command::Columns(options) => operations::COLUMNS.run(&options),
        Command::Zpoly(options) => operations::ZPOLY.run(&options),
        Command::Gf2(options) => operations::GF2.run(&options),
        Command::Div(options) => arithmetic::DIV.run(&options),
        Command::ToDecimal(options) => arithmetic::TO_DECIMAL.run(&options),
        Command::FromDecimal(options) => arithmetic::FROM_DECIMAL.run(&options),
        Command::MulBiguint(options) => arithmetic::MUL_BIGUINT.run(&options),
        Command::MulPowerOfTwo(options) => arithmetic::MUL_POWER_OF_TWO.run(&options),
        Command::Sqrt(options) => arithmetic::SQRT.run(&options),
        Command::Root(options) => arithmetic::ROOT.run(&options),
        Command::Gcd(options) => arithmetic::GCD.run(&options),
        Command::ExtendedGcd(options) => arithmetic::EXTENDED_GCD.run(&options),
        Command::PowMod(options) => arithmetic::POW_MOD.run(&options),
        Command::Factorial(options) => arithmetic::FACTORIAL.run(&options),
        Command::Pi(options) => arithmetic::PI.run(&options),
        Command::Operators(options) => numbers::OPERATORS.run(&options),
        Command::Programs(options) => programs::PROGRAMS.run(&options),
        Command::Gcds(options) => numbers::GCDS.run(&options),
        Command::Powers(options) => numbers::POWERS.run(&options),
        Command::Prime(options) => numbers::PRIME.run(&options),
        Command::InverseSeries(options) => operations::INVERSE_SERIES.run(&options),
        Command::PolyDiv(options) => operations::POLY_DIV.run(&options),
        Command::Evaluate(options) => operations::EVALUATE.run(&options),
        Command::PolyGcd(options) => series::POLY_GCD.run(&options),
        Command::PolyExtendedGcd(options) => series::POLY_EXTENDED_GCD.run(&options),
        Command::LogSeries(options) => series::LOG_SERIES.run(&options),
        Command::ExpSeries(options) => series::EXP_SERIES.run(&options),
        Command::SqrtSeries(options) => series::SQRT_SERIES.run(&options),
        Command::ComposeSeries(options) => series::COMPOSE_SERIES.run(&options),
        Command::RevertSeries(options) => series::REVERT_SERIES.run(&options),
        Command::FermatSqr(options) => operations::FERMAT_SQR.run(&options),
        Command::MersenneSqr(options) => operations::MERSENNE_SQR.run(&options),
        Command::Files { a, b, out } => single::files(&a, &b, &out),
        Command::Memory(memory) => memory.run(),
        Command::Versions => {
            println!("gmp {}\nflint {} with fft_small", gmp::version(), flint::version());
            rust_crates::versions().for_each(|(name, version)| println!("{name} {version}"));
            Ok(())
        }
    }
}
