//! Detection of the CPU's instructions.

use modring::Backend;

/// `cargo xtask cross` sets `EXPECTED_BACKEND` to what the emulated CPU must offer.
#[test]
fn the_back_ends_run_from_portable_to_the_best_of_this_cpu() {
    let (all, best) = (Backend::available(), Backend::detect());
    assert_eq!((all.first(), all.last()), (Some(&Backend::PORTABLE), Some(&best)));
    if let Ok(expected) = std::env::var("EXPECTED_BACKEND") {
        assert_eq!(best.to_string(), expected);
    }
}
