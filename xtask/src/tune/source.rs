//! Thresholds as the Rust source that the library is built with.

use polymul::{Cutoff, Thresholds};

pub const PATH: &str = "crates/polymul/src/thresholds/fitted.rs";

/// The text of [`PATH`], as rustfmt would leave it. It compiles on 32-bit targets too.
pub fn render(thresholds: &Thresholds, cpu: &str) -> String {
    let arm = |&cutoff: &Cutoff| {
        let value = u32::try_from(thresholds[cutoff]).ok().filter(|&value| value < u32::MAX);
        let value = value.map_or("usize::MAX".to_owned(), |value| value.to_string());
        format!("        Cutoff::{cutoff:?} => {value},\n")
    };
    let arms: String = Cutoff::ALL.iter().map(arm).collect();
    format!(
        "//! Written by `cargo xtask tune`.\n//!\n//! CPU: `{cpu}`\n\nuse super::Cutoff;\n\n\
         pub(super) const fn value(cutoff: Cutoff) -> usize {{\n    match cutoff {{\n{arms}    }}\n}}\n"
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The shipped file passes rustfmt and compiles, so the same lines do.
    #[test]
    fn the_defaults_give_the_lines_of_the_shipped_file() {
        let code = |text: &str| {
            let lines = text.lines().filter(|line| !line.starts_with("//!"));
            let mut lines: Vec<_> = lines.map(|line| line.replace('_', "")).collect();
            lines.sort();
            lines
        };
        let shipped = std::fs::read_to_string(crate::host::in_workspace(PATH)).unwrap();
        assert_eq!(code(&render(&Thresholds::DEFAULT, "Z80")), code(&shipped));
    }

    #[test]
    fn a_value_beyond_32_bits_means_never() {
        let mut thresholds = Thresholds::DEFAULT;
        thresholds[Cutoff::MulNtt] = usize::MAX / 2 + u32::MAX as usize / 2 + 1;
        let text = render(&thresholds, "Z80");
        assert!(text.contains("Cutoff::MulNtt => usize::MAX,") && text.contains("Z80"));
    }
}
