//! What callers may have stored or built on: default roots, scrambled orders, and the complex FFT's
//! points and lengths. These figures are those of commit f6d914b, and must never change.
//!
//! Every transform here is of the polynomial Σ (i² + 1)·Xⁱ.

mod batches;

use modring::{Backend, Fermat, Prime, Threads, Word};
use ntt::complex::{Factor, Fft, Length, Point};
use ntt::{FermatPlan, Order, Plan, Traversal};
use num_bigint::BigUint;
use testkit::{big, padded};

use Wrap::{Cyclic, Negacyclic};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Wrap {
    Cyclic,
    Negacyclic,
}

#[derive(Clone, Copy, Debug)]
struct Shape {
    prime: u64,
    leaf: usize,
    wrap: Wrap,
}

fn polynomial(len: usize) -> Vec<u64> {
    (0..len as u64).map(|i| i * i + 1).collect()
}

/// One word that depends on every value and its place.
fn digest(values: &[u64]) -> u64 {
    values.iter().fold(0, |sum, &value| sum.wrapping_mul(1_000_003).wrapping_add(value))
}

/// The scrambled remainders modulo X^`leaf` − c, by Horner's rule.
fn evaluate(
    len: usize,
    leaf: usize,
    wrap: Wrap,
    root: &BigUint,
    modulus: &BigUint,
) -> Vec<BigUint> {
    let (poly, leaves) = (polynomial(len), len / leaf);
    let value = |at: usize| {
        let k = (at / leaf).reverse_bits() >> (usize::BITS - leaves.ilog2());
        let point = root.modpow(&if wrap == Cyclic { k } else { 2 * k + 1 }.into(), modulus);
        let terms = poly[at % leaf..].iter().step_by(leaf).rev();
        terms.fold(BigUint::ZERO, |sum, &c| (sum * &point + c) % modulus)
    };
    (0..len).map(value).collect()
}

impl Shape {
    /// The default root and the scrambled values, on which evaluation and every plan must agree.
    fn transform(self, len: usize) -> (u64, Vec<u64>) {
        let root = self.builder::<u64>(len).build().unwrap().root();
        let values = evaluate(len, self.leaf, self.wrap, &root.into(), &self.prime.into());
        let values: Vec<u64> = values.iter().map(|value| value.try_into().unwrap()).collect();
        self.check_plans::<u64>(&values);
        if u32::try_from(self.prime).is_ok() {
            self.check_plans::<u32>(&values);
        }
        (root, values)
    }

    fn builder<W: Word>(self, len: usize) -> ntt::PlanBuilder<W> {
        let builder = Plan::builder(len, W::truncate(self.prime)).leaf(self.leaf);
        if self.wrap == Cyclic { builder } else { builder.negacyclic() }
    }

    fn check_plans<W: Word>(self, expected: &[u64]) {
        let len = expected.len();
        let poly: Vec<_> = polynomial(len).iter().map(|c| W::truncate(c % self.prime)).collect();
        let expected: Vec<_> = expected.iter().map(|&value| W::truncate(value)).collect();
        for backend in Backend::with_twins() {
            for traversal in [Traversal::Recursive, Traversal::Iterative] {
                let plan = self.builder(len).backend(backend).traversal(traversal).build().unwrap();
                let mut values = poly.clone();
                plan.forward(&mut values, Order::Scrambled);
                assert_eq!(values, expected, "{plan:?}");
                plan.inverse(&mut values, Order::Scrambled);
                assert_eq!(values, poly, "{plan:?}");
                for count in [self.leaf, len / 2 + self.leaf, len - self.leaf] {
                    let (mut values, mut prefix) = (poly.clone(), expected.clone());
                    plan.forward_truncated(&mut values, count);
                    prefix[count..].fill(W::ZERO);
                    assert_eq!(values, prefix, "{count} of {plan:?}");
                }
            }
        }
    }
}

/// The root of the greatest order 2ᵉ is the least non-residue to the power (p − 1)/2ᵉ, and each other
/// is the square of the one before.
#[test]
fn default_roots() {
    let rows: [(u64, u32, u64); _] = [
        (3329, 8, 3061),
        (12289, 12, 1331),
        (998_244_353, 23, 15_311_432),
        (2_013_265_921, 27, 1_227_303_670),
        (1_125_899_903_827_969, 17, 1_077_102_403_560_341),
        (4_179_340_454_199_820_289, 57, 68_630_377_364_883),
        (18_446_744_069_414_584_321, 32, 1_753_635_133_440_165_772),
    ];
    for (p, twos, first) in rows {
        let power = |base: u64, exponent: u64| -> u64 {
            BigUint::from(base).modpow(&exponent.into(), &p.into()).try_into().unwrap()
        };
        let non_residue = (2..p).find(|&base| power(base, p / 2) == p - 1).unwrap();
        assert_eq!(power(non_residue, p >> twos), first);
        for log in 1..=twos {
            let root = power(first, 1 << (twos - log));
            assert_eq!(Prime::new(p).unwrap().root_of_unity(1 << log), Ok(root));
            if log <= 16 {
                let builders = [
                    Plan::builder(1 << log, p),
                    Plan::builder(1 << (log - 1), p).negacyclic(),
                    Plan::builder(4 << log, p).leaf(4),
                ];
                assert_eq!(
                    builders.map(|it| it.build().unwrap().root()),
                    [root; 3],
                    "2^{log} mod {p}"
                );
            }
        }
    }
}

#[test]
fn short_scrambled_transforms() {
    #[rustfmt::skip]
    let rows: [(Shape, u64, &[u64]); _] = [
        (Shape { prime: 17, leaf: 1, wrap: Cyclic }, 9,
            &[12, 6, 2, 1, 10, 10, 3, 15]),
        (Shape { prime: 17, leaf: 1, wrap: Negacyclic }, 3,
            &[10, 2, 12, 14, 6, 13, 7, 12]),
        (Shape { prime: 12289, leaf: 1, wrap: Cyclic }, 4134,
            &[1256, 12169, 7200, 4865, 1655, 488, 10721, 11330, 4487, 12064, 272, 12169, 8073, 256, 12245, 11367]),
        (Shape { prime: 12289, leaf: 1, wrap: Negacyclic }, 5860,
            &[10620, 7421, 2, 4007, 4, 9435, 126, 133, 4184, 104, 9961, 2558, 7502, 1346, 6482, 9865]),
        (Shape { prime: 3329, leaf: 2, wrap: Negacyclic }, 2699,
            &[2343, 1215, 3162, 1993, 1800, 2605, 2811, 2035, 813, 2876, 2976, 273, 1246, 471, 1502, 1864]),
        (Shape { prime: 12289, leaf: 4, wrap: Cyclic }, 1479,
            &[228, 280, 340, 408, 12193, 12177, 12161, 12145, 7248, 8146, 9044, 9942, 4913, 3983, 3053, 2123]),
        (Shape { prime: 998_244_353, leaf: 1, wrap: Cyclic }, 372_528_824,
            &[148, 998_244_325, 774_190_246, 224_054_059, 235_380_562, 314_755_593, 546_122_758, 900_229_729]),
        (Shape { prime: 18_446_744_069_414_584_321, leaf: 1, wrap: Negacyclic }, 18_446_744_069_397_807_105,
            &[1_396_379_733_723_649, 1_418_370_033_382_913, 18_445_334_495_340_003_842, 18_445_338_893_722_058_242]),
    ];
    for (shape, root, values) in rows {
        assert_eq!(shape.transform(values.len()), (root, values.to_vec()), "{shape:?}");
    }
}

#[test]
fn long_scrambled_transforms() {
    let kinds = [(1, Cyclic), (1, Negacyclic), (2, Negacyclic), (8, Cyclic)];
    #[rustfmt::skip]
    let rows = [
        (12289,
            [0x7bd7_b4f9_accb_4226, 0xe4d5_9186_ac84_2eab, 0x3dad_6919_c3cd_aa9c, 0x5402_945c_6819_a721]),
        (998_244_353,
            [0x3aad_ea02_5fa7_440f, 0xc4e9_3fd9_5933_dc6b, 0xc0ca_9947_b935_8a9a, 0xfd13_c7fa_ebfe_0298]),
        (2_013_265_921,
            [0x98e2_8020_e156_58c4, 0xdfd2_a094_e808_1409, 0x4c2d_a13e_1224_1cfe, 0x20a3_5a4a_6097_e2b1]),
        (1_125_899_903_827_969,
            [0xadba_e476_6ccc_f675, 0x5d5b_dfb4_ae43_7b7c, 0x8ace_3e72_8c95_ef97, 0x28a2_47d5_b2f0_c410]),
        (4_179_340_454_199_820_289,
            [0x55f8_1202_42fc_13ae, 0x8430_3dc8_3c3c_71f9, 0x8e7_4471_81bd_bbb6, 0xdbe1_3a80_e9b0_77ee]),
        (18_446_744_069_414_584_321,
            [0xbf32_a803_a9d2_1c04, 0x987b_7fb4_5213_c9f3, 0xe12f_d817_3bc1_fa3e, 0xf9c6_995c_11db_ea59]),
    ];
    for (prime, digests) in rows {
        let values = kinds.map(|(leaf, wrap)| Shape { prime, leaf, wrap }.transform(256).1);
        assert_eq!(values.map(|values| digest(&values)), digests, "modulo {prime}");
    }
}

/// The limbs of the values, on which the plan and evaluation at powers of 2^(3N/4) − 2^(N/4) agree.
fn fermat_transform(limbs: usize, len: usize, wrap: Wrap) -> Vec<u64> {
    let (ring, one) = (Fermat::new(limbs), BigUint::from(1u8));
    let (bits, width) = (ring.bits(), ring.width());
    let (plan, order) = match wrap {
        Cyclic => (FermatPlan::cyclic(ring, len).unwrap(), len as u64),
        Negacyclic => (FermatPlan::negacyclic(ring, len).unwrap(), 2 * len as u64),
    };
    let (modulus, sqrt2) = ((&one << bits) + 1u8, (&one << (3 * bits / 4)) - (&one << (bits / 4)));
    let root = sqrt2.modpow(&(4 * bits / order).into(), &modulus);
    let expected: Vec<_> =
        evaluate(len, 1, wrap, &root, &modulus).iter().flat_map(|x| padded(x, width)).collect();
    for count in [len, len / 2 + 1] {
        let mut elements = vec![0; plan.words()];
        plan.load(&mut elements, &polynomial(len), 1, Threads::One);
        plan.forward(&mut elements, count, Threads::One);
        assert_eq!(elements[..count * width], expected[..count * width], "{count} of {plan:?}");
    }
    expected
}

#[test]
fn fermat_transforms() {
    let short: [(Wrap, [u64; 8]); _] = [
        (
            Cyclic,
            [
                0x94,
                0xffff_ffff_ffff_ffe5,
                0xffff_ffdf_ffff_ffe9,
                0x1f_ffff_ffe8,
                0xffd7_ffdf_ffe7_fff1,
                0x27_ffe0_0017_fff0,
                0xffe8_001f_ffd7_fff1,
                0x18_0020_0027_fff0,
            ],
        ),
        (
            Negacyclic,
            [
                0x3225_1a11_0a05_0201,
                0xce24_e610_f604_fe02,
                0xf5db_0211_31fa_e602,
                0x9da_fe10_cdfb_1a01,
                0xe605_31ef_0224_f602,
                0x1a04_cdee_fe25_0a01,
                0x1fb_09ef_19db_3201,
                0xfdfa_f5ee_e5da_ce02,
            ],
        ),
    ];
    for (wrap, values) in short {
        let elements = fermat_transform(1, 8, wrap);
        assert_eq!(elements.chunks(2).map(big).collect::<Vec<_>>(), values.map(BigUint::from));
    }
    // The root is an odd power of √2 in all but the third.
    let long = [
        (1, 256, Cyclic, 0x27c5_f291_50f3_b46b),
        (1, 128, Negacyclic, 0xfb07_f336_bc7f_e864),
        (3, 64, Cyclic, 0xbf92_edf9_e496_e8b7),
        (3, 128, Negacyclic, 0xc17_1267_e557_43c6),
    ];
    for (limbs, len, wrap, expected) in long {
        assert_eq!(
            digest(&fermat_transform(limbs, len, wrap)),
            expected,
            "{limbs} limbs, {wrap:?}"
        );
    }
}

#[test]
fn a_point_is_four_real_parts_and_then_four_imaginary_ones() {
    let point = Point { re: [0.0, 1.0, 2.0, 3.0], im: [4.0, 5.0, 6.0, 7.0] };
    assert_eq!(bytemuck::cast::<_, [f64; 8]>(point), [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0]);
    assert_eq!(align_of::<Point>(), align_of::<f64>());
}

/// A product by X moves each coefficient to the place of the next, and negates the last.
#[test]
fn points_hold_the_low_half_in_re_and_the_high_half_in_im() {
    let pack = |coefficients: &[f64]| -> Vec<Point> {
        let (low, high) = coefficients.split_at(coefficients.len() / 2);
        let fours = low.as_chunks().0.iter().zip(high.as_chunks().0);
        fours.map(|(&re, &im)| Point { re, im }).collect()
    };
    for len in [256, 320, 384, 448, 4096] {
        let length = Length::at_least(len).unwrap();
        let mut poly: Vec<_> = (1..=len).map(|i| i as f64).collect();
        let x: Vec<_> = (0..len).map(|i| f64::from(i == 1)).collect();
        let operand = pack(&poly);
        poly.rotate_right(1);
        poly[0] = -poly[0];
        for backend in Backend::with_twins() {
            let fft = Fft::new(length, backend);
            assert_eq!(fft.is_some(), backend.has_vectors());
            let Some(fft) = fft else { continue };
            let mut product = operand.clone();
            fft.product(&mut product, Factor::Coefficients(&mut pack(&x)), Threads::One);
            for part in bytemuck::cast_slice_mut::<_, f64>(&mut product) {
                *part = (*part * length.scale()).round();
            }
            assert_eq!(product, pack(&poly), "{len} on {backend}");
        }
    }
}

#[test]
fn the_lengths_are_4_to_7_times_a_power_of_two() {
    let expected: Vec<usize> = (6..=27).flat_map(|log| [4, 5, 6, 7].map(|k| k << log)).collect();
    let lengths: Vec<_> = std::iter::successors(Length::at_least(0), |it| it.next()).collect();
    assert_eq!(lengths.iter().map(|length| length.get()).collect::<Vec<_>>(), expected);
    for length in lengths {
        assert_eq!(8 * length.points(), length.get());
        assert_eq!([length.get() - 1, length.get()].map(Length::at_least), [Some(length); 2]);
    }
    assert_eq!(Length::at_least(usize::MAX), None);
}
