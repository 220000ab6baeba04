//! Detection of the CPU's instructions.

use modring::Backend;

/// `cargo xtask cross` sets `EXPECTED_BACKEND` to what the emulated CPU must offer. On hardware,
/// Linux is the witness.
fn expected() -> Option<Vec<String>> {
    if let Ok(best) = std::env::var("EXPECTED_BACKEND") {
        return Some(vec![best]);
    }
    let info = std::fs::read_to_string("/proc/cpuinfo").ok();
    let info = info.filter(|_| cfg!(target_arch = "x86_64"))?;
    let flags: Vec<_> = info.lines().find(|line| line.starts_with("flags"))?.split(' ').collect();
    let levels = [
        ("portable", ""),
        ("scalar", "pclmulqdq"),
        ("avx2", "avx2 bmi2 fma movbe"),
        ("avx512", "avx512ifma avx512_vbmi2 gfni sha_ni vaes"),
    ];
    let has = |needs: &str| needs.split_whitespace().all(|flag| flags.contains(&flag));
    Some(levels.iter().filter(|(_, needs)| has(needs)).map(|(name, _)| name.to_string()).collect())
}

#[test]
fn every_level_of_this_cpu_is_listed_and_the_last_is_chosen() {
    let names: Vec<_> = Backend::available().iter().map(Backend::to_string).collect();
    let expected = expected().unwrap_or_default();
    // The token of AVX-512 also needs RDSEED, which some hosts hide.
    let hidden = usize::from(expected.last().is_some_and(|best| best == "avx512") && !has_rdseed());
    assert!(names.ends_with(&expected[..expected.len() - hidden]), "{names:?}, not {expected:?}");
    assert_eq!(names.last(), Some(&Backend::detect().to_string()));
}

fn has_rdseed() -> bool {
    #[cfg(target_arch = "x86_64")]
    return is_x86_feature_detected!("rdseed");
    #[cfg(not(target_arch = "x86_64"))]
    false
}
