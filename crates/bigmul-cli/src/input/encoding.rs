//! From a file's bytes to text.

/// The text without its byte-order mark. What is neither UTF-8 nor UTF-16 becomes U+FFFD, which the
/// parsers report with its position. Plain UTF-8 keeps its buffer.
pub fn decode(mut bytes: Vec<u8>) -> String {
    // No number holds a NUL, so one among the first two bytes gives unmarked UTF-16 away.
    match bytes[..] {
        [0xff, 0xfe, ..] => return utf16(&bytes[2..], u16::from_le_bytes),
        [0xfe, 0xff, ..] => return utf16(&bytes[2..], u16::from_be_bytes),
        [_, 0, ..] => return utf16(&bytes, u16::from_le_bytes),
        [0, _, ..] => return utf16(&bytes, u16::from_be_bytes),
        [0xef, 0xbb, 0xbf, ..] => drop(bytes.drain(..3)),
        _ => {}
    }
    String::from_utf8(bytes).unwrap_or_else(|bad| String::from_utf8_lossy(bad.as_bytes()).into())
}

fn utf16(bytes: &[u8], unit: impl Fn([u8; 2]) -> u16) -> String {
    let (pairs, odd) = bytes.as_chunks();
    let characters = char::decode_utf16(pairs.iter().map(|&pair| unit(pair))).map(Result::ok);
    let cut_short = odd.iter().map(|_| None);
    characters.chain(cut_short).map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}
