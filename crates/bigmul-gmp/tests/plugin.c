/* A library that calls a GMP, and has a thread-local variable. */

#include <gmp.h>

_Thread_local int calls;

/* Returns the number of the sham GMP that its call has reached. */
int from_plugin(void) {
    calls++;
    return (int)mpn_mul(NULL, NULL, 1, NULL, 1);
}
