//! The results of the integer commands: lines of text, or under `--binary` a file each.

use std::f64::consts::LOG10_2;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use bigmul::{Integer, Multiplier, Sign};

use super::Job;
use crate::binary;
use crate::memory::peak;
use crate::options::Notation;
use crate::output::{self, Content, Output, room};
use crate::report::{stage, timed};

pub struct Printer<'j> {
    hex: bool,
    /// The binary file of the first result.
    first: Option<&'j Output>,
    /// The binary file of the second result.
    second: Option<Output>,
    /// Standard output, if `-o` names a binary file and so cannot take the text of other results.
    standard: Option<Output>,
    job: &'j Job,
}

impl<'j> Printer<'j> {
    pub fn new(
        job: &'j Job,
        Notation { hex, binary }: Notation,
        second: Option<PathBuf>,
    ) -> Result<Self> {
        let first = Some(&job.output).filter(|output| binary && output.is_named());
        let second = Some(Output::new(second)?).filter(Output::is_named);
        ensure!(!hex || first.is_none(), "--binary writes bytes to -o; for --hex, use `> FILE`");
        ensure!(
            !first.zip(second.as_ref()).is_some_and(|(first, second)| first.is_same(second)),
            "-o and --remainder must name two files"
        );
        let standard = first.map(|_| Output::new(None)).transpose()?;
        Ok(Self { hex, first, second, standard, job })
    }

    /// Whether the first result goes to a binary file.
    pub fn is_binary(&self) -> bool {
        self.first.is_some()
    }

    fn file(&self, index: usize) -> Option<&Output> {
        [self.first, self.second.as_ref()].get(index).copied().flatten()
    }

    /// Returns the output of the results that have no binary file.
    fn text(&self) -> &Output {
        self.standard.as_ref().unwrap_or(&self.job.output)
    }

    fn radix(&self) -> u32 {
        if self.hex { 16 } else { 10 }
    }

    /// The memory for results of these many bits.
    pub fn peak(&self, results: &[u64]) -> u64 {
        let (mut stored, mut printed, mut widest) = (0u64, 0u64, 0);
        for (index, &bits) in results.iter().enumerate() {
            match self.file(index) {
                Some(_) => stored = stored.saturating_add(bits),
                None => (printed, widest) = (printed.saturating_add(bits), bits.max(widest)),
            }
        }
        peak::printing(widest, self.radix())
            .saturating_add(peak::printed(printed - widest) + stored / 8)
    }

    /// Fails if results of these many bits would overwrite each other, or would not fit on their disks.
    pub fn admit(&self, results: &[u64]) -> Result<()> {
        let (mut writes, mut lines) = (Vec::new(), Vec::new());
        for (index, &bits) in results.iter().enumerate() {
            match self.file(index) {
                Some(file) => writes.push((file, bits.div_ceil(8))),
                None if self.hex => lines.push(bits.div_ceil(4).max(1) + "-0x\n".len() as u64),
                None => lines.push(decimal_bytes(1, bits)),
            }
        }
        if !lines.is_empty() {
            for (file, _) in &writes {
                ensure!(
                    !file.collides_with_printing(self.text()),
                    "{}: it is also standard output, and the results need two files",
                    file.complaint()
                );
            }
            writes.push((self.text(), lines.into_iter().fold(0, u64::saturating_add)));
        }
        room::ensure_room(&writes)
    }

    pub fn print(&self, multiplier: &Multiplier, results: &[Integer]) -> Result<()> {
        let (mut contents, mut printed) = (Vec::<(_, Content<'_>)>::new(), Vec::new());
        for (index, number) in results.iter().enumerate() {
            match self.file(index) {
                Some(file) => {
                    binary::admit(number.sign())?;
                    contents.push((file, Box::new(|to| binary::write(to, number.magnitude()))));
                }
                None => printed.push(number),
            }
        }
        let digits: Vec<String> = stage("formatting", |_| {
            let digits =
                printed.iter().map(|n| multiplier.to_radix_natural(n.magnitude(), self.radix()));
            digits.collect::<Result<_, _>>()
        })?;
        let prefix = if self.hex { "0x" } else { "" };
        let lines =
            printed.iter().zip(&digits).flat_map(|(n, digits)| [sign(n), prefix, digits, "\n"]);
        let lines = Vec::from_iter(lines);
        let contents =
            Vec::from_iter(contents.into_iter().chain([(self.text(), output::text(&lines))]));
        timed("writing", || output::write_all(&contents))
    }
}

/// Returns at least the length in decimal of `count` numbers that have `bits` bits in all, each with a
/// sign and a separator.
pub fn decimal_bytes(count: u64, bits: u64) -> u64 {
    ((bits as f64 * LOG10_2) as u64).saturating_add(count.saturating_mul(3))
}

pub fn sign(number: &Integer) -> &'static str {
    if number.sign() == Sign::Minus { "-" } else { "" }
}
