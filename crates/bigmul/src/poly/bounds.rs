//! Kronecker's slots and the Fermat rings hold the largest coefficient of a product, with its sign.

use num_bigint::BigInt;

use super::fermat::FermatTransform;
use super::kronecker::Kronecker;
use super::shape::{Extent, Shape};
use crate::Multiplier;

fn all_ones(bits: u64) -> BigInt {
    (BigInt::ONE << bits) - 1
}

/// Returns shapes whose coefficients cross every boundary between limbs, each with the number of
/// bits in the largest coefficient that its product can have.
fn shapes() -> impl Iterator<Item = (Shape, u64)> {
    let lens = [[1, 1], [2, 9], [3, 3], [8, 5], [17, 16], [255, 258], [4097, 70_000]];
    let widths = (1..=130).chain(6390..6410).map(|bits| [bits, 1 + bits % 2 * 60]);
    widths.flat_map(move |[a_bits, b_bits]| {
        lens.map(|[a_len, b_len]| {
            let extent = |len, bits: u64| Extent { len, terms: len, limbs: 0, bits };
            let worst = all_ones(a_bits) * all_ones(b_bits) * a_len.min(b_len);
            (
                Shape { a: extent(a_len, a_bits), b: extent(b_len, b_bits), square: false },
                worst.bits(),
            )
        })
    })
}

#[test]
fn a_shape_counts_the_terms_and_the_widest_coefficient() {
    let (a, b) = ([0, -256, 3, 0, 1].map(BigInt::from), [7, 0].map(BigInt::from));
    let counts = |f: Extent| (f.len, f.terms, f.bits);
    let Shape { a: first, b: second, square } = Shape::of(&a, &b);
    assert_eq!((counts(first), counts(second), square), ((5, 3, 9), (2, 1, 3), false));
    assert_eq!(Shape::of(&a, &a.clone()), Shape { a: first, b: first, square: true });
}

#[test]
fn the_width_of_a_shape_holds_its_largest_coefficient() {
    for (shape, worst) in shapes() {
        assert!((worst..=worst + 3).contains(&shape.bits()), "{shape:?}");
        assert!(64 * shape.width() as u64 > worst, "the sign needs a bit: {shape:?}");
        assert_eq!(shape.len(), shape.a.len + shape.b.len - 1);
    }
}

#[test]
fn a_slot_holds_the_largest_coefficient() {
    for (shape, worst) in shapes() {
        let Kronecker { slot, limbs } = Kronecker::new(shape).unwrap();
        assert!(slot > worst, "the sign needs a bit: {shape:?}");
        for (f, limbs) in [shape.a, shape.b].into_iter().zip(limbs) {
            let bits = slot * (f.len as u64 - 1) + f.bits;
            assert_eq!(limbs as u64, bits.div_ceil(64), "{shape:?}");
        }
    }
}

#[test]
fn a_fermat_ring_holds_the_largest_coefficient_and_has_the_root() {
    for (shape, worst) in shapes() {
        let Some(FermatTransform { len, pointwise }) =
            FermatTransform::new(&Multiplier::new(), shape)
        else {
            assert!(usize::BITS < 64 && shape.len() > 1 << 16, "{shape:?}");
            continue;
        };
        let bits = 64 * pointwise.limbs as u64;
        assert!(bits > worst, "the sign needs a bit: {shape:?}");
        assert!(len >= shape.len() && (4 * bits).is_multiple_of(len as u64), "{shape:?}");
    }
}
