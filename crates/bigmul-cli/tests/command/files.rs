//! Files, standard input and pipes.

use std::fs;

use crate::{Folder, text};

#[test]
fn files_as_people_save_them_give_the_same_result() {
    let folder = Folder::new();
    let utf16 =
        "\u{feff}123456789\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    for content in [
        b"123456789".as_slice(),
        b"\xef\xbb\xbf+123_456_789\r\n",
        b"\n\n  123 456 789 \n\n",
        b"1234\\\n5678\\\n9\n",
        b"0X075b\r\nCD15\r\n",
        &utf16,
    ] {
        folder.write("número_1", content);
        assert_eq!(folder.result("mul @número_1 -2"), "-246913578\n");
        assert_eq!(text(folder.run("mul -2 -", content).stdout), "-246913578\n");
    }
}

#[test]
fn a_fault_names_the_file_the_line_and_the_column() {
    let folder = Folder::new();
    folder.write("a.txt", "\u{feff}1\r\n\r\n 2.5\r\n");
    folder.write("empty.txt", "");
    folder.refuses("mul @a.txt 1", 1, "a.txt, line 3, column 3: '.'");
    folder.refuses("poly 1 @a.txt", 1, "a.txt, line 3, column 3: '.'");
    folder.refuses("poly 1 @empty.txt", 1, "empty.txt, line 1, column 1: there is no number");
    folder.refuses("mul - 1", 1, "standard input, line 1, column 1: there is no number");
    folder.refuses("mul @missing.txt 1", 1, "cannot read missing.txt");
    folder.refuses("mul a.txt 1", 1, "write @a.txt");
}

#[test]
fn the_output_file_is_replaced_whole_or_not_at_all() {
    let folder = Folder::new();
    assert_eq!(folder.result("mul 111 111 -o out"), "");
    assert_eq!(folder.read("out"), "12321\n");
    folder.refuses("div 1 0 -o out", 1, "zero");
    folder.refuses("div 1 0 -o other", 1, "zero");
    assert_eq!(folder.result("-o out div @out 12321"), "");
    assert_eq!(folder.read("out"), "1\n0\n");
    assert_eq!(fs::read_dir(&folder.0).unwrap().count(), 1);
    assert_eq!(folder.result("mul 2 3 -o -"), "6\n");
    // The output is tried before the work.
    folder.refuses("div 1 0 -o missing/out", 1, "cannot write missing/out");
    folder.refuses("div 1 0 -o .", 1, "cannot write .");
}

#[cfg(unix)]
#[test]
fn the_output_file_keeps_its_links_and_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = Folder::new();
    let path = folder.0.path().join("out");
    folder.write("out", "old");
    fs::set_permissions(&path, PermissionsExt::from_mode(0o640)).unwrap();
    symlink("out", folder.0.path().join("link")).unwrap();
    folder.result("mul 2 3 -o link");
    assert_eq!(folder.read("out"), "6\n");
    assert_eq!(fs::metadata(path).unwrap().permissions().mode() & 0o777, 0o640);
}

#[cfg(unix)]
#[test]
fn a_dangling_link_is_written_through() {
    use std::os::unix::fs::symlink;
    let folder = Folder::new();
    fs::create_dir(folder.0.path().join("inner")).unwrap();
    for (link, target) in [("first", "inner/second"), ("inner/second", "out"), ("loop", "loop")] {
        symlink(target, folder.0.path().join(link)).unwrap();
    }
    folder.result("mul 2 3 -o first");
    assert_eq!(folder.read("inner/out"), "6\n");
    assert!(folder.0.path().join("first").is_symlink());
    folder.refuses("mul 2 3 -o loop", 1, "cannot write loop");
}

#[test]
fn a_quotient_and_its_remainder_are_not_one_number() {
    let folder = Folder::new();
    folder.result("div 100 7 -o q");
    folder.refuses("mul @q 7", 1, "q, line 2, column 1: this may be a second number");
}

#[test]
fn an_emptied_last_column_gets_a_warning() {
    let output = Folder::new().run("poly - 1", b"4,5,\n");
    assert_eq!(text(output.stdout), "4 5\n");
    assert!(text(output.stderr).starts_with("warning: standard input, line 1, column 4: an empty"));
}

#[test]
fn a_title_that_could_be_data_gets_a_warning() {
    let output = Folder::new().run("mul - 1", b"Table 1\n42\n");
    assert_eq!(text(output.stdout), "42\n");
    assert!(text(output.stderr).contains("line 1, column 1: this line is skipped as a title"));
}

#[test]
fn a_closed_pipe_is_no_error() {
    let folder = Folder::new();
    // The command waits for its input, so both pipes are closed before it writes.
    let mut child = folder.command("mul - 2 -v").spawn().unwrap();
    drop((child.stdout.take(), child.stderr.take()));
    std::io::Write::write_all(&mut child.stdin.take().unwrap(), b"21").unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(0));
}
