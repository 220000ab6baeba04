//! Thread-local variables that never reach the host's `malloc`.
//!
//! glibc calls `calloc` to note a variable's destructor. On x86-64 it may also call `free` and `realloc`
//! to find a variable, once another library has been loaded. `build.rs` has the linker send this library's
//! calls of those two functions, and nobody else's, to the wrappers here.

use std::ffi::{c_int, c_void};
use std::sync::OnceLock;

use super::allocator;

type Destructor = unsafe extern "C" fn(*mut c_void);

/// A destructor that is still to run, in a list whose head is the thread's value of [`KEY`].
struct Pending {
    destructor: Destructor,
    variable: *mut c_void,
    earlier: *mut Pending,
}

/// It is made only if the host has replaced `malloc`. glibc stores the first 32 keys without allocating.
static KEY: OnceLock<libc::pthread_key_t> = OnceLock::new();

unsafe extern "C" {
    fn __real___cxa_thread_atexit_impl(
        destructor: Destructor,
        variable: *mut c_void,
        library: *mut c_void,
    ) -> c_int;
}

/// Sets up both wrappers. It must run as the library is loaded.
pub fn prepare() {
    #[cfg(target_arch = "x86_64")]
    direct::prepare();
    let mut key = 0;
    // SAFETY: the pointer is to a local.
    if allocator::is_replaced() && unsafe { libc::pthread_key_create(&mut key, Some(destroy)) } == 0
    {
        let _ = KEY.set(key);
    }
}

// The wrappers are not exported.
std::arch::global_asm!(".hidden __wrap___cxa_thread_atexit_impl");
#[cfg(target_arch = "x86_64")]
std::arch::global_asm!(".hidden __wrap___tls_get_addr");

#[unsafe(no_mangle)]
unsafe extern "C" fn __wrap___cxa_thread_atexit_impl(
    destructor: Destructor,
    variable: *mut c_void,
    library: *mut c_void,
) -> c_int {
    // SAFETY: the caller keeps glibc's contract, and the key's value is null or a list of boxes.
    unsafe {
        let Some(&key) = KEY.get() else {
            return __real___cxa_thread_atexit_impl(destructor, variable, library);
        };
        let earlier = libc::pthread_getspecific(key).cast();
        let head = Box::into_raw(Box::new(Pending { destructor, variable, earlier }));
        libc::pthread_setspecific(key, head.cast())
    }
}

/// Runs a thread's destructors as it ends, the latest first.
unsafe extern "C" fn destroy(head: *mut c_void) {
    let mut next = head.cast::<Pending>();
    while !next.is_null() {
        // SAFETY: the wrapper above made each box, and its variable lasts until the thread has ended.
        unsafe {
            let pending = Box::from_raw(next);
            (pending.destructor)(pending.variable);
            next = pending.earlier;
        }
    }
}

/// A library that is loaded with the program has its variables at a fixed distance from each thread's
/// pointer. On aarch64 glibc makes use of that itself.
#[cfg(target_arch = "x86_64")]
mod direct {
    use std::arch::naked_asm;
    use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

    use crate::host::objects;

    /// The distance from a thread's pointer to its block of our variables, or 0 if it is not fixed.
    static DISTANCE: AtomicUsize = AtomicUsize::new(0);

    pub fn prepare() {
        // If `dlopen` is loading this library, no variable has been used and there is no block yet.
        let block = objects::inspect(|loaded| {
            loaded.find_map(|object| object.is_ours().then(|| object.thread_locals()))
        });
        if let Some(block) = block.filter(|block| !block.is_null()) {
            // SAFETY: it has no conditions. On x86-64, its result is the thread's pointer.
            let thread = unsafe { libc::pthread_self() } as usize;
            DISTANCE.store(block.addr().wrapping_sub(thread), Relaxed);
        }
    }

    /// Returns the address of a variable, given a pointer to its module and its offset.
    // SAFETY: it keeps the C convention, and reads only `DISTANCE`, the offset and the thread's pointer.
    #[unsafe(naked)]
    #[unsafe(no_mangle)]
    unsafe extern "C" fn __wrap___tls_get_addr(variable: *const [usize; 2]) -> *mut u8 {
        naked_asm!(
            "mov rax, [rip + {distance}]",
            "test rax, rax",
            "jz __real___tls_get_addr@PLT",
            "add rax, [rdi + 8]",
            "add rax, fs:[0]",
            "ret",
            distance = sym DISTANCE,
        )
    }
}
