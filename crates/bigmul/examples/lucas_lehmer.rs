//! Tests 2ᵖ − 1 for each exponent given: `cargo run --release --example lucas_lehmer 44497 44501`.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    for exponent in std::env::args().skip(1) {
        let prime = bigmul::Multiplier::new().lucas_lehmer(exponent.parse()?, || {})?;
        println!("2^{exponent} - 1 is {}", if prime { "prime" } else { "not prime" });
    }
    Ok(())
}
