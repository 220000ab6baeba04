//! Expressions, wherever the command takes a number. Arguments are split at `|` here.

use std::process::Output;

use bigmul::BigInt;

use crate::{Folder, text};

fn run(arguments: &str) -> (Option<i32>, String, String) {
    let (subcommand, rest) = arguments.split_once('|').unwrap();
    let folder = Folder::new();
    let Output { status, stdout, stderr } =
        folder.command(subcommand).args(rest.split('|')).output().unwrap();
    (status.code(), text(stdout), text(stderr))
}

#[track_caller]
fn prints(arguments: &str, expected: &str) {
    assert_eq!(run(arguments), (Some(0), format!("{expected}\n"), String::new()), "{arguments}");
}

#[track_caller]
fn refuses(arguments: &str, code: i32, message: &str) {
    let (status, printed, said) = run(arguments);
    assert_eq!((status, &*printed), (Some(code), ""), "{arguments}: {said}");
    assert!(said.contains(message), "{arguments}: {said}");
}

#[test]
fn what_people_type_has_its_usual_value() {
    for (expression, value) in [
        ("-2^2", "-4"),
        ("2^3^2", "512"),
        ("2**10 - 1", "1023"),
        ("2*-3", "-6"),
        ("10 - 3 -2", "5"),
        ("100/10/5", "2"),
        ("7/2", "3"),
        ("-7/2", "-3"),
        ("-7%3", "-1"),
        ("7 % -3", "1"),
        ("-3!", "-6"),
        ("2^3!", "64"),
        ("3!^2", "36"),
        ("(3!)!", "720"),
        ("0^0 + 0!", "2"),
        ("(-1)^2 + (-1)^4 + 0^9", "2"),
        ("(-1)^(10^30 + 1)", "-1"),
        ("1e9+7", "1000000007"),
        ("1.5E+3", "1500"),
        ("1_200e-2", "12"),
        ("0.00e99999999999999999999999", "0"),
        ("0x1e+5", "35"),
        ("0xff + 0b11 * 1_000", "3255"),
        ("6 × 7 − 8 ÷ 2", "38"),
        ("1,234,567", "1234567"),
        ("2¹⁰⋅3² - (1 + 1)³", "9208"),
        ("(-1)¹⁰⁰⁰⁰⁰⁰⁰⁰⁰⁰⁰⁰⁰⁰⁰⁰⁰⁰⁰⁰⁰⁰", "1"),
        ("gcd(4, 6)# a comment", "2"),
        ("  100\n- 1", "99"),
        ("sqrt(16) + # a comment\n5", "9"),
        ("-gcd(12,180)", "-12"),
        ("gcd(2^600 - 1, 2^45 - 1)", "32767"),
        ("gcd(fibonacci(30000), fibonacci(20010))", "832040"),
        ("binomial(52, 5) + binomial(5, 52)", "2598960"),
        ("factorial(20) / pow(10, 4)", "243290200817664"),
        ("pow_mod(3, 2^521 - 2, 2^521 - 1)", "1"),
        ("crt(899, 935, 66, 867, -46, 61)", "883539"),
        ("inverse_mod(-3, 7)", "2"),
        ("nth_root(-28, 3) + nth_root(9, 1e30)", "-2"),
        ("next_prime(10^100) - 10^100", "267"),
        ("next_prime(2^64) % 2^64 + 100 * next_prime(-5)", "213"),
        ("is_probable_prime(2^521 - 1)", "1"),
        ("is_probable_prime(318665857834031151167461) + is_probable_prime(-7)", "0"),
        ("jacobi(1001, 9907)", "-1"),
        ("jacobi(-1001, 9907)", "1"),
        ("lcm(-4, 6) + lcm(0, 5)", "12"),
        ("sqrt_rem(2^62 - 1)", "2147483647\n4294967294"),
        ("extended_gcd(240, -46)", "2\n-9\n-47"),
    ] {
        prints(&format!("eval|{expression}"), value);
    }
}

#[test]
fn every_number_may_be_an_expression() {
    prints("mul|2^64-1|-(1e3)", "-18446744073709551615000");
    prints("div|10!|1e3+1", "3625\n175");
    prints("eval|--hex|-2^16", "-0x10000");
    prints("poly|--mod|1e9+7|-1|1", "1000000006");
    prints("pi|2^2|--threads|3-1|--max-memory|2^30", "3.1415");
    prints("lucas-lehmer|2^7-1", "2^127-1 is prime");
    assert!(run("mul|--random|1e3|--seed|3!").1.starts_with("operands: 2 of 1000 bits, seed 6\n"));
    let (a, b): (BigInt, BigInt) = (BigInt::from(3).pow(100_000) - 1, (1..=5000).product());
    prints("div|3^1e5 - 1|5000!", &format!("{}\n{}", &a / &b, &a % &b));
}

#[test]
fn a_polynomial_is_an_expression_in_x_or_a_list() {
    for (operand, coefficients) in [
        ("3x^2 + 1", "1 0 3"),
        ("3*x**2 -1", "-1 0 3"),
        ("-x", "0 -1"),
        ("-t", "0 -1"),
        ("3⋅x² - 2x¹ + X⁰", "1 -2 3"),
        ("q(q + 1)²", "0 1 2 1"),
        ("λ^2 - 2λ", "0 -2 1"),
        ("2𝑥 + 1", "1 2"),
        ("b^2 + 0b + 0b11", "3 0 1"),
        ("e^2 + 3e + 1", "1 3 1"),
        ("1\n  + z\n  + z^2", "1 1 1"),
        ("t\n3\n-1", "3 -1"),
        ("-X^2 + 0x + 0x10", "16 0 -1"),
        ("2 x (x + 1)(x - 1)", "0 -2 0 2"),
        ("(x + 1)^4 - x^4", "1 4 6 4"),
        ("x - x", "0"),
        ("x +\n1", "1 1"),
        ("6/2x + gcd(4, 6)", "2 3"),
        ("3 -1", "3 -1"),
        ("(3 -1)", "3 -1"),
        ("x\n3\n-1", "3 -1"),
        ("3 - 1", "2"),
        ("2^3 -1 0", "8 -1 0"),
        ("[1e3, 2 + 2, gcd(4, 6)]", "1000 4 2"),
        ("(1 + 2)*3", "9"),
    ] {
        prints(&format!("poly|{operand}|1"), coefficients);
    }
    prints("poly|--mod|7|3x^2 - 1|x + 10", "4 6 2 3");
}

#[test]
fn every_letter_is_a_variable_but_only_one_at_a_time() {
    for v in ('a'..='z').chain('A'..='Z') {
        prints(&format!("poly|-{v}^2 + 2{v} + 3|{v}"), "0 3 2 -1");
    }
    refuses("poly|x + 1|y + 1", 1, "operand A has the variable x and operand B has y");
    let folder = Folder::new();
    folder.write("f", "t² + 1\n");
    assert_eq!(folder.result("poly @f t"), "0 1 0 1\n");
    folder.refuses("poly f 1", 1, "to read the file, write @f");
    assert_eq!(folder.result("poly (f) 1"), "0 1\n");
}

#[test]
fn an_unknown_name_is_told_the_known_ones() {
    let message = "this name is unknown; the known names are the functions binomial, crt,";
    for (arguments, code) in [
        ("eval|pi", 1),
        ("eval|e", 1),
        ("eval|pi - 3", 1),
        ("eval|-pi(3)", 1),
        ("mul|2|M127", 1),
        ("div|n|2", 1),
        ("poly|phi|1", 1),
        ("poly|1, two|1", 1),
        ("poly|--mod|p|1|1", 1),
        ("lucas-lehmer|M127", 2),
        ("pi|million", 2),
        ("pi|1|--threads|all", 2),
    ] {
        refuses(arguments, code, message);
    }
    let folder = Folder::new();
    for content in ["M127\n", "pi * 2\n"] {
        folder.write("a", content);
        folder.refuses("mul @a 1", 1, message);
    }
    folder.write("a", "value\n12\n");
    folder.refuses("eval @a", 1, "put `# ` before a title");
}

#[test]
fn a_modulus_reduces_sums_products_and_powers_but_no_exponent_or_argument() {
    for (operand, coefficients) in [
        ("3^1e18 x + 2^(10^30)", "2 4"),
        ("[-3^1e18, 10^10^10 * 2, 1e99999999999999999]", "3 1 6"),
        ("(3^1e18 + x)^2 - pow(2, 1e18)", "0 1 1"),
        ("x^(2^3) + 2^(3*3)", "1 0 0 0 0 0 0 0 1"),
        ("gcd(2^4, 3*8) x + 10^2/5 + 3^3%10 + (2*4)!", "6 1"),
        // The count of coefficients is the one over the integers.
        ("7x^2 + 1", "1 0 0"),
        ("8x^2 - x^2", "0 0 0"),
        ("8x + 6x - 14x + 1", "1"),
        ("(x + 1)^7 - x^7", "1 0 0 0 0 0 0"),
    ] {
        prints(&format!("poly|--mod|7|{operand}|1"), coefficients);
    }
    prints("poly|--mod|2^127 - 1|2^(127e15 + 3) - x|1", &format!("8 {}", i128::MAX - 1));
}

#[test]
fn a_high_power_modulo_a_prime_follows_the_theorem_of_lucas() {
    let small = |n: u32, k: u32| (0..k).fold(1, |c, i| c * n.saturating_sub(i) / (i + 1));
    let binomial = |k: u32| {
        (0..8).map(|i| small(1_000_000 / 7u32.pow(i) % 7, k / 7u32.pow(i) % 7)).product::<u32>() % 7
    };
    let expected = Vec::from_iter((0..=1_000_000).map(|k| binomial(k).to_string())).join(" ");
    let printed = Folder::new().result("poly --mod 7 (x+1)^1000000 1 --max-memory 300MB");
    assert!(printed.trim_end() == expected);
}

#[test]
fn a_fault_has_its_column() {
    for (arguments, column, message) in [
        ("eval|2 +* 3", 4, "a number, a function or `(` must come here\n  2 +* 3\n     ^\n"),
        ("eval|2^", 3, "a number"),
        ("eval|(1 + 2", 7, "`)` must come"),
        ("eval|1 + 2)", 6, "this `)` closes nothing"),
        ("eval|2*3 4", 5, "an operator"),
        ("eval|2 × 1.5", 6, "'.' is ambiguous"),
        ("eval|1.25e1", 1, "this number is not an integer"),
        ("eval|5!!", 2, "`!!` may be"),
        ("eval|1 + foo(2)", 5, "this name is unknown"),
        ("eval|gcd(1)", 1, "this function takes 2 arguments"),
        ("eval|sqrt(1, 2)", 1, "this function takes 1 argument\n"),
        ("eval|crt(1, 2, 3)", 1, "this function takes pairs"),
        ("eval|crt(1, 2, 3, 0)", 1, "the modulus must be positive"),
        ("eval|crt(1, 2, 0, 4)", 1, "the congruences contradict"),
        ("eval|inverse_mod(2, 4)", 1, "the number shares a factor"),
        ("eval|binomial(1,000)", 11, "',' is ambiguous"),
        ("eval|jacobi(3, 8)", 1, "the Jacobi symbol needs an odd, positive n"),
        ("eval|jacobi(3, -7)", 1, "the Jacobi symbol needs an odd, positive n"),
        ("eval|sqrt_rem(5) + 1", 1, "this function has several results"),
        ("mul|sqrt_rem(5)|1", 1, "this function has several results"),
        ("eval|x + 1", 1, "a variable may stand only"),
        ("eval|1 + 9^9^9/(2 - 2)", 10, "division by zero"),
        ("eval|2^-1", 2, "the exponent must not be negative"),
        ("eval|(-1e30)!", 8, "the argument must not be negative"),
        ("eval|pow_mod(2, 3, 0)", 1, "the modulus must be positive"),
        ("poly|1/2x|1", 2, "this is a fraction"),
        ("eval|2(3 + 4)", 2, "an operator"),
        ("poly|1 x|1", 3, "text stands"),
        ("poly|0x|1", 3, "a digit must come"),
        ("poly|x/2|1", 2, "the variable can only be"),
        ("poly|2^x|1", 2, "an exponent cannot hold the variable"),
        ("poly|(x + y)^2|1", 6, "the variable is already x"),
        ("poly|t + T|1", 5, "the variable is already t"),
        ("poly|e^2+3e+1|1", 5, "this may be a power of ten"),
        ("poly|x²^3|1", 3, "an operator"),
        ("poly|2ⁿ + 1|1", 2, "'ⁿ' is not a digit"),
        ("poly|T(5)|1", 1, "this name is unknown"),
        ("eval|2 pi", 3, "an operator"),
        ("eval|13# + 1", 3, "a `#` that touches"),
        ("eval|(2 + 3)# + 1", 8, "a `#` that touches"),
        ("mul|3!#|1", 3, "a `#` that touches"),
        ("poly|x + 0xd# - 1|1", 8, "a `#` that touches"),
        ("poly|[1, x]|1", 5, "a variable may stand only"),
        ("poly|2^3,,1|1", 6, "a coefficient is missing"),
        ("poly|2^3 -1, 5|1", 9, "it is not clear"),
        ("poly|1 + 2 -3|1", 1, "it is not clear"),
    ] {
        refuses(arguments, 1, &format!("line 1, column {column}: {message}"));
    }
    refuses("pi|2^", 2, "DIGITS, line 1, column 3");
    refuses("pi|1-2", 2, "must not be negative");
    refuses("pi|1e30", 2, "too large");
    refuses("pi|1|--threads|2^11", 2, "from 1 to 1024");
}

#[test]
fn what_is_too_large_is_refused_before_any_large_step() {
    for arguments in [
        "eval|9^9^9^9",
        "eval|1e99999999999999",
        "eval|1e99999999999999999999999",
        "eval|(10^14)!",
        "eval|(1000!)!",
        "eval|fibonacci(2^64)",
        "eval|binomial(2^60, 2^59)",
        "eval|3^1e8 + 2^(3^1e8 - 7)",
        "eval|--max-memory|100MB|3^5e7",
        "mul|3^1e8|9^9^9^9",
        "mul|--max-memory|100MB|3^2e7|5^2e7",
        "poly|--mod|9^9^9^9|1|1",
        "poly|x^99999999999999|1",
        "poly|(x + 1)^1e8|1",
        "poly|x^9^9^9|1",
        "poly|--mod|7|(x + 1)^1e14|1",
        "poly|--mod|7|2^9^9^9^9|1",
        "pi|9^9^9^9",
    ] {
        refuses(arguments, 1, "of memory or more");
        assert!(!run(&format!("{arguments}|-v")).2.contains("evaluating"), "{arguments}");
    }
    // No bound foretells the size of a remainder.
    refuses("eval|2^(3^1e5 % 1e30)", 1, "column 2: this needs");
}

#[test]
fn nesting_has_a_limit_and_chains_have_none() {
    let folder = Folder::new();
    for (open, close) in [("(", ")"), ("1^", ""), ("sqrt(", ")")] {
        let nested = |depth| format!("{}1{}", open.repeat(depth), close.repeat(depth));
        prints(&format!("eval|{}", nested(256)), "1");
        refuses(&format!("pi|{}", nested(257)), 1, "nested more than 256 deep");
        folder.write("deep", nested(200_000));
        for line in ["eval @deep", "mul @deep 1", "poly @deep @deep"] {
            folder.refuses(line, 1, "nested more than 256 deep");
        }
    }
    for (link, value) in [("1+", "100001\n"), ("1*", "1\n"), ("- ", "1\n"), ("(1)-", "-99999\n")] {
        folder.write("long", link.repeat(100_000) + "1");
        assert_eq!(folder.result("eval @long"), value);
    }
    folder.write("f", (1..50_000).rev().map(|i| format!("{i}*x^{i} + ")).collect::<String>() + "0");
    let list: Vec<_> = (0..50_000).map(|i| i.to_string()).collect();
    assert_eq!(folder.result("poly @f 1"), list.join(" ") + "\n");
}

#[test]
fn a_file_may_hold_an_expression_but_no_doubtful_data() {
    let folder = Folder::new();
    folder.write("a", "# a prime\r\n%1 = 2^31\r\n  - 1;\r\n");
    assert_eq!(folder.result("mul @a 1"), "2147483647\n");
    for (content, message) in [
        ("1.23457E+20", "may have been rounded"),
        ("7/2", "this is a fraction"),
        ("2024-12-25", "'-' is not a digit"),
        ("(123)", "'(' is not a digit"),
        ("12\n-34", "'-' is not a digit"),
        ("2^3\n-34", "may be a second number"),
        ("-----\n2^3", "'^' is not a digit"),
    ] {
        folder.write("a", content);
        folder.refuses("mul @a 1", 1, message);
    }
    folder.write("row", "N/A,2\n");
    folder.refuses("poly @row 1", 1, "text stands where a number must");
    folder.write("header", "x\n");
    folder.refuses("poly @header 1", 1, "text stands where a number must");
    assert_eq!(text(folder.run("eval -", b"7e3/3\n").stdout), "2333\n");
}

#[test]
fn a_formula_that_is_drawn_on_several_lines_is_refused() {
    let folder = Folder::new();
    for drawing in
        ["   2\n- x  - 1\n", " 2    \r\nx  + 1", "         3\n- (t + 1)", "   10\n- 2   + 1"]
    {
        folder.write("a", drawing);
        for line in ["poly @a 1", "eval @a", "mul @a 1"] {
            folder.refuses(line, 1, "an exponent drawn above its base");
        }
    }
    for fraction in ["1\n-\n2", "x\n-\n2", "1\n--\n10"] {
        refuses(&format!("poly|{fraction}|1"), 1, "line 2");
    }
}
