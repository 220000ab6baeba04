/* Loads two real GMPs privately, and prints results from both. Neither may use the other's memory
 * functions, or overrun a block: each block ends at a page that cannot be touched. */

#include <assert.h>
#include <dlfcn.h>
#include <gmp.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#define CALL(function, ...) ((__typeof__(function) *)dlsym(gmps[working], "__g" #function))(__VA_ARGS__)

static void *gmps[2];
static int working;

static size_t whole_pages(size_t bytes) { return (bytes + getpagesize() - 1) / getpagesize() * getpagesize(); }

static void *allocate(size_t bytes) {
    size_t room = whole_pages(bytes);
    char *start = mmap(NULL, room + getpagesize(), PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    assert(!mprotect(start, room, PROT_READ | PROT_WRITE));
    return start + room - bytes;
}

static void *allocate_in_first(size_t bytes) { return assert(working == 0), allocate(bytes); }
static void *allocate_in_second(size_t bytes) { return assert(working == 1), allocate(bytes); }

static void release(void *block, size_t bytes) {
    munmap((char *)block + bytes - whole_pages(bytes), whole_pages(bytes) + getpagesize());
}

static void *resize(void *block, size_t old, size_t bytes) {
    void *moved = memcpy(allocate(bytes), block, old < bytes ? old : bytes);
    release(block, old);
    return moved;
}

/* Version 6.3.0 sizes the scratch of mpn_powm, mpn_mulmod_bnm1 and mpn_sqrmod_bnm1 in its own way. */
static void *work(void *unused) {
    const int sizes[] = {3, 100, 1025, 1153, 2049, 3000};
    for (size_t i = 0; i < 2 * sizeof sizes / sizeof *sizes; i++) {
        mpz_t m, e, x, y;
        working = i % 2;
        CALL(mpz_init_set_ui, m, 1), CALL(mpz_init_set_ui, e, 65537), CALL(mpz_init, x), CALL(mpz_init, y);
        CALL(mpz_setbit, m, 64 * sizes[i / 2] - 1);
        CALL(mpz_ui_pow_ui, x, 3, 40 * sizes[i / 2]);
        CALL(mpz_powm, x, x, e, m);
        CALL(mpz_pow_ui, y, x, 5), CALL(mpz_divexact, y, y, x), CALL(mpz_tdiv_q, y, y, m);
        CALL(mpz_gcd, x, y, m), CALL(mpz_sqrt, y, y);
        printf("%lu %lu\n", CALL(mpz_fdiv_ui, x, 1000003), CALL(mpz_fdiv_ui, y, 1000003));
    }
    return unused;
}

int main(int count, char **arguments) {
    assert(count == 3);
    for (working = 0; working < 2; working++) {
        assert((gmps[working] = dlopen(arguments[1 + working], RTLD_NOW | RTLD_LOCAL)));
        CALL(mp_set_memory_functions, working ? allocate_in_second : allocate_in_first, resize, release);
    }
    /* On this stack, the library passes every call on. */
    pthread_t thread;
    pthread_attr_t attributes;
    pthread_attr_init(&attributes), pthread_attr_setstacksize(&attributes, 160 << 10);
    assert(!pthread_create(&thread, &attributes, work, NULL) && !pthread_join(thread, NULL));
    work(NULL);
}
