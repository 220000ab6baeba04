//! Carry chains in assembly. The compiler neither keeps a carry in the flags across a loop, nor
//! interleaves the two chains of `adcx` and `adox`. The twins are in `portable`.
//!
//! Pointers and lengths must fill their registers, so x32 takes the twins.

#![allow(unsafe_code)]

use std::arch::asm;

use super::portable::Operands;
use super::strips::{Rows, Window};
use crate::Backend;

/// The sum, or the difference, of two operands as long as `out`.
#[inline]
pub(super) fn chain<const SUBTRACT: bool>(out: &mut [u64], operands: Operands<'_>) -> bool {
    let (len, to) = (out.len(), out.as_mut_ptr());
    let checked = |operand: &[u64]| {
        assert!(operand.len() == len, "the operands must have equal lengths");
        operand.as_ptr()
    };
    let (a, b) = match operands {
        Operands::Both(a, b) => (checked(a), checked(b)),
        Operands::OutAnd(b) => (to.cast_const(), checked(b)),
        Operands::AndOut(a) => (checked(a), to.cast_const()),
    };
    // SAFETY: all three pointers cover `len` limbs, and an operand is the output or apart from it.
    unsafe { raw_chain::<SUBTRACT>(to, a, b, len) }
}

/// Writes the sum, or the difference, of the limbs at `a` and `b` to those at `to`.
///
/// # Safety
/// Each pointer must cover `len` limbs. An operand may be the output, but must not overlap it otherwise.
#[inline(always)]
pub(super) unsafe fn raw_chain<const SUBTRACT: bool>(
    to: *mut u64,
    a: *const u64,
    b: *const u64,
    len: usize,
) -> bool {
    let carry: u64;
    macro_rules! chain {
        ($op:literal) => {
            asm!(
                "test {singles}, {singles}", // also clears the carry
                "jz 3f",
                "2:",
                "mov {t}, [{a}]", concat!($op, " {t}, [{b}]"), "mov [{to}], {t}",
                "lea {a}, [{a} + 8]", "lea {b}, [{b} + 8]", "lea {to}, [{to} + 8]",
                "dec {singles}",
                "jnz 2b",
                "3:",
                "jrcxz 5f",
                "4:",
                ".irp at, 0, 8, 16, 24",
                "mov {t}, [{a} + \\at]", concat!($op, " {t}, [{b} + \\at]"), "mov [{to} + \\at], {t}",
                ".endr",
                "lea {a}, [{a} + 32]", "lea {b}, [{b} + 32]", "lea {to}, [{to} + 32]",
                "dec rcx",
                "jnz 4b",
                "5:",
                "setc cl",
                a = inout(reg) a => _, b = inout(reg) b => _, to = inout(reg) to => _,
                singles = inout(reg) len % 4 => _, inout("rcx") len / 4 => carry, t = out(reg) _,
                options(nostack),
            )
        };
    }
    // SAFETY: the loops walk `len` limbs, and each limb is read before the same limb is written. The
    // instructions are in every x86-64 CPU.
    unsafe { if SUBTRACT { chain!("sbb") } else { chain!("adc") } }
    carry != 0
}

#[inline(always)]
pub(super) fn add_product([mut low, mut middle, mut high]: [u64; 3], a: u64, b: u64) -> [u64; 3] {
    // SAFETY: it touches only registers, with instructions that every x86-64 CPU has.
    unsafe {
        asm!(
            "mul {b}", "add {low}, rax", "adc {middle}, rdx", "adc {high}, 0",
            low = inout(reg) low, middle = inout(reg) middle, high = inout(reg) high,
            b = in(reg) b, inout("rax") a => _, out("rdx") _,
            options(pure, nomem, nostack),
        );
    }
    [low, middle, high]
}

#[inline(always)]
pub(super) fn dot_reversed(a: &[u64], b: &[u64]) -> [u64; 3] {
    let (len, [mut low, mut middle, mut high]) = (a.len().min(b.len()), [0; 3]);
    // SAFETY: the loops take `len` limbs, up from the start of `a` and down from the end of `b`, with
    // instructions that every x86-64 CPU has.
    unsafe {
        asm!(
            "test {n}, 1",
            "jz 2f",
            "mov rax, [{a}]", "mul qword ptr [{b} - 8]", "mov {low}, rax", "mov {middle}, rdx",
            "add {a}, 8", "sub {b}, 8",
            "2:",
            "shr {n}, 1",
            "jz 4f",
            "3:",
            ".irp at, 0, 8",
            "mov rax, [{a} + \\at]", "mul qword ptr [{b} - 8 - \\at]",
            "add {low}, rax", "adc {middle}, rdx", "adc {high}, 0",
            ".endr",
            "add {a}, 16", "sub {b}, 16",
            "dec {n}",
            "jnz 3b",
            "4:",
            low = inout(reg) low, middle = inout(reg) middle, high = inout(reg) high,
            a = inout(reg) a.as_ptr() => _, b = inout(reg) b.as_ptr_range().end => _,
            n = inout(reg) len => _, out("rax") _, out("rdx") _,
            options(pure, readonly, nostack),
        );
    }
    [low, middle, high]
}

/// Proof that the CPU has `mulx`, `adcx` and `adox`.
#[derive(Clone, Copy)]
pub(super) struct Adx(());

impl Adx {
    #[inline(always)]
    pub(super) fn new(backend: Backend) -> Option<Self> {
        backend.has_adx().then_some(Self(()))
    }

    /// Writes the limbs at `from`, times `factor` and plus `addend`, to those at `to`. Returns the carry.
    ///
    /// # Safety
    /// Each pointer must cover `len` limbs. They may be equal, but must not overlap otherwise.
    #[inline(always)]
    pub(super) unsafe fn mul_limb(
        self,
        to: *mut u64,
        from: *const u64,
        len: usize,
        factor: u64,
        addend: u64,
    ) -> u64 {
        let mut carry = addend;
        // SAFETY: `self` proves the instructions. The loops walk `len` limbs, and each limb is read before
        // the same limb is written.
        unsafe {
            asm!(
                "test {singles}, {singles}", // also clears the carry
                "jz 3f",
                "2:",
                "mulx {high}, {low}, [{from}]", "adc {low}, {carry}", "mov [{to}], {low}",
                "mov {carry}, {high}",
                "lea {from}, [{from} + 8]", "lea {to}, [{to} + 8]",
                "dec {singles}",
                "jnz 2b",
                "3:",
                "jrcxz 5f",
                "4:",
                ".irp k, 0, 16",
                "mulx {high}, {low}, [{from} + \\k]", "adc {low}, {carry}", "mov [{to} + \\k], {low}",
                "mulx {carry}, {low}, [{from} + \\k + 8]", "adc {low}, {high}", "mov [{to} + \\k + 8], {low}",
                ".endr",
                "lea {from}, [{from} + 32]", "lea {to}, [{to} + 32]",
                "dec rcx",
                "jnz 4b",
                "5:",
                "adc {carry}, 0",
                to = inout(reg) to => _, from = inout(reg) from => _, carry = inout(reg) carry,
                singles = inout(reg) len % 4 => _, inout("rcx") len / 4 => _, in("rdx") factor,
                low = out(reg) _, high = out(reg) _,
                options(nostack),
            );
        }
        carry
    }

    /// `x` = `x`·`factor` + `addend`; returns the carry.
    #[inline(always)]
    pub(super) fn mul_limb_in_place(self, x: &mut [u64], factor: u64, addend: u64) -> u64 {
        let (len, limbs) = (x.len(), x.as_mut_ptr());
        // SAFETY: both pointers are that of the slice.
        unsafe { self.mul_limb(limbs, limbs, len, factor, addend) }
    }

    /// `x` += `y`·`factor` over their common length; returns the carry.
    ///
    /// Each turn ends the chain of `adox` in its last high limb, which has room for it. `dec` may then
    /// clear the overflow flag, and it leaves the carry of the other chain alone.
    #[inline(always)]
    pub(super) fn add_mul_limb(self, x: &mut [u64], y: &[u64], factor: u64) -> u64 {
        let (len, mut carry) = (x.len().min(y.len()), 0u64);
        // SAFETY: `self` proves the instructions, and the loops walk `len` limbs of each slice.
        unsafe {
            asm!(
                "test {singles}, {singles}", // also clears both flags
                "jz 3f",
                "2:",
                "mulx {high}, {low}, [{y}]", "adox {low}, {carry}", "adcx {low}, [{x}]", "mov [{x}], {low}",
                "adox {high}, {zero}", "mov {carry}, {high}",
                "lea {x}, [{x} + 8]", "lea {y}, [{y} + 8]",
                "dec {singles}",
                "jnz 2b",
                "3:",
                "jrcxz 5f",
                "4:",
                ".irp k, 0, 16",
                "mulx {high}, {low}, [{y} + \\k]", "adox {low}, {carry}",
                "adcx {low}, [{x} + \\k]", "mov [{x} + \\k], {low}",
                "mulx {carry}, {low}, [{y} + \\k + 8]", "adox {low}, {high}",
                "adcx {low}, [{x} + \\k + 8]", "mov [{x} + \\k + 8], {low}",
                ".endr",
                "adox {carry}, {zero}",
                "lea {x}, [{x} + 32]", "lea {y}, [{y} + 32]",
                "dec rcx",
                "jnz 4b",
                "5:",
                "adc {carry}, 0",
                x = inout(reg) x.as_mut_ptr() => _, y = inout(reg) y.as_ptr() => _, carry = inout(reg) carry,
                singles = inout(reg) len % 4 => _, inout("rcx") len / 4 => _, in("rdx") factor,
                zero = in(reg) 0u64, low = out(reg) _, high = out(reg) _,
                options(nostack),
            );
        }
        carry
    }
}

/// Expands `$kernel!` with the window's registers: the first, each adjacent pair, and the last.
macro_rules! by_registers {
    ($width:expr, $kernel:ident) => {
        match $width {
            1 => $kernel!(w0;),
            2 => $kernel!(w1; w0 w1 1),
            3 => $kernel!(w2; w0 w1 1, w1 w2 2),
            4 => $kernel!(w3; w0 w1 1, w1 w2 2, w2 w3 3),
            5 => $kernel!(w4; w0 w1 1, w1 w2 2, w2 w3 3, w3 w4 4),
            6 => $kernel!(w5; w0 w1 1, w1 w2 2, w2 w3 3, w3 w4 4, w4 w5 5),
            7 => $kernel!(w6; w0 w1 1, w1 w2 2, w2 w3 3, w3 w4 4, w4 w5 5, w5 w6 6),
            8 => $kernel!(w7; w0 w1 1, w1 w2 2, w2 w3 3, w3 w4 4, w4 w5 5, w5 w6 6, w6 w7 7),
            _ => unreachable!("a window has 1 to 8 limbs"),
        }
    };
}

impl Rows for Adx {
    /// Each `mulx` puts its high limb in the register that the carry chain has just read, so the
    /// window slides without a move.
    #[inline(always)]
    fn row<const N: usize>(
        self,
        window: &mut Window,
        a: &[u64],
        factor: u64,
        addend: Option<u64>,
    ) -> u64 {
        let (a, mut low) = (a[..N].as_ptr(), addend.unwrap_or(window[0]));
        macro_rules! row {
            ($($registers:tt)+) => {
                if addend.is_some() {
                    row_with!("adcx {low}, {w0}", inout; $($registers)+)
                } else {
                    row_with!("", out; $($registers)+)
                }
            };
        }
        macro_rules! row_with {
            ($first:literal, $access:ident; $top:ident; $($below:ident $above:ident $i:literal),*) => {
                asm!(
                    "xor {t:e}, {t:e}",
                    $first,
                    "mulx {w0}, {t}, [{a}]",
                    "adox {low}, {t}",
                    $(
                        concat!("adcx {", stringify!($below), "}, {", stringify!($above), "}"),
                        concat!("mulx {", stringify!($above), "}, {t}, [{a} + 8 * ", $i, "]"),
                        concat!("adox {", stringify!($below), "}, {t}"),
                    )*
                    "mov {t:e}, 0",
                    concat!("adcx {", stringify!($top), "}, {t}"),
                    concat!("adox {", stringify!($top), "}, {t}"),
                    w0 = $access(reg) window[0], $($above = inout(reg) window[$i],)*
                    low = inout(reg) low, t = out(reg) _, a = in(reg) a, in("rdx") factor,
                    options(pure, readonly, nostack),
                )
            };
        }
        // SAFETY: `self` proves the instructions, and they read only `a[..N]`.
        unsafe { by_registers!(N, row) };
        low
    }

    #[inline(always)]
    fn first_row<const N: usize>(self, window: &mut Window, a: &[u64], factor: u64) -> u64 {
        let (a, low) = (a[..N].as_ptr(), &mut 0u64);
        macro_rules! first_row {
            ($top:ident; $($below:ident $above:ident $i:literal),*) => {
                asm!(
                    "xor {t:e}, {t:e}",
                    "mulx {w0}, {low}, [{a}]",
                    $(
                        concat!("mulx {", stringify!($above), "}, {t}, [{a} + 8 * ", $i, "]"),
                        concat!("adc {", stringify!($below), "}, {t}"),
                    )*
                    concat!("adc {", stringify!($top), "}, 0"),
                    w0 = out(reg) window[0], $($above = out(reg) window[$i],)*
                    low = out(reg) *low, t = out(reg) _, a = in(reg) a, in("rdx") factor,
                    options(pure, readonly, nostack),
                )
            };
        }
        // SAFETY: `self` proves the instructions, and they read only `a[..N]`.
        unsafe { by_registers!(N, first_row) };
        *low
    }

    /// The products form one chain, except that with four limbs a₁·a₂ is added to it afterwards.
    #[inline(always)]
    fn short_triangle<const N: usize>(self, out: &mut [u64], a: &[u64]) {
        let (out, a) = (&mut out[..2 * N], a[..N].as_ptr());
        (out[0], out[2 * N - 1]) = (0, 0);
        // SAFETY: `self` proves the instructions, and each form reads only `a[..N]`.
        unsafe {
            match N {
                3 => asm!(
                    "mov rdx, [{a}]", "mulx {t2}, {t1}, [{a} + 8]",
                    "mulx {t3}, {x}, [{a} + 16]", "add {t2}, {x}",
                    "mov rdx, [{a} + 8]", "mulx {t4}, {x}, [{a} + 16]", "adc {t3}, {x}", "adc {t4}, 0",
                    t1 = out(reg) out[1], t2 = out(reg) out[2], t3 = out(reg) out[3], t4 = out(reg) out[4],
                    x = out(reg) _, a = in(reg) a, out("rdx") _,
                    options(pure, readonly, nostack),
                ),
                4 => asm!(
                    "mov rdx, [{a}]", "mulx {t2}, {t1}, [{a} + 8]",
                    "mulx {t3}, {x}, [{a} + 16]", "add {t2}, {x}",
                    "mulx {t4}, {x}, [{a} + 24]", "adc {t3}, {x}",
                    "mov rdx, [{a} + 24]", "mulx {t5}, {x}, [{a} + 8]", "adc {t4}, {x}",
                    "mov rdx, [{a} + 16]", "mulx {t6}, {x}, [{a} + 24]", "adc {t5}, {x}", "adc {t6}, 0",
                    "mulx rdx, {x}, [{a} + 8]", "add {t3}, {x}", "adc {t4}, rdx", "adc {t5}, 0", "adc {t6}, 0",
                    t1 = out(reg) out[1], t2 = out(reg) out[2], t3 = out(reg) out[3],
                    t4 = out(reg) out[4], t5 = out(reg) out[5], t6 = out(reg) out[6],
                    x = out(reg) _, a = in(reg) a, out("rdx") _,
                    options(pure, readonly, nostack),
                ),
                _ => unreachable!("the operand has three or four limbs"),
            }
        }
    }

    /// Up to four limbs, the whole square stays in registers.
    #[inline(always)]
    fn double_and_add_fixed<const M: usize, const N: usize>(self, out: &mut [u64], a: &[u64]) {
        const { assert!(M + N <= 16, "the assembly is unrolled for at most 16 limbs") };
        let (out, a) = (&mut out[..2 * (M + N)], a[..M + N].as_ptr());
        macro_rules! in_registers {
            ($last:literal; $($odd:ident $even:ident $i:literal),*) => {
                asm!(
                    "xor {low:e}, {low:e}",
                    "mov rdx, [{a}]", "mulx {high}, {bottom}, rdx",
                    $(
                        concat!("adcx {", stringify!($odd), "}, {", stringify!($odd), "}"),
                        concat!("adox {", stringify!($odd), "}, {high}"),
                        concat!("mov rdx, [{a} + 8 * ", $i, "]"), "mulx {high}, {low}, rdx",
                        concat!("adcx {", stringify!($even), "}, {", stringify!($even), "}"),
                        concat!("adox {", stringify!($even), "}, {low}"),
                    )*
                    "mov {low:e}, 0", "adcx {high}, {low}", "adox {high}, {low}",
                    $($odd = inout(reg) out[2 * $i - 1], $even = inout(reg) out[2 * $i],)*
                    bottom = out(reg) out[0], high = out(reg) out[$last], low = out(reg) _,
                    a = in(reg) a, out("rdx") _,
                    options(pure, readonly, nostack),
                )
            };
        }
        // SAFETY: `self` proves the instructions. They read M + N limbs of `a`, and the last form
        // also reads and writes twice as many of `out`; both were sliced to those lengths.
        unsafe {
            match M + N {
                1 => in_registers!(1;),
                2 => in_registers!(3; t1 t2 1),
                3 => in_registers!(5; t1 t2 1, t3 t4 2),
                4 => in_registers!(7; t1 t2 1, t3 t4 2, t5 t6 3),
                _ => asm!(
                    "xor {low:e}, {low:e}",
                    ".irp i, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15",
                    ".if \\i < {len}",
                    "mov rdx, [{a} + 8 * \\i]", "mulx {high}, {low}, rdx",
                    "adcx {low}, [{to} + 16 * \\i]", "adox {low}, [{to} + 16 * \\i]",
                    "mov [{to} + 16 * \\i], {low}",
                    "adcx {high}, [{to} + 16 * \\i + 8]", "adox {high}, [{to} + 16 * \\i + 8]",
                    "mov [{to} + 16 * \\i + 8], {high}",
                    ".endif",
                    ".endr",
                    len = const M + N, a = in(reg) a, to = in(reg) out.as_mut_ptr(), out("rdx") _,
                    low = out(reg) _, high = out(reg) _,
                    options(nostack),
                ),
            }
        }
    }

    /// Each chain adds `out` once; `lea` and `jrcxz` leave both flags alone.
    #[inline(always)]
    fn double_and_add_squares(self, out: &mut [u64], a: &[u64]) {
        assert!(!a.is_empty() && out.len() == 2 * a.len());
        // SAFETY: `self` proves the instructions. The loop runs `a.len()` ≥ 1 times, and each turn
        // takes one limb of `a` and two of `out`.
        unsafe {
            asm!(
                "xor {low:e}, {low:e}",
                "2:",
                "mov rdx, [{a}]", "mulx {high}, {low}, rdx",
                "adcx {low}, [{to}]", "adox {low}, [{to}]", "mov [{to}], {low}",
                "adcx {high}, [{to} + 8]", "adox {high}, [{to} + 8]", "mov [{to} + 8], {high}",
                "lea {a}, [{a} + 8]", "lea {to}, [{to} + 16]", "lea rcx, [rcx - 1]",
                "jrcxz 3f",
                "jmp 2b",
                "3:",
                a = inout(reg) a.as_ptr() => _, to = inout(reg) out.as_mut_ptr() => _,
                inout("rcx") a.len() => _, out("rdx") _,
                low = out(reg) _, high = out(reg) _,
                options(nostack),
            );
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::portable;
    use super::*;

    #[test]
    fn chains_match_their_portable_twins() {
        let mut random = testkit::Random::new(1);
        for len in (0..20).cycle().take(400) {
            let (a, b) = (random.edgy_limbs(len), random.edgy_limbs(len));
            let twin = a
                .iter()
                .zip(b.iter().rev())
                .fold([0; 3], |sum, (&x, &y)| portable::add_product(sum, x, y));
            assert_eq!(dot_reversed(&a, &b), twin);
            if let [x, y, z, factor, other, ..] = a[..] {
                assert_eq!(
                    add_product([x, y, z], factor, other),
                    portable::add_product([x, y, z], factor, other)
                );
            }
            for operands in [Operands::Both(&a, &b), Operands::OutAnd(&b), Operands::AndOut(&b)] {
                let (mut ours, mut twin) = (a.clone(), a.clone());
                let carries =
                    [chain::<false>(&mut ours, operands), chain::<true>(&mut ours, operands)];
                assert_eq!(carries[0], portable::chain::<false>(&mut twin, operands));
                assert_eq!(carries[1], portable::chain::<true>(&mut twin, operands));
                assert_eq!(ours, twin);
            }
        }
    }
}
