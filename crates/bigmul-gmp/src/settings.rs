//! What the environment asks for. A bad value is reported and ignored: the host must go on.

use std::ffi::OsString;
use std::fmt::Display;
use std::num::NonZero;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use bigmul::{Cutoff, Multiplier, Threads, Thresholds};
use modring::internal::host::Workers;

use crate::host::allocator;
use crate::host::message::say;

static SETTINGS: OnceLock<Settings> = OnceLock::new();
static WANTS_SUMMARY: AtomicBool = AtomicBool::new(false);

#[derive(Default)]
pub struct Settings {
    pub multiplier: Multiplier,
    /// The workers, and the limbs of the least product that they share.
    workers: Option<(Workers, usize)>,
}

impl Settings {
    /// Reads the settings as the program starts, if it has its own `malloc`. glibc calls that to start
    /// a thread or to word an error, which must not happen during a call. Other programs may still change
    /// their environment, or fork, until their first large call.
    pub fn prepare() {
        read_summary();
        if allocator::is_replaced() {
            SETTINGS.get_or_init(Self::read);
        }
    }

    /// Returns the settings, or `None` while they are being read. Waiting could last for ever in a
    /// forked child.
    #[inline]
    pub fn get() -> Option<&'static Self> {
        static CLAIMED: AtomicBool = AtomicBool::new(false);
        let may_read = || !allocator::is_replaced() && !CLAIMED.swap(true, Relaxed);
        SETTINGS.get().or_else(|| may_read().then(|| SETTINGS.get_or_init(Self::read)))
    }

    #[cold]
    fn read() -> Self {
        read_summary();
        let thresholds = parsed("BIGMUL_PROFILE", Thresholds::load).unwrap_or(Thresholds::DEFAULT);
        let workers = parsed("BIGMUL_THREADS", start_workers).flatten();
        let threads = if workers.is_some() { Threads::Pool } else { Threads::One };
        let settings = bigmul::Settings::new().thresholds(thresholds).threads(threads);
        let workers = workers.map(|workers| (workers, settings.cutoff(Cutoff::IntegerThreads)));
        Self { multiplier: Multiplier::new().settings(settings), workers }
    }

    /// Runs `work`, in which the multiplier shares large products with the workers, if there are any.
    #[inline(always)]
    pub fn with_workers<R>(&self, work: impl FnOnce() -> R) -> R {
        match &self.workers {
            Some((workers, _)) => workers.lend(work),
            None => work(),
        }
    }

    /// Tells whether workers may take part in a product of this many limbs.
    #[inline]
    pub fn shares(&self, limbs: usize) -> bool {
        self.workers.as_ref().is_some_and(|&(_, least)| limbs >= least)
    }
}

/// Tells whether `BIGMUL_SUMMARY` was set as the program started, or at its first large call.
#[inline]
pub fn wants_summary() -> bool {
    WANTS_SUMMARY.load(Relaxed)
}

/// The variable cannot be read at the end, since some hosts, such as PHP, clear their environment first.
fn read_summary() {
    if variable("BIGMUL_SUMMARY").is_some_and(|value| value != "0") {
        WANTS_SUMMARY.store(true, Relaxed);
    }
}

fn variable(name: &str) -> Option<OsString> {
    std::env::var_os(name).filter(|value| !value.is_empty())
}

fn parsed<T, E: Display>(name: &str, parse: impl FnOnce(OsString) -> Result<T, E>) -> Option<T> {
    parse(variable(name)?).map_err(|error| say(format_args!("{name} is ignored: {error}"))).ok()
}

fn start_workers(value: OsString) -> Result<Option<Workers>, String> {
    let count = value.to_str().and_then(|text| text.trim().parse::<NonZero<u16>>().ok());
    let count = count.ok_or(format!("{value:?} is not a number from 1 to {}", u16::MAX))?.get();
    if count == 1 {
        return Ok(None);
    }
    let workers = match allocator::is_replaced() {
        true => Workers::started_by_hand(count.into()),
        false => Workers::new(count.into()),
    };
    workers.start().map_err(|error| format!("{count} threads cannot start: {error}"))?;
    Ok(Some(workers))
}
