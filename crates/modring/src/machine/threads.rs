//! Work on one thread or on rayon's current pool, behind one interface.

/// Where work runs. Results never depend on it.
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
    /// How many threads that is, here and now.
    #[inline]
    pub fn count(self) -> usize {
        match self {
            #[cfg(feature = "parallel")]
            Self::Pool => rayon::current_num_threads(),
            _ => 1,
        }
    }

    /// `self` if the work is `worthwhile` and there is a second thread, else [`Threads::One`].
    #[inline]
    #[must_use]
    pub fn only_if(self, worthwhile: bool) -> Self {
        if worthwhile && self.count() > 1 { self } else { Self::One }
    }

    /// Runs both closures, perhaps at the same time.
    #[inline]
    pub fn join<A: Send, B: Send>(
        self,
        first: impl FnOnce() -> A + Send,
        second: impl FnOnce() -> B + Send,
    ) -> (A, B) {
        match self {
            #[cfg(feature = "parallel")]
            Self::Pool => rayon::join(first, second),
            _ => (first(), second()),
        }
    }

    /// Runs `work` on every job, in any order.
    #[inline]
    pub fn for_each<J: Send>(self, jobs: impl IntoIterator<Item = J>, work: impl Fn(J) + Sync) {
        match self {
            Self::Pool => self.bisect(&mut jobs.into_iter().map(Some).collect::<Vec<_>>(), &work),
            Self::One => jobs.into_iter().for_each(work),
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

    fn bisect<J: Send>(self, jobs: &mut [Option<J>], work: &(dyn Fn(J) + Sync)) {
        if jobs.len() <= 1 {
            return jobs.iter_mut().filter_map(Option::take).for_each(work);
        }
        let (left, right) = jobs.split_at_mut(jobs.len() / 2);
        self.join(|| self.bisect(left, work), || self.bisect(right, work));
    }
}
