//! Conversion between one limb and its digits. Decimal digits go eight at a time, inside a word.

use crate::Error;

const SYMBOLS: &[u8; 36] = b"0123456789abcdefghijklmnopqrstuvwxyz";
const ZEROS: u64 = u64::from_le_bytes([b'0'; 8]);
const EIGHT_DIGITS: u64 = 100_000_000;

/// A radix, and how its digits are stored in bytes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Radix {
    /// Whether a digit is a numeral or a letter in ASCII. If not, it is its own value.
    is_text: bool,
    pub(super) base: u64,
    /// The most digits that always fit a limb.
    pub(super) word_digits: usize,
    /// The base to that power.
    pub(super) word: u64,
}

impl Radix {
    pub(crate) const DECIMAL: Self = Self::of(10);

    /// Returns a radix from 2 to 36, for text.
    #[inline]
    pub(crate) fn new(radix: u32) -> Result<Self, Error> {
        match radix {
            10 => Ok(Self::DECIMAL),
            2..=36 => Ok(Self::of(radix.into())),
            _ => Err(Error::InvalidRadix(radix)),
        }
    }

    /// Returns a radix from 2 to 256, whose digits are their own values.
    #[track_caller]
    pub(crate) fn of_values(radix: u32) -> Self {
        assert!((2..=256).contains(&radix), "the radix is {radix}, and must be from 2 to 256");
        Self { is_text: false, ..Self::of(radix.into()) }
    }

    const fn of(base: u64) -> Self {
        let word_digits = u64::MAX.ilog(base);
        Self { is_text: true, base, word_digits: word_digits as usize, word: base.pow(word_digits) }
    }

    /// Returns the value of a byte that is known to be a digit.
    #[inline(always)]
    pub(super) fn value(self, symbol: u8) -> u64 {
        u64::from(match symbol {
            _ if !self.is_text => symbol,
            ..=b'9' => symbol - b'0',
            _ => (symbol | 0x20) - b'a' + 10,
        })
    }

    /// Returns the byte for a digit's value.
    #[inline(always)]
    pub(super) fn symbol(self, value: u64) -> u8 {
        if self.is_text { SYMBOLS[value as usize] } else { value as u8 }
    }

    #[inline(always)]
    fn is_decimal_text(self) -> bool {
        self.base == 10 && self.is_text
    }

    /// The base to a power of at most `word_digits`.
    #[inline]
    pub(super) fn power(self, digits: usize) -> u64 {
        if digits == self.word_digits { self.word } else { self.base.pow(digits as u32) }
    }

    /// Returns the number of digits in `word`, which is 1 for 0.
    #[inline]
    pub(super) fn count_digits(self, word: u64) -> usize {
        let log =
            if self.base == 10 { word.checked_ilog10() } else { word.checked_ilog(self.base) };
        log.map_or(1, |log| log as usize + 1)
    }

    /// The digits of `text`, which must be one or more of them from byte `start` on.
    pub(crate) fn digits(self, text: &str, start: usize) -> Result<&[u8], Error> {
        const RUN: usize = 256;
        let digits = &text.as_bytes()[start..];
        let (numerals, letters) = (self.base.min(10) as u8, self.base.saturating_sub(10) as u8);
        let is_bad = |symbol: u8| {
            (symbol.wrapping_sub(b'0') >= numerals)
                & ((symbol | 0x20).wrapping_sub(b'a') >= letters)
        };
        // Without an early exit inside a run, the compiler uses vectors.
        let has_bad = |run: &[u8]| run.iter().fold(false, |bad, &symbol| bad | is_bad(symbol));
        let good = digits.chunks(RUN).position(has_bad).map_or(text.len(), |run| start + run * RUN);
        let mut rest = (good..).zip(text[good..].chars());
        match rest.find(|(_, found)| !found.is_digit(self.base as u32)) {
            Some((position, found)) => {
                Err(Error::InvalidDigit { position, found, radix: self.base as u32 })
            }
            None if digits.is_empty() => Err(Error::EmptyText),
            None => Ok(digits),
        }
    }

    /// The value of at most `word_digits` checked digits.
    #[inline]
    pub(super) fn read(self, digits: &[u8]) -> u64 {
        let (head, eights) =
            if self.is_decimal_text() { digits.as_rchunks() } else { (digits, &[][..]) };
        let head = head.iter().fold(0, |sum, &symbol| sum * self.base + self.value(symbol));
        eights.iter().fold(head, |sum, &eight| sum * EIGHT_DIGITS + read_eight(eight))
    }

    /// Fills `digits` with `word`, which fits them.
    #[inline(always)]
    pub(super) fn write(self, digits: &mut [u8], mut word: u64) {
        if !self.is_decimal_text() {
            return self.write_singly(digits, word);
        }
        let (head, eights) = digits.as_rchunks_mut();
        for eight in eights.iter_mut().rev() {
            (*eight, word) = (write_eight(word % EIGHT_DIGITS), word / EIGHT_DIGITS);
        }
        Self::DECIMAL.write_singly(head, word);
    }

    #[inline(always)]
    fn write_singly(self, digits: &mut [u8], mut word: u64) {
        for digit in digits.iter_mut().rev() {
            (*digit, word) = (self.symbol(word % self.base), word / self.base);
        }
    }
}

/// Joins neighbouring lanes of 1, then 2, then 4 digits.
#[inline]
fn read_eight(digits: [u8; 8]) -> u64 {
    let ones = u64::from_le_bytes(digits) - ZEROS;
    let twos = (ones * 10 + (ones >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (twos * 100 + (twos >> 16)) & 0x0000_ffff_0000_ffff;
    (fours * 10_000 + (fours >> 32)) & 0xffff_ffff
}

/// The reverse. Below 10⁴, ⌊x/100⌋ = ⌊10486x/2²⁰⌋; and below 100, ⌊x/10⌋ = ⌊103x/2¹⁰⌋.
#[inline]
fn write_eight(value: u64) -> [u8; 8] {
    let fours = ((value % 10_000) << 32) | (value / 10_000);
    let hundreds = ((fours * 10_486) >> 20) & 0x0000_007f_0000_007f;
    let twos = ((fours - 100 * hundreds) << 16) | hundreds;
    let tens = ((twos * 103) >> 10) & 0x000f_000f_000f_000f;
    (((twos - 10 * tens) << 8) | tens | ZEROS).to_le_bytes()
}
