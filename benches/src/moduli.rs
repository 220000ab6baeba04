//! A modulus of each class that the planners tell apart.

/// Up to 2¹⁴.
pub const TINY: u64 = 3329;
/// Below 2²⁰, without large roots of unity.
pub const SMALL: u64 = 65_521;
/// A transform prime below 2³⁰.
pub const PRIME: u64 = 998_244_353;
/// A transform prime from 2³⁰ to 2³¹.
pub const PRIME_31: u64 = (15 << 27) + 1;
/// Below 2⁴⁴, with inverses of 2 and 3 but without large roots of unity.
pub const MEDIUM: u64 = 1_000_000_007;
/// Just below 2⁵⁰.
pub const LARGE: u64 = (1 << 50) - 27;
/// A transform prime just below 2⁵⁰.
pub const LARGE_PRIME: u64 = 0x3_ffff_ffb8_0001;
/// Just below 2⁶⁴.
pub const WIDE: u64 = u64::MAX - 58;
/// A transform prime from 2⁵⁰ to 2⁶².
pub const WIDE_PRIME: u64 = (29 << 57) + 1;
/// Has an inverse of 3, and none of 2.
pub const POWER_OF_TWO: u64 = 1 << 32;
/// Has an inverse of neither 2 nor 3.
pub const POWER_OF_SIX: u64 = 6u64.pow(12);
