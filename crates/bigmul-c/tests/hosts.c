/* Hosts that are hard on the library: the argument names one. A hang is ended from outside. */

#define _GNU_SOURCE
#include <bigmul.h>
#include <stdlib.h>
#include <ucontext.h>

#include "workers.h"

/* The free stack that the header asks of a thread, and of a coroutine. */
enum { THREAD_NEEDS = 8 << 10, COROUTINE_NEEDS = 128 << 10, GUARD = 64 << 10, MOST = 60000 };

static bigmul_context *three_threads(void) {
    static bigmul_context *context;
    if (!context) assert(!bigmul_context_new(&context, 3, 0));
    return context;
}

static void product(uint64_t *r, const uint64_t *x, const uint64_t *y, size_t n) {
    assert(!bigmul_mul(three_threads(), r, 2 * n, x, n, y, n));
}

/* Calls every function, at sizes that reach each algorithm, with and without threads. */
static void use_everything(void) {
    static uint64_t a[MOST], r[2 * MOST], q[2 * MOST], rest[MOST];
    static uint32_t a32[MOST], r32[2 * MOST];
    static char text[20 * MOST];
    bigmul_context *contexts[2] = {NULL, NULL};
    assert(!bigmul_context_new(&contexts[1], 2, 0));
    for (size_t i = 0; i < MOST; i++) a[i] = (i + 1) * 0x9e3779b97f4a7c15, a32[i] = (uint32_t)(a[i] >> 9);
    for (size_t n = 1; n < MOST; n += 1 + (n < 2000 ? n / 3 : 2 * n)) {
        for (int shared = 0; shared < 2; shared++) {
            const bigmul_context *context = contexts[shared];
            size_t m = shared ? n : 1 + n / 3;
            assert(!bigmul_mul(context, r, n + m, a, n, a, m));
            assert(!bigmul_div_rem(context, q, n + m, rest, m, r, n + m, a, m) && !memcmp(q, a, 8 * n));
            assert(!bigmul_to_decimal(context, text, bigmul_decimal_size(n), a, n));
            assert(!bigmul_from_decimal(context, q, n, text, strlen(text)) && !memcmp(q, a, 8 * n));
            assert(!bigmul_poly_mul_mod64(context, r, n + m, a, n, a, m, UINT64_MAX - (uint64_t)shared));
            assert(!bigmul_poly_mul_mod32(context, r32, n + m, a32, n, a32, m, shared ? 998244353 : 10));
        }
    }
    assert(bigmul_div_rem(NULL, q, 1, rest, 1, a, 1, NULL, 0) == BIGMUL_DIVISION_BY_ZERO);
    bigmul_context_free(contexts[1]);
    bigmul_clear_caches();
}

/* Uses up its stack, but for the number of bytes that `argument` points to. */
static void *leave_free(void *argument) {
    pthread_attr_t attributes;
    void *lowest;
    size_t size;
    assert(!pthread_getattr_np(pthread_self(), &attributes) && !pthread_attr_getstack(&attributes, &lowest, &size));
    volatile char used[(uintptr_t)&size - (uintptr_t)lowest - *(size_t *)argument];
    used[0] = 0;
    use_everything();
    return used[0] ? argument : NULL;
}

/* Threads with the least stack, and with just enough to stay on their own; then a coroutine. */
static void stacks(void) {
    size_t free_bytes[] = {THREAD_NEEDS, COROUTINE_NEEDS + THREAD_NEEDS};
    for (int i = 0; i < 2; i++) {
        pthread_t thread;
        assert(!pthread_create(&thread, NULL, leave_free, &free_bytes[i]) && !pthread_join(thread, NULL));
    }
    ucontext_t caller, callee;
    char *block = mmap(NULL, GUARD + COROUTINE_NEEDS, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    assert(!mprotect(block + GUARD, COROUTINE_NEEDS, PROT_READ | PROT_WRITE) && !getcontext(&callee));
    callee.uc_stack = (stack_t){.ss_sp = block + GUARD, .ss_size = COROUTINE_NEEDS};
    callee.uc_link = &caller;
    makecontext(&callee, use_everything, 0);
    assert(!swapcontext(&caller, &callee));
}

int main(int count, char **arguments) {
    const char *name = count == 2 ? arguments[1] : "";
    if (!strcmp(name, "masks")) masks();
    else if (!strcmp(name, "barrier")) barrier();
    else if (!strcmp(name, "main-exits")) main_exits();
    else if (!strcmp(name, "stacks")) stacks();
    else return 2;
}
