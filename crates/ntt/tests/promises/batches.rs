//! What callers may have stored of batches, cosets, extensions and lengths that are not powers of two,
//! with their default roots. These figures are those of commit ef2ba4e, and must never change.
//!
//! Polynomial number c of a batch is Σ (i² + 1 + c)·Xⁱ.

use modring::{Backend, Word};
use ntt::{Batch, Order, Plan};
use num_bigint::BigUint;

use crate::Wrap::{self, Cyclic, Negacyclic};
use crate::digest;

/// The polynomials in a batch. With 17, a row of a matrix is whole vectors and one word more.
const COUNT: usize = 17;
const ORDERS: [Order; 2] = [Order::Natural, Order::Scrambled];

/// The points at which a plan evaluates: `shift` times the powers of its root.
#[derive(Clone, Copy, Debug)]
struct Points {
    prime: u64,
    len: usize,
    wrap: Wrap,
    shift: u64,
}

impl Points {
    fn plan<W: Word>(self, backend: Backend) -> Plan<W> {
        let builder = Plan::builder(self.len, W::truncate(self.prime)).backend(backend);
        let builder = if self.wrap == Cyclic { builder } else { builder.negacyclic() };
        let builder =
            if self.shift == 1 { builder } else { builder.coset(W::truncate(self.shift)) };
        builder.build().unwrap()
    }

    fn root(self) -> u64 {
        self.plan::<u64>(Backend::PORTABLE).root()
    }

    /// Returns `COUNT` polynomials of `terms` coefficients, back to back.
    fn polynomials(self, terms: usize) -> Vec<u64> {
        let polynomial = |c| (0..terms as u64).map(move |i| (i * i + 1 + c) % self.prime);
        (0..COUNT as u64).flat_map(polynomial).collect()
    }

    /// Evaluates the polynomials of `terms` coefficients by Horner's rule. A length that is not a
    /// power of two has only the natural order.
    fn evaluate(self, terms: usize, order: Order) -> Vec<u64> {
        let (root, prime) = (BigUint::from(self.root()), u128::from(self.prime));
        let point = |at: usize| -> u128 {
            let scrambled = order == Order::Scrambled && self.len.is_power_of_two();
            let k =
                if scrambled { at.reverse_bits() >> (usize::BITS - self.len.ilog2()) } else { at };
            let exponent = if self.wrap == Cyclic { k } else { 2 * k + 1 };
            (root.modpow(&exponent.into(), &prime.into()) * self.shift % prime).try_into().unwrap()
        };
        let points = Vec::from_iter((0..self.len).map(point));
        let value = |polynomial: &[u64], x: u128| {
            polynomial.iter().rfold(0, |sum, &c| (sum * x + u128::from(c)) % prime) as u64
        };
        let polynomials = self.polynomials(terms);
        polynomials.chunks(terms).flat_map(|it| points.iter().map(|&x| value(it, x))).collect()
    }

    fn check_batches<W: Word>(self, order: Order, expected: &[u64]) {
        for backend in Backend::with_twins() {
            let plan = self.plan::<W>(backend);
            for batch in [Batch::Consecutive, Batch::Columns(COUNT)] {
                let coefficients = laid_out::<W>(&self.polynomials(self.len), batch);
                let mut values = coefficients.clone();
                plan.forward_many(&mut values, batch, order).unwrap();
                assert_eq!(values, laid_out(expected, batch), "{batch:?} by {plan:?}");
                plan.inverse_many(&mut values, batch, order).unwrap();
                assert_eq!(values, coefficients, "{batch:?} by {plan:?}");
            }
            let mut first = laid_out::<W>(&self.polynomials(self.len), Batch::Consecutive);
            plan.forward(&mut first[..self.len], order);
            assert!(first.iter().zip(&expected[..self.len]).all(|(a, &b)| a.widen() == b));
        }
    }
}

/// Lays out polynomials that lie back to back as `batch` says.
fn laid_out<W: Word>(consecutive: &[u64], batch: Batch) -> Vec<W> {
    let len = consecutive.len() / COUNT;
    let source = |at| if batch == Batch::Consecutive { at } else { at % COUNT * len + at / COUNT };
    (0..consecutive.len()).map(|at| W::truncate(consecutive[source(at)])).collect()
}

/// The default root of order n is b^((p − 1)/n), for the least b that gives it exactly that order.
#[test]
fn default_roots_and_values() {
    #[rustfmt::skip]
    let rows: [(Points, u64, [u64; 2]); _] = [
        (Points { prime: 13, len: 3, wrap: Cyclic, shift: 1 }, 3,
            [0xd7cf_37da_50ff_083e, 0xd7cf_37da_50ff_083e]),
        (Points { prime: 13, len: 6, wrap: Negacyclic, shift: 1 }, 2,
            [0x2a44_3f7a_f0cd_3cd9, 0x2a44_3f7a_f0cd_3cd9]),
        (Points { prime: 13, len: 12, wrap: Cyclic, shift: 2 }, 2,
            [0x5cc0_e36c_c802_4c3f, 0x5cc0_e36c_c802_4c3f]),
        (Points { prime: 12_289, len: 96, wrap: Cyclic, shift: 1 }, 5_957,
            [0xfae9_749a_8a55_2291, 0xfae9_749a_8a55_2291]),
        (Points { prime: 998_244_353, len: 119, wrap: Cyclic, shift: 1 }, 255_016_623,
            [0x71cc_8df0_4920_6cae, 0x71cc_8df0_4920_6cae]),
        (Points { prime: 998_244_353, len: 56, wrap: Negacyclic, shift: 1 }, 580_150_385,
            [0x337d_9970_c2e8_9dd4, 0x337d_9970_c2e8_9dd4]),
        (Points { prime: 2_013_265_921, len: 15, wrap: Cyclic, shift: 1 }, 782_564_966,
            [0x7dff_ffd5_2a9e_5969, 0x7dff_ffd5_2a9e_5969]),
        (Points { prime: 2_013_265_921, len: 60, wrap: Cyclic, shift: 31 }, 660_339_856,
            [0x3079_8663_56a1_11fd, 0x3079_8663_56a1_11fd]),
        (Points { prime: 4_179_340_454_199_820_289, len: 29, wrap: Cyclic, shift: 1 }, 4_085_804_930_199_681_271,
            [0x086c_e8dc_41dc_eddb, 0x086c_e8dc_41dc_eddb]),
        (Points { prime: 18_446_744_069_414_584_321, len: 255, wrap: Cyclic, shift: 1 }, 4_089_080_332_178_880_858,
            [0x2d8e_1428_3301_5b26, 0x2d8e_1428_3301_5b26]),
        (Points { prime: 18_446_744_069_414_584_321, len: 20, wrap: Negacyclic, shift: 7 }, 14_026_992_134_716_723_275,
            [0x8157_8864_c53b_e27f, 0x8157_8864_c53b_e27f]),
        (Points { prime: 17, len: 8, wrap: Cyclic, shift: 3 }, 9,
            [0xa211_b460_04a3_2500, 0xd278_d78a_4efb_1880]),
        (Points { prime: 12_289, len: 64, wrap: Negacyclic, shift: 11 }, 12_149,
            [0xbbe4_3077_ccd9_cab0, 0xec4e_4440_a93b_dc92]),
        (Points { prime: 2_013_265_921, len: 256, wrap: Cyclic, shift: 1 }, 1_734_697_937,
            [0x4f04_9949_8e50_1b92, 0x2be3_9fba_8f5b_3d04]),
        (Points { prime: 2_013_265_921, len: 256, wrap: Cyclic, shift: 31 }, 1_734_697_937,
            [0x8134_e730_c127_5d5e, 0x1a11_7f9d_a17b_6c9e]),
        (Points { prime: 1_125_899_903_827_969, len: 64, wrap: Cyclic, shift: 5 }, 1_002_728_036_953_305,
            [0x0348_e76b_988e_15ba, 0xb41e_c050_3164_f90a]),
        (Points { prime: 18_446_744_069_414_584_321, len: 128, wrap: Cyclic, shift: 1 }, 17_870_292_113_338_400_769,
            [0x8ddf_1c5f_14f7_6e0e, 0x6e1f_61af_9969_b852]),
        (Points { prime: 18_446_744_069_414_584_321, len: 128, wrap: Cyclic, shift: 7 }, 17_870_292_113_338_400_769,
            [0xd557_cd01_21e0_f4bb, 0x4ad0_d958_869c_5b33]),
    ];
    for (points, root, digests) in rows {
        assert_eq!(points.root(), root, "{points:?}");
        for (order, pinned) in ORDERS.into_iter().zip(digests) {
            let values = points.evaluate(points.len, order);
            assert_eq!(digest(&values), pinned, "{points:?} in {order:?} order");
            points.check_batches::<u64>(order, &values);
            if u32::try_from(points.prime).is_ok() {
                points.check_batches::<u32>(order, &values);
            }
        }
    }
}

#[test]
fn an_extension_takes_and_gives_values_in_the_same_order() {
    for (prime, from, to, shift) in
        [(2_013_265_921, 64, 256, 31), (18_446_744_069_414_584_321, 32, 128, 7), (13, 3, 12, 2)]
    {
        let small = Points { prime, len: from, wrap: Cyclic, shift: 1 };
        let large = Points { len: to, shift, ..small };
        for order in ORDERS {
            let [known, expected] = [small, large].map(|points| points.evaluate(from, order));
            for backend in Backend::with_twins() {
                let [small, large] = [small, large].map(|points| points.plan::<u64>(backend));
                for batch in [Batch::Consecutive, Batch::Columns(COUNT)] {
                    let extended = small.extend(&large, &laid_out(&known, batch), batch, order);
                    assert_eq!(extended.unwrap(), laid_out(&expected, batch), "{large:?}");
                }
            }
        }
    }
}
