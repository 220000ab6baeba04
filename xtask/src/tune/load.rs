//! How much of the processor other programs take.
//!
//! Repeating a race cannot show this. A program that keeps one core busy makes threads lose every race,
//! by a steady margin, although they would win on the idle machine.

use std::thread;
use std::time::{Duration, Instant};

use crate::host;

/// The share of all cores from which the machine counts as busy. An idle one loses about 1% to interrupts.
const BUSY: f64 = 0.05;
/// A probe lasts for several of the scheduler's time slices.
const PROBE: Duration = Duration::from_millis(15);
/// A thread that finds this much time between two readings of the clock was not running meanwhile.
const GAP: Duration = Duration::from_micros(50);

/// The share of the cores that other work took, in each probe so far.
#[derive(Default)]
pub struct Load(Vec<f64>);

impl Load {
    /// Spins on every core for a moment, and returns whether the machine is busy just now.
    pub fn probe(&mut self) -> bool {
        let start = Instant::now();
        let lost: Duration = thread::scope(|scope| {
            let spin = move || time_lost(start);
            let others = Vec::from_iter((1..host::cores()).map(|_| scope.spawn(spin)));
            spin() + others.into_iter().map(|other| other.join().unwrap_or(PROBE)).sum()
        });
        let share = lost.div_duration_f64(PROBE) / host::cores() as f64;
        self.0.push(share);
        share >= BUSY
    }

    /// The mean share of the cores that other work took, if that makes the machine busy.
    pub fn excess(&self) -> Option<f64> {
        Some(self.0.iter().sum::<f64>() / self.0.len() as f64).filter(|&share| share >= BUSY)
    }
}

/// Spins for one probe, and returns the part of it for which this thread did not run. The time that the
/// thread took to start counts only from one time slice on, since waking an idle core is slow.
fn time_lost(probe_start: Instant) -> Duration {
    const SLICE: Duration = Duration::from_millis(2);
    let start = Instant::now();
    let (mut last, mut lost) = (start, (start - probe_start).saturating_sub(SLICE));
    while last - start < PROBE {
        let now = Instant::now();
        if now - last > GAP {
            lost += now - last;
        }
        last = now;
    }
    lost.min(PROBE)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_busy_moment_is_not_a_busy_machine() {
        assert_eq!(Load::default().excess(), None);
        assert_eq!(Load([vec![0.5], vec![0.0; 19]].concat()).excess(), None);
        assert_eq!(Load(vec![0.5, 0.0]).excess(), Some(0.25));
    }
}
