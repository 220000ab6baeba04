//! Work on one thread or on rayon's current pool, behind one interface.

#[cfg(feature = "parallel")]
mod crew;
#[cfg(feature = "parallel")]
mod pool;
#[cfg(feature = "parallel")]
mod users;
#[cfg(feature = "parallel")]
pub(super) mod workers;

/// Where work runs. Results never depend on it.
///
/// The calling thread always does the work itself. Idle workers of the pool take pieces of it, and
/// it waits only for pieces that have started. Meanwhile it runs no other job of the pool, so it may
/// hold a lock, provided that the pieces do not themselves wait on rayon. Where the pool cannot start,
/// or was left behind by a fork, it works alone.
///
/// Two cases cannot be told from outside the pool; `ThreadPool::install` cures the first, and
/// [`Threads::One`] the second. Under a limit on address space, a global pool is used only if there is
/// room to start a whole one. And a child that is forked before this library's first use of a running
/// pool still offers it work, which could wait on a lock that a lost worker held.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Threads {
    /// On the calling thread.
    One,
    /// On rayon's current pool; without the `parallel` feature, on the calling thread.
    #[default]
    Pool,
}

impl Threads {
    /// How many threads that is, here and now. Asking starts rayon's global pool, if that is the
    /// current one.
    #[inline]
    pub fn count(self) -> usize {
        match self {
            #[cfg(feature = "parallel")]
            Self::Pool => pool::size(),
            _ => 1,
        }
    }

    /// [`Threads::count`] for planning, which starts nothing. rayon does not tell whether its global
    /// pool exists, so until this library has used that pool, this is the size that it has by default.
    #[inline]
    pub fn expected_count(self) -> usize {
        match self {
            #[cfg(feature = "parallel")]
            Self::Pool => pool::known_size().unwrap_or_else(pool::default_size),
            _ => 1,
        }
    }

    /// `self` if the work is `worthwhile` and there may be a second thread, else [`Threads::One`].
    /// It starts nothing.
    #[inline]
    #[must_use]
    pub fn only_if(self, worthwhile: bool) -> Self {
        match self {
            #[cfg(feature = "parallel")]
            Self::Pool if worthwhile && pool::known_size() != Some(1) => self,
            _ => {
                let _ = worthwhile;
                Self::One
            }
        }
    }

    /// Runs both closures, perhaps at the same time.
    #[inline]
    pub fn join<A: Send, B: Send>(
        self,
        first: impl FnOnce() -> A + Send,
        second: impl FnOnce() -> B + Send,
    ) -> (A, B) {
        if self == Self::One {
            return (first(), second());
        }
        let (mut first, mut second, mut a, mut b) = (Some(first), Some(second), None, None);
        let jobs: [&mut (dyn FnMut() + Send); 2] =
            [&mut || a = first.take().map(|job| job()), &mut || b = second.take().map(|job| job())];
        self.for_each(jobs, |job| job());
        a.zip(b).expect("both jobs have run")
    }

    /// Runs `work` on every job, in any order.
    #[inline]
    pub fn for_each<J: Send>(self, jobs: impl IntoIterator<Item = J>, work: impl Fn(J) + Sync) {
        match self {
            #[cfg(feature = "parallel")]
            Self::Pool => crew::for_each(&mut jobs.into_iter(), &work),
            _ => jobs.into_iter().for_each(work),
        }
    }

    /// The result of `work` on every job, in the order of the jobs.
    pub fn map<J: Send, R: Send>(
        self,
        jobs: impl IntoIterator<Item = J>,
        work: impl Fn(J) -> R + Sync,
    ) -> Vec<R> {
        let jobs: Vec<J> = jobs.into_iter().collect();
        let mut results: Vec<Option<R>> = jobs.iter().map(|_| None).collect();
        self.for_each(jobs.into_iter().zip(&mut results), |(job, slot)| *slot = Some(work(job)));
        results.into_iter().flatten().collect()
    }
}
