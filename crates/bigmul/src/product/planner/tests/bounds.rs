//! Quick tests that every ring which the planner chooses is wide enough, and has its roots of unity.

use ntt::convolution::Shape;
use polymul::{Cutoff, Settings, Thresholds};

use super::{check_ring, check_whole};
use crate::error::MOST_LIMBS;
use crate::product::method::{FermatMethod, Method};
use crate::product::operands::Operands;
use crate::product::planner::Planner;

/// Returns lengths from 1 to the longest operand.
fn lens() -> impl Iterator<Item = usize> {
    std::iter::successors(Some(1), |len| Some(len + len / 2 + 1))
        .take_while(|&len| len < MOST_LIMBS / 4)
}

/// Returns the default settings, and ones under which Schönhage and Strassen's transform nests.
fn plain_and_nesting() -> [Settings; 2] {
    let nesting = Thresholds::DEFAULT.with(Cutoff::SchonhageStrassen, 0);
    [Settings::new(), Settings::new().thresholds(nesting)]
}

#[test]
fn the_ring_of_a_whole_product_holds_its_coefficients() {
    for settings in plain_and_nesting() {
        for (len, ratio) in lens().zip([1, 3, 100].into_iter().cycle()) {
            check_whole(&settings, len, len.div_ceil(ratio));
        }
    }
}

#[test]
fn a_ring_has_the_size_and_the_root_that_were_asked_for() {
    let mut nested = 0;
    for settings in plain_and_nesting() {
        let planner = Planner::new(&settings, None);
        for least in lens() {
            for order in [1, 256, 512, 1 << 16] {
                let product = planner.fermat_at_least(least, order, false).unwrap();
                assert!(product.limbs >= least, "{least}: {product:?}");
                assert!((256 * product.limbs as u64).is_multiple_of(order as u64), "{product:?}");
                check_ring(&product);
            }
            for limbs in [least, least.next_multiple_of(12), least.next_power_of_two()] {
                let product = planner.fermat(limbs, true).unwrap();
                assert_eq!(product.limbs, limbs);
                check_ring(&product);
                nested += usize::from(matches!(product.method, FermatMethod::SchonhageStrassen(_)));
            }
        }
    }
    assert!(nested > 0);
}

#[test]
fn the_ring_of_a_sum_has_a_limb_for_the_carry_and_the_sign() {
    let eager = Thresholds::DEFAULT.with(Cutoff::SumTransform, 0).with(Cutoff::ScalarNtt, 0);
    let settings = Settings::new().thresholds(eager);
    for (a, b) in (1..300).chain(lens()).flat_map(|len| [(len, 1), (len, len)]) {
        let plan = Planner::new(&settings, None).sums([a, b]).unwrap();
        assert!(matches!(plan.wrap(), Some(Shape::Negacyclic(len)) if len > a + b), "{plan:?}");
    }
}

/// The low product must give all the limbs that wrapped round, and fit the output.
#[test]
fn the_wrap_around_is_chosen_and_its_low_product_covers_the_excess() {
    let (settings, mut chosen) = (Settings::new(), 0);
    for long in std::iter::successors(Some(100), |len| Some(len + len / 20)).take(200) {
        for short in [long, long / 5] {
            let method = Planner::new(&settings, None).method(Operands::product(long, short));
            if let Method::WrapAround { residue, low_operands: low, .. } = method.unwrap() {
                let wrap = residue.wrap().unwrap().len();
                assert!(
                    wrap + low.long == long + short && low.long <= wrap.min(long),
                    "{residue:?}"
                );
                assert_eq!(low.short, low.long.min(short));
                chosen += 1;
            }
        }
    }
    assert!(chosen > 0);
}
