//! Every matrix has a ring that holds its coefficients, and enough rows for the product.

use super::array::{Array, Span};
use super::matrix::Matrix;
use super::shape::Shape;
use crate::Multiplier;

fn check(matrix: &Matrix) {
    let &Matrix { piece, height, rows, columns, parts, .. } = matrix;
    let (limbs, len) = (matrix.pointwise.limbs as u64, height as u64 * columns as u64);
    // The limb past two pieces takes the carries of the sum, and the sign.
    assert!(piece > 0 && limbs > 2 * piece as u64, "a coefficient must fit: {matrix:?}");
    assert!(len.is_power_of_two() && (256 * limbs).is_multiple_of(len), "no root: {matrix:?}");
    let pieces: u64 = parts.iter().map(|part| part.div_ceil(piece as u64)).sum();
    assert!(rows <= height && pieces <= rows as u64 * columns as u64, "too few rows: {matrix:?}");
}

#[test]
fn every_matrix_holds_its_product() {
    let lens = std::iter::successors(Some(2000u64), |len| Some(len * 7 / 2));
    for long in lens.take_while(|&len| len < 1 << if usize::BITS < 64 { 30 } else { 44 }) {
        for (short, ranks) in [(long, 1), (long / 40, 3)] {
            let (a, b) = (Span::whole(Array::A, long), Span::whole(Array::B, short));
            let shape = Shape { long: a, short: b, ranks, threads: 1 };
            let words = (8 * long.isqrt() * long.isqrt().isqrt()).max(1 << 16);
            check(&Matrix::choose(&Multiplier::new(), &shape, words as usize).unwrap());
        }
    }
}
