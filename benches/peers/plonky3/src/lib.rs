//! Plonky3's transforms behind a C interface.
//!
//! Plonky3 picks its vectors when it is compiled. As a library of its own it can be built for this
//! CPU, while our side of the race stays a plain build.

use std::time::Instant;

use p3_baby_bear::BabyBear;
use p3_dft::{Radix2Bowers, Radix2DFTSmallBatch, Radix2Dit, Radix2DitParallel, TwoAdicSubgroupDft};
use p3_field::{PrimeField64, TwoAdicField};
use p3_goldilocks::Goldilocks;
use p3_matrix::Matrix;
use p3_matrix::dense::RowMajorMatrix;
use p3_monty_31::dft::RecursiveDft;

type Transform<F> = Box<dyn Fn(Vec<F>, usize) -> Vec<F>>;

/// Each call transforms what the last one left.
pub struct Repeated(Box<dyn FnMut()>);

fn natural<F: TwoAdicField>(dft: impl TwoAdicSubgroupDft<F> + 'static) -> Transform<F> {
    Box::new(move |values, width| {
        dft.dft_batch(RowMajorMatrix::new(values, width)).to_row_major_matrix().values
    })
}

/// The fastest of the transforms. `matrix` becomes its values, and `root` its root of unity.
fn fastest<F: TwoAdicField + PrimeField64>(
    own: Option<Transform<F>>,
    matrix: &mut [u64],
    width: usize,
    root: &mut u64,
) -> Repeated {
    let mut values: Vec<F> = matrix.iter().map(|&word| F::from_u64(word)).collect();
    let time = |transform: &Transform<F>| {
        let once = |_| {
            let (values, start) = (values.clone(), Instant::now());
            let _result = transform(values, width);
            start.elapsed()
        };
        (0..2 + (1 << 20) / values.len()).map(once).min()
    };
    let general = [
        natural(Radix2DitParallel::default()),
        natural(Radix2DFTSmallBatch::default()),
        natural(Radix2Dit::default()),
        natural(Radix2Bowers),
    ];
    let best = general.into_iter().chain(own).min_by_key(time).expect("there are some");
    values = best(values, width);
    matrix.iter_mut().zip(&values).for_each(|(word, value)| *word = value.as_canonical_u64());
    *root = F::two_adic_generator((matrix.len() / width).ilog2() as usize).as_canonical_u64();
    Repeated(Box::new(move || values = best(std::mem::take(&mut values), width)))
}

/// Transforms the columns of a matrix in natural order, and gives the root. Null for another field.
///
/// # Safety
/// `matrix` points to `len` words.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn plonky3_new(
    prime: u64,
    matrix: *mut u64,
    len: usize,
    width: usize,
    root: &mut u64,
) -> Option<Box<Repeated>> {
    // SAFETY: the caller's promise.
    let matrix = unsafe { std::slice::from_raw_parts_mut(matrix, len) };
    Some(Box::new(match prime {
        BabyBear::ORDER_U64 => {
            fastest::<BabyBear>(Some(natural(RecursiveDft::default())), matrix, width, root)
        }
        Goldilocks::ORDER_U64 => fastest::<Goldilocks>(None, matrix, width, root),
        _ => return None,
    }))
}

/// One more transform.
#[unsafe(no_mangle)]
pub extern "C" fn plonky3_run(repeated: &mut Repeated) {
    repeated.0();
}

/// Frees what [`plonky3_new`] made.
#[unsafe(no_mangle)]
pub extern "C" fn plonky3_free(_: Box<Repeated>) {}
