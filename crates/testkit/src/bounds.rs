//! The error bounds of `docs/exactness.md`, written from that page and not from the library's code.

/// The relative error of one rounding, u = 2⁻⁵³.
pub const U: f64 = 1.0 / (1u64 << 53) as f64;
/// The factor that covers the terms of higher order.
const HIGHER_ORDERS: f64 = 1.0 + 1.0 / (1 << 20) as f64;

/// The sizes at which to try a check, as shares of its bound. Those below 1 must be taken, and the
/// others refused. The inner two notice a single rounding that is left out of a count.
pub const SHARES: [f64; 4] = [0.99, 0.999, 1.001, 1.01];

/// Returns E, the error of a complex FFT of `len` real coefficients for each unit of ‖x‖₂·‖y‖₂.
pub fn fft_error(len: usize) -> f64 {
    let (mut degree, mut layers) = (len / 2, 0u32);
    while degree > 7 || degree % 2 == 0 && layers % 2 == 1 {
        (degree, layers) = (degree / 2, layers + 1);
    }
    let (radix_4, radix_2) = (f64::from(layers / 2), f64::from(layers % 2));
    let twisted = if len <= 7 << 19 { 0.0 } else { 3.0 * (radix_4 + radix_2 - 6.0) + 1.0 };
    let passes = 3.0 * (4.7072 * radix_4 + 3.7072 * radix_2);
    (passes + 2.0 * degree as f64 + 2.7072 + 2.7072 * twisted) * HIGHER_ORDERS * U
}

/// Returns the error of a sum of `products` products by that FFT, for each unit of Σ‖xᵢ‖₂·‖yᵢ‖₂.
pub fn fft_sum_error(len: usize, products: usize) -> f64 {
    fft_error(len) + (products - 1) as f64 * HIGHER_ORDERS * U
}

/// Returns the error of that FFT as an estimate in place of a prime, for each unit of ‖x‖₂·‖y‖₂.
pub fn estimate_error(len: usize) -> f64 {
    fft_error(len) + 8.0 * U
}

/// Returns K, the number of times that the weighted transform of `len` digits splits its product.
pub fn weighted_splits(len: usize) -> u32 {
    (0..).find(|&splits| len >> splits < 512).expect("halving ends")
}

/// Returns the error of the weighted transform of `len` digits. `whole` is ‖x‖₂·‖y‖₂, and `last` is
/// the same product for the sums that are left after the last split.
pub fn weighted_error(len: usize, whole: f64, last: f64) -> f64 {
    let splits = weighted_splits(len);
    let levels = (1..=splits).map(|k| fft_error(len >> k) + f64::from(3 * k) * U);
    let padded = 2.0 * fft_error(2 * (len >> splits)) + f64::from(3 * (splits + 1)) * U;
    (levels.fold(0.0, f64::max) + 12.0 * U) * whole + padded * last / f64::from(splits).exp2()
}
