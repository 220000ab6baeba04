/* Hosts that are hard on a library: the argument names one. Each checks its own results, and a hang is
 * ended from outside. */

#define _GNU_SOURCE
#include <assert.h>
#include <fenv.h>
#include <gmp.h>
#include <pthread.h>
#include <setjmp.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <ucontext.h>
#include <unistd.h>

#include "../../bigmul-c/tests/workers.h"

enum { MOST = 40000, ROOM = 2 * MOST * sizeof(mp_limb_t) };
static const mp_limb_t PRIME = (1ul << 61) - 1;
/* Products on the stack, in a thread's cache, in the shared one, and on several threads. */
static const mp_size_t SIZES[] = {20, 200, 300, 700, 3000, 12000, MOST};
enum { COUNT = sizeof SIZES / sizeof *SIZES };

static mp_limb_t a[MOST], b[MOST];

static mp_ptr fresh(size_t bytes) {
    return mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
}

static void multiply(mp_ptr r, mp_size_t n) {
    mpn_mul(r, a, n, b, n);
    unsigned __int128 residue = (unsigned __int128)mpn_mod_1(a, n, PRIME) * mpn_mod_1(b, n, PRIME);
    assert(mpn_mod_1(r, 2 * n, PRIME) == residue % PRIME);
}

static void *multiply_all(void *unused) {
    mp_ptr r = fresh(ROOM);
    for (int i = 0; i < COUNT; i++) multiply(r, SIZES[i]);
    munmap(r, ROOM);
    return unused;
}

static void alarm_in(long microseconds) {
    setitimer(ITIMER_REAL, &(struct itimerval){.it_value.tv_usec = microseconds}, NULL);
}

static pthread_t start(void *(*work)(void *), void *argument, size_t stack) {
    pthread_t thread;
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    /* Some architectures have no tiny stacks, and keep their default. */
    pthread_attr_setstacksize(&attributes, stack);
    assert(!pthread_create(&thread, &attributes, work, argument));
    return thread;
}

static void *idle(void *has_started) {
    pthread_barrier_wait(has_started);
    for (;;) pause();
    return NULL;
}

static sigjmp_buf prompt;
static _Thread_local int is_main;

static void jump_to_prompt(int number) {
    assert(is_main);
    siglongjmp(prompt, number);
}

/* Jumps out of products, and at once unmaps what they were writing. As in Sage, another thread would
 * accept the signal. */
static void jumps(void) {
    is_main = 1;
    /* A thread takes any pending signal as it starts, so the first alarm waits for the bystander. */
    static pthread_barrier_t has_started;
    pthread_barrier_init(&has_started, NULL, 2);
    pthread_t bystander = start(idle, &has_started, 1 << 20);
    pthread_barrier_wait(&has_started);
    signal(SIGALRM, jump_to_prompt);
    for (volatile int i = 0; i < 700; i++) {
        mp_ptr r = fresh(ROOM);
        if (!sigsetjmp(prompt, 1)) {
            alarm_in(1 + i % 300);
            for (;;) multiply(r, SIZES[i % COUNT]);
        }
        munmap(r, ROOM);
    }
    pthread_cancel(bystander);
    multiply_all(NULL);
    pthread_join(start(multiply_all, NULL, 1 << 20), NULL);
}

static volatile sig_atomic_t handled;

static void compute_and_return(int number, siginfo_t *info, void *context) {
    static mp_limb_t r[2 * 700];
    assert(number == SIGALRM && info->si_signo == SIGALRM && info->si_code == SI_KERNEL && context);
    multiply(r, 700);
    handled++;
}

/* Handlers are seen as they were installed, run once with their information, and may compute, as
 * PARI's break loop does. */
static void handlers(void) {
    struct sigaction old, once = {.sa_sigaction = compute_and_return};
    once.sa_flags = SA_SIGINFO | SA_RESETHAND;
    assert(signal(SIGINT, jump_to_prompt) == SIG_DFL);
    assert(!sigaction(SIGINT, NULL, &old) && old.sa_handler == jump_to_prompt);
    assert(!sigaction(SIGINT, &once, &old) && old.sa_handler == jump_to_prompt);
    assert(__sysv_signal(SIGINT, SIG_IGN) == once.sa_handler && signal(SIGINT, SIG_DFL) == SIG_IGN);
    assert(sysv_signal(SIGINT, jump_to_prompt) == SIG_DFL && ssignal(SIGINT, SIG_DFL) == jump_to_prompt);
    assert(signal(SIGKILL, jump_to_prompt) == SIG_ERR && sigaction(-1, &once, &old) == -1);
    mp_ptr r = fresh(ROOM);
    for (int i = 0; i < 100; i++) {
        assert(!sigaction(SIGALRM, &once, &old) && old.sa_handler == SIG_DFL && handled == i);
        alarm_in(100 + i);
        while (handled == i) multiply(r, SIZES[i % COUNT]);
    }
}

static void compute_briefly(int number) {
    static mp_limb_t r[2 * 300];
    multiply(r, 300);
    handled += number == SIGPROF;
}

/* The handler of a signal that has no relay computes in the middle of our calls. */
static void interruptions(void) {
    mp_ptr r = fresh(ROOM);
    multiply_all(NULL);
    signal(SIGPROF, compute_briefly);
    setitimer(ITIMER_PROF, &(struct itimerval){{0, 1000}, {0, 1000}}, NULL);
    while (handled < 200) multiply(r, 300);
}

static atomic_int rounds;

static void *multiply_for_ever(void *size) {
    static mp_limb_t r[2 * MOST];
    pthread_setcanceltype(PTHREAD_CANCEL_ASYNCHRONOUS, NULL);
    for (;; rounds++) multiply(r, *(const mp_size_t *)size);
    return NULL;
}

/* Cancels threads at any instruction, as PARI does to end a parallel loop. */
static void cancels(void) {
    for (int i = 0; i < 200; i++) {
        rounds = 0;
        pthread_t thread = start(multiply_for_ever, (void *)&SIZES[i % COUNT], 1 << 20);
        do usleep(i);
        while (!rounds);
        void *result;
        assert(!pthread_cancel(thread) && !pthread_join(thread, &result));
        assert(result == PTHREAD_CANCELED);
    }
    multiply_all(NULL);
}

/* Forks while another thread multiplies, from its first product on. */
static void forks(void) {
    pthread_t thread = start(multiply_for_ever, (void *)&SIZES[COUNT - 2], 1 << 20);
    for (int i = 0; i < 20; i++) {
        int status;
        if (!fork()) multiply_all(NULL), _exit(0);
        assert(wait(&status) > 0 && status == 0);
    }
    assert(!pthread_cancel(thread) && !pthread_join(thread, NULL));
}

static void *use_everything(void *unused) {
    mpz_t x, y, z, w;
    mpz_inits(z, w, NULL);
    for (int i = 0; i < COUNT; i++) {
        mpz_roinit_n(x, a, SIZES[i]), mpz_roinit_n(y, b, SIZES[i]);
        mpz_mul(z, x, y), mpz_tdiv_qr(z, w, z, y);
        assert(!mpz_cmp(z, x) && !mpz_sgn(w));
        mpz_mul(z, x, x), mpz_sqrtrem(z, w, z);
        assert(!mpz_cmp(z, x) && !mpz_sgn(w));
        char *text = mpz_get_str(NULL, 10, x);
        assert(!mpz_set_str(z, text, 10) && !mpz_cmp(z, x));
        free(text);
    }
    mpz_clears(z, w, NULL);
    return unused;
}

/* GMP does this in 10 KiB of stack, and bigmul does not. */
static void *multiply_little(void *unused) {
    static mp_limb_t r[2 * 100];
    multiply(r, 100);
    return unused;
}

static void coroutine(void) { multiply_little(NULL); }

/* A tiny stack in a thread and in a coroutine; then those around the least that the library uses. */
static void stacks(void) {
    enum { TINY = 24 << 10, GUARD = 64 << 10 };
    pthread_join(start(multiply_little, NULL, TINY), NULL);
    char *block = (char *)fresh(GUARD + TINY);
    mprotect(block, GUARD, PROT_NONE);
    ucontext_t caller, callee;
    getcontext(&callee);
    callee.uc_stack = (stack_t){.ss_sp = block + GUARD, .ss_size = TINY};
    callee.uc_link = &caller;
    makecontext(&callee, coroutine, 0);
    swapcontext(&caller, &callee);
    for (size_t size = 192 << 10; size <= 224 << 10; size += 16 << 10)
        pthread_join(start(use_everything, NULL, size), NULL);
}

/* Rounds upwards, and traps every floating-point exception. */
static void floats(void) {
    fesetround(FE_UPWARD), feenableexcept(FE_ALL_EXCEPT);
    int traps = fegetexcept();
    multiply_all(NULL);
    assert(fegetround() == FE_UPWARD && fegetexcept() == traps);
#ifdef __x86_64__
    /* The same for the vector unit alone. */
    fedisableexcept(FE_ALL_EXCEPT), feclearexcept(FE_ALL_EXCEPT);
    __builtin_ia32_ldmxcsr(__builtin_ia32_stmxcsr() & ~0x1f80u);
    multiply_all(NULL);
    assert(!(__builtin_ia32_stmxcsr() & 0x1f80));
#endif
}

static char *own_memory;

static void *allocate(size_t bytes) {
    void *block = own_memory;
    own_memory += (bytes + 15) / 16 * 16;
    return block;
}

static void release(void *block, size_t bytes) { (void)block, (void)bytes; }

/* Leaves no memory but that which GMP gets from the host, as on PARI's stack. */
static void no_memory(void) {
    mp_ptr r = fresh(ROOM);
    multiply(r, 700);
    own_memory = (char *)fresh(256 << 20);
    mp_set_memory_functions(allocate, NULL, release);
    setrlimit(RLIMIT_AS, &(struct rlimit){0, 0});
    char *before = own_memory;
    multiply(r, MOST);
    assert(own_memory > before);
}

static void product(uint64_t *r, const uint64_t *x, const uint64_t *y, size_t n) { mpn_mul(r, x, n, y, n); }

/* Leaves the library nothing to take but calls on a tiny stack. */
static void cramped(void) { pthread_join(start(multiply_little, NULL, 24 << 10), NULL); }

/* Ends as PHP, GNU's tools and some shells do: with no environment, no standard error, and no `exit`. */
static void leaves_abruptly(void) {
    multiply_all(NULL);
    clearenv(), close(STDERR_FILENO);
    _exit(0);
}

static void stays_small(void) { multiply(fresh(ROOM), 3); }

static void does_nothing(void) {}

int main(int count, char **arguments) {
    const struct { const char *name; void (*run)(void); } hosts[] = {
        {"jumps", jumps},   {"handlers", handlers}, {"cancels", cancels},     {"forks", forks},
        {"stacks", stacks}, {"floats", floats},     {"no-memory", no_memory},
        {"interruptions", interruptions}, {"main-exits", main_exits}, {"barrier", barrier},
        {"masks", masks},   {"cramped", cramped},   {"abrupt", leaves_abruptly},
        {"small", stays_small}, {"nothing", does_nothing},
    };
    mpn_random(a, MOST), mpn_random(b, MOST);
    for (size_t i = 0; count == 2 && i < sizeof hosts / sizeof *hosts; i++)
        if (!strcmp(arguments[1], hosts[i].name)) return hosts[i].run(), 0;
    return 2;
}
