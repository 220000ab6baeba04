//! The two widths of a coefficient.

use std::fmt::{Debug, Display};
use std::hash::Hash;

/// `u32` or `u64`. The trait is sealed.
pub trait Word:
    sealed::Sealed + bytemuck::Pod + Default + Ord + Hash + Debug + Display + Send + Sync + Into<u64>
{
    /// The width in bits.
    const BITS: u32;
    /// 0.
    const ZERO: Self;

    /// The low [`Self::BITS`] bits of `value`.
    fn truncate(value: u64) -> Self;

    /// The same value as a `u64`.
    #[inline(always)]
    fn widen(self) -> u64 {
        self.into()
    }
}

impl Word for u32 {
    const BITS: u32 = 32;
    const ZERO: Self = 0;

    #[inline(always)]
    fn truncate(value: u64) -> Self {
        value as u32
    }
}

impl Word for u64 {
    const BITS: u32 = 64;
    const ZERO: Self = 0;

    #[inline(always)]
    fn truncate(value: u64) -> Self {
        value
    }
}

mod sealed {
    pub trait Sealed {}
    impl Sealed for u32 {}
    impl Sealed for u64 {}
}

/// A slice of either width, so that a kernel is compiled once, in its own crate.
#[derive(Clone, Copy, Debug)]
pub enum Words<'a> {
    /// 32 bits a word.
    Narrow(&'a [u32]),
    /// 64 bits a word.
    Wide(&'a [u64]),
}

impl<'a, W: Word> From<&'a [W]> for Words<'a> {
    #[inline(always)]
    fn from(words: &'a [W]) -> Self {
        match W::BITS {
            32 => Self::Narrow(bytemuck::cast_slice(words)),
            _ => Self::Wide(bytemuck::cast_slice(words)),
        }
    }
}

/// The mutable twin of [`Words`].
#[derive(Debug)]
pub enum WordsMut<'a> {
    /// 32 bits a word.
    Narrow(&'a mut [u32]),
    /// 64 bits a word.
    Wide(&'a mut [u64]),
}

impl<'a, W: Word> From<&'a mut [W]> for WordsMut<'a> {
    #[inline(always)]
    fn from(words: &'a mut [W]) -> Self {
        match W::BITS {
            32 => Self::Narrow(bytemuck::cast_slice_mut(words)),
            _ => Self::Wide(bytemuck::cast_slice_mut(words)),
        }
    }
}
