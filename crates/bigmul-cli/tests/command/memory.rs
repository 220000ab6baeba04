//! Refusals for want of memory.

use crate::{Folder, text};

#[test]
fn what_is_beyond_any_machine_is_refused() {
    for line in [
        "pi 99999999999999",
        "pi 18446744073709551615",
        "mul --random 18446744073709551615",
        "lucas-lehmer 2305843009213693951",
    ] {
        Folder::new().refuses(line, 1, "of memory or more");
    }
}

#[test]
fn what_is_beyond_the_limit_is_refused_before_the_work() {
    let folder = Folder::new();
    folder.write("a", "1".repeat(1_000_000));
    folder.write("ones", "1 ".repeat(500_000));
    folder.refuses("mul @a @a --max-memory 6500kB", 1, "cannot read a");
    for line in [
        "mul @a @a",
        "div @a 7",
        "poly @a 1,1,1",
        "poly @ones @ones",
        "poly @ones @ones --mod 7",
        "pi 1,000,000",
        "mul --random 10000000",
        "lucas-lehmer 57885161",
    ] {
        let output = folder.run(&format!("{line} -v --max-memory 11MB"), b"");
        let log = text(output.stderr);
        assert_eq!(output.status.code(), Some(1), "{line}");
        assert!(log.ends_with("or more, and --max-memory is 11.0 MB\n"), "{line}: {log}");
        let work = ["parsing", "multiplying", "computing", "squaring"];
        assert!(!work.iter().any(|stage| log.contains(stage)), "{line}: {log}");
    }
}

#[test]
fn the_estimate_for_pi_is_a_little_above_its_measured_peak() {
    for (digits, peak) in [("1e7", 76.0), ("2.7e7", 185.0), ("5e7", 272.0), ("1e8", 463.0)] {
        let said = text(Folder::new().run(&format!("pi {digits} --max-memory 11MB"), b"").stderr);
        let needed =
            said.strip_prefix("error: this needs ").and_then(|rest| rest.split_once(" MB"));
        let needed: f64 = needed.unwrap().0.parse().unwrap();
        assert!((peak..550f64.min(1.25 * peak)).contains(&needed), "{digits}: {said}");
    }
}

#[test]
fn a_limit_steers_the_plan() {
    let folder = Folder::new();
    assert!(!folder.result("mul --random 30000000").contains("schonhage-strassen"));
    assert!(
        folder.result("mul --random 30000000 --max-memory 48MB").contains("schonhage-strassen")
    );
}
