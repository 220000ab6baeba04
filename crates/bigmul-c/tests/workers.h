/* Hosts that are hard on a library's worker threads. They test both the C library and bigmul-gmp, so
 * the file that includes this one defines `product`. */

#include <assert.h>
#include <glob.h>
#include <pthread.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

/* r = x * y, for operands of n limbs. */
static void product(uint64_t *r, const uint64_t *x, const uint64_t *y, size_t n);

/* A product of operands of this size is shared among threads. */
enum { SHARED_LIMBS = 1 << 16, SHARED_BYTES = 8 * SHARED_LIMBS };

/* Returns two operands of all ones, followed by room for their product, in `file` unless that is -1. */
static uint64_t *map_operands(int file) {
    int flags = file < 0 ? MAP_PRIVATE | MAP_ANONYMOUS : MAP_SHARED;
    uint64_t *area = mmap(NULL, 4 * SHARED_BYTES, PROT_READ | PROT_WRITE, flags, file, 0);
    assert(area != MAP_FAILED);
    return memset(area, 0xff, 2 * SHARED_BYTES);
}

static void multiply_operands(uint64_t *area) {
    uint64_t *r = area + 2 * SHARED_LIMBS;
    product(r, area, area + SHARED_LIMBS, SHARED_LIMBS);
    for (size_t i = 0; i < SHARED_LIMBS; i++)
        assert(r[i] == (i == 0) && r[SHARED_LIMBS + i] == UINT64_MAX - (i == 0));
}

/* Returns the number of the library's workers, and may check which signals each of them blocks. */
static int count_workers(int checks_masks) {
    const int sent[] = {SIGINT, SIGTERM, SIGALRM, SIGCHLD, SIGPROF, SIGWINCH, SIGPWR, SIGRTMIN, SIGRTMAX};
    const int faults[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGSYS};
    glob_t tasks;
    int count = 0;
    assert(!glob("/proc/self/task/*/status", 0, NULL, &tasks));
    for (size_t i = 0; i < tasks.gl_pathc; i++) {
        char line[256];
        unsigned long long blocked = 0;
        FILE *status = fopen(tasks.gl_pathv[i], "r");
        if (!status) continue;
        int is_worker = fgets(line, sizeof line, status) && !strcmp(line, "Name:\tbigmul\n");
        while (fgets(line, sizeof line, status)) sscanf(line, "SigBlk: %llx", &blocked);
        fclose(status);
        if (!is_worker) continue;
        count++;
        for (size_t j = 0; checks_masks && j < sizeof faults / sizeof *faults; j++)
            assert(!(blocked >> (faults[j] - 1) & 1));
        for (size_t j = 0; checks_masks && j < sizeof sent / sizeof *sent; j++)
            assert(blocked >> (sent[j] - 1) & 1);
    }
    globfree(&tasks);
    return count;
}

static void *start_with_faults_blocked(void *unused) {
    sigset_t blocked, after;
    sigemptyset(&blocked), sigaddset(&blocked, SIGSEGV), sigaddset(&blocked, SIGBUS);
    pthread_sigmask(SIG_SETMASK, &blocked, NULL);
    multiply_operands(map_operands(-1));
    pthread_sigmask(SIG_SETMASK, NULL, &after);
    assert(sigismember(&after, SIGSEGV) && !sigismember(&after, SIGINT));
    assert(count_workers(1) == 2);
    return unused;
}

/* With three threads, two workers block the host's signals and accept faults, whatever the mask of the
 * thread that starts them. They end with that thread, and start again for the next. */
static void masks(void) {
    for (int round = 0; round < 2; round++) {
        pthread_t thread;
        assert(!pthread_create(&thread, NULL, start_with_faults_blocked, NULL) && !pthread_join(thread, NULL));
        /* The kernel lists a thread for a moment after it has been joined. */
        while (count_workers(0)) usleep(1000);
    }
}

static _Thread_local int is_collector;
static volatile int faults_taken, mapped_file;

static void open_page(int number, siginfo_t *info, void *context) {
    uintptr_t size = (uintptr_t)getpagesize(), page = (uintptr_t)info->si_addr / size * size;
    assert(is_collector && context);
    if (number == SIGBUS) assert(!ftruncate(mapped_file, 4 * SHARED_BYTES));
    else assert(!mprotect((void *)page, size, PROT_READ | PROT_WRITE));
    faults_taken++;
}

/* Protects its pages, as a garbage collector does, with a handler that works only on its own thread. */
static void barrier(void) {
    struct sigaction action = {.sa_sigaction = open_page, .sa_flags = SA_SIGINFO};
    is_collector = 1;
    assert(!sigaction(SIGSEGV, &action, NULL) && !sigaction(SIGBUS, &action, NULL));
    mapped_file = memfd_create("operands", 0);
    assert(!ftruncate(mapped_file, 4 * SHARED_BYTES));
    uint64_t *area = map_operands(-1), *in_file = map_operands(mapped_file);
    for (int round = 0; round < 10; round++) {
        faults_taken = 0;
        assert(!mprotect(area, 4 * SHARED_BYTES, round % 2 ? PROT_READ : PROT_NONE));
        multiply_operands(area);
        assert(faults_taken == (round % 2 ? 2 : 4) * SHARED_BYTES / getpagesize());
        faults_taken = 0;
        assert(!ftruncate(mapped_file, 3 * SHARED_BYTES));
        multiply_operands(in_file);
        assert(faults_taken == 1);
    }
}

static void *outlive(void *main_thread) {
    assert(!pthread_join(*(pthread_t *)main_thread, NULL));
    multiply_operands(map_operands(-1));
    return NULL;
}

/* Ends its main thread, and multiplies once more on another. The process must end with that one. */
static void main_exits(void) {
    static pthread_t main_thread, last;
    main_thread = pthread_self();
    multiply_operands(map_operands(-1));
    assert(!pthread_create(&last, NULL, outlive, &main_thread));
    pthread_exit(NULL);
}
