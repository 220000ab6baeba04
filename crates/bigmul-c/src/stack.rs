//! A spare stack for threads whose own is too small for the arithmetic.
//!
//! The library leaves the caller's stack only when it must, because a garbage collector that stops a
//! thread expects to find it there. For that reason a coroutine, whose room is unknown, stays where it is.

cfg_select! {
    all(
        target_os = "linux",
        any(target_arch = "x86_64", target_arch = "x86", target_arch = "aarch64")
    ) => {
        use std::cell::Cell;

        use corosensei::stack::DefaultStack;
        use modring::internal::host::thread_stack;

        /// The free stack that the header asks for, which is above what any call has been seen to take.
        const NEEDED_BYTES: usize = 128 << 10;
        /// The host's signal handlers run on the spare stack too.
        const SPARE_BYTES: usize = 4 * NEEDED_BYTES;

        thread_local! {
            /// The lowest address of the thread's stack, and how far above it a call lacks room.
            static CRAMPED: Cell<Option<(usize, usize)>> = const { Cell::new(None) };
            static SPARE: Cell<Option<DefaultStack>> = const { Cell::new(None) };
        }

        /// Runs `work` on a stack that has room for it, unless there is no memory for one.
        pub fn with_room<R>(work: impl FnOnce() -> R) -> Result<R, bigmul::Error> {
            let (lowest, cramped) = CRAMPED.get().unwrap_or_else(measure);
            if (&raw const lowest).addr().wrapping_sub(lowest) >= cramped {
                return Ok(in_own_frame(work));
            }
            let kept = SPARE.try_with(Cell::take).ok().flatten();
            let spare = kept.or_else(|| DefaultStack::new(SPARE_BYTES).ok());
            let mut spare = spare.ok_or(modring::Error::OutOfMemory { bytes: SPARE_BYTES })?;
            let result = corosensei::on_stack(&mut spare, || in_own_frame(work));
            // A thread that is ending can keep nothing, and the stack is simply freed.
            let _ = SPARE.try_with(|kept| kept.set(Some(spare)));
            Ok(result)
        }

        #[cold]
        fn measure() -> (usize, usize) {
            let stack = thread_stack().unwrap_or_default();
            let cramped = (stack.start, stack.len().min(NEEDED_BYTES));
            CRAMPED.set(Some(cramped));
            cramped
        }

        /// Keeps the locals of `work` out of the frame that chooses the stack.
        #[inline(never)]
        fn in_own_frame<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
    }
    _ => {
        /// Runs `work` on the caller's stack, for want of a way to change it.
        pub fn with_room<R>(work: impl FnOnce() -> R) -> Result<R, bigmul::Error> {
            Ok(work())
        }
    }
}
