//! One change that the tuner may make to the thresholds.

use std::fmt;

use benches::{Settings, Workload};
use polymul::Costs;

use super::costs;
use super::trial::{Need, Trial};

/// What a filter must match to select the table of costs.
pub const COSTS: &str = "costs";

#[derive(Clone)]
pub enum Change {
    /// The costs change as one table, since a planner compares sums of them.
    Costs(Box<Costs>),
    Cutoff {
        trial: &'static Trial,
        old: usize,
        new: usize,
    },
}

impl Change {
    pub fn key(&self) -> &'static str {
        match self {
            Self::Costs(_) => COSTS,
            Self::Cutoff { trial, .. } => trial.cutoff.key(),
        }
    }

    /// Whether it moves the size from which threads are used.
    pub fn is_for_threads(&self) -> bool {
        matches!(self, Self::Cutoff { trial, .. } if trial.need == Need::TwoCores)
    }

    /// Whether it can change the time of this workload.
    pub fn steers(&self, workload: Workload) -> bool {
        use Workload::*;
        let sections: &[&str] = match workload {
            Mul | Sqr | Lopsided => &["integer."],
            Div | DivAgain | Divisor | PowMod => &["integer.", "division."],
            Gcd => &["integer.", "division.", "gcd."],
            ToDecimal | FromDecimal => &["integer.", "division.", "radix."],
            ZPoly { .. } | ZPolyWide { .. } => &["integer.", "integer_polynomial."],
            Poly(2) | PolySqr(2) => &["polynomial.", "gf2."],
            Poly(_) | PolySqr(_) => &["polynomial."],
            InverseSeries(_) | PolyDiv(_) | Evaluate(_) | TaylorShift(_) | ExpSeries(_)
            | PolyGcd(_) | Compose(_) => &["polynomial.", "series."],
            Wrapping32 | Wrapping64 | Exact => &["polynomial.", "convolution."],
            Ring(_) => &["ring."],
            Gf2 => &["gf2."],
        };
        match self {
            Self::Costs(_) => !matches!(workload, Ring(_) | Gf2),
            Self::Cutoff { .. } => sections.iter().any(|section| self.key().starts_with(section)),
        }
    }
}

/// Returns `old` with these changes made.
pub fn applied<'a>(old: &Settings, changes: impl IntoIterator<Item = &'a Change>) -> Settings {
    let mut settings = old.clone();
    for change in changes {
        match change {
            Change::Costs(new) => settings = costs::with_costs(&settings, **new),
            Change::Cutoff { trial, new, .. } => trial.set(&mut settings, *new),
        }
    }
    settings
}

/// A cut-off's value, as a profile spells it.
pub fn shown(value: usize) -> String {
    if value == usize::MAX { "never".to_owned() } else { value.to_string() }
}

impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Costs(_) => f.write_str("the table of costs"),
            Self::Cutoff { old, new, .. } => {
                write!(f, "{} {} → {}", self.key(), shown(old), shown(new))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::trials::TRIALS;
    use super::*;

    #[test]
    fn every_cutoff_steers_the_workload_that_fits_it() {
        for trial in TRIALS {
            let change = Change::Cutoff { trial, old: 1, new: 2 };
            assert!(change.steers(trial.workload), "{change}");
        }
    }
}
