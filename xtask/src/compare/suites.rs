//! What is measured, and the target for each.

use benches::Workload;
use benches::moduli::{MEDIUM, PRIME, PRIME_31, TINY, WIDE};

use super::figures::Row;
use super::peers::Peers;
use super::{own, single};

pub struct Suite {
    /// What a filter matches, and its key in the figures.
    pub name: &'static str,
    pub title: &'static str,
    pub range: &'static str,
    pub source: Source,
    pub target: Target,
    /// The least mean and the least worst with AVX-512, where those differ; 0 for none.
    pub wide: Option<(f64, f64)>,
    /// Takes a minute or gigabytes, and so runs only on request.
    pub giant: bool,
}

pub enum Source {
    /// Command lines of `benches/peers`, each run with these moduli, if any.
    Race(&'static [&'static str], &'static [u64]),
    /// A table made of single runs of the peers.
    Single(fn(&Peers) -> anyhow::Result<String>),
    /// A table of our own code alone.
    Own(fn() -> String),
    /// Each algorithm of a workload, up to a size, for a plot.
    Algorithms(Workload, usize),
    /// Some rows of other suites.
    Part(&'static [&'static str], fn(Row<'_>) -> bool),
}

#[derive(Clone, Copy)]
pub enum Target {
    /// The least mean and the least worst of the column `speed`.
    Speed(Option<f64>, Option<f64>),
    /// The most that this column may hold.
    AtMost(&'static str, f64),
    /// Shown, but not in the summary.
    None,
}

/// Tiny; transform primes of 30, 31, 50, 62 and 64 bits; and others, odd and even.
const MODULI: &[u64] = &[
    2,
    3,
    3329,
    12289,
    PRIME,
    MEDIUM,
    2_013_265_921,
    0x3_ffff_ffd2_0001,
    29 * (1 << 57) + 1,
    16_458_071_311_883_748_506,
    GOLDILOCKS,
    WIDE,
];
/// The greatest primes of 30, 50 and 62 bits that are 1 modulo 2¹⁸.
const NEGACYCLIC: &[u64] = &[0x3ffc_0001, 0x3_ffff_ffb8_0001, 0x3fff_ffff_ffe8_0001];
const SERIES: &[u64] = &[PRIME, WIDE];
const FUNCTIONS: &[u64] = &[PRIME, (1 << 61) - 1];

const LOPSIDED: &[&str] = &[
    "mul 500..100000/5 --ratio 3",
    "mul 500..30000/4 --ratio 10",
    "mul 500..5000/3 --ratio 100",
    "mul 500..1500/2 --ratio 1000",
];
const BIGUINT_PRODUCTS: &[&str] = &[
    "mul-biguint 1..10000/12 10x1..3/3 5000x1..30/4 --seconds 0.05",
    "mul-power-of-two 1x100000 100x100000 1000x100 --seconds 0.05",
];
/// Each program at a small size and at a large one.
const PROGRAMS: &[&str] = &[
    "programs 300 5000 --work spigot",
    "programs 1000 300000 --work e",
    "programs 1000 100000 --work fibonacci",
    "programs 40 100 --work collatz",
    "programs 10 60 --work determinant",
    "programs 256 4096 --work squares",
    "programs 100 3000 --work fractions",
];
const OPERATORS: &[&str] = &[
    "operators 1..100000/14 --seconds 0.05",
    "operators 10..100000/4x1 1000x3 100000x1000 1x100 30x10000 --work add,mul,div,rem --seconds 0.05",
];
const GOLDILOCKS: u64 = 0xffff_ffff_0000_0001;
/// The two smallest primes go as far as their roots.
const TRANSFORMS: &[&str] = &[
    "transform 256..2048/4 --seconds 0.05 --modulus 12289",
    "transform 256..4096/5 --seconds 0.05 --modulus 8380417",
    "transform 256..1048576/7 --seconds 0.05 --modulus 998244353 --modulus 2013265921",
    "transform 256..1048576/7 --seconds 0.05 --modulus 1125899437080577 --modulus 4179340454199820289",
    "transform 256..1048576/7 --seconds 0.05 --modulus 18446744069414584321",
];
const COLUMNS: &[&str] = &[
    "columns 4096x1 16384x1 65536x1 262144x1 1048576x1 --seconds 0.1",
    "columns 4096x64 65536x64 1048576x64",
];
const FERMAT: &str =
    "fermat-sqr 262144 524288 1048576 2097152 4194304 8388608 16777216 33554432 67108864";

/// The suites, under the headings of the page.
#[rustfmt::skip]
pub const SECTIONS: &[(&str, &[Suite])] = &[
    ("Integer products", &[
        race("mul-tiny", "Product, over FLINT", "1 to 9 limbs", &["mul 1 2 3 4 5 6 7 8 9 --peers flint"]).mean(1.0).worst(0.9),
        race("mul-small", "Product, over GMP and FLINT", "4 to 200 limbs", &["mul 4..200/20 --seconds 0.1"]).mean(1.15).worst(0.9).wide(1.6, 0.9),
        race("mul-medium", "Product, over GMP and FLINT", "200 to 100,000 limbs", &["mul 200..100000/24"]).mean(2.9).worst(1.9).wide(3.6, 2.2),
        race("mul-large", "Product, over GMP and FLINT", "100,000 to 5.2 million limbs", &["mul 100000..5200000/7"]).mean(1.9).worst(1.5).wide(2.3, 1.8),
        suite("mul-transforms", "Product, over GMP and FLINT", "16,384 to 5.2 million limbs", Source::Part(&["mul-medium", "mul-large"], |row| row.number("size") >= Some(16384.0))).mean(1.0),
        race("sqr-tiny", "Square, over FLINT", "1 to 9 limbs", &["sqr 1 2 3 4 5 6 7 8 9 --peers flint"]).mean(1.0).worst(0.9),
        race("sqr-small", "Square, over GMP and FLINT", "4 to 200 limbs", &["sqr 4..200/20 --seconds 0.1"]).mean(1.15).worst(0.9).wide(1.6, 0.9),
        race("sqr-medium", "Square, over GMP and FLINT", "200 to 100,000 limbs", &["sqr 200..100000/24"]).mean(3.2).worst(2.0).wide(3.9, 2.3),
        race("sqr-large", "Square, over GMP and FLINT", "100,000 to 5.2 million limbs", &["sqr 100000..5200000/6"]).mean(1.9).worst(1.5).wide(2.3, 1.8),
        race("lopsided", "Lopsided product, over GMP and FLINT", "3:1 to 1000:1, from 500 limbs", LOPSIDED).mean(1.6).worst(1.1),
        race("threads-mul", "Product, over FLINT, two threads each", "20,000 to 5.2 million limbs", &["mul 20000..5200000/7 --peers flint --threads 2"]).mean(1.9).worst(1.5).wide(2.2, 1.7),
        race("threads-sqr", "Square, over FLINT, two threads each", "20,000 to 5.2 million limbs", &["sqr 20000..5200000/7 --peers flint --threads 2"]).mean(1.9).worst(1.5).wide(2.2, 1.7),
        race("rust-crates", "Product into a new number, over malachite, dashu and num-bigint", "4 to 100,000 limbs", &["mul 4..100000/16 --peers malachite,dashu,num-bigint --seconds 0.1"]),
        race("schonhage-strassen", "Forced Schönhage–Strassen, over GMP", "50,000 to 5.2 million limbs", &["mul 50000..5200000/5 --peers gmp --algorithm schonhage-strassen"]).mean(1.3),
        race("fermat", "Square modulo 2ᴺ+1, over our full square", "N = 2¹⁸ to 2²⁶", &[FERMAT]).worst(1.0 / 0.65),
        race("mersenne", "Square modulo 2ᵖ−1, over our full square", "primes p from 10⁵ to 10⁸", &["mersenne-sqr 100000..100000000/13"]).mean(1.7).worst(1.3),
        suite("memory-limit-speed", "Product under a memory limit of 180 MB, over GMP", "5.2 million limbs", LIMITED).worst(1.0),
    ]),
    ("`Natural` and `Integer`", &[
        race("programs", "Whole programs, over the best of malachite, dashu and num-bigint", "seven programs, at two sizes each", PROGRAMS).mean(1.4).worst(0.9),
        race("operators", "`+`, `*`, `/`, `%`, shifts, printing and parsing, over the best of those and rug", "1 to 100,000 limbs; unbalanced", OPERATORS).mean(1.5).worst(0.8),
        race("gcds", "`gcd` of random, close and equal numbers, and of ones with many twos, over GMP", "2 to 10,000 limbs", &["gcds 2..10000/12 --seconds 0.05"]).mean(1.5).worst(0.7),
        race("powers", "`modpow` with odd and even moduli, over GMP", "2 to 10,000 limbs", &["powers 2..10000/12 --seconds 0.05"]).mean(1.5).worst(0.7),
        race("primes", "`is_probable_prime` on primes, over GMP", "512 to 8,192 bits", &["prime 512..8192/7"]).mean(1.0).worst(0.8).wide(1.6, 0.8),
    ]),
    ("Arithmetic on integers", &[
        race("division", "Integer `div_rem`, 2n by n, over FLINT", "1,000 to 520,000 limbs", &["div 1000..520000/7 --peers flint"]).mean(1.5).worst(0.9),
        race("to-decimal", "`to_decimal`, over FLINT", "1,000 to 520,000 limbs", &["to-decimal 1000..520000/6 --peers flint"]).mean(1.5).worst(0.9),
        race("from-decimal", "`from_decimal`, over FLINT", "1,000 to 520,000 limbs", &["from-decimal 1000..520000/6 --peers flint"]).mean(1.5).worst(0.9),
        suite("files", "`bigmul mul`, file to file, over FLINT", "100 million digits", Source::Single(single::files)).worst(1.0).giant(),
        race("biguint-mul", "`mul_biguint`, over num-bigint", "1 to 10,000 limbs; lopsided; powers of two", BIGUINT_PRODUCTS),
        race("biguint-div", "`div_rem`, over num-bigint", "1 to 3,000 limbs; lopsided", &["div 1..3000/10 1x1 2x2 3x2 5000x1..30/4 --peers num-bigint --seconds 0.05"]),
        race("biguint-sqrt", "`sqrt`, over num-bigint", "1 to 3,000 limbs", &["sqrt 1..3000/10 --peers num-bigint --seconds 0.05"]),
        race("biguint-print", "`to_decimal`, over num-bigint", "1 to 3,000 limbs", &["to-decimal 1..3000/10 --peers num-bigint --seconds 0.05"]),
        race("biguint-parse", "`from_decimal`, over num-bigint", "1 to 3,000 limbs", &["from-decimal 1..3000/10 --peers num-bigint --seconds 0.05"]),
        union("biguint", "Those five together", "from 1 limb", &["biguint-mul", "biguint-div", "biguint-sqrt", "biguint-print", "biguint-parse"]).mean(1.3).worst(0.9),
        race("everyday-div", "`div_rem`, 2n by n, over FLINT", "50 to 500 limbs", &["div 50..500/7 --peers flint --seconds 0.05"]),
        race("everyday-sqrt", "`sqrt`, over FLINT", "50 to 500 limbs", &["sqrt 50..500/7"]).mean(1.0).worst(0.9),
        race("everyday-print", "`to_decimal`, over FLINT", "50 to 500 limbs", &["to-decimal 50..500/7 --peers flint --seconds 0.05"]),
        race("everyday-parse", "`from_decimal`, over FLINT", "50 to 500 limbs", &["from-decimal 50..500/7 --peers flint --seconds 0.05"]),
        union("everyday", "Those four together", "50 to 500 limbs", &["everyday-div", "everyday-sqrt", "everyday-print", "everyday-parse"]).mean(1.1).worst(0.6),
        race("gcd-small", "`gcd`, over FLINT", "16 to 1,000 limbs", &["gcd 16..1000/9 --seconds 0.05"]).mean(0.9).worst(0.6),
        race("gcd-large", "`gcd`, over FLINT", "1,000 to 100,000 limbs", &["gcd 1000..100000/5"]).mean(2.0).worst(1.0),
        race("gcd-extended", "`extended_gcd`, over FLINT", "1,000 to 100,000 limbs", &["extended-gcd 1000..100000/5"]).mean(2.0).worst(1.0),
        race("pow-mod-small", "`pow_mod`, over FLINT", "odd moduli of 16 to 1,000 limbs", &["pow-mod 16..1000/9 --seconds 0.05"]).mean(0.9).worst(0.6),
        race("pow-mod-large", "`pow_mod`, over FLINT", "odd moduli of 1,000 to 100,000 limbs", &["pow-mod 1000..100000/5"]).mean(2.0).worst(1.0),
        race("nth-root", "`nth_root`, over FLINT", "1,000 to 100,000 limbs × degrees 3, 5 and 17", &["root 1000..100000/5x3 1000..100000/5x5 1000..100000/5x17 --seconds 0.05"]).mean(2.0).worst(1.0),
        race("factorial", "`factorial`, over FLINT", "10⁵ to 10⁷", &["factorial 100000..10000000/4"]).mean(1.6).worst(1.2),
        race("pi", "π, over FLINT's `arb_const_pi`", "1 to 100 million digits", &["pi 1000000..100000000/5"]).mean(2.8).giant(),
    ]),
    ("Polynomials and transforms", &[
        modular("poly-short", "`mul_mod`, over FLINT", "lengths 4 to 64", &["poly 4..64/8 --seconds 0.03"], MODULI).mean(1.2),
        modular("poly-long", "`mul_mod`, over FLINT", "lengths 64 to 2²⁰", &["poly 64..1048576/10 --seconds 0.05"], MODULI).mean(2.3).worst(1.2).wide(2.8, 1.4),
        suite("poly-contest", "`mul_mod` for 998244353, over FLINT", "lengths 4,096 to 2²⁰", Source::Part(&["poly-long"], is_contest)).mean(2.2).wide(2.8, 0.0),
        modular("poly-giant", "`mul_mod` for 998244353, over FLINT", "length 2²⁴", &["poly 16777216"], &[PRIME]).giant(),
        modular("negacyclic", "`Negacyclic`, over tfhe-ntt", "lengths 2⁸ to 2¹⁷", &["negacyclic 256..131072/10 --seconds 0.05"], NEGACYCLIC).mean(1.7).worst(1.15).wide(1.5, 1.15),
        race("transform", "`ntt::Plan`, forward and inverse, over tfhe-ntt", "lengths 2⁸ to 2²⁰; primes of 14 to 64 bits", TRANSFORMS).mean(1.3).worst(1.0),
        modular("columns", "`ntt::Plan` in natural order, over Plonky3", "2¹² to 2²⁰ rows × 1 or 64 columns", COLUMNS, &[PRIME_31, GOLDILOCKS]).mean(1.2).worst(0.9),
        race("zpoly", "`mul_poly_into`, over FLINT", "lengths 100 to 100,000 × 1 to 1,000 limbs", &["zpoly 100x1..1000/4 1000x1..1000/4 10000x1..100/3 100000x1..10/2 --reuse"]).mean(1.7).worst(0.9),
        race("gf2-small", "Product in GF(2)[X], over GMP's integer product", "16 to 4,096 words", &["gf2 16..4096/12 --seconds 0.1"]).mean(2.6).worst(1.3).wide(4.0, 1.3),
        race("gf2-large", "Product in GF(2)[X], over GMP's integer product", "4,096 to 262,144 words", &["gf2 4096..262144/8"]).mean(2.6).worst(1.3).wide(4.0, 1.3),
        suite("own-ring", "Product over a ring without roots, over Karatsuba", "length 2¹⁶", Source::Own(own::ring)).worst(1.0),
        modular("series-inverse", "`inverse_series`, over FLINT", "lengths 1,000 to 2¹⁷", &["inverse-series 1000..131072/6 --seconds 0.1"], SERIES).mean(2.0).worst(1.0),
        modular("series-division", "Polynomial `div_rem`, over FLINT", "lengths 1,000 to 2¹⁷", &["poly-div 1000..131072/6 --seconds 0.1"], SERIES).mean(2.0).worst(1.0),
        modular("series-evaluate", "`evaluate_many`, over FLINT", "lengths 1,000 to 2¹⁷", &["evaluate 1000..131072/5 --seconds 0.1"], SERIES).mean(2.0).worst(1.0),
        modular("series-log", "`log_series`, over FLINT", "lengths 1,000 to 2¹⁷", &["log-series 1000..131072/6 --seconds 0.05"], FUNCTIONS),
        modular("series-exp", "`exp_series`, over FLINT", "lengths 1,000 to 2¹⁷", &["exp-series 1000..131072/6 --seconds 0.05"], FUNCTIONS),
        modular("series-sqrt", "`sqrt_series`, over FLINT", "lengths 1,000 to 2¹⁷", &["sqrt-series 1000..131072/6 --seconds 0.05"], FUNCTIONS),
        modular("series-compose", "`compose_series`, over FLINT", "lengths 1,000 to 2¹⁷", &["compose-series 1000..131072/4 --seconds 0.05"], FUNCTIONS),
        modular("series-revert", "`revert_series`, over FLINT", "lengths 1,000 to 2¹⁷", &["revert-series 1000..131072/4 --seconds 0.05"], FUNCTIONS),
        modular("series-gcd", "Polynomial `gcd`, over FLINT", "lengths 1,000 to 2¹⁷", &["poly-gcd 1000..131072/4 --seconds 0.05"], FUNCTIONS),
        modular("series-extended-gcd", "Polynomial `extended_gcd`, over FLINT", "lengths 1,000 to 2¹⁷", &["poly-extended-gcd 1000..131072/4 --seconds 0.05"], FUNCTIONS),
        union("series-functions", "Those seven together", "primes of 30 and 61 bits", &["series-log", "series-exp", "series-sqrt", "series-compose", "series-revert", "series-gcd", "series-extended-gcd"]).mean(2.2).worst(1.2),
    ]),
    ("Memory and growth", &[
        suite("smoothness", "Time of a product 3% longer, over that of the shorter", "1,000 to 4.3 million limbs", Source::Own(own::smoothness)).at_most("rise", 1.2),
        suite("memory", "Peak memory of a product, over the size of its result", "5.2 million limbs", Source::Single(single::memory)).unscored(),
        suite("memory-default", "Peak memory of a product, over the size of its result", "5.2 million limbs", Source::Part(&["memory"], |row| row.text("entrant") == "ours")).at_most("peak", 5.0),
        suite("memory-limit", "The same under a limit of 180 MB", "5.2 million limbs", LIMITED).at_most("peak", 4.5),
        suite("billion", "Time of a billion digits, over that of 100 million", "52 million limbs", Source::Single(single::billion)).at_most("growth", 13.0).giant(),
        suite("pi-memory", "Peak memory of `bigmul pi`, in bytes a digit", "100 million digits", Source::Single(single::pi_memory)).at_most("bytes", 6.0).giant(),
    ]),
    ("Algorithms", &[
        suite("algorithms-integer", "Integer product by algorithm", "limbs", Source::Algorithms(Workload::Mul, 600_000)).unscored(),
        suite("algorithms-prime", "Polynomial product modulo 998244353 by algorithm", "coefficients", Source::Algorithms(Workload::Poly(PRIME), 100_000)).unscored(),
        suite("algorithms-tiny", "Polynomial product modulo 3329 by algorithm", "coefficients", Source::Algorithms(Workload::Poly(TINY), 100_000)).unscored(),
        suite("algorithms-wide", "Polynomial product modulo 2^64 − 59 by algorithm", "coefficients", Source::Algorithms(Workload::Poly(WIDE), 100_000)).unscored(),
        suite("algorithms-two", "Polynomial product modulo 2 by algorithm", "coefficients", Source::Algorithms(Workload::Poly(2), 100_000)).unscored(),
        suite("algorithms-gf2", "Product in GF(2)[X] by algorithm", "words", Source::Algorithms(Workload::Gf2, 50_000)).unscored(),
        suite("algorithms-ring", "Product over a user's ring by algorithm", "coefficients", Source::Algorithms(Workload::Ring(PRIME), 12_000)).unscored(),
    ]),
];

pub fn all() -> impl Iterator<Item = &'static Suite> {
    SECTIONS.iter().flat_map(|(_, suites)| *suites)
}

const LIMITED: Source = Source::Part(&["memory"], |row| row.text("entrant") == single::LIMITED);

fn is_contest(row: Row<'_>) -> bool {
    let modulus = row.text("modulus").parse();
    matches!(modulus, Ok(PRIME)) && row.number("size") >= Some(4096.0)
}

type Text = &'static str;

const fn suite(name: Text, title: Text, range: Text, source: Source) -> Suite {
    Suite {
        name,
        title,
        range,
        source,
        target: Target::Speed(None, None),
        wide: None,
        giant: false,
    }
}

/// All the rows of some suites.
const fn union(name: Text, title: Text, range: Text, wholes: &'static [Text]) -> Suite {
    suite(name, title, range, Source::Part(wholes, |_| true))
}

const fn race(name: Text, title: Text, range: Text, lines: &'static [Text]) -> Suite {
    modular(name, title, range, lines, &[])
}

const fn modular(
    name: Text,
    title: Text,
    range: Text,
    lines: &'static [Text],
    moduli: &'static [u64],
) -> Suite {
    suite(name, title, range, Source::Race(lines, moduli))
}

impl Suite {
    const fn mean(self, least: f64) -> Self {
        Self { target: Target::Speed(Some(least), None), ..self }
    }

    const fn worst(self, least: f64) -> Self {
        let mean = if let Target::Speed(mean, _) = self.target { mean } else { None };
        Self { target: Target::Speed(mean, Some(least)), ..self }
    }

    const fn wide(self, mean: f64, worst: f64) -> Self {
        Self { wide: Some((mean, worst)), ..self }
    }

    const fn at_most(self, column: Text, most: f64) -> Self {
        Self { target: Target::AtMost(column, most), ..self }
    }

    const fn unscored(self) -> Self {
        Self { target: Target::None, ..self }
    }

    const fn giant(self) -> Self {
        Self { giant: true, ..self }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_distinct_and_parts_have_their_wholes() {
        let count = |name: &str| all().filter(|suite| suite.name == name).count();
        for suite in all() {
            assert_eq!(count(suite.name), 1, "{}", suite.name);
            if let Source::Part(wholes, _) = suite.source {
                assert!(wholes.iter().all(|whole| count(whole) == 1), "{}", suite.name);
            }
        }
    }
}
