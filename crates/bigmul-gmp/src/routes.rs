//! Which GMP a call was meant for.
//!
//! A process may hold several GMPs, which differ in their memory functions and in the scratch that their
//! undocumented functions need. The dynamic linker binds the callers of them all to this library, so the
//! address that a call returns to is the only sign of its origin.

use std::ffi::{CStr, c_char};
use std::ops::Range;
use std::ptr;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};

use crate::host::objects::{self, Loaded, Object};
use crate::host::{allocator, hidden};

/// The versions whose undocumented functions have been seen to behave as ours do.
const TESTED: [&CStr; 2] = [c"6.2.1", c"6.3.0"];

/// The callers of a GMP that the program started with. The linker would have bound them all to it.
const EVERYONE: Range<usize> = 0..usize::MAX;

/// A function in one GMP, and who means it.
#[derive(Clone)]
pub struct Meaning {
    /// The addresses of the callers, which are none if the call came from outside every library.
    pub callers: Range<usize>,
    pub function: usize,
    /// Whether that GMP is of a tested version.
    pub is_tested: bool,
}

impl Meaning {
    /// Returns the meaning of `symbol` to all callers, if the program is starting with a GMP.
    pub fn at_start(symbol: &CStr) -> Option<Self> {
        // Most programs have no GMP, and a search that fails would call their `malloc`.
        objects::inspect(|loaded| loaded.find_map(|object| definition(object, symbol)))?;
        let function = hidden::next_definition(symbol)?;
        Some(objects::inspect(|loaded| Self::new(loaded, EVERYONE, function)))
    }

    /// Returns the meaning of `symbol` to the code at the address `caller`.
    ///
    /// That is the caller's own function if the caller is a GMP, and otherwise the one in the GMP that it
    /// was linked with. A caller that has none gets a GMP that all may see, or else the first loaded.
    pub fn to(caller: usize, symbol: &CStr) -> Option<Self> {
        let defined = |object: Object<'_>| definition(object, symbol);
        let linked = objects::inspect(|loaded| {
            let object = loaded.holder(caller)?;
            Some(Self::new(loaded, object.extent(), loaded.find_needed(object, defined)?))
        });
        linked.or_else(|| {
            let global =
                if allocator::is_replaced() { None } else { hidden::next_definition(symbol) };
            objects::inspect(|loaded| {
                let callers = loaded.holder(caller).map(Object::extent).unwrap_or_default();
                Some(Self::new(loaded, callers, global.or_else(|| loaded.find_map(defined))?))
            })
        })
    }

    fn new(loaded: Loaded<'_>, callers: Range<usize>, function: usize) -> Self {
        let version = loaded.holder(function).and_then(|gmp| gmp.definition(c"__gmp_version"));
        let is_tested = version.is_some_and(|version| {
            let version = ptr::with_exposed_provenance::<*const c_char>(version);
            // SAFETY: GMP's manual declares it as a constant pointer to a string.
            TESTED.contains(&unsafe { CStr::from_ptr(version.read()) })
        });
        Self { callers, function, is_tested }
    }
}

/// Returns the address of `symbol` in `object`, unless that is this library.
pub fn definition(object: Object<'_>, symbol: &CStr) -> Option<usize> {
    object.definition(symbol).filter(|_| !object.is_ours())
}

/// Where the calls of one caller go.
#[derive(Clone, Copy)]
pub struct Target {
    /// The address of GMP's function.
    pub function: usize,
    /// The least size that is ours.
    pub least: usize,
}

/// The targets that are known for one function. They are read without a lock, even in a signal handler.
pub struct Routes {
    /// The number of routes that have been claimed.
    claimed: AtomicUsize,
    /// A caller that finds no place here is looked up at each call, which is only slower.
    routes: [Route; 256],
}

/// Only `len` changes after it is first set, so that a reader never mixes two routes.
struct Route {
    start: AtomicUsize,
    /// The bytes of the callers from `start` on, or 0 while the route is closed.
    len: AtomicUsize,
    function: AtomicUsize,
    least: AtomicUsize,
}

impl Route {
    #[inline(always)]
    fn target(&self, caller: usize) -> Option<Target> {
        let len = self.len.load(Acquire);
        (caller.wrapping_sub(self.start.load(Relaxed)) < len).then(|| Target {
            function: self.function.load(Relaxed),
            least: self.least.load(Relaxed),
        })
    }
}

impl Routes {
    pub const fn new() -> Self {
        const fn zero() -> AtomicUsize {
            AtomicUsize::new(0)
        }
        let routes =
            [const { Route { start: zero(), len: zero(), function: zero(), least: zero() } }; _];
        Self { claimed: zero(), routes }
    }

    /// Returns the target of `caller` if it is the first that was added, as it most often is.
    #[inline(always)]
    pub fn first(&self, caller: usize) -> Option<Target> {
        self.routes[0].target(caller)
    }

    /// Returns the target of `caller`, if it is known.
    #[inline(always)]
    pub fn find(&self, caller: usize) -> Option<Target> {
        self.in_use().find_map(|route| route.target(caller))
    }

    #[inline(always)]
    fn in_use(&self) -> impl Iterator<Item = &Route> {
        self.routes.iter().take(self.claimed.load(Relaxed))
    }

    /// Opens a route for `callers`, which is a closed one if that says the same.
    pub fn add(&self, callers: Range<usize>, target: Target) {
        if callers.is_empty() {
            return;
        }
        let known = self.in_use().find(|route| {
            route.function.load(Acquire) == target.function
                && route.start.load(Relaxed) == callers.start
                && route.least.load(Relaxed) == target.least
        });
        let route = known.or_else(|| {
            let route = self.routes.get(self.claimed.fetch_add(1, Relaxed))?;
            route.start.store(callers.start, Relaxed);
            route.least.store(target.least, Relaxed);
            route.function.store(target.function, Release);
            Some(route)
        });
        if let Some(route) = route {
            route.len.store(callers.len(), Release);
        }
    }

    /// Closes every route that the unloading of a library could make wrong.
    pub fn close(&self) {
        let closable = self.in_use().filter(|route| route.len.load(Relaxed) != EVERYONE.len());
        closable.for_each(|route| route.len.store(0, Relaxed));
    }
}
