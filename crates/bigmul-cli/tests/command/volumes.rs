//! Full disks, mount points, owners and permissions.

use crate::binary::ON_DISK;
use crate::{Folder, text};

/// Runs a script in a mount namespace of its own.
const PRIVATE: [&str; 2] = ["unshare", "-rm"];
const MAY_MOUNT: &str = "unshare -rm mount -t tmpfs none .";
/// Makes the script's `bigmul` run without any of root's capabilities.
const UNPRIVILEGED: &str = "RUNNER='setpriv --bounding-set=-all --inh-caps=-all --clear-groups'";
const MAY_CHOWN: &str = "touch probe && chown 1234:5678 probe && rm probe && setpriv --bounding-set=-all --clear-groups true";

/// Asserts that a run under `-v` gave this error before any long stage.
#[track_caller]
fn assert_early(stderr: Vec<u8>, message: &str) {
    let said = text(stderr);
    assert!(said.contains("error: ") && said.contains(message), "{said}");
    for stage in ["multiplying", "dividing", "computing", "squaring", "formatting", "writing"] {
        assert!(!said.contains(&format!("{stage} took")), "{said}");
    }
}

/// Mounts a disk of 64 KiB on `small`, on which `out` takes one page.
const SMALL_DISK: &str =
    "mkdir -p small; mount -t tmpfs -o size=64k none small; echo old > small/out";

#[test]
fn a_full_disk_is_found_before_the_work() {
    let (folder, _) = Folder::with_operands(1_600_000);
    if !folder.permits("a_full_disk_is_found_before_the_work", MAY_MOUNT) {
        return;
    }
    folder.write("digits", "7".repeat(40_000));
    folder.write("f", "123456789 ".repeat(20_000));
    let fill = "cat /dev/zero > small/filler; bigmul";
    for line in [
        "bigmul mul @digits @digits -o small/out",
        "bigmul mul @digits @digits >> small/out",
        "bigmul mul --hex 3^1e6 5 -o /dev/fd/3 3>> small/out",
        "bigmul mul --binary @a @b -o small/out",
        "bigmul div 10^100000 7 -o small/out",
        "bigmul div --binary @a @b -o q --remainder small/out",
        // Each result would fit alone.
        "bigmul div --binary 3^400000 5^140000 -o small/q --remainder small/out",
        "bigmul pi 100000 -o small/out",
        "bigmul poly @f @f -o small/out",
        "bigmul poly --mod 998244353 @f @f > small/new",
        "bigmul poly --mod 2^89-1 @f @f -o small/out",
        "bigmul eval 100000! -o small/out",
        "bigmul eval '7^300000 % 3^300000' -o small/out",
        "bigmul eval --binary @a -o small/out",
        &format!("bigmul {ON_DISK} @a @b --scratch scratch -o /dev/stdout >> small/out"),
        &format!("{fill} mul --random 1000 -o small/out"),
        &format!("{fill} lucas-lehmer 521 -o small/out"),
    ] {
        let output = folder.launch(&PRIVATE, &format!("{SMALL_DISK}; {line} -v; cat small/out"));
        assert_eq!(text(output.stdout), "old\n", "{line}");
        assert_early(output.stderr, "free, and has");
    }
}

#[test]
fn a_result_that_just_fits_is_written() {
    let folder = Folder::new();
    if !folder.permits("a_result_that_just_fits_is_written", MAY_MOUNT) {
        return;
    }
    let last_page = "head -c 65000 /dev/zero > small/out; bigmul mul 6 7 >> small/out";
    for (line, bytes) in [
        ("rm small/out; bigmul mul 10^65000 10^500 -o small/out", "65502\n"),
        ("rm small/out; bigmul mul --binary 256^65000 256^500 -o small/out", "65501\n"),
        ("bigmul mul 10^100000 0 -o small/out", "2\n"),
        (last_page, "65003\n"),
    ] {
        let output = folder.launch(&PRIVATE, &format!("{SMALL_DISK}; {line}; wc -c < small/out"));
        assert_eq!((text(output.stdout), text(output.stderr)), (bytes.into(), "".into()), "{line}");
    }
}

#[test]
fn the_limit_on_file_sizes_is_found_before_the_work() {
    for output in ["-o out", "> out"] {
        let script = format!("ulimit -f 1; bigmul mul -v 3^10000 7 {output}");
        assert_early(Folder::new().launch(&[], &script).stderr, "`ulimit -f` allows");
    }
}

#[test]
fn a_mount_point_is_refused_before_the_work() {
    let folder = Folder::new();
    if !folder.permits("a_mount_point_is_refused_before_the_work", MAY_MOUNT) {
        return;
    }
    let setup = "echo old > real; touch out; ln -sf out link; mount --bind real out";
    for line in ["pi 1000 -o out", "mul 6 7 -o link", "div --binary 7 2 -o q --remainder out"] {
        let output = folder.launch(&PRIVATE, &format!("{setup}; bigmul -v {line}"));
        assert_early(output.stderr, "it is a mount point");
        assert_eq!(folder.script("ls -A; cat real"), b"link\nout\nreal\nold\n");
    }
    folder.launch(&PRIVATE, &format!("{setup}; bigmul mul 6 7 -o /dev/stdout > out"));
    assert_eq!(folder.read("real"), "42\n");
}

#[test]
fn a_file_that_may_not_be_replaced_is_refused_before_the_work() {
    let folder = Folder::new();
    if !folder.permits("a_file_that_may_not_be_replaced_is_refused_before_the_work", MAY_CHOWN) {
        return;
    }
    for (setup, message) in [
        ("chmod 1777 d; chmod 666 d/out", "sticky"),
        ("chmod 755 d; chmod 666 d/out", "no file can be made in"),
        ("chmod 777 d; chmod 644 d/out", "Permission denied"),
        ("rm d/out; mkfifo -m 644 d/out; chown 1234 d/out", "Permission denied"),
    ] {
        let script = format!(
            "rm -rf d; mkdir d; echo old > d/out; chown -R 1234 d; {setup}; \
             {UNPRIVILEGED}; bigmul -v mul 6 7 -o d/out"
        );
        assert_early(folder.launch(&[], &script).stderr, message);
    }
}

#[test]
fn a_replaced_file_keeps_its_owner_where_that_is_permitted() {
    let folder = Folder::new();
    if !folder.permits("a_replaced_file_keeps_its_owner_where_that_is_permitted", MAY_CHOWN) {
        return;
    }
    let member = UNPRIVILEGED.replace("--clear-groups", "--groups 5678");
    for (runner, mode, expected) in [
        ("true", "640", "1234:5678 640"),
        ("true", "6750", "1234:5678 6750"),
        (&member, "4660", "0:5678 660"),
        (UNPRIVILEGED, "2672", "0:0 622"),
    ] {
        let printed = folder.script(&format!(
            "echo old > out; chown 1234:5678 out; chmod {mode} out; \
             {runner}; bigmul mul 6 7 -o out; stat -c '%u:%g %a' out; cat out"
        ));
        assert_eq!(text(printed), format!("{expected}\n42\n"));
    }
}

#[test]
fn a_replaced_file_keeps_its_access_list() {
    use rustix::fs::{XattrFlags, getxattr, setxattr};
    const NAME: &str = "system.posix_acl_access";
    // Version 2, then the tag, rights and number of the owner, one more user, the group, the mask and others.
    let mut list = 2u32.to_le_bytes().to_vec();
    let me = rustix::process::getuid().as_raw();
    for (tag, rights, id) in [(1, 6, !0), (2, 6, me), (4, 0, !0), (16, 6, !0), (32, 0, !0)] {
        list.extend([tag | rights << 16, id].map(u32::to_le_bytes).as_flattened());
    }
    let folder = Folder::new();
    folder.write("out", "old");
    let path = folder.0.path().join("out");
    if setxattr(&path, NAME, &list, XattrFlags::empty()).is_err() {
        return crate::shell::skip("a_replaced_file_keeps_its_access_list", "an access list");
    }
    folder.result("mul 6 7 -o out");
    let mut kept = [0; 256];
    let len = getxattr(&path, NAME, &mut kept).unwrap();
    assert_eq!(kept[..len], list);
}
