//! Measurements of one product by one library, each in a process of its own.

use std::ffi::{CStr, CString};
use std::fs::{self, File};
use std::io::Write;
use std::num::NonZeroUsize;
use std::path::Path;
use std::time::Instant;

use anyhow::{Context, Result, bail, ensure};
use clap::{Args, ValueEnum};

use crate::flint::{self, Fmpz};
use crate::operands::Operands;
use crate::options::AUTO;
use crate::race::{Answer, Output};
use crate::{gmp, ours};

/// Times FLINT from two decimal files to the file of their product.
pub fn files(a: &Path, b: &Path, out: &Path) -> Result<()> {
    let start = Instant::now();
    let read = |path: &Path| read(path).with_context(|| format!("reading {}", path.display()));
    let mut text = Vec::new();
    read(a)?.times(&read(b)?).print(&mut text);
    let digits = CStr::from_bytes_until_nul(&text)?.to_bytes();
    File::create(out)
        .and_then(|mut file| file.write_all(digits).and_then(|()| file.write_all(b"\n")))
        .with_context(|| format!("writing {}", out.display()))?;
    println!("{:.3} s", start.elapsed().as_secs_f64());
    Ok(())
}

fn read(path: &Path) -> Result<Fmpz> {
    let mut text = fs::read(path)?;
    text.truncate(text.trim_ascii_end().len());
    let mut value = Fmpz::default();
    value.parse(&CString::new(text)?)?;
    Ok(value)
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Library {
    Ours,
    Gmp,
    Flint,
}

#[derive(Args)]
pub struct Memory {
    /// Limbs of each operand
    limbs: NonZeroUsize,
    /// Who multiplies
    #[arg(long)]
    entrant: Library,
    /// Our memory limit
    #[arg(long, value_name = "BYTES")]
    limit: Option<usize>,
    /// Force our algorithm
    #[arg(long, default_value = AUTO, value_name = "NAME")]
    algorithm: String,
}

impl Memory {
    pub fn run(&self) -> Result<()> {
        ensure!(
            self.entrant == Library::Ours || (self.limit.is_none() && self.algorithm == AUTO),
            "--limit and --algorithm need --entrant ours"
        );
        let (limbs, mut operands) = (self.limbs.get(), Operands::new());
        let (a, b) = &(operands.limbs(limbs), operands.limbs(limbs));
        let mut entrant = match self.entrant {
            Library::Ours => ours::mul(&self.algorithm, self.limit, a, b)?,
            Library::Gmp => gmp::mul(Output::Kept, a, b, Answer::natural),
            Library::Flint => flint::mul(Output::Kept, a, b),
        };
        let seconds = entrant.time_once().as_secs_f64();
        let peak = peak_resident_bytes()?;

        let Answer::Words(product) = entrant.answer()? else { bail!("no product") };
        for prime in PRIMES {
            let expected = residue(a, prime) * residue(b, prime) % prime;
            ensure!(residue(&product, prime) == expected, "the product is wrong modulo {prime}");
        }
        let (megabytes, ratio) = (peak / 1e6, peak / (2 * size_of_val(&a[..])) as f64);
        println!("{seconds:.3} s, peak {megabytes:.1} MB, {ratio:.2} times the product");
        Ok(())
    }
}

const PRIMES: [u128; 3] = [(1 << 64) - 59, (1 << 64) - 83, (1 << 64) - 95];

fn residue(limbs: &[u64], prime: u128) -> u128 {
    limbs.iter().rfold(0, |high, &limb| (high << 64 | u128::from(limb)) % prime)
}

fn peak_resident_bytes() -> Result<f64> {
    let status = fs::read_to_string("/proc/self/status").context("peak memory needs Linux")?;
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.strip_suffix("kB"));
    Ok(peak.context("no VmHWM in /proc/self/status")?.trim().parse::<f64>()? * 1024.0)
}
