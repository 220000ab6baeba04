//! How jobs are shared out.

#![cfg(all(feature = "parallel", not(target_family = "wasm")))]

use std::panic::catch_unwind;
use std::sync::Barrier;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::thread;

use modring::Threads;
use modring::internal::host::Workers;
use testkit::on_threads;

#[test]
fn nested_jobs_each_run_once() {
    fn leaves(first: usize, depth: u32) -> Vec<usize> {
        match depth {
            0 => vec![first],
            _ => Threads::Pool.map(3 * first..3 * first + 3, |i| leaves(i, depth - 1)).concat(),
        }
    }
    for threads in [1, 2, 7] {
        on_threads(threads, || (0..50).for_each(|_| assert!(leaves(0, 5).into_iter().eq(0..243))));
    }
}

/// Each job waits for all the others, so this ends only if every worker takes one.
#[test]
fn idle_workers_come() {
    let all = Barrier::new(4);
    let pair = || Threads::Pool.join(|| all.wait().is_leader(), || all.wait().is_leader());
    let ((a, b), (c, d)) = on_threads(4, || Threads::Pool.join(pair, pair));
    assert_eq!([a, b, c, d].into_iter().filter(|&leader| leader).count(), 1);
}

#[test]
fn a_panic_reaches_the_caller_once_the_other_jobs_have_ended() {
    for culprit in [0, 1] {
        let (both, ended) = (Barrier::new(2), AtomicUsize::new(0));
        let job = |index| {
            both.wait();
            assert!(index != culprit, "the culprit");
            thread::sleep(std::time::Duration::from_millis(20));
            ended.fetch_add(1, Relaxed);
        };
        let (panic, ended) = on_threads(2, || {
            (catch_unwind(|| Threads::Pool.for_each(0..2, job)).unwrap_err(), ended.load(Relaxed))
        });
        assert_eq!((panic.downcast_ref(), ended), (Some(&"the culprit"), 1));
    }
}

/// Runs one job on each of `count` threads at once, and returns the names of those threads, sorted.
fn names_of_threads(count: usize) -> Vec<String> {
    let all = Barrier::new(count);
    let mut names = Threads::Pool.map(0..count, |_| {
        all.wait();
        thread::current().name().unwrap_or("host").to_owned()
    });
    names.sort();
    names
}

#[test]
fn lent_workers_are_the_current_pool() {
    let (outer, inner) = (Workers::new(3), Workers::new(1));
    let host = || {
        outer.lend(|| {
            assert_eq!(inner.lend(|| Threads::Pool.count()), 1);
            assert_eq!(Threads::Pool.expected_count(), 3);
            assert_eq!(names_of_threads(3), ["bigmul", "bigmul", "host"]);
            assert_eq!(Threads::Pool.map(0..9, |_| Threads::Pool.count()), [3; 9]);
        });
    };
    // On Unix the workers end with each of these threads, and start again for the next.
    for _ in 0..20 {
        thread::scope(|scope| scope.spawn(host).join().unwrap());
    }
}

#[cfg(unix)]
#[test]
fn workers_end_with_the_last_thread_that_used_them() {
    let workers = Workers::started_by_hand(2);
    let count = || workers.lend(|| Threads::Pool.count());
    let (used, starter_has_ended) = (Barrier::new(2), Barrier::new(2));
    thread::scope(|scope| {
        let starter = scope.spawn(|| {
            workers.start().unwrap();
            used.wait();
            used.wait();
        });
        let user = scope.spawn(|| {
            used.wait();
            let before = count();
            used.wait();
            starter_has_ended.wait();
            (before, count())
        });
        starter.join().unwrap();
        starter_has_ended.wait();
        assert_eq!(user.join().unwrap(), (2, 2));
    });
    assert_eq!(count(), 1);
}
