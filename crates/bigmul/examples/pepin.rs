//! Tests the Fermat numbers up to an index, by default 16: `cargo run --release --example pepin 17`.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    for index in 0..=std::env::args().nth(1).map_or(Ok(16), |last| last.parse())? {
        let prime = bigmul::Multiplier::new().pepin(index, || {})?;
        println!("2^(2^{index}) + 1 is {}", if prime { "prime" } else { "composite" });
    }
    Ok(())
}
