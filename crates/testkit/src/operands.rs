//! Random and worst-case operands.

/// What an output buffer holds before a call that must overwrite it.
pub const JUNK: u64 = 0xdead_beef_dead_beef;

/// A seeded source of operands.
#[derive(Clone, Debug)]
pub struct Random(fastrand::Rng);

impl Random {
    /// The source with this seed.
    pub fn new(seed: u64) -> Self {
        Self(fastrand::Rng::with_seed(seed))
    }

    /// A uniform word below `bound` > 0.
    pub fn below(&mut self, bound: u64) -> u64 {
        self.0.u64(..bound)
    }

    /// Uniform limbs.
    pub fn limbs(&mut self, len: usize) -> Vec<u64> {
        (0..len).map(|_| self.0.u64(..)).collect()
    }

    /// Uniform residues.
    pub fn residues(&mut self, len: usize, modulus: u64) -> Vec<u64> {
        (0..len).map(|_| self.below(modulus)).collect()
    }

    /// Limbs that are mostly near 0 or all ones, so that carries travel far.
    pub fn edgy_limbs(&mut self, len: usize) -> Vec<u64> {
        let edges = [0, 0, 1, 1 << 63, u64::MAX - 1, u64::MAX, u64::MAX];
        (0..len).map(|_| edges.get(self.below(8) as usize).map_or(self.0.u64(..), |&e| e)).collect()
    }

    /// One operand of each hard kind: uniform, edgy, all ones, nearly all ones, the top bit alone,
    /// the top bit of every limb, and zero.
    pub fn hard_limbs(&mut self, len: usize) -> Vec<Vec<u64>> {
        let with = |fill: u64, at: usize, limb: u64| -> Vec<u64> {
            (0..len).map(|i| if i == at { limb } else { fill }).collect()
        };
        vec![
            self.limbs(len),
            self.edgy_limbs(len),
            vec![u64::MAX; len],
            with(u64::MAX, 0, u64::MAX - 3),
            with(0, len.wrapping_sub(1), 1 << 63),
            vec![1 << 63; len],
            vec![0; len],
        ]
    }

    /// One polynomial of each hard kind: uniform, all m − 1, all m/2, and unreduced.
    pub fn hard_residues(&mut self, len: usize, modulus: u64) -> Vec<Vec<u64>> {
        let uniform = self.residues(len, modulus);
        vec![uniform, vec![modulus - 1; len], vec![modulus / 2; len], self.edgy_limbs(len)]
    }
}

/// Limbs whose digits of `bits` bits are all 100…0, which are the largest balanced digits.
pub fn largest_digits(len: usize, bits: usize) -> Vec<u64> {
    let mut limbs = vec![0; len];
    (bits - 1..64 * len).step_by(bits).for_each(|bit| limbs[bit / 64] |= 1 << (bit % 64));
    limbs
}

/// Tiny moduli, well-known primes, and moduli on both sides of every width at which a kernel changes.
pub fn boundary_moduli() -> Vec<u64> {
    let mut moduli = vec![1, 2, 3, 10, 641, 3329, 12289, 998_244_353, 1_000_000_007];
    // Transform primes next to 2³⁰, 2³¹, 2³², 2⁵⁰, 2⁶² and 2⁶⁴.
    moduli.extend([
        0x3ffc_0001,
        0x4002_0001,
        2_013_265_921,
        0x7ffe_0001,
        0xfff0_0001,
        0x3_ffff_ffd2_0001,
    ]);
    moduli.extend([0x4_0000_0012_0001, 29 * (1 << 57) + 1, 0xffff_ffff_0000_0001]);
    for bits in [14, 30, 31, 32, 50, 52, 62, 63] {
        moduli.extend([(1 << bits) - 1, 1 << bits, (1 << bits) + 1]);
    }
    moduli.extend([16_458_071_311_883_748_506, u64::MAX - 58, u64::MAX]);
    moduli
}
