//! The command under the limits of the system, and its peak as Linux reports it.

use std::fs;
use std::io::Read;
use std::process::{Command, Output};

use crate::{Folder, text};

/// Runs the command in a shell that has first done `setup`.
pub fn run_after(folder: &Folder, setup: &str, line: &str) -> Output {
    let script = format!("{setup}; exec \"$0\" {line}");
    let arguments = ["-c", &script, env!("CARGO_BIN_EXE_bigmul")];
    Command::new("sh").args(arguments).current_dir(&folder.0).output().unwrap()
}

#[test]
fn work_goes_on_where_threads_cannot_start() {
    let folder = Folder::new();
    let expected = folder.result("pi 100000");
    // No address space holds a stack of that size.
    for setup in ["ulimit -v 100000", "export RUST_MIN_STACK=4611686018427387904"] {
        let output = run_after(&folder, setup, "pi 100000 --threads 64");
        assert_eq!((text(output.stderr), text(output.stdout)), (String::new(), expected.clone()));
    }
}

#[test]
fn running_out_of_address_space_is_an_error() {
    // Text of unknown length grows by doubling, and so asks for more than the limit.
    let output = run_after(&Folder::new(), "ulimit -v 60000", "mul @/dev/zero 1");
    assert_eq!(output.status.code(), Some(1));
    assert!(text(output.stderr).starts_with("error: out of memory"));
}

#[test]
fn a_probe_for_memory_that_is_refused_does_not_end_the_work() {
    let folder = Folder::new();
    folder.write("f", format!("{} ", 10u128.pow(30)).repeat(2400));
    let pairs = (1..4800).map(|k: u32| format!("{}{}", k.min(4800 - k), "0".repeat(60)));
    let expected = Vec::from_iter(pairs).join(" ") + "\n";
    for options in [
        "",
        "--threads 1",
        "--algorithm schoolbook",
        "--algorithm multi-prime",
        "--algorithm kronecker",
        "--algorithm fermat",
    ] {
        let output = run_after(&folder, "ulimit -v 60000", &format!("poly @f @f {options}"));
        assert_eq!(text(output.stderr), "", "{options}");
        assert!(text(output.stdout) == expected, "{options}");
    }
}

#[test]
fn a_file_that_is_cut_short_is_not_left_behind() {
    let folder = Folder::new();
    let output = run_after(&folder, "ulimit -f 1", "pi 5000 -o out");
    assert!(text(output.stderr).starts_with("error: cannot write out"));
    assert_eq!(fs::read_dir(&folder.0).unwrap().count(), 0);
}

/// The peak in bytes, unless the command is refused before the work.
pub fn peak(folder: &Folder, line: &str) -> Option<u64> {
    let mut child = folder.command(line).spawn().unwrap();
    // The work is done when the result starts, and the full pipe keeps the process alive.
    let has_result = child.stdout.as_mut().unwrap().read_exact(&mut [0]).is_ok();
    let status = fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
    let said = text(child.wait_with_output().unwrap().stderr);
    assert!(has_result || said.contains("of memory or more"), "{line}: {said}");
    let kibibytes = status.split_whitespace().skip_while(|&word| word != "VmHWM:").nth(1);
    has_result.then(|| 1024 * kibibytes.unwrap().parse::<u64>().unwrap())
}

#[test]
fn the_least_limit_that_is_accepted_holds_and_is_needed() {
    let folder = Folder::new();
    folder.write("a", "1234567".repeat(150_000));
    folder.write("f", "123456789 ".repeat(100_000));
    for line in [
        "mul @a @a",
        "pi 500000",
        "poly @f @f",
        "eval 3e5!",
        "poly --mod 7 x^2e6+1 x+1",
        "poly --mod 1e9+7 (x+3)^2e5 1",
    ] {
        let within = |limit| Some((limit, peak(&folder, &format!("{line} --max-memory {limit}"))?));
        let (limit, peak) = (2..40).map(|step| step * 5_000_000).find_map(within).unwrap();
        assert!((limit / 3..=limit + limit / 10).contains(&peak), "{line}: {peak} of {limit}");
    }
}
