//! Vectors of limbs whose short blocks each thread uses again.
//!
//! Asking the allocator for a block and giving it back takes longer than adding fifty limbs. So a short
//! block has one of a few [`SIZES`], and a thread keeps a few idle blocks of each such size on a stack.

#![allow(unsafe_code)]

use std::cell::Cell;
use std::mem::{self, ManuallyDrop};
use std::ops::{Deref, DerefMut};
use std::ptr;

use super::allocation;
use crate::Error;
use crate::limbs::append;

/// The sizes of the blocks that are kept, in limbs. Each is a multiple of 4.
const SIZES: [usize; 24] = [
    4, 8, 12, 16, 20, 24, 28, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384,
    448, 512,
];
const MOST_LIMBS: usize = SIZES[SIZES.len() - 1];
/// The most idle blocks of one size. A thread thus keeps at most 102 KiB.
const DEPTH: usize = 4;

/// Returns the index of the least size that holds `len` limbs, if one does.
#[inline(always)]
fn class(len: usize) -> Option<usize> {
    const BY_QUARTERS: [u8; MOST_LIMBS / 4 + 1] = {
        let (mut classes, mut quarter) = ([0; _], 1);
        while quarter < classes.len() {
            let below = classes[quarter - 1];
            classes[quarter] = below + (4 * quarter > SIZES[below as usize]) as u8;
            quarter += 1;
        }
        classes
    };
    (len <= MOST_LIMBS).then(|| BY_QUARTERS[len.div_ceil(4)].into())
}

/// The idle blocks of one size.
struct Stack {
    /// The latest block, or null. Each block starts with a pointer to the one before it.
    top: Cell<*mut u64>,
    /// The number of further blocks that the stack accepts.
    room: Cell<usize>,
}

thread_local! {
    /// These have no destructor, so that reaching them takes no check. They have no room until [`OWNER`]
    /// exists, and none once it has been dropped.
    static STACKS: [Stack; SIZES.len()] =
        const { [const { Stack { top: Cell::new(ptr::null_mut()), room: Cell::new(0) } }; _] };
    static OWNER: Owner = {
        (0..SIZES.len()).for_each(|class| set_room(class, DEPTH));
        Owner
    };
}

/// Frees a thread's idle blocks as the thread ends.
struct Owner;

impl Drop for Owner {
    fn drop(&mut self) {
        for class in 0..SIZES.len() {
            let idle = take_all(class);
            // The stack closes first, since an allocator may itself drop numbers while it frees a block.
            set_room(class, 0);
            drop(idle);
        }
    }
}

fn set_room(class: usize, room: usize) {
    STACKS.with(|stacks| stacks[class].room.set(room));
}

/// Frees the calling thread's idle blocks.
pub(super) fn clear() {
    (0..SIZES.len()).for_each(|class| drop(take_all(class)));
}

fn take_all(class: usize) -> [Option<Vec<u64>>; DEPTH] {
    std::array::from_fn(|_| pop(class))
}

/// Takes an idle block of the size with this index.
#[inline(always)]
fn pop(class: usize) -> Option<Vec<u64>> {
    STACKS.with(|stacks| {
        let stack = &stacks[class];
        let block = stack.top.get();
        (!block.is_null()).then(|| {
            stack.room.set(stack.room.get() + 1);
            // SAFETY: `push` took the block from a vector of this capacity, and wrote the pointer in it.
            unsafe {
                stack.top.set(block.cast::<*mut u64>().read());
                Vec::from_raw_parts(block, 0, SIZES[class])
            }
        })
    })
}

/// Keeps the block of `limbs`, or else gives the vector back.
#[inline(always)]
fn push(limbs: Vec<u64>) -> Result<(), Vec<u64>> {
    STACKS.with(|stacks| {
        let class = class(limbs.capacity()).filter(|&class| SIZES[class] == limbs.capacity());
        match class.map(|class| &stacks[class]).filter(|stack| stack.room.get() > 0) {
            Some(stack) => {
                let block = ManuallyDrop::new(limbs).as_mut_ptr();
                // SAFETY: the block is ours now, and a limb is large and aligned enough for a pointer.
                unsafe { block.cast::<*mut u64>().write(stack.top.replace(block)) };
                stack.room.set(stack.room.get() - 1);
                Ok(())
            }
            None => Err(limbs),
        }
    })
}

/// A vector of limbs that takes its block from the thread's idle ones, and returns it to them.
#[derive(Debug, PartialEq, Eq)]
pub struct Recycled(Vec<u64>);

impl Recycled {
    /// Makes an empty vector with room for at least `len` limbs.
    #[inline(always)]
    pub fn with_capacity(len: usize) -> Result<Self, Error> {
        #[inline(never)]
        fn fresh(len: usize) -> Result<Vec<u64>, Error> {
            allocation::with_capacity(class(len).map_or(len, |class| SIZES[class]))
        }
        if let Some(class) = class(len)
            && let Some(idle) = pop(class)
        {
            return Ok(Self(idle));
        }
        fresh(len).map(Self)
    }

    /// Makes a vector of `len` zeros. The pages of a long one are not touched.
    #[inline(always)]
    pub fn zeroed(len: usize) -> Result<Self, Error> {
        if len > MOST_LIMBS {
            return allocation::zeroed(len).map(Self);
        }
        let mut zeros = Self::with_capacity(len)?;
        append::zeros(&mut zeros, len);
        Ok(zeros)
    }

    /// Makes a copy of `limbs`.
    #[inline(always)]
    pub fn copied(limbs: &[u64]) -> Result<Self, Error> {
        let mut copy = Self::with_capacity(limbs.len())?;
        append::copy(&mut copy, limbs);
        Ok(copy)
    }

    /// Returns the plain vector, whose block will go back to the allocator.
    #[inline]
    pub fn into_vec(mut self) -> Vec<u64> {
        mem::take(&mut self.0)
    }
}

impl From<Vec<u64>> for Recycled {
    #[inline]
    fn from(limbs: Vec<u64>) -> Self {
        Self(limbs)
    }
}

impl Drop for Recycled {
    /// The block goes out of line in registers, which leaves the vector free to live in registers too.
    #[inline(always)]
    fn drop(&mut self) {
        /// # Safety
        /// The arguments must be the parts of a vector that is not used again.
        #[inline(never)]
        unsafe fn release(block: *mut u64, capacity: usize) {
            // SAFETY: the caller says so.
            if let Err(limbs) = push(unsafe { Vec::from_raw_parts(block, 0, capacity) }) {
                overflow(limbs);
            }
        }
        /// Frees a block that no stack accepts. The first such short block opens the stacks.
        #[inline(never)]
        fn overflow(limbs: Vec<u64>) {
            if (1..=MOST_LIMBS).contains(&limbs.capacity()) {
                let _ = OWNER.try_with(|_| ());
            }
        }
        let mut limbs = ManuallyDrop::new(mem::take(&mut self.0));
        // SAFETY: the vector has been taken, and will not be dropped.
        unsafe { release(limbs.as_mut_ptr(), limbs.capacity()) }
    }
}

impl Deref for Recycled {
    type Target = Vec<u64>;

    #[inline(always)]
    fn deref(&self) -> &Vec<u64> {
        &self.0
    }
}

impl DerefMut for Recycled {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Vec<u64> {
        &mut self.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn idle_blocks() -> usize {
        STACKS.with(|stacks| stacks.iter().map(|stack| DEPTH - stack.room.get()).sum())
    }

    #[test]
    fn a_few_short_blocks_of_each_size_are_used_again() {
        let many = |len| Vec::from_iter((0..9).map(|_| Recycled::zeroed(len).unwrap()));
        drop((many(5), many(MOST_LIMBS), many(MOST_LIMBS + 1), Recycled::from(vec![1; 7])));
        assert_eq!(idle_blocks(), 2 * DEPTH);

        let (first, second) = (Recycled::copied(&[7; 6]).unwrap(), Recycled::zeroed(8).unwrap());
        assert_eq!((&first[..], &second[..]), (&[7; 6][..], &[0; 8][..]));
        assert_eq!((first.capacity(), idle_blocks()), (8, 2 * DEPTH - 2));
        crate::Scratch::clear_cache();
        assert_eq!(idle_blocks(), 0);
    }

    #[test]
    fn each_length_takes_the_least_size_that_holds_it() {
        for len in 0..=MOST_LIMBS + 1 {
            assert_eq!(class(len), SIZES.iter().position(|&size| size >= len));
        }
        assert_eq!(8 * DEPTH * SIZES.iter().sum::<usize>(), 102 << 10);
    }

    /// Whichever destructor runs first, the block must not stay on a stack.
    #[test]
    fn a_vector_may_be_dropped_as_its_thread_ends() {
        struct Late(Option<Recycled>);
        impl Drop for Late {
            fn drop(&mut self) {
                self.0 = None;
                let is_kept = STACKS.with(|stacks| !stacks[0].top.get().is_null());
                assert_eq!(is_kept, OWNER.try_with(|_| ()).is_ok());
            }
        }
        thread_local!(static LATE: Cell<Option<Late>> = const { Cell::new(None) });
        let work = || {
            LATE.set(Some(Late(Recycled::zeroed(3).ok())));
            (0..2).for_each(|_| drop(Recycled::zeroed(3)));
        };
        std::thread::spawn(work).join().unwrap();
    }
}
