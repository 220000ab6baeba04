/* A host that is not linked to GMP. It loads each one that is named, privately, squares 2^k - 1 with
 * it, and closes it again. FLAGS holds further flags for dlopen. */

#define _GNU_SOURCE
#include <assert.h>
#include <dlfcn.h>
#include <gmp.h>

#define CALL(function, ...) ((__typeof__(function) *)dlsym(gmp, "__g" #function))(__VA_ARGS__)

int main(int count, char **arguments) {
    for (int i = 1; i < count; i++) {
        void *gmp = dlopen(arguments[i], RTLD_LOCAL | FLAGS);
        assert(gmp);
        for (mp_bitcnt_t k = 500; k < 2000000; k *= 3) {
            mpz_t x;
            CALL(mpz_init, x), CALL(mpz_setbit, x, k), CALL(mpz_sub_ui, x, x, 1);
            CALL(mpz_mul, x, x, x);
            assert(CALL(mpz_popcount, x) == k && CALL(mpz_scan1, x, 1) == k + 1);
            CALL(mpz_clear, x);
        }
        assert(!dlerror() && !dlclose(gmp));
    }
}
