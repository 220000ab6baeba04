//! Sharing out jobs so that nobody waits for a thread that has not come.
//!
//! A thread that has work to share posts it as a *batch* on its crew's board, and invites workers of
//! the pool. It then takes the batch's jobs from the front, while the workers who come take them from
//! the back. A batch that one of those jobs posts goes on the same board. While a thread waits for the
//! last jobs of its batch, it helps only with the batches below that one, so it never runs anything
//! that it was not already waiting for.

use std::any::Any;
use std::cell::RefCell;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};

use super::pool;
use crate::machine::process;
use crate::machine::rounding::Mode;

/// How often an idle thread looks for news before it sleeps or leaves: for some tens of microseconds.
const LOOKS: usize = 1 << 11;

thread_local! {
    /// The crew that this thread leads. It lasts, so that invitations which no worker has yet had
    /// time for do not pile up.
    static OWN: Arc<Crew> = Arc::new(Crew { process: process::id(), ..Crew::default() });
    /// The crew and the batch of the job that this thread is running.
    static INSIDE: RefCell<Option<(Arc<Crew>, Id)>> = const { RefCell::new(None) };
}

type Id = u64;
type Work<'a> = &'a (dyn Fn(usize) + Sync);

#[derive(Default)]
pub(super) struct Crew {
    /// In a forked child the crew is gone, and may have left its lock shut.
    process: u32,
    board: Mutex<Board>,
    /// Changes when a batch is posted or finished.
    news: AtomicUsize,
    wake: Condvar,
}

#[derive(Default)]
struct Board {
    /// The oldest first.
    batches: Vec<Batch>,
    posted: Id,
    /// The workers that are invited or present.
    helpers: usize,
    sleepers: usize,
}

struct Batch {
    id: Id,
    parent: Option<Id>,
    /// It lives only as long as the batch is on the board.
    work: Work<'static>,
    mode: Mode,
    threads: usize,
    untaken: Range<usize>,
    /// The threads that are running jobs of it.
    running: usize,
    panic: Option<Box<dyn Any + Send>>,
}

/// Runs `work` on every job. Without the memory to list them, it does so alone.
pub(super) fn for_each<J: Send>(jobs: &mut dyn Iterator<Item = J>, work: &(dyn Fn(J) + Sync)) {
    let mut slots = Vec::new();
    let refusable = crate::machine::refusable::Refusable::new();
    let reserved = slots.try_reserve(jobs.size_hint().0);
    drop(refusable);
    if reserved.is_err() {
        return jobs.for_each(work);
    }
    slots.extend(jobs.map(|job| Mutex::new(Some(job))));
    share(slots.len(), &|index| {
        let job = slots[index].lock().unwrap_or_else(PoisonError::into_inner).take();
        job.into_iter().for_each(work);
    });
}

/// Runs `work` on each number below `count`.
fn share(count: usize, work: Work<'_>) {
    let inside = INSIDE.try_with(|inside| inside.borrow().clone());
    let place = match inside {
        Ok(Some((crew, parent))) => Some((crew, Some(parent))),
        Ok(None) => OWN.try_with(|own| (own.clone(), None)).ok(),
        Err(_) => None,
    };
    let place = place.filter(|(crew, _)| count > 1 && crew.process == process::id());
    match place.map(|place| (place, pool::size())) {
        Some(((crew, parent), threads @ 2..)) => crew.lead(parent, threads, count, work),
        _ => (0..count).for_each(work),
    }
}

impl Board {
    fn position(&self, id: Id) -> usize {
        let found = self.batches.binary_search_by_key(&id, |batch| batch.id);
        found.expect("a batch stays until its jobs have ended")
    }

    /// The oldest batch with untaken jobs that is `top` or below it; without `top`, any.
    fn open(&self, top: Option<Id>) -> Option<usize> {
        let is_below = |batch: &Batch, top| {
            let parent = |&id: &Id| self.batches[self.position(id)].parent;
            std::iter::successors(Some(batch.id), parent).any(|id| id == top)
        };
        let suits = |batch: &Batch| top.is_none_or(|top| is_below(batch, top));
        self.batches.iter().position(|batch| !batch.untaken.is_empty() && suits(batch))
    }
}

impl Crew {
    fn board(&self) -> MutexGuard<'_, Board> {
        self.board.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn announce(&self, board: &Board) {
        self.news.fetch_add(1, Relaxed);
        if board.sleepers > 0 {
            self.wake.notify_all();
        }
    }

    /// Lets go of the board for a short while. Returns it, and whether there was news.
    fn look<'c>(&'c self, board: MutexGuard<'c, Board>) -> (MutexGuard<'c, Board>, bool) {
        let seen = self.news.load(Relaxed);
        drop(board);
        for _ in (0..LOOKS).take_while(|_| self.news.load(Relaxed) == seen) {
            std::hint::spin_loop();
        }
        (self.board(), self.news.load(Relaxed) != seen)
    }

    /// Posts a batch, and works until it is done.
    fn lead(self: &Arc<Self>, parent: Option<Id>, threads: usize, count: usize, work: Work<'_>) {
        #[allow(unsafe_code)]
        // SAFETY: a thread holds `work` only while it counts in the batch's `running`. This function
        // returns only once that is 0 and the batch is off the board, and nothing unwinds out of it
        // before that: `run` catches the panics of the jobs.
        let work = unsafe { std::mem::transmute::<Work<'_>, Work<'static>>(work) };
        let (mode, untaken) = (Mode::current(), 0..count);
        let mut board = self.board();
        let (id, invited) = (board.posted, (threads - 1).saturating_sub(board.helpers));
        let invited = invited.min(count - 1);
        // They wait at the lock until the batch is up.
        for crew in (0..invited).map(|_| self.clone()) {
            pool::invite(crew);
        }
        (board.posted, board.helpers) = (id + 1, board.helpers + invited);
        let batch = Batch { id, parent, work, mode, threads, untaken, running: 0, panic: None };
        board.batches.push(batch);
        self.announce(&board);

        let finished = loop {
            let (own, news) = (board.position(id), self.news.load(Relaxed));
            if let Some(open) = board.open(Some(id)) {
                board = self.run(board, open, open == own);
            } else if board.batches[own].running == 0 {
                break board.batches.remove(own);
            } else {
                board = self.look(board).0;
                board.sleepers += 1;
                let asleep = self.wake.wait_while(board, |_| self.news.load(Relaxed) == news);
                board = asleep.unwrap_or_else(PoisonError::into_inner);
                board.sleepers -= 1;
            }
        };
        drop(board);
        if let Some(panic) = finished.panic {
            resume_unwind(panic);
        }
    }

    /// What an invited worker does.
    pub(super) fn help(self: &Arc<Self>) {
        if self.process != process::id() {
            return;
        }
        // One that comes too late leaves at once; one that has helped expects more.
        let (mut board, mut patient) = (self.board(), false);
        loop {
            if let Some(open) = board.open(None) {
                (board, patient) = (self.run(board, open, false), true);
            } else if patient {
                (board, patient) = self.look(board);
            } else {
                return board.helpers -= 1;
            }
        }
    }

    /// Takes a run of a batch's jobs and does them. Runs shrink as the batch does, so that all
    /// threads end together.
    fn run<'c>(
        self: &'c Arc<Self>,
        mut board: MutexGuard<'c, Board>,
        position: usize,
        own: bool,
    ) -> MutexGuard<'c, Board> {
        let batch = &mut board.batches[position];
        let (Range { start, end }, id, work, mode) =
            (batch.untaken.clone(), batch.id, batch.work, batch.mode);
        let len = (end - start).div_ceil(2 * batch.threads);
        let (jobs, untaken) = match own {
            true => (start..start + len, start + len..end),
            false => (end - len..end, start..end - len),
        };
        (batch.untaken, batch.running) = (untaken, batch.running + 1);
        drop(board);

        let outcome = catch_unwind(AssertUnwindSafe(|| {
            let _leave = Leave(INSIDE.replace(Some((self.clone(), id))));
            if own { jobs.for_each(work) } else { mode.apply(|| jobs.for_each(work)) }
        }));

        let mut board = self.board();
        let position = board.position(id);
        let batch = &mut board.batches[position];
        batch.running -= 1;
        if let Err(panic) = outcome {
            // Dropping a second payload could panic in its turn.
            std::mem::forget(batch.panic.replace(panic));
        }
        if !own && batch.running == 0 && batch.untaken.is_empty() {
            self.announce(&board);
        }
        board
    }
}

/// Puts back what [`INSIDE`] held.
struct Leave(Option<(Arc<Crew>, Id)>);

impl Drop for Leave {
    fn drop(&mut self) {
        INSIDE.set(self.0.take());
    }
}
