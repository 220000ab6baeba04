//! What each subcommand prints, and what it refuses.

use bigmul::BigInt;

use crate::{Folder, text};

#[test]
fn known_results() {
    let folder = Folder::new();
    for (line, expected) in [
        ("mul 12345 6789", "83810205"),
        ("mul -1237 +2_587", "-3200119"),
        ("mul -0xfF -0X10", "4080"),
        ("mul --hex -255 16", "-0xff0"),
        ("mul -5 0 --hex", "0x0"),
        ("mul -- -0 007", "0"),
        ("div 7 2", "3\n1"),
        ("div -7 2", "-3\n-1"),
        ("div 7 -2", "-3\n1"),
        ("div -1 -2", "0\n-1"),
        ("div -0xffff 256 --hex", "-0xff\n-0xff"),
        ("poly 1,2,3 [4,5,6]", "4 13 28 27 18"),
        ("poly -1,1,0 1,1", "-1 0 1 0"),
        ("poly [] 1,2", ""),
        ("poly --mod 17 1,2,3 4,5,6", "4 13 11 10 1"),
        ("poly --mod 7 -1,-14,100 1", "6 0 2"),
        ("poly --mod 1 1,2 3", "0 0"),
        ("poly --mod 0x1_0000_0000_0000_0001 -1 1,2", "18446744073709551616 18446744073709551615"),
        ("mul 1,234,567 0b10", "2469134"),
        ("pi 0", "3."),
        ("pi 4", "3.1415"),
        ("pi 3_0", "3.141592653589793238462643383279"),
        ("lucas-lehmer 1", "2^1-1 is not prime"),
        ("lucas-lehmer 2", "2^2-1 is prime"),
        ("lucas-lehmer 521", "2^521-1 is prime"),
        ("lucas-lehmer 523", "2^523-1 is composite"),
        ("lucas-lehmer 99999999999999", "2^99999999999999-1 is composite"),
    ] {
        assert_eq!(folder.result(line), format!("{expected}\n"), "{line}");
    }
}

#[test]
fn long_operands_agree_with_num_bigint() {
    let (folder, a, b) =
        (Folder::new(), BigInt::from(-3).pow(200_001), BigInt::from(7).pow(90_000));
    folder.write("a", a.to_string());
    folder.write("b", format!("{b:#x}"));
    assert_eq!(folder.result("mul @a @b"), format!("{}\n", &a * &b));
    assert_eq!(folder.result("div @a @b --hex"), format!("{:#x}\n{:#x}\n", &a / &b, &a % &b));
    assert_eq!(folder.result("poly --mod @b @a 1"), format!("{}\n", &a % &b + &b));
}

#[test]
fn a_random_product_depends_on_the_seed_alone() {
    let folder = Folder::new();
    let field = |options: &str, name: &str| {
        let report = folder.result(&format!("mul --random 100_001 {options}"));
        report.lines().find_map(|line| line.strip_prefix(name)).unwrap().to_owned()
    };
    assert_eq!(field("--seed 1", "vector level: "), bigmul::Backend::detect().to_string());
    assert_eq!(field("--algorithm ntt", "algorithm: "), "ntt");
    assert!(field("--seed 1", "time: ").ends_with(" s"));
    let residue = field("--seed 1", "residue: ");
    assert_ne!(field("--seed 2", "residue: "), residue);
    for algorithm in bigmul::Algorithm::ALL {
        assert_eq!(field(&format!("--seed 1 --algorithm {algorithm}"), "residue: "), residue);
    }
    assert!(folder.result("mul --random 0").ends_with("check: ok modulo 3 primes\n"));
}

#[test]
fn bad_values_are_named() {
    let folder = Folder::new();
    folder.refuses("mul 1,234 2", 1, "operand A, line 1, column 2: ',' is ambiguous");
    folder.refuses("div 2 -1.5", 1, "operand B, line 1, column 3: '.' is ambiguous");
    folder.refuses("mul ff 2", 1, "hexadecimal starts with 0x");
    folder.refuses("div 1 0", 1, "zero");
    folder.refuses("poly --mod 0 1 1", 1, "the modulus is 0");
    folder.refuses("poly --mod -7 1 1", 1, "the modulus is negative");
    folder.refuses("mul - -", 1, "only one operand");
    folder.refuses("poly --mod - 1 -", 1, "only one operand");
}

#[test]
fn a_column_of_numbers_is_not_one_number() {
    let folder = Folder::new();
    folder.write("a", "10\n11\n12\n13\n14\n15\n");
    for (line, code) in [("eval @a", 1), ("div 1 @a", 1), ("poly --mod @a 1 1", 1), ("pi @a", 2)] {
        folder.refuses(line, code, "a, line 2, column 1: this may be a second number");
    }
    folder.write("a", format!("{:080}\n", 1).repeat(3));
    assert_eq!(folder.result("eval @a"), format!("1{0:080}{0:080}\n", 1));
}

#[test]
fn a_doubtful_layout_is_read_with_a_warning() {
    let (matrix, ones) = ("1 1 1 1 1 1\n".repeat(6), ["1"; 36].join(" "));
    let full_line = "12 ".repeat(26) + "12";
    for (line, input, result, warning) in [
        ("eval -", "123\n456\n7\n", "1234567", "line 2, column 1: lines of this unusual width"),
        ("pi -", "00\n00\n2\n", "3.14", "line 2, column 1: lines of this unusual width"),
        ("poly - 1", &*matrix, &*ones, "line 1, column 1: these even rows"),
        ("poly - 1", &matrix.replace(' ', ","), &ones, "may be a matrix"),
        ("poly - 1", &format!("[{matrix}]"), &ones, "may be a matrix"),
        ("poly - 1", "10, 20, 3\n0, 40", "10 20 3 0 40", "line 2, column 1: the line end before"),
        ("poly - 1", &format!("{full_line}\n3 4 5"), &format!("{full_line} 3 4 5"), "may split"),
        ("poly - 1", "x² + 2x\n+1", "1", "line 1, column 1: this line is skipped as a title"),
    ] {
        let output = Folder::new().run(line, input.as_bytes());
        let said = text(output.stderr);
        assert_eq!(text(output.stdout).trim_end(), result, "{input}: {said}");
        assert!(said.starts_with("warning: ") && said.contains(warning), "{input}: {said}");
    }
}

#[test]
fn bad_usage_is_named() {
    let folder = Folder::new();
    folder.refuses("mul", 2, "<A>");
    folder.refuses("mul 1", 2, "<B>");
    folder.refuses("mul --hexx 1", 2, "'--hexx'");
    folder.refuses("mul 1 2 --random 64", 2, "cannot be used with");
    folder.refuses("mul 1 2 --seed 3", 2, "--seed");
    folder.refuses("pi -1", 2, "must not be negative");
    folder.refuses("pi 99999999999999999999", 2, "too large");
}
