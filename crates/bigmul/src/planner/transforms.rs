//! The parameters of a product by FFT or NTT: one transform, or blocks of the long operand.

use super::{Method, Operands, Planner, cheapest};
use crate::Algorithm;
use crate::transform::{Blocks, FftShape, NttShape, Transform};

impl Planner<'_> {
    /// The lengths of a block to try, in short operands.
    const BLOCK_RATIOS: [usize; 9] = [5, 1, 2, 3, 4, 6, 8, 11, 15];
    /// Below this many limbs, trying more than the first ratio costs more than it can save.
    const WORTH_A_SEARCH: usize = 1 << 11;

    #[inline]
    pub(super) fn by_transform(self, algorithm: Algorithm, operands: Operands) -> Option<Method> {
        let whole = self.whole_transform(algorithm, operands).map(Method::Whole);
        if operands.long < 3 * operands.short {
            return whole;
        }
        let searched =
            if operands.long < Self::WORTH_A_SEARCH { 1 } else { Self::BLOCK_RATIOS.len() };
        let blocks = Self::BLOCK_RATIOS[..searched].iter().filter_map(|&ratio| {
            let count = operands.long.div_ceil(operands.short.saturating_mul(ratio));
            self.blocks(algorithm, operands.long.div_ceil(count), operands.short)
                .filter(|_| count > 1)
        });
        let penalty = |method: &Method| if self.fits(method, operands) { 1.0 } else { 1e6 };
        cheapest(blocks.map(Method::Blocks).chain(whole), |method| {
            self.cost(method, operands) * penalty(method)
        })
    }

    /// The FFT; or the NTT, where the FFT's longest transform leaves no room, or only for short blocks.
    #[inline]
    pub(super) fn by_fft(self, operands: Operands) -> Option<Method> {
        let (fft, ntt) = (self.by_transform(Algorithm::Fft, operands), || {
            self.by_transform(Algorithm::Ntt, operands)
        });
        match fft {
            Some(Method::Blocks(_))
                if self.forced.is_none() && operands.short >= Self::WORTH_A_SEARCH =>
            {
                cheapest(fft.into_iter().chain(ntt()), |method| self.cost(method, operands))
            }
            _ => fft.or_else(ntt),
        }
    }

    /// The transform for blocks of `block` limbs, or more if that is free.
    fn blocks(self, algorithm: Algorithm, block: usize, short: usize) -> Option<Blocks> {
        if algorithm == Algorithm::Ntt {
            return Some(Blocks {
                transform: Transform::Ntt(NttShape::linear(
                    block.max(short),
                    block.min(short),
                    self.backend,
                    false,
                )?),
                block,
            });
        }
        let shape = self.fft(block + short, (block, short))?;
        let roomy = shape.limbs() - short;
        let block = if shape.admits((roomy, short), self.energy) { roomy } else { block };
        Some(Blocks { transform: Transform::Fft(shape), block })
    }

    /// The transform with which to prepare an operand of `own` limbs for others of about `other`.
    pub(crate) fn prepared(self, own: usize, other: usize) -> Option<Blocks> {
        let operands = Operands::product(own, other);
        match self.method(operands).ok()? {
            Method::Blocks(blocks) if own == operands.short => Some(blocks),
            Method::Whole(transform) | Method::Blocks(Blocks { transform, .. }) => {
                self.blocks(transform.algorithm(), other, own)
            }
            Method::Classical(_) | Method::SchonhageStrassen(_) => None,
        }
    }

    #[inline]
    pub(super) fn fft(self, limbs: usize, operands: (usize, usize)) -> Option<FftShape> {
        self.backend.has_vectors().then(|| FftShape::at_least(limbs, operands, self.energy))?
    }

    #[inline]
    fn whole_transform(self, algorithm: Algorithm, operands: Operands) -> Option<Transform> {
        let (Operands { long, short, .. }, total) = (operands, operands.total());
        if algorithm == Algorithm::Ntt {
            // An estimate is faster than the last prime, but may take more room.
            let with = |estimate| {
                NttShape::linear(long, short, self.backend, estimate).map(Transform::Ntt)
            };
            let fits = |&transform: &Transform| self.fits(&Method::Whole(transform), operands);
            return with(self.backend.has_vectors()).filter(fits).or_else(|| with(false));
        }
        let shape = self.fft(total, (long, short))?;
        // Wrapping by e limbs adds a product of 2e limbs, which is small enough to be a little cheaper by the limb.
        let pays = |shorter: &FftShape| {
            let (ring, excess) = (shorter.limbs(), total.saturating_sub(shorter.limbs()));
            ring >= long
                && 8 * excess <= total
                && shorter.cost() * (ring + 2 * excess) as f64 <= shape.cost() * ring as f64
        };
        Some(Transform::Fft(
            shape.shorter((long, short), self.energy).filter(pays).unwrap_or(shape.narrowed(total)),
        ))
    }
}
