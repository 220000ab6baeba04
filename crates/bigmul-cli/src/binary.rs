//! Natural numbers as bare little-endian bytes.

use std::io::{self, Write};

use anyhow::{Result, ensure};
use bigmul::{Integer, Natural, Sign};

/// The limbs of one write.
const RUN: usize = 1 << 14;

/// Returns the number whose `bytes` bytes `fill` supplies.
pub fn read(bytes: usize, fill: impl FnOnce(&mut [u8]) -> io::Result<()>) -> io::Result<Integer> {
    let mut limbs = vec![0u64; bytes.div_ceil(8)];
    fill(&mut bytemuck::cast_slice_mut(&mut limbs)[..bytes])?;
    limbs.iter_mut().for_each(|limb| *limb = u64::from_le(*limb));
    Ok(Natural::from_limbs(limbs).into())
}

/// With no zeros at the end, so that 0 has no bytes at all.
pub fn write(to: &mut dyn Write, number: &Natural) -> io::Result<()> {
    let mut left = number.bits().div_ceil(8) as usize;
    for run in number.limbs().chunks(RUN) {
        let run = Vec::from_iter(run.iter().map(|limb| limb.to_le_bytes()));
        let bytes = &run.as_flattened()[..left.min(8 * run.len())];
        to.write_all(bytes)?;
        left -= bytes.len();
    }
    Ok(())
}

/// Returns whether the `start` of a file is a run of digits that no chance would give.
pub fn looks_like_text(start: &[u8]) -> bool {
    start.len() >= 8 && start.iter().all(|c| c.is_ascii_digit() || c.is_ascii_whitespace())
}

pub fn admit(sign: Sign) -> Result<()> {
    ensure!(sign != Sign::Minus, "the result is negative, and a --binary file has no sign");
    Ok(())
}
