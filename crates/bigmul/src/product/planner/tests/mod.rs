//! Tests that look inside the planner's methods.

mod bounds;

use ntt::convolution::Shape;
use polymul::{Backend, Cutoff, Settings, Thresholds};

use super::Planner;
use crate::error::MOST_LIMBS;
use crate::product::method::{FermatMethod, FermatProduct, Nested};
use crate::product::operands::Operands;
use crate::product::schonhage_strassen::SchonhageStrassen;

fn check_preconditions(Nested { transform, pointwise }: &Nested) {
    let SchonhageStrassen { len, count, piece, limbs, negacyclic, .. } = *transform;
    assert!(
        limbs == pointwise.limbs && limbs > 2 * piece && piece > 0,
        "a coefficient must fit: {transform:?}"
    );
    let order = (len as u64) << u32::from(negacyclic);
    assert!((256 * limbs as u64).is_multiple_of(order), "there must be a root: {transform:?}");
    assert!(len.is_power_of_two() && count <= len);
    check_ring(pointwise);
}

/// Checks that a product in a Fermat ring wraps round just where the ring does.
fn check_ring(product: &FermatProduct) {
    match &product.method {
        FermatMethod::SchonhageStrassen(inner) => {
            let own = inner.transform;
            assert!(own.negacyclic && own.len * own.piece == product.limbs, "{product:?}");
            assert!(own.count == own.len && own.limbs < product.limbs, "{product:?}");
            check_preconditions(inner);
        }
        FermatMethod::Transform(plan) => {
            assert_eq!(plan.wrap(), Some(Shape::Negacyclic(product.limbs)));
        }
        FermatMethod::Reduce(_) => {}
    }
}

/// Checks the plan for a whole product by Schönhage and Strassen's transform.
fn check_whole(settings: &Settings, long: usize, short: usize) {
    let operands = Operands::product(long, short);
    let plan = Planner::new(settings, None).by_schonhage_strassen(operands).unwrap();
    let SchonhageStrassen { count, piece, .. } = plan.transform;
    assert!(count + 1 == long.div_ceil(piece) + short.div_ceil(piece), "{plan:?}");
    check_preconditions(&plan);
}

#[test]
fn the_chosen_parameters_meet_their_preconditions_at_all_sizes() {
    let growing = std::iter::successors(Some(300), |limbs| Some(limbs + limbs / 9));
    for long in (1..300).chain(growing.take_while(|&limbs| limbs <= MOST_LIMBS / 2)) {
        for (backend, cutoff) in
            Backend::with_twins().into_iter().flat_map(|b| [0, 1000, usize::MAX].map(|c| (b, c)))
        {
            let settings = Settings::new()
                .backend(backend)
                .thresholds(Thresholds::DEFAULT.with(Cutoff::SchonhageStrassen, cutoff));
            for short in [long, long.div_ceil(3), 1] {
                check_whole(&settings, long, short);
            }
        }
    }
}
