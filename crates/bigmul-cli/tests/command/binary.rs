//! `--binary`, in memory and through the disk.

use std::fs;

use bigmul::BigUint;
use testkit::{Random, big};

use crate::{Folder, text};

/// Too little to multiply two operands of [`BYTES`] in memory.
pub const ON_DISK: &str = "mul --binary --max-memory 12MB";
const BYTES: usize = 1_600_000;

impl Folder {
    pub fn bytes(&self, name: &str) -> Vec<u8> {
        fs::read(self.0.path().join(name)).unwrap()
    }

    /// With the operands `a` and `b`, an old `product`, and an empty folder `scratch`.
    pub fn with_operands(bytes: usize) -> (Self, [BigUint; 2]) {
        let folder = Self::new();
        let numbers = [1, 2].map(|seed| big(&Random::new(seed).limbs(bytes / 8)) >> (20 * seed));
        folder.write("a", [numbers[0].to_bytes_le(), vec![0; 11]].concat());
        folder.write("b", numbers[1].to_bytes_le());
        folder.write("product", "old");
        fs::create_dir(folder.0.path().join("scratch")).unwrap();
        (folder, numbers)
    }

    #[track_caller]
    fn holds_only(&self, product: &[u8]) {
        let count = |name| fs::read_dir(self.0.path().join(name)).unwrap().count();
        assert_eq!((count("."), count("scratch")), (4, 0));
        assert!(self.bytes("product") == product);
    }
}

#[test]
fn files_are_bytes_and_the_rest_is_text() {
    let folder = Folder::new();
    assert!(folder.run("eval --binary - -o a", b"12345\n").status.success());
    assert_eq!(folder.bytes("a"), [0x39, 0x30]);
    folder.write("b", 6789u64.to_le_bytes());
    folder.write("empty", "");
    assert_eq!(folder.result("mul --binary @a @b"), "83810205\n");
    assert_eq!(folder.result("mul --binary @a -1 --hex"), "-0x3039\n");
    assert_eq!(folder.result("eval --binary @b"), "6789\n");
    assert_eq!(folder.result("mul --binary @a @b -o c"), "");
    assert_eq!(folder.bytes("c"), 83810205u32.to_le_bytes());
    assert_eq!(folder.result("mul --binary @a @empty -o c"), "");
    assert_eq!(folder.bytes("c"), []);
    assert_eq!(folder.result("div --binary @a 100 -o q"), "45\n");
    assert_eq!(folder.result("div --binary @a 1000 -o c --remainder r"), "");
    assert_eq!(["q", "c", "r"].map(|name| folder.bytes(name)), [&[123][..], &[12], &[89, 1]]);
}

#[test]
fn digits_that_are_read_as_bytes_get_a_warning() {
    let folder = Folder::new();
    folder.write("a", "1234567\n");
    let output = folder.run("eval --binary --hex @a", b"");
    assert_eq!(text(output.stdout), "0xa37363534333231\n");
    assert!(text(output.stderr).starts_with("warning: a looks like text"));
}

#[test]
fn what_bytes_cannot_hold_is_refused() {
    let (folder, _) = Folder::with_operands(BYTES);
    for (line, code, message) in [
        ("mul --binary 2 -3 -o product", 1, "has no sign"),
        ("mul --binary --max-memory 12MB @a -3 -o product", 1, "has no sign"),
        ("div --binary -1 2 -o product --remainder r", 1, "has no sign"),
        ("div --binary 7 2 -o product --remainder product", 1, "two files"),
        ("eval --binary --hex 5 -o product", 1, "for --hex"),
        ("mul --binary @a @scratch -o product", 1, "cannot read scratch"),
        ("mul --binary @a @b --scratch absent -o product", 1, "absent is none"),
        ("mul @a @b --scratch scratch", 2, "--binary"),
        ("mul --binary --max-memory 12MB @a @b", 1, "only a product for -o"),
    ] {
        folder.refuses(line, code, message);
        folder.holds_only(b"old");
    }
}

#[test]
fn a_product_that_does_not_fit_goes_through_the_disk() {
    let check = |folder: &Folder, operands: &str, product: BigUint| {
        let output = folder.run(&format!("{ON_DISK} {operands} -o product"), b"");
        let said = text(output.stderr);
        assert!(output.status.success() && said.contains("of scratch in"), "{operands}: {said}");
        folder.holds_only(&product.to_bytes_le());
    };
    let (folder, [long, _]) = Folder::with_operands(2 * BYTES);
    check(&folder, "3^99 @a", long * BigUint::from(3u8).pow(99));
    let (folder, [a, b]) = Folder::with_operands(BYTES);
    check(&folder, "@a @b --scratch scratch", &a * &b);
    check(&folder, "@a @a", &a * &a);
    assert_eq!(folder.result("mul --binary @a @b -o product"), "");
    folder.holds_only(&(a * b).to_bytes_le());
}

#[cfg(target_os = "linux")]
mod linux {
    use std::io::{BufRead, BufReader, Read, Seek, SeekFrom, Write};

    use super::*;
    use crate::limits::{peak, run_after};

    #[test]
    fn pipes_carry_bytes_too() {
        let (folder, [a, b]) = Folder::with_operands(BYTES);
        let output =
            folder.run(&format!("{ON_DISK} @a @/dev/stdin -o /dev/stdout"), &b.to_bytes_le());
        assert!(output.stdout == (a * b).to_bytes_le(), "{}", text(output.stderr));
        folder.refuses(&format!("{ON_DISK} @a @/dev/zero"), 1, "of memory or more");
    }

    #[test]
    fn the_whole_process_keeps_to_the_limit() {
        let (folder, _) = Folder::with_operands(8_000_000);
        let line = "mul --binary --max-memory 14MB @a @b -o /dev/stdout";
        assert!(peak(&folder, line).unwrap() <= 14_000_000);
    }

    #[test]
    fn a_lack_of_room_leaves_everything_as_it_was() {
        let (folder, _) = Folder::with_operands(BYTES);
        let output = run_after(&folder, "ulimit -f 8000", &format!("{ON_DISK} @a @b -o product"));
        assert!(text(output.stderr).contains("error: cannot write the scratch data"));
        // Eight terabytes, nearly all a hole.
        let mut sparse = fs::File::create(folder.0.path().join("a")).unwrap();
        sparse.seek(SeekFrom::Start(1 << 43)).and_then(|_| sparse.write_all(&[1])).unwrap();
        folder.refuses("mul --binary @a @b -o product", 1, "must have 8.8 TB free");
        folder.holds_only(b"old");
    }

    #[test]
    fn an_operand_that_grows_or_is_replaced_is_an_error() {
        for (change, message) in [("echo >> b", "has grown"), ("cp a new; mv new b", "replaced")] {
            let (folder, _) = Folder::with_operands(BYTES);
            folder.script("mkfifo scratch/pipe");
            let line = format!("{ON_DISK} @b @scratch/pipe -o product");
            let child = folder.command(&line).spawn().unwrap();
            // The command opens the pipe when it has measured the first operand.
            folder.script(&format!("exec 3> scratch/pipe; {change}; cat a >&3; rm scratch/pipe"));
            let said = text(child.wait_with_output().unwrap().stderr);
            assert!(said.contains("first operand") && said.contains(message), "{said}");
            folder.holds_only(b"old");
        }
    }

    #[test]
    fn a_kill_leaves_everything_as_it_was() {
        let (folder, _) = Folder::with_operands(16_000_000);
        let line = format!("{ON_DISK} --scratch scratch @a @b -o product");
        let mut child = folder.command(&line).spawn().unwrap();
        let mut said = BufReader::new(child.stderr.take().unwrap());
        assert!(said.by_ref().lines().next().unwrap().unwrap().starts_with("note:"));
        let scratch = folder.0.path().canonicalize().unwrap().join("scratch");
        let has_scratch = |process: u32| {
            let open = fs::read_dir(format!("/proc/{process}/fd")).unwrap().flatten();
            open.flat_map(|file| fs::read_link(file.path())).any(|path| path.starts_with(&scratch))
        };
        while !has_scratch(child.id()) {
            assert!(child.try_wait().unwrap().is_none());
        }
        child.kill().unwrap();
        assert_eq!(child.wait().unwrap().code(), None);
        folder.holds_only(b"old");
    }
}

#[test]
fn bytes_that_are_read_as_text_get_a_hint() {
    Folder::with_operands(8000).0.refuses("mul @a @b", 1, "for a file of bytes, use --binary");
}
