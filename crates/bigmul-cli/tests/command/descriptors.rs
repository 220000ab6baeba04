//! Names for open descriptors, and one file or stream under two names.

use std::io::{Read, Write};
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;

use crate::binary::ON_DISK;
use crate::{Folder, text};

#[test]
fn an_output_is_written_through_its_descriptor() {
    let folder = Folder::new();
    folder.script("ln -s /dev/stdout link; ln -s link chain; ln -s /dev/fd table");
    for (name, number) in [
        ("/dev/stdout", 1),
        ("/dev/stderr", 2),
        ("/dev/fd/3", 3),
        ("/dev/../dev/./fd/1", 1),
        ("/proc/self/fd/7", 7),
        ("/proc/thread-self/fd/1", 1),
        ("/proc/$$/fd/3", 3),
        ("chain", 1),
        ("table/4", 4),
    ] {
        for redirection in [">", ">>"] {
            folder.write("log", "old\n");
            folder.script(&format!(
                "exec {number}{redirection} log; echo before >&{number}; \
                 bigmul eval 6*7 -o {name}; echo after >&{number}"
            ));
            let old = if redirection == ">>" { "old\n" } else { "" };
            assert_eq!(folder.read("log"), format!("{old}before\n42\nafter\n"), "{name}");
        }
    }
}

#[test]
fn every_command_appends_to_a_descriptor() {
    let folder = Folder::new();
    for (line, result) in [
        ("mul 6 7 -o", "42\n"),
        ("div 7 2 -o", "3\n1\n"),
        ("poly 2 3 -o", "6\n"),
        ("pi 2 -o", "3.14\n"),
        ("lucas-lehmer 7 -o", "2^7-1 is prime\n"),
        ("mul --binary 5 13 -o", "A"),
        ("div --binary 1065 100 -o", "\n65\n"),
        ("div --binary 1065 100 -o q --remainder", "A"),
    ] {
        folder.script(&format!("echo kept > log; bigmul {line} /dev/stdout >> log"));
        assert_eq!(folder.read("log"), format!("kept\n{result}"), "{line}");
    }
}

#[test]
fn a_descriptor_of_another_process_is_appended_to() {
    let folder = Folder::new();
    folder.script(
        "echo kept > log; exec 3>> log; (exec 3>&-; bigmul eval 42 -o /proc/$$/fd/3); true",
    );
    assert_eq!(folder.read("log"), "kept\n42\n");
}

#[test]
fn a_descriptor_that_cannot_serve_is_refused() {
    let folder = Folder::new();
    folder.write("a", "5");
    for (script, message) in [
        ("bigmul div 1 0 -o /dev/stdin < a", "descriptor 0 is not open for writing"),
        ("bigmul eval @/dev/fd/3 3>> a", "descriptor 3 is not open for reading"),
        ("bigmul mul --binary @a @a -o /dev/fd/3 3>&-", "descriptor 3 is not open"),
        // The command itself opens files under these numbers.
        ("bigmul mul --binary @a @/dev/fd/4 3>&- 4>&-", "descriptor 4 is not open"),
        ("bigmul div --binary 7 2 -o /dev/null --remainder /dev/fd/3 3>&-", "3 is not open"),
    ] {
        folder.script_fails(script, message);
        assert_eq!(folder.read("a"), "5");
    }
}

#[test]
fn an_input_starts_at_the_offset_of_its_descriptor() {
    let folder = Folder::new();
    folder.write("text", "99\n12\n");
    folder.write("bytes", b"99\n\x0c\0\0");
    folder.write("zeros", b"99\n\0\0");
    folder.write("profile", "not TOML\nversion = 1\n");
    for (line, file, result) in [
        ("mul @/dev/stdin 2", "text", "24\n"),
        ("mul @/dev/stdin @/dev/fd/0", "text", "144\n"),
        ("poly --mod @/proc/self/fd/0 7 2", "text", "2\n"),
        ("eval --binary @/dev/stdin", "bytes", "12\n"),
        ("eval --binary @/dev/stdin", "zeros", "0\n"),
        ("mul --binary @/dev/stdin @/dev/stdin", "bytes", "144\n"),
        ("mul 6 7 --thresholds /dev/stdin", "profile", "42\n"),
    ] {
        let printed = folder.script(&format!("{{ read header; bigmul {line}; }} < {file}"));
        assert_eq!(text(printed), result, "{line}");
    }
}

#[test]
fn the_disk_product_keeps_to_offsets() {
    let (folder, [a, b]) = Folder::with_operands(1_600_000);
    folder.script("{ echo header; cat b; } > headed");
    let whole = bigmul::BigUint::from_bytes_le(&folder.bytes("headed"));
    for (other, value) in [("@a", &a), ("@/dev/stdin", &b), ("@headed", &whole)] {
        folder.script(&format!(
            "echo kept > log; {{ read header; bigmul {ON_DISK} @/dev/stdin {other} -o /dev/stdout >> log \
             && cmp - b; }} < headed"
        ));
        let product = bigmul::mul_biguint(value, &b).to_bytes_le();
        assert!(folder.bytes("log") == [b"kept\n", &product[..]].concat(), "{other}");
    }
}

#[test]
fn a_socket_that_does_not_block_is_waited_for() {
    let (mut ours, theirs) = UnixStream::pair().unwrap();
    theirs.set_nonblocking(true).unwrap();
    let folder = Folder::new();
    let mut command = folder.command("eval --binary @/dev/stdin -o /dev/stdout");
    command.stdin(OwnedFd::from(theirs.try_clone().unwrap())).stdout(OwnedFd::from(theirs));
    let mut child = command.spawn().unwrap();
    drop(command);
    // The number is larger than the socket's buffer.
    let (number, mut echoed) = (vec![7; 4_000_000], Vec::new());
    ours.write_all(&number).and_then(|()| ours.shutdown(std::net::Shutdown::Write)).unwrap();
    ours.read_to_end(&mut echoed).unwrap();
    assert!(child.wait().unwrap().success() && echoed == number);
}

#[test]
fn one_stream_is_not_read_twice() {
    let folder = Folder::new();
    folder.script("mkfifo fifo; ln fifo hard; ln -s /dev/stdin link; echo 5 > file");
    for line in [
        "mul --binary @/dev/stdin @/dev/stdin",
        "mul --binary - @/dev/stdin",
        "div --binary @/dev/fd/0 @link",
        "mul @/proc/self/fd/0 -",
        "mul --binary @/dev/stdin @/dev/fd/3 3<&0",
        "poly --mod @/dev/stdin 1 -",
        "mul --random - --seed @link",
        "eval --binary @/dev/stdin --thresholds /dev/stdin",
        "mul --binary @fifo @./hard",
        "mul --binary - @/dev/stdin < file",
    ] {
        folder.script_fails(&format!("echo 5 | bigmul {line}"), "can be read only once");
    }
    folder.script_fails("echo 5 | bigmul mul --random - --seed -", "only one operand");
    let two_pipes = "echo 6 | { echo 7 | bigmul mul @/dev/fd/3 -; } 3<&0";
    assert_eq!(folder.script(two_pipes), b"42\n");
    assert_eq!(folder.script("bigmul mul - @file < file"), b"25\n");
}

#[test]
fn a_file_that_claims_to_be_empty_is_read_to_its_end() {
    let printed =
        Folder::new().script("bigmul eval --binary @/proc/sys/kernel/ostype -o /dev/fd/1");
    assert_eq!(printed, b"Linux\n");
}

#[test]
fn two_results_need_two_files() {
    let folder = Folder::new();
    folder.script(
        "mkdir inner; echo old > q; ln q hard; ln -s q soft; ln -s new dangling; ln -s . here",
    );
    for outputs in [
        "-o q --remainder ./q",
        "-o q --remainder hard",
        "-o soft --remainder inner/../q",
        "-o new --remainder ./new",
        "-o new --remainder dangling",
        "-o here/new --remainder \"$PWD/inner/../new\"",
        "-o q --remainder /dev/fd/3 3>> q",
        "-o /dev/stdout --remainder /dev/fd/1",
        "-o q >> q",
        "-o /dev/fd/3 3<> q >> hard",
        "--remainder soft >> q",
    ] {
        folder.script_fails(&format!("bigmul div --binary 1000 7 {outputs}"), "two files");
        assert_eq!(folder.read("q"), "old\n");
        assert!(!folder.0.path().join("new").exists());
    }
    folder.script_fails("bigmul eval --binary 'sqrt_rem(10)' -o q >> q", "two files");
    folder.script("bigmul div --binary 1000 7 -o /dev/null --remainder /dev/null");
    folder.script("bigmul div --binary 1000 7 -o new --remainder inner/new");
    assert_eq!(["new", "inner/new"].map(|name| folder.bytes(name)), [[142], [6]]);
    // Nothing is printed, so nothing is lost.
    folder.script("bigmul mul --binary 6 7 -o q > q");
    assert_eq!(folder.bytes("q"), [42]);
}

#[test]
fn no_file_is_replaced_until_all_results_are_written() {
    let folder = Folder::new();
    folder.write("q", "old");
    for outputs in ["-o q --remainder /dev/full", "-o /dev/full --remainder q", "-o q > /dev/full"]
    {
        folder.script_fails(&format!("bigmul div --binary 1000 7 {outputs}"), "No space left");
        assert_eq!(folder.script("ls -A; cat q"), b"q\nold");
    }
}

#[test]
fn an_output_may_be_an_input() {
    let folder = Folder::new();
    folder.write("a", [100]);
    folder.write("b", [7]);
    folder.result("div --binary @a @b -o b --remainder a");
    assert_eq!(["b", "a"].map(|name| folder.bytes(name)), [[14], [2]]);
    folder.script("bigmul mul --binary @a @a -o /dev/stdout >> a");
    assert_eq!(folder.bytes("a"), [2, 4]);
    folder.script_fails("bigmul mul --binary @a @b > a", "`>` empties a file");
    folder.script_fails("bigmul eval --binary @b -o /dev/fd/3 3> b", "`>` empties a file");
}
