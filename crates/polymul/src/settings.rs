//! What every multiplier of the stack is set up with.

use std::sync::Arc;

use modring::{Backend, Threads};
use ntt::convolution::Context;
use ntt::{Costs, Tier};

use crate::thresholds::{Cutoff, Thresholds};

/// The thresholds, the back end, the threads and the memory limit. None of them changes a result.
///
/// Every `Multiplier` holds one, and takes it whole or a part at a time.
///
/// ```
/// use polymul::{Backend, Multiplier, Settings, Threads};
/// let settings = Settings::new().backend(Backend::PORTABLE).threads(Threads::One);
/// let multiplier = Multiplier::new(97u32)?.settings(settings);
/// assert_eq!(multiplier.plan(500, 500)?.backend(), Backend::PORTABLE);
/// # Ok::<(), polymul::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Settings {
    /// `None` stands for the default here and below, which a constant can neither allocate nor detect.
    thresholds: Option<Arc<Thresholds>>,
    backend: Option<Backend>,
    threads: Threads,
    memory_limit: usize,
}

impl Settings {
    /// The shipped thresholds, the best back end, rayon's current pool, and no memory limit.
    #[inline]
    pub const fn new() -> Self {
        Self { thresholds: None, backend: None, threads: Threads::Pool, memory_limit: usize::MAX }
    }

    /// Uses these cut-offs and costs.
    pub fn thresholds(self, thresholds: Thresholds) -> Self {
        Self { thresholds: Some(Arc::new(thresholds)), ..self }
    }

    /// Uses these instructions.
    pub fn backend(self, backend: Backend) -> Self {
        Self { backend: Some(backend), ..self }
    }

    /// Uses these threads, for products that are large enough.
    pub fn threads(self, threads: Threads) -> Self {
        Self { threads, ..self }
    }

    /// Takes the fastest method whose working memory is at most `bytes`. If there is none, `bigmul`
    /// refuses; products modulo a word and of machine integers take their smallest transform.
    pub fn memory_limit(self, bytes: usize) -> Self {
        Self { memory_limit: bytes, ..self }
    }

    /// The back end.
    #[inline]
    pub fn chosen_backend(&self) -> Backend {
        self.backend.unwrap_or_else(Backend::detect)
    }

    /// The memory limit in bytes, which is `usize::MAX` if there is none.
    #[inline]
    pub fn most_bytes(&self) -> usize {
        self.memory_limit
    }

    /// A cut-off's value on the back end.
    #[inline]
    pub fn cutoff(&self, cutoff: Cutoff) -> usize {
        self.table().get_for(cutoff, Tier::of(self.chosen_backend()))
    }

    /// The back end's costs.
    #[inline]
    pub fn costs(&self) -> &Costs {
        self.table().costs(Tier::of(self.chosen_backend()))
    }

    /// The threads for work of this `size`, which has them from a cut-off on.
    #[inline]
    pub fn threads_from(&self, cutoff: Cutoff, size: usize) -> Threads {
        self.threads.only_if(size >= self.cutoff(cutoff))
    }

    /// What the engine's planner needs to know, for a product on these threads.
    #[inline]
    pub fn context(&self, threads: Threads) -> Context<'_> {
        let mut context = Context::new(self.chosen_backend(), self.costs());
        if self.memory_limit < usize::MAX {
            (context.most_words, context.threads) =
                (self.memory_limit / 8, threads.expected_count());
        }
        context
    }

    #[inline]
    fn table(&self) -> &Thresholds {
        self.thresholds.as_deref().unwrap_or(&Thresholds::DEFAULT)
    }
}

impl Default for Settings {
    #[inline]
    fn default() -> Self {
        Self::new()
    }
}

impl PartialEq for Settings {
    fn eq(&self, other: &Self) -> bool {
        let rest = |it: &Self| (it.chosen_backend(), it.threads, it.memory_limit);
        self.table() == other.table() && rest(self) == rest(other)
    }
}

impl Eq for Settings {}

/// Gives a multiplier with a field `settings` the methods that change it, for each part that is named.
///
/// ```
/// #[derive(Default)]
/// struct Multiplier {
///     settings: polymul::Settings,
/// }
/// impl Multiplier {
///     polymul::settings_methods!(thresholds: polymul::Thresholds, threads: polymul::Threads);
/// }
/// let _ = Multiplier::default().threads(polymul::Threads::One);
/// ```
#[macro_export]
macro_rules! settings_methods {
    ($($part:ident: $type:ty),*) => {
        /// Uses these settings.
        pub fn settings(mut self, settings: $crate::Settings) -> Self {
            self.settings = settings;
            self
        }
        $(
            #[doc = concat!("Changes [`Settings::", stringify!($part), "`] alone.")]
            pub fn $part(mut self, $part: $type) -> Self {
                self.settings = self.settings.$part($part);
                self
            }
        )*
    };
}
