/* A host with a malloc of its own, which must never be called while GMP is at work. Maxima's would
 * collect garbage and jump out of the call; this one aborts. The arguments are the folder of the
 * libraries to load, and the number of threads that the library was told to use. */

#include <assert.h>
#include <dlfcn.h>
#include <gmp.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#define CALL(function, ...) ((__typeof__(function) *)dlsym(gmp, "__g" #function))(__VA_ARGS__)

static void *gmp;
static atomic_int is_computing;

/* Blocks are never reused, and each has its size before it. */
static void *take(size_t bytes) {
    static _Alignas(64) char heap[1 << 29];
    static atomic_size_t used;
    size_t start = atomic_fetch_add(&used, (bytes + 127) / 64 * 64) + 64;
    if (start + bytes > sizeof heap) abort();
    ((size_t *)(heap + start))[-1] = bytes;
    return heap + start;
}

static void *retake(void *block, size_t old, size_t bytes) {
    return memcpy(take(bytes), block, old < bytes ? old : bytes);
}

static void forget(void *block, size_t bytes) { (void)block, (void)bytes; }

static void must_be_idle(void) {
    if (is_computing) abort();
}

void *malloc(size_t bytes) { return must_be_idle(), take(bytes); }
void *calloc(size_t count, size_t bytes) { return must_be_idle(), take(count * bytes); }
void free(void *block) { must_be_idle(), forget(block, 0); }

void *realloc(void *block, size_t bytes) {
    return must_be_idle(), block ? retake(block, ((size_t *)block)[-1], bytes) : take(bytes);
}

int posix_memalign(void **block, size_t alignment, size_t bytes) {
    *block = (void *)(((size_t)malloc(bytes + alignment) + alignment - 1) / alignment * alignment);
    return 0;
}

static void *compute(void *exponent) {
    mpz_t x, y, z;
    is_computing = 1;
    CALL(mpz_init, x), CALL(mpz_init, y), CALL(mpz_init, z);
    CALL(mpz_ui_pow_ui, x, 3, (size_t)exponent), CALL(mpz_add_ui, y, x, 2);
    CALL(mpz_mul, z, x, y), CALL(mpz_tdiv_qr, z, y, z, y);
    assert(!CALL(mpz_cmp, x, z) && !mpz_sgn(y));
    assert(!CALL(mpz_set_str, z, CALL(mpz_get_str, NULL, 10, x), 10) && !CALL(mpz_cmp, x, z));
    assert((size_t)exponent != 1000000 || CALL(mpz_fdiv_ui, x, 1009) == 576);
    CALL(mpz_ui_pow_ui, x, 5, 9000), CALL(mpz_ui_pow_ui, y, 7, 8000), CALL(mpz_gcd, z, x, y);
    assert(CALL(mpz_sizeinbase, z, 2) == 1);
    CALL(mpz_set_ui, z, 1000), CALL(mpz_powm, z, x, z, y);
    is_computing = 0;
    return NULL;
}

static void on_thread(size_t stack, size_t exponent) {
    pthread_t thread;
    pthread_attr_t attributes;
    pthread_attr_init(&attributes), pthread_attr_setstacksize(&attributes, stack);
    assert(!pthread_create(&thread, &attributes, compute, (void *)exponent) && !pthread_join(thread, NULL));
}

int main(int count, char **arguments) {
    struct stat tasks;
    assert(count == 3 && (gmp = dlopen("libgmp.so.10", RTLD_NOW)));
    CALL(mp_set_memory_functions, take, retake, forget);
    compute((void *)1000000);
    assert(!stat("/proc/self/task", &tasks) && (int)tasks.st_nlink == 2 + atoi(arguments[2]));
    on_thread(1 << 20, 1000000), on_thread(160 << 10, 30000);
    /* After so many libraries with thread-local variables, glibc must grow each thread's list of them. */
    for (int i = 0; i < 20; i++) {
        char path[4096];
        snprintf(path, sizeof path, "%s/libcopy%d.so", arguments[1], i);
        assert(dlopen(path, RTLD_LAZY));
    }
    compute((void *)1000000);
    int status;
    if (!fork()) compute((void *)1000000), _exit(0);
    assert(wait(&status) > 0 && status == 0);
    pthread_exit(NULL);
}
