//! Thresholds as the Rust source that the libraries are built with.

use polymul::{Cost, Cutoff, Thresholds, Tier};

/// Each file with its text, as rustfmt would leave it. They compile on 32-bit targets too.
pub fn render(thresholds: &Thresholds) -> [(&'static str, String); 2] {
    let size = |value: usize| {
        let value = u32::try_from(value).ok().filter(|&value| value < u32::MAX);
        value.map_or("usize::MAX".to_owned(), |value| value.to_string())
    };
    let cutoffs = Cutoff::ALL.iter().map(|&cutoff| {
        let values = [Tier::Narrow, Tier::Wide].map(|tier| size(thresholds.get_for(cutoff, tier)));
        format!("Cutoff::{cutoff:?} => [{}]", values.join(", "))
    });
    let costs = Cost::ALL.iter().map(|&cost| {
        let values = Tier::ALL.iter().map(|&tier| thresholds.costs(tier)[cost]);
        format!("Cost::{cost:?} => {:?}", Vec::from_iter(values))
    });
    let (two, three) = (
        "With vectors of up to 256 bits, and with 512",
        "Without vectors, with 256 bits and with 512",
    );
    [
        (
            "crates/polymul/src/thresholds/fitted.rs",
            file("Cutoff", two, "values", "[usize; 2]", cutoffs),
        ),
        ("crates/ntt/src/costs/fitted.rs", file("Cost", three, "nanoseconds", "[f64; 3]", costs)),
    ]
}

fn file(
    key: &str,
    doc: &str,
    function: &str,
    row: &str,
    arms: impl Iterator<Item = String>,
) -> String {
    let (argument, arms) =
        (key.to_lowercase(), String::from_iter(arms.map(|arm| format!("        {arm},\n"))));
    format!(
        "//! Written by `cargo xtask tune`.\n\nuse super::{key};\n\n/// {doc}.\n\
         #[allow(clippy::approx_constant)]\n\
         pub(super) const fn {function}({argument}: {key}) -> {row} {{\n    \
         match {argument} {{\n{arms}    }}\n}}\n"
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The shipped files pass rustfmt and compile, so the same text does.
    #[test]
    fn the_defaults_give_the_shipped_files() {
        for (path, text) in render(&Thresholds::DEFAULT) {
            let shipped = std::fs::read_to_string(crate::host::in_workspace(path)).unwrap();
            assert_eq!(text, shipped.replace('\r', ""));
        }
    }

    #[test]
    fn a_value_beyond_32_bits_means_never() {
        let huge = usize::MAX / 2 + u32::MAX as usize / 2 + 1;
        let [(_, text), _] = render(&Thresholds::DEFAULT.with(Cutoff::MulNtt, huge));
        assert!(text.contains("Cutoff::MulNtt => [usize::MAX, usize::MAX],"));
    }
}
