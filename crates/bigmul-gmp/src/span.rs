//! Numbers as GMP passes them: a pointer, and a count of limbs.

use std::slice;

use bigmul::Natural;

/// Limbs of the caller's, the least significant first. They are borrowed only while they are read or
/// written, so a result may replace an operand that has been used.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Span {
    start: *mut u64,
    len: usize,
}

impl Span {
    /// # Safety
    /// `start` must point to `len` limbs for as long as the span is used, and no span may be written
    /// while one that it overlaps is borrowed.
    pub unsafe fn new(start: *const u64, len: usize) -> Self {
        Self { start: start.cast_mut(), len }
    }

    pub fn limbs(&self) -> &[u64] {
        // SAFETY: see `new`.
        unsafe { slice::from_raw_parts(self.start, self.len) }
    }

    fn limbs_mut(&mut self) -> &mut [u64] {
        // SAFETY: see `new`.
        unsafe { slice::from_raw_parts_mut(self.start, self.len) }
    }

    /// The limbs to write, unless they overlap an operand.
    pub fn apart_from(&mut self, operands: [Self; 2]) -> Option<&mut [u64]> {
        let end = |span: &Self| span.start.wrapping_add(span.len);
        let apart =
            operands.iter().all(|other| end(self) <= other.start || end(other) <= self.start);
        apart.then(|| self.limbs_mut())
    }

    /// The limbs of a number whose top limb must not be zero.
    pub fn trimmed(&self) -> Option<&[u64]> {
        Some(self.limbs()).filter(|limbs| limbs.last().is_some_and(|&top| top != 0))
    }

    /// Writes only the limbs that `number` has, and counts them.
    pub fn write(mut self, number: &Natural) -> usize {
        let len = number.limbs().len();
        self.limbs_mut()[..len].copy_from_slice(number.limbs());
        len
    }

    /// Writes `number`, and zeros above it.
    pub fn fill(mut self, number: &Natural) {
        let len = self.write(number);
        self.limbs_mut()[len..].fill(0);
    }
}
