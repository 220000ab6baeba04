//! Which steps of an expression may work on residues.
//!
//! Sums, products and the bases of powers keep their residues when their arguments are reduced.
//! Exponents and the arguments of every other operation do not, and so they stay exact.

use std::collections::VecDeque;
use std::ops::Range;

use anyhow::Result;

use crate::input::Operation::{self, *};
use crate::input::{Expression, Step};

/// The runs of steps that must be taken over the integers, by their numbers and in order.
#[derive(Debug, Default)]
pub struct ExactSteps {
    runs: VecDeque<Range<u64>>,
    next: u64,
}

impl ExactSteps {
    pub fn of(expression: Expression<'_>) -> Result<Self> {
        let mut runs = VecDeque::<Range<u64>>::new();
        // For each value on the stack, `starts` holds the first step that computes it.
        let (mut starts, mut index) = (Vec::new(), 0);
        expression.walk(|step| {
            if let Step::Apply(operation) = step {
                let first = starts.len() - operation.arguments();
                let run = match operation {
                    Power => starts[first + 1]..index,
                    _ if keeps_residues(operation) => index..index,
                    _ => starts[first]..index,
                };
                // A run of one step is a number, which is never reduced before it is used.
                if run.end - run.start > 1 {
                    runs.truncate(runs.partition_point(|inner| inner.start < run.start));
                    runs.push_back(run);
                }
                starts.truncate(first + 1);
            } else {
                starts.push(index);
            }
            index += 1;
            Ok(())
        })?;
        Ok(Self { runs, next: 0 })
    }

    /// Passes the next step of the expression, and returns whether it may work on residues.
    pub fn may_reduce(&mut self, step: Step<'_>) -> bool {
        let index = self.next;
        self.next += 1;
        self.runs.pop_front_if(|run| run.end == index);
        matches!(step, Step::Apply(operation) if keeps_residues(operation))
            && !self.runs.front().is_some_and(|run| run.contains(&index))
    }
}

fn keeps_residues(operation: Operation) -> bool {
    matches!(operation, Negate | Add | Subtract | Multiply | Power)
}
