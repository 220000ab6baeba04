//! From a file's bytes to text.

/// How two bytes make a unit of UTF-16.
type Unit = fn([u8; 2]) -> u16;

/// The text without its byte-order mark. What is neither UTF-8 nor UTF-16 becomes NUL or U+FFFD,
/// which the parsers report with its position, unless it is in a comment or a title.
pub fn decode(mut bytes: Vec<u8>) -> String {
    if let Some((unit, mark)) = utf16(&bytes) {
        let (pairs, odd) = bytes[mark..].as_chunks();
        let characters = char::decode_utf16(pairs.iter().map(|&pair| unit(pair))).map(Result::ok);
        let cut_short = odd.iter().map(|_| None);
        let mut text = String::with_capacity(pairs.len());
        text.extend(characters.chain(cut_short).map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)));
        return text;
    }
    if bytes.starts_with("\u{feff}".as_bytes()) {
        bytes.drain(..3);
    }
    String::from_utf8(bytes).unwrap_or_else(|bad| String::from_utf8_lossy(bad.as_bytes()).into())
}

/// About the bytes that [`decode`] allocates. Plain UTF-8 keeps its buffer.
pub fn copy_size(bytes: &[u8]) -> usize {
    match utf16(bytes) {
        Some(_) => bytes.iter().filter(|&&byte| byte != 0).count(),
        None if str::from_utf8(bytes).is_ok() => 0,
        None => bytes.iter().map(|byte| if byte.is_ascii() { 1 } else { 3 }).sum(),
    }
}

/// The byte order and the length of its mark, if the bytes are UTF-16.
fn utf16(bytes: &[u8]) -> Option<(Unit, usize)> {
    // No text holds a NUL, so one among the first two bytes gives unmarked UTF-16 away.
    match bytes {
        [0xff, 0xfe, ..] => Some((u16::from_le_bytes, 2)),
        [0xfe, 0xff, ..] => Some((u16::from_be_bytes, 2)),
        [_, 0, ..] => Some((u16::from_le_bytes, 0)),
        [0, _, ..] => Some((u16::from_be_bytes, 0)),
        _ => None,
    }
}
