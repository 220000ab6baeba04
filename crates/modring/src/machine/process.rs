//! State of the whole process that survives a fork.

use std::marker::PhantomData;
use std::sync::atomic::{AtomicPtr, Ordering};
use std::sync::{PoisonError, RwLock, RwLockReadGuard, RwLockWriteGuard};

/// Tells a process from its forked children.
pub(super) fn id() -> u32 {
    if cfg!(unix) { std::process::id() } else { 1 }
}

/// A cache for a `static`, behind a lock that a fork cannot leave shut.
///
/// A child has only the thread that forked. If it finds the lock held, the holder may be gone for
/// good, so it starts again with an empty cache.
///
/// ```
/// static SQUARES: modring::SharedCache<Vec<u64>> = modring::SharedCache::new();
/// SQUARES.write().push(49);
/// assert_eq!(*SQUARES.read(), [49]);
/// ```
#[derive(Debug, Default)]
pub struct SharedCache<T>(AtomicPtr<Generation<T>>, PhantomData<RwLock<T>>);

/// The contents, and the process that made them. It is never freed.
struct Generation<T> {
    process: u32,
    contents: RwLock<T>,
}

impl<T: Default> SharedCache<T> {
    /// An empty cache.
    pub const fn new() -> Self {
        Self(AtomicPtr::new(std::ptr::null_mut()), PhantomData)
    }

    /// The contents, to look at.
    #[inline]
    pub fn read(&'static self) -> RwLockReadGuard<'static, T> {
        let at_once = self.current().and_then(|current| current.contents.try_read().ok());
        at_once.unwrap_or_else(|| self.own().read().unwrap_or_else(PoisonError::into_inner))
    }

    /// The contents, to change.
    pub fn write(&'static self) -> RwLockWriteGuard<'static, T> {
        let at_once = self.current().and_then(|current| current.contents.try_write().ok());
        at_once.unwrap_or_else(|| self.own().write().unwrap_or_else(PoisonError::into_inner))
    }

    #[inline]
    #[allow(unsafe_code)]
    fn current(&self) -> Option<&'static Generation<T>> {
        // SAFETY: the pointer is null, or comes from a leaked box that `own` has published.
        unsafe { self.0.load(Ordering::Acquire).as_ref() }
    }

    /// A lock that this process made, and so is safe to wait for.
    #[cold]
    fn own(&self) -> &'static RwLock<T> {
        loop {
            let current = self.current();
            if let Some(current) = current.filter(|current| current.process == id()) {
                return &current.contents;
            }
            let old = current.map_or(std::ptr::null(), std::ptr::from_ref).cast_mut();
            let new =
                Box::leak(Box::new(Generation { process: id(), contents: RwLock::default() }));
            let _ = self.0.compare_exchange(old, new, Ordering::Release, Ordering::Relaxed);
        }
    }
}
