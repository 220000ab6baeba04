//! The floating-point rounding mode, which the host program may have changed.

use std::hint::black_box;

/// Runs `work` with doubles that round to nearest, and leaves the thread's mode as it was.
///
/// Every kernel that uses floating point runs inside this. Pieces of `work` that
/// [`Threads`](crate::Threads) shares out take the mode along.
#[inline(always)]
pub fn rounding_to_nearest<R>(work: impl FnOnce() -> R) -> R {
    // Two sums tell the mode, in a tenth of the time that it takes to ask the CPU.
    let integer = black_box((1u64 << 52) as f64);
    if (integer + 0.75) - (integer + 0.25) == 1.0 {
        work()
    } else {
        Mode::current().nearest().apply(work)
    }
}

/// The compiler knows nothing of modes, but it cannot move arithmetic out of this call.
#[inline(never)]
fn apart<R>(work: impl FnOnce() -> R) -> R {
    black_box(black_box(work)())
}

/// A thread's floating-point control register.
#[derive(Clone, Copy)]
pub(super) struct Mode(register::Bits);

/// Puts a mode back when it is dropped.
struct Restore(Mode);

impl Mode {
    pub(super) fn current() -> Self {
        Self(register::read())
    }

    /// Runs `work` in this mode.
    #[cold]
    pub(super) fn apply<R>(self, work: impl FnOnce() -> R) -> R {
        let _restore = Restore(Self::current());
        register::write(self.0);
        apart(work)
    }

    fn nearest(self) -> Self {
        Self(self.0 & !register::DIRECTION)
    }
}

impl Drop for Restore {
    fn drop(&mut self) {
        register::write(self.0.0);
    }
}

#[cfg(all(any(target_arch = "x86", target_arch = "x86_64"), target_feature = "sse"))]
#[allow(unsafe_code)]
mod register {
    use std::arch::asm;

    pub type Bits = u32;
    pub const DIRECTION: Bits = 3 << 13;

    pub fn read() -> Bits {
        let mut bits = 0;
        // SAFETY: the target has SSE, and the instruction writes four bytes to `bits`.
        unsafe { asm!("stmxcsr [{}]", in(reg) &raw mut bits, options(nostack, preserves_flags)) };
        bits
    }

    pub fn write(bits: Bits) {
        // SAFETY: no reserved bit is set, since `bits` came from `read`. The mode is either the
        // one that Rust assumes, or one that the host had already put on a thread of ours.
        unsafe { asm!("ldmxcsr [{}]", in(reg) &raw const bits, options(nostack)) };
    }
}

#[cfg(target_arch = "aarch64")]
#[allow(unsafe_code)]
mod register {
    use std::arch::asm;

    pub type Bits = u64;
    pub const DIRECTION: Bits = 3 << 22;

    pub fn read() -> Bits {
        let bits;
        // SAFETY: any program may read this register.
        unsafe { asm!("mrs {}, fpcr", out(reg) bits, options(nostack, preserves_flags)) };
        bits
    }

    pub fn write(bits: Bits) {
        // SAFETY: no reserved bit is set, since `bits` came from `read`. The mode is either the
        // one that Rust assumes, or one that the host had already put on a thread of ours.
        unsafe { asm!("msr fpcr, {}", in(reg) bits, options(nostack, preserves_flags)) };
    }
}

/// These targets have no kernels in floating point.
#[cfg(not(any(
    all(any(target_arch = "x86", target_arch = "x86_64"), target_feature = "sse"),
    target_arch = "aarch64"
)))]
mod register {
    pub type Bits = u8;
    pub const DIRECTION: Bits = 1;

    pub fn read() -> Bits {
        0
    }

    pub fn write(_: Bits) {}
}
