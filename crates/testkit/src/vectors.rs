//! Outside test data, read from the folder that `TEST_VECTORS` names.

use std::collections::HashMap;
use std::path::Path;

use num_bigint::BigInt;

/// The text of one file. Panics if the folder or the file is missing.
pub fn read(name: &str) -> String {
    let folder = std::env::var_os("TEST_VECTORS").expect("TEST_VECTORS must name the data folder");
    let path = Path::new(&folder).join(name);
    std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

/// The stanzas of a BoringSSL file: `Key = signed hex` lines, split by blank lines.
pub fn stanzas(name: &str) -> Vec<HashMap<String, BigInt>> {
    let entry = |line: &str| {
        let (key, hex) = line.split_once(" = ").filter(|_| !line.starts_with('#'))?;
        Some((key.to_owned(), BigInt::parse_bytes(hex.as_bytes(), 16).expect("hexadecimal")))
    };
    let stanza = |text: &str| text.lines().filter_map(entry).collect::<HashMap<_, _>>();
    read(name).split("\n\n").map(stanza).filter(|stanza| !stanza.is_empty()).collect()
}
