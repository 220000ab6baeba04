//! Natural numbers as bare little-endian bytes.

use std::io::{self, Write};

use anyhow::{Result, ensure};
use bigmul::{BigInt, BigUint};
use num_bigint::Sign;

/// The limbs of one write.
const RUN: usize = 1 << 14;

/// Returns the number whose `bytes` bytes `fill` supplies. It takes twice as many meanwhile.
pub fn read(bytes: usize, fill: impl FnOnce(&mut [u8]) -> io::Result<()>) -> io::Result<BigInt> {
    let mut digits = vec![0u32; bytes.div_ceil(4)];
    fill(&mut bytemuck::cast_slice_mut(&mut digits)[..bytes])?;
    digits.iter_mut().for_each(|digit| *digit = u32::from_le(*digit));
    Ok(BigUint::new(digits).into())
}

/// With no zeros at the end, so that 0 has no bytes at all.
pub fn write(to: &mut dyn Write, number: &BigUint) -> io::Result<()> {
    let (mut limbs, mut left) = (number.iter_u64_digits(), number.bits().div_ceil(8) as usize);
    while left > 0 {
        let run = Vec::from_iter(limbs.by_ref().take(RUN).map(u64::to_le_bytes));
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
