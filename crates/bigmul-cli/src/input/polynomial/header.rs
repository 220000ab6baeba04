//! What the names of the columns show.

use crate::input::fault::{Cause, Fault};
use crate::input::frame::Body;

const NOT_COEFFICIENTS: [&str; 5] = ["degree", "deg", "exponent", "power", "index"];

/// Refuses names such as `degree,value` and `a2,a1,a0`, under which even one row is no polynomial.
pub fn check(body: Body<'_>) -> Result<(), Fault> {
    let fault = |cause| Fault { offset: body.header.offset, cause };
    let is_degree = |name: &str| NOT_COEFFICIENTS.iter().any(|it| name.eq_ignore_ascii_case(it));
    if body.names().count() > 1 && body.names().any(is_degree) {
        return Err(fault(Cause::Table));
    }
    let index = |name: &str| name.trim_start_matches(|c: char| !c.is_numeric()).parse::<u64>().ok();
    let indices = || body.names().map(index);
    let is_misplaced = |pair| matches!(pair, (Some(left), Some(right)) if u64::checked_sub(right, left) != Some(1));
    match indices().zip(indices().skip(1)).any(is_misplaced) {
        true => Err(fault(Cause::ColumnOrder)),
        false => Ok(()),
    }
}
