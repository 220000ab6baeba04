//! What `BIGMUL_SUMMARY` prints: the calls that were taken, and why others were not.
//!
//! Nothing here allocates, since a host may end inside a signal handler.

use std::ffi::{CStr, OsStr, c_char};
use std::fmt::Display;
use std::os::unix::ffi::OsStrExt;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::exports::ENTRIES;
use crate::host::message::{Line, say};
use crate::host::objects::{self, Object};
use crate::refusal::Refusal;
use crate::routes::definition;

/// Whether a survey has found any GMP.
static HAS_SEEN_GMP: AtomicBool = AtomicBool::new(false);
/// What the surveys have to say of the first few GMPs that bypass this library.
static BYPASSES: [OnceLock<Line>; 8] = [const { OnceLock::new() }; _];

/// Notes each loaded GMP whose calls to itself do not come here.
pub fn survey() {
    objects::inspect(|loaded| {
        loaded.find_map(|object| {
            definition(object, c"__gmpn_mul")?;
            HAS_SEEN_GMP.store(true, Relaxed);
            let line = bypass(object)?;
            // The line is either there already, or takes the first free place.
            let _ = BYPASSES.iter().any(|place| *place.get_or_init(|| line.clone()) == line);
            None::<()>
        })
    });
}

/// Returns a line that says how `gmp` bypasses this library, if it does.
fn bypass(gmp: Object<'_>) -> Option<Line> {
    let path = text(gmp.path());
    let is_wrapped = |name| ENTRIES.iter().any(|entry| entry.symbol == name);
    let mut bindings = gmp.bindings().filter(|&(name, _)| is_wrapped(name)).peekable();
    if gmp.path().is_empty() {
        Some(Line::new("the program has GMP linked in statically, where this library cannot reach"))
    } else if bindings.peek().is_none() {
        Some(Line::new(format_args!(
            "{path} was linked to call its own functions directly, as -Bsymbolic-functions does, \
             so its mpz functions bypass this library; use a GMP that was built without that"
        )))
    } else if bindings.any(|(name, bound)| gmp.definition(name) == Some(bound)) {
        Some(Line::new(format_args!(
            "{path} bypasses this library, because it was loaded with RTLD_DEEPBIND or before it; \
             name that file in LD_PRELOAD, after this library"
        )))
    } else {
        None
    }
}

/// Prints the summary.
pub fn print() {
    survey();
    let called = || ENTRIES.iter().filter_map(|entry| Some((entry.name(), entry.taken()?)));
    called().for_each(|(name, taken)| say(format_args!("{name}: {taken} taken")));
    Refusal::noted()
        .for_each(|refusal| say(format_args!("calls were left to GMP because {refusal}")));
    BYPASSES.iter().filter_map(OnceLock::get).for_each(Line::print);
    if called().any(|(_, taken)| taken > 0) {
        return;
    }
    let cause = if Refusal::noted().next().is_some() || BYPASSES[0].get().is_some() {
        "see above"
    } else if called().next().is_some() {
        "every call was of a size at which GMP is as fast"
    } else if HAS_SEEN_GMP.load(Relaxed) {
        "GMP was loaded, but none of the functions that this library replaces was called"
    } else {
        "no shared GMP was loaded, and one that is linked statically cannot be reached"
    };
    say(format_args!("nothing was taken in {}: {cause}", text(program())));
}

fn text(string: &CStr) -> impl Display {
    OsStr::from_bytes(string.to_bytes()).display()
}

fn program() -> &'static CStr {
    unsafe extern "C" {
        static program_invocation_short_name: *const c_char;
    }
    // SAFETY: glibc points it at a C string before any library starts.
    unsafe { CStr::from_ptr(program_invocation_short_name) }
}
