//! Writing numbers to a caller's limbs.

use bigmul::Natural;

use crate::buffer::require;
use crate::status::Failure;

/// Writes each number to the output beside it, or none if one does not fit.
pub fn write<const N: usize>(
    results: [(&'static str, &mut [u64], &Natural); N],
) -> Result<(), Failure> {
    for (name, out, number) in &results {
        require(name, out, number.limbs().len())?;
    }
    for (_, out, number) in results {
        let (used, rest) = out.split_at_mut(number.limbs().len());
        used.copy_from_slice(number.limbs());
        rest.fill(0);
    }
    Ok(())
}
