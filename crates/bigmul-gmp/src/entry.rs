//! One of GMP's functions, and the choice between GMP's version of it and ours.

use std::ffi::CStr;
use std::sync::OnceLock;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};

use bigmul::{Backend, Tier};

use crate::host::message::say;
use crate::host::{self, stack};
use crate::refusal::Refusal;
use crate::routes::{Meaning, Routes, Target};
use crate::settings::{Settings, wants_summary};

/// The size from which no call is taken.
const NEVER: usize = usize::MAX;

/// Whether GMP's manual promises how a function behaves.
#[derive(PartialEq, Eq)]
pub enum Contract {
    Documented,
    Observed,
}

pub struct Entry {
    pub symbol: &'static CStr,
    pub routes: &'static Routes,
    contract: Contract,
    /// The least sizes at which ours is faster, with vectors of up to 256 bits and of 512. Without
    /// vectors it never is.
    sizes: [usize; 2],
    /// The function of the GMP that the program started with, if it had one.
    global: OnceLock<Meaning>,
    is_called: AtomicBool,
    taken: AtomicUsize,
}

impl Entry {
    /// `symbol` ends in a NUL.
    pub const fn new(
        symbol: &'static str,
        routes: &'static Routes,
        contract: Contract,
        sizes: [usize; 2],
    ) -> Self {
        let Ok(symbol) = CStr::from_bytes_with_nul(symbol.as_bytes()) else { panic!("no NUL") };
        let (is_called, taken) = (AtomicBool::new(false), AtomicUsize::new(0));
        Self { symbol, routes, contract, sizes, global: OnceLock::new(), is_called, taken }
    }

    /// Notes the GMP that the program is starting with, if it has one.
    pub fn prepare(&self) {
        if let Some(meaning) = Meaning::at_start(self.symbol) {
            let _ = self.global.set(meaning);
        }
    }

    /// Returns the result of `ours`, or else the address of the function that `caller` meant.
    #[inline(always)]
    pub fn attempt<R: Copy>(
        &self,
        caller: usize,
        size: usize,
        ours: impl Fn(&Settings) -> Option<R> + Copy,
    ) -> Result<R, usize> {
        let mut result = None;
        let theirs = self.offer(caller, size, &mut |settings| {
            result = ours(settings);
            result.is_some()
        });
        result.ok_or(theirs)
    }

    /// `ours` is behind a pointer, so that its frame is not made before the stack is measured.
    #[inline(never)]
    fn offer(&self, caller: usize, size: usize, ours: &mut dyn FnMut(&Settings) -> bool) -> usize {
        let mut theirs = 0;
        host::sheltered(&mut |is_nested| {
            let target = self.routes.find(caller).unwrap_or_else(|| self.look_up(caller));
            theirs = target.function;
            if size >= target.least {
                self.take(is_nested, ours).unwrap_or_else(Refusal::note);
            }
        });
        theirs
    }

    #[inline(always)]
    fn take(
        &self,
        is_nested: bool,
        ours: &mut dyn FnMut(&Settings) -> bool,
    ) -> Result<(), Refusal> {
        // The call that this one interrupts may hold our locks, or the allocator's.
        if is_nested {
            return Err(Refusal::Nested);
        } else if !stack::has_room() {
            return Err(Refusal::Stack);
        }
        let settings = Settings::get().ok_or(Refusal::Early)?;
        if !settings.with_workers(|| ours(settings)) {
            return Err(Refusal::Operands);
        }
        if wants_summary() {
            self.taken.fetch_add(1, Relaxed);
        }
        Ok(())
    }

    /// Threads that race here each find an answer.
    #[cold]
    fn look_up(&self, caller: usize) -> Target {
        let meaning = self.global.get().cloned().or_else(|| Meaning::to(caller, self.symbol));
        let Some(Meaning { callers, function, is_tested }) = meaning else {
            say(format_args!("{} was called, but no GMP is loaded", self.name()));
            std::process::abort();
        };
        let [narrow, wide] = self.sizes;
        let least = match Tier::of(Backend::detect()) {
            Tier::Scalar => Err(Refusal::Cpu),
            _ if self.contract == Contract::Observed && !is_tested => Err(Refusal::Version),
            Tier::Narrow => Ok(narrow),
            _ => Ok(wide),
        };
        let least = least.inspect_err(|refusal| refusal.note()).unwrap_or(NEVER);
        let target = Target { function, least };
        self.routes.add(callers, target);
        self.is_called.store(true, Relaxed);
        target
    }

    /// Returns how many calls were taken, or `None` if the function was never called.
    pub fn taken(&self) -> Option<usize> {
        self.is_called.load(Relaxed).then(|| self.taken.load(Relaxed))
    }

    /// Returns the function's name as a C program spells it.
    pub fn name(&self) -> &'static str {
        self.symbol.to_str().unwrap_or_default().trim_start_matches("__g")
    }
}
