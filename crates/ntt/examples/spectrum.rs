//! Evaluates a polynomial at every eighth root of unity modulo 17, and interpolates it back.

use ntt::{Order, Plan};

fn main() -> Result<(), ntt::Error> {
    let plan = Plan::new(8, 17u32)?;
    let mut values = [3, 1, 4, 1, 5, 9, 2, 6];
    plan.forward(&mut values, Order::Natural);
    println!("values at the powers of {}: {values:?}", plan.root());
    plan.inverse(&mut values, Order::Natural);
    println!("coefficients: {values:?}");
    Ok(())
}
