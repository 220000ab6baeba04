//! Suites that time our code against itself.

use std::iter::successors;
use std::time::{Duration, Instant};

use benches::moduli::{MEDIUM, POWER_OF_SIX, POWER_OF_TWO};
use benches::{Algorithm, Settings, Workload};
use polymul::{Thresholds, ring};

use crate::race::{self, Deadline, Lap};

fn after(seconds: u64) -> Deadline {
    Deadline::Soft(Instant::now() + Duration::from_secs(seconds))
}

fn cell(seconds: Option<f64>) -> String {
    seconds.map_or(String::new(), |seconds| format!("{seconds:.3e}"))
}

/// The time of the planner's choice and of each algorithm that takes some size up to `most`.
pub fn algorithms(workload: Workload, most: usize) -> String {
    let (settings, sizes) = (Settings::new(Thresholds::DEFAULT), race::log_spaced((4, most), 30));
    let seconds = if most > 100_000 { 6 } else { 2 };
    let laps = race::algorithms(workload, &settings, &sizes, after(seconds));
    let names = workload.algorithms().into_iter().map(|algorithm| algorithm.to_string());
    let columns = ["automatic".to_owned()].into_iter().chain(names).enumerate();
    let columns: Vec<_> =
        columns.filter(|&(at, _)| laps.iter().any(|lap| lap.seconds[at].is_some())).collect();

    let mut csv = columns.iter().fold("size".to_owned(), |line, (_, name)| line + "," + name);
    for Lap { size, seconds, .. } in laps {
        csv += &columns
            .iter()
            .fold(format!("\n{size}"), |line, &(at, _)| line + "," + &cell(seconds[at]));
    }
    csv
}

/// The ten largest rises in the time of a product for 3% more length.
///
/// Every step is taken up to 300,000 limbs; above that, the steps across the powers of two.
pub fn smoothness() -> String {
    let step = |size: usize| size + size * 3 / 100;
    let steps = successors(Some(1000), |&size| Some(step(size))).take_while(|&size| size < 300_000);
    let straddles = (19..=22).map(|log| (1 << log) / 100 * 99).flat_map(|size| [size, step(size)]);
    let (sizes, settings) =
        (Vec::from_iter(steps.chain(straddles)), Settings::new(Thresholds::DEFAULT));
    let rivals = |size| vec![Workload::Mul.job(&settings, size)];
    let laps = race::sweep(&sizes, after(60), rivals, |_| false);

    let pairs = laps.windows(2).filter(|pair| pair[1].size == step(pair[0].size));
    let rise = |pair: &[Lap]| Some((pair[0].size, pair[0].seconds[0]?, pair[1].seconds[0]?));
    let mut rises: Vec<_> = pairs.filter_map(rise).collect();
    rises.sort_by(|a, b| (b.2 / b.1).total_cmp(&(a.2 / a.1)));
    let row = |&(size, before, after): &(usize, f64, f64)| {
        format!("{size},{before:.3e},{after:.3e},{:.3}\n", after / before)
    };
    "size,before,after,rise\n".to_owned() + &rises.iter().take(10).map(row).collect::<String>()
}

/// The planner's choice against Karatsuba at 2¹⁶ coefficients, in a ring with inverses of 2 and 3, in
/// one with an inverse of 3 alone, and in one with neither.
pub fn ring() -> String {
    const LEN: usize = 1 << 16;
    let automatic = Settings::new(Thresholds::DEFAULT);
    let algorithm = Some(Algorithm::Ring(ring::Algorithm::Karatsuba));
    let karatsuba = Settings { algorithm, ..automatic.clone() };
    let mut csv = "modulus,size,karatsuba,ours,speed\n".to_owned();
    for modulus in [MEDIUM, POWER_OF_TWO, POWER_OF_SIX] {
        let job = |settings| Workload::Ring(modulus).job(settings, LEN);
        let rivals = |_| vec![job(&karatsuba), job(&automatic)];
        for lap in race::sweep(&[LEN], after(2), rivals, |_| false) {
            if let [Some(karatsuba), Some(ours)] = lap.seconds[..] {
                csv += &format!(
                    "{modulus},{LEN},{karatsuba:.3e},{ours:.3e},{:.3}\n",
                    karatsuba / ours
                );
            }
        }
    }
    csv
}
