//! Digits of 52 bits in plain integers, so that any CPU can test the algorithm.

use std::array::from_fn;

use super::{DIGIT, Lanes, montgomery, product};

#[derive(Clone, Copy)]
pub(super) struct Twin;

impl Lanes for Twin {
    type Vector = [u64; 8];

    fn product<const ROOM: usize, const SQUARE: bool>(
        self,
        out: &mut [u64],
        long: &[u64],
        short: &[u64],
    ) {
        product::<ROOM, SQUARE, _>(self, out, long, short);
    }

    fn montgomery<const ROOM: usize>(self, out: &mut [u64], residues: montgomery::Residues<'_>) {
        montgomery::product::<ROOM, _>(self, out, residues);
    }

    fn split(self, bytes: &[u8], at: usize) -> [u64; 8] {
        // As in the vector kernel, `at` may be the end but not lie past it.
        let rest = &bytes[at..];
        let byte = |i: usize| rest.get(i).map_or(0, |&byte| byte);
        from_fn(|lane| u64::from_le_bytes(from_fn(|i| byte(13 * lane / 2 + i))) >> (lane % 2 * 4))
    }

    fn join(self, digits: [u64; 8], bytes: &mut [u8], at: usize) {
        // The vector kernel needs as many bytes, and writes as far.
        assert!(bytes.len() >= 64);
        bytes[at..].iter_mut().take(64).for_each(|byte| *byte = 0xa5);
        for (bytes, pair) in bytes[at..].chunks_mut(13).zip(digits.chunks(2)) {
            let pair = u128::from(pair[0] & DIGIT) | u128::from(pair[1]) << 52;
            bytes.copy_from_slice(&pair.to_le_bytes()[..bytes.len()]);
        }
    }

    fn add(self, a: [u64; 8], b: [u64; 8]) -> [u64; 8] {
        from_fn(|lane| a[lane] + b[lane])
    }

    fn add_product<const HIGH: bool>(self, sum: [u64; 8], a: [u64; 8], b: u64) -> [u64; 8] {
        let product = |a: u64| u128::from(a & DIGIT) * u128::from(b & DIGIT);
        self.add(sum, a.map(|a| (product(a) >> if HIGH { 52 } else { 0 }) as u64 & DIGIT))
    }

    fn slide<const FIRST: i32>(self, low: [u64; 8], high: [u64; 8]) -> [u64; 8] {
        from_fn(|lane| [low, high].as_flattened()[FIRST as usize + lane])
    }

    fn halves(self, a: [u64; 8]) -> [[u64; 8]; 2] {
        [a.map(|a| a & DIGIT), a.map(|a| a >> 52)]
    }

    fn overflows(self, a: [u64; 8]) -> [u8; 2] {
        [u64::gt, u64::eq]
            .map(|test| a.iter().rfold(0, |bits, a| bits << 1 | u8::from(test(a, &DIGIT))))
    }

    fn increment(self, a: [u64; 8], lanes: u8) -> [u64; 8] {
        from_fn(|lane| a[lane] + u64::from(lanes >> lane & 1))
    }
}
