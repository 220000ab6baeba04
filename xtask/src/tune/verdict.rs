//! The few lines with which a run of the tuner ends.

use polymul::Threads;

use super::change::Change;
use super::gain::percent;
use super::review::{Product, Review};
use crate::race::geometric_mean;

/// Says what changed and what that gained. `busy` is the share of the cores that other work took, if
/// that was too much.
pub fn verdict(review: &Review, busy: Option<f64>) -> String {
    let mut lines = vec![match &review.kept[..] {
        [] => "No value changes: none that was tried is clearly better.".to_owned(),
        kept => format!("Changed {}.", list(kept.iter().map(Change::to_string))),
    }];
    for (threads, name) in [(Threads::One, "one thread"), (Threads::Pool, "all threads")] {
        let gains = || review.gains.iter().filter(|(product, _)| product.threads == threads);
        let factors = || gains().map(|(_, gain)| gain.factor);
        lines.extend(geometric_mean(factors()).map(|mean| {
            format!(
                "The speed of {} products on {name} changes by {} on average, from {} to {}.",
                gains().count(),
                percent(mean),
                percent(factors().fold(f64::INFINITY, f64::min)),
                percent(factors().fold(0.0, f64::max)),
            )
        }));
    }
    if !review.undone.is_empty() {
        let reason = |(change, Product { workload, size, .. }): &(Change, Product)| {
            format!("{} ({workload} at {size})", change.key())
        };
        let keys = list(review.undone.iter().map(reason));
        lines.push(format!("The old values won the last race, and stay, for {keys}."));
    }
    lines.extend(busy.map(|share| {
        format!(
            "The machine was too busy: other work took {:.0}% of its cores. The cut-offs for threads \
             stay as they were, and small gains were missed. Tune again when it is idle.",
            100.0 * share
        )
    }));
    lines.join("\n")
}

/// Names the first few items, and counts the rest.
fn list(items: impl ExactSizeIterator<Item = String>) -> String {
    const NAMED: usize = 4;
    let rest = items.len().saturating_sub(NAMED);
    let named = Vec::from_iter(items.take(NAMED)).join(", ");
    if rest == 0 { named } else { format!("{named}, and {rest} more that --verbose shows") }
}

#[cfg(test)]
mod tests {
    use super::super::trials::TRIALS;
    use super::*;

    #[test]
    fn the_verdict_is_short_and_tells_of_a_busy_machine() {
        let changes = TRIALS.iter().map(|trial| Change::Cutoff { trial, old: 27, new: usize::MAX });
        let review = Review { kept: changes.collect(), undone: Vec::new(), gains: Vec::new() };
        let text = verdict(&review, None);
        assert!(text.starts_with("Changed integer.mul_karatsuba 27 → never, "), "{text}");
        assert!(text.len() < 250 && !text.contains("busy"), "{text}");
        assert!(verdict(&review, Some(0.31)).contains("too busy: other work took 31%"));
    }
}
