//! Timing: interleaved rounds, the best time of each entrant, results compared.

use std::hint::black_box;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use num_bigint::BigInt;

const MIN_ROUNDS: usize = 3;
/// Short calls are repeated until a batch takes this long, which hides the clock's cost.
const BATCH: Duration = Duration::from_micros(300);

/// If a first call takes this long, the first calls are the only round.
const LONG: Duration = Duration::from_secs(5);

/// A result in a form that all entrants of a race share.
#[derive(PartialEq)]
pub enum Answer {
    Words(Vec<u64>),
    Integers(Vec<BigInt>),
    Text(String),
    /// The entrant is only a yardstick, and computes something else.
    Incomparable,
    /// The entrant does not serve this case, for this reason, and is not timed.
    Declined(String),
}

impl Answer {
    pub fn words<W: Copy + Into<u64>>(words: &[W]) -> Self {
        Self::Words(words.iter().map(|&word| word.into()).collect())
    }

    /// The number with these limbs, whatever zeros lead it.
    pub fn natural(limbs: &[u64]) -> Self {
        let len = limbs.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1);
        Self::words(&limbs[..len])
    }
}

/// Where a call puts its result. All the entrants of a race do the same.
#[derive(Clone, Copy, PartialEq)]
pub enum Output {
    /// Every call writes to one buffer, which was made beforehand.
    Kept,
    /// Every call allocates its result, and frees that of the call before.
    Fresh,
}

trait Runner {
    fn time(&mut self, calls: u32) -> Duration;
    fn answer(&self) -> Result<Answer>;
}

struct Closures<S, C, A> {
    state: S,
    call: C,
    answer: A,
}

impl<S, C: FnMut(&mut S), A: Fn(&S) -> Result<Answer>> Runner for Closures<S, C, A> {
    /// Every entrant gets its own copy of this loop, so a call is direct. Hiding `self` makes
    /// each call reload its operands, so that no dispatch on their lengths leaves the loop.
    fn time(&mut self, calls: u32) -> Duration {
        let start = Instant::now();
        for _ in 0..calls {
            let this = black_box(&mut *self);
            (this.call)(&mut this.state);
        }
        start.elapsed()
    }

    fn answer(&self) -> Result<Answer> {
        (self.answer)(&self.state)
    }
}

/// One library's way to do an operation on given operands.
pub struct Entrant<'a> {
    name: String,
    runner: Box<dyn Runner + 'a>,
}

impl<'a> Entrant<'a> {
    /// Only `call` is timed. It leaves its result in `state`, where `answer` reads it.
    pub fn new<S: 'a>(
        name: &str,
        state: S,
        call: impl FnMut(&mut S) + 'a,
        answer: impl Fn(&S) -> Result<Answer> + 'a,
    ) -> Self {
        Self { name: name.to_owned(), runner: Box::new(Closures { state, call, answer }) }
    }

    /// An entrant whose `call` allocates and returns its result.
    pub fn returning<T: 'a>(
        name: &str,
        mut call: impl FnMut() -> T + 'a,
        answer: impl Fn(&T) -> Result<Answer> + 'a,
    ) -> Self {
        let call = move |result: &mut Option<T>| {
            *result = None;
            *result = Some(call());
        };
        Self::new(name, None, call, move |result| answer(result.as_ref().expect("a call was made")))
    }

    /// An entrant whose `call` overwrites `len` words.
    pub fn writing<W: Copy + From<u8> + Into<u64> + 'a>(
        name: &str,
        len: usize,
        mut call: impl FnMut(&mut [W]) + 'a,
        answer: fn(&[W]) -> Answer,
    ) -> Self {
        Self::new(name, vec![W::from(1); len], move |out| call(out), move |out| Ok(answer(out)))
    }

    /// An entrant of a C library, whose fresh memory is not cleared first, as with `malloc`.
    ///
    /// # Safety
    /// `call` must write all the `len` words at its argument, and read none that it has not written.
    pub unsafe fn filling(
        name: &str,
        output: Output,
        len: usize,
        call: impl Fn(*mut u64) + 'a,
        answer: fn(&[u64]) -> Answer,
    ) -> Self {
        if output == Output::Kept {
            return Self::writing(name, len, move |out| call(out.as_mut_ptr()), answer);
        }
        let call = move || {
            let mut out = Vec::with_capacity(len);
            call(out.as_mut_ptr());
            // SAFETY: the call has written every word.
            unsafe { out.set_len(len) };
            out
        };
        Self::returning(name, call, move |out| Ok(answer(out)))
    }

    /// Makes one call.
    pub fn time_once(&mut self) -> Duration {
        self.runner.time(1)
    }

    /// The result of the latest call.
    pub fn answer(&self) -> Result<Answer> {
        self.runner.answer()
    }

    /// Warms up. Gives the time of that, and the calls in a batch; `None` if the entrant declines.
    fn calibrate(&mut self) -> Result<Option<(Duration, u32)>> {
        let cold = self.time_once();
        if let Answer::Declined(reason) = self.answer()? {
            eprintln!("{}: {reason}", self.name);
            return Ok(None);
        }
        let mut calls = 1;
        while cold < 1000 * BATCH && self.runner.time(calls).min(self.runner.time(calls)) < BATCH {
            calls *= 2;
        }
        Ok(Some((cold, calls)))
    }
}

/// The best time of a call, unless the entrant declined.
pub struct Timing {
    pub name: String,
    pub seconds: Option<f64>,
}

/// The outcome of a race at one size.
pub struct Heat {
    pub peers: Vec<Timing>,
    pub ours: Vec<Timing>,
}

pub fn run<'a>(peers: Vec<Entrant<'a>>, ours: Vec<Entrant<'a>>, budget: Duration) -> Result<Heat> {
    let start = Instant::now();
    let peer_count = peers.len();
    let mut entrants: Vec<_> = peers.into_iter().chain(ours).collect();
    let batches: Vec<_> = entrants.iter_mut().map(Entrant::calibrate).collect::<Result<_>>()?;

    let once = batches.iter().flatten().any(|&(cold, _)| cold >= LONG);
    let cold = |batch: &Option<(Duration, _)>| batch.filter(|_| once).map(|it| it.0.as_secs_f64());
    let (mut best, mut rounds) = (Vec::from_iter(batches.iter().map(cold)), 0);
    while !once && (rounds < MIN_ROUNDS || start.elapsed() < budget) {
        for ((entrant, calls), best) in entrants.iter_mut().zip(&batches).zip(&mut best) {
            let Some((_, calls)) = *calls else { continue };
            let seconds = entrant.runner.time(calls).as_secs_f64() / f64::from(calls);
            *best = Some(best.map_or(seconds, |best| best.min(seconds)));
        }
        rounds += 1;
    }
    compare(&entrants)?;

    let timing = |(entrant, seconds): (Entrant, _)| Timing { name: entrant.name, seconds };
    let mut peers: Vec<_> = entrants.into_iter().zip(best).map(timing).collect();
    let ours = peers.split_off(peer_count);
    Ok(Heat { peers, ours })
}

fn compare(entrants: &[Entrant]) -> Result<()> {
    let mut first = None;
    for entrant in entrants {
        match (entrant.answer()?, &first) {
            (Answer::Incomparable | Answer::Declined(_), _) => {}
            (answer, None) => first = Some((&entrant.name, answer)),
            (answer, Some((name, expected))) => {
                ensure!(answer == *expected, "the results of {name} and {} differ", entrant.name);
            }
        }
    }
    Ok(())
}
