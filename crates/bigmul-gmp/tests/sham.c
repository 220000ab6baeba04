/* A library that looks like a GMP. Its product only tells which library it is, by returning SHAM. */

#include <gmp.h>

mp_limb_t mpn_mul(mp_ptr r, mp_srcptr a, mp_size_t an, mp_srcptr b, mp_size_t bn) {
    (void)r, (void)a, (void)an, (void)b, (void)bn;
    return SHAM;
}

/* It calls itself through the dynamic linker, as GMP does, unless it is linked not to. */
int from_inside(void) { return (int)mpn_mul(NULL, NULL, 1, NULL, 1); }
