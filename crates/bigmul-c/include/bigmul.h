/*
 * bigmul: fast, exact multiplication of big integers and polynomials. MIT OR Apache-2.0.
 *
 * A number is an array of 64-bit limbs, the least significant first. It may have zeros on top, and
 * an empty one is 0. A polynomial is an array of coefficients, the constant term first.
 *
 * Each array is followed by its length in items. It must have that many, and no other thread may
 * change it during the call. Its pointer may be null only if the length is 0. An output may be longer
 * than its result, and the rest is filled with zeros. It may not overlap any other array of the call.
 *
 * A call that fails writes nothing, except that BIGMUL_OUT_OF_MEMORY and BIGMUL_INTERNAL may leave
 * anything in its outputs. Any thread may call any function.
 *
 * A call needs 128 KiB of free stack. On Linux for x86 and aarch64, 8 KiB of a thread's own stack are
 * enough, because the library moves to a spare one; a coroutine still needs the 128 KiB.
 */

#ifndef BIGMUL_H
#define BIGMUL_H

/* Written by cbindgen: UPDATE_HEADER=1 cargo test -p bigmul-c --test header */

#include <stddef.h>
#include <stdint.h>

/**
 * How a call ended. Later versions may add codes.
 */
typedef enum {
  /**
   * It succeeded.
   */
  BIGMUL_OK = 0,
  /**
   * A pointer is null, and its length is not 0.
   */
  BIGMUL_NULL_POINTER = 1,
  /**
   * A pointer is not aligned for its type.
   */
  BIGMUL_MISALIGNED = 2,
  /**
   * An output overlaps another array.
   */
  BIGMUL_OVERLAP = 3,
  /**
   * An output is too short.
   */
  BIGMUL_SHORT_OUTPUT = 4,
  /**
   * A length or a number of threads is beyond the library's range.
   */
  BIGMUL_TOO_LARGE = 5,
  /**
   * The divisor or the modulus is 0.
   */
  BIGMUL_DIVISION_BY_ZERO = 6,
  /**
   * The text is not a number.
   */
  BIGMUL_INVALID_TEXT = 7,
  /**
   * No method fits the context's memory limit.
   */
  BIGMUL_MEMORY_LIMIT = 8,
  /**
   * The system refused memory.
   */
  BIGMUL_OUT_OF_MEMORY = 9,
  /**
   * The system refused to start a thread.
   */
  BIGMUL_NO_THREADS = 10,
  /**
   * The library has a bug.
   */
  BIGMUL_INTERNAL = 11,
} bigmul_status;

/**
 * Threads and a memory limit, neither of which changes a result. Calls may share one at the same time.
 * Where a function takes a context, NULL stands for the calling thread alone and no limit.
 */
typedef struct bigmul_context bigmul_context;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/**
 * Makes a context, and stores it in `*context`.
 *
 * `threads` is at most 1024, and counts the calling thread. With 1, work stays on the calling thread;
 * 0 asks for one thread a core. In a forked child, the context works on the calling thread.
 *
 * The context's threads block every signal except the faults, such as SIGSEGV. They do not keep the
 * process alive: they end when every thread that made or used the context has, and start again on demand.
 *
 * `memory_limit` bounds the working memory of each product in bytes, and 0 sets no bound. Operands,
 * results, their copies and the caches are not counted. Integer functions take the fastest method that
 * fits, or return BIGMUL_MEMORY_LIMIT. Polynomial products then take their smallest transform instead.
 */
bigmul_status bigmul_context_new(bigmul_context **context,
                                 size_t threads,
                                 size_t memory_limit);

/**
 * Ends a context's threads, and frees it. No call may still be using it. NULL is ignored.
 */
void bigmul_context_free(bigmul_context *context);

/**
 * Frees the tables and the working memory that the library keeps between calls.
 */
void bigmul_clear_caches(void);

/**
 * Enough bytes for the text of any number of this many limbs, with its final zero byte.
 */
size_t bigmul_decimal_size(size_t limbs);

/**
 * Enough limbs for any number of this many decimal digits.
 */
size_t bigmul_limbs_for_digits(size_t digits);

/**
 * Writes the decimal digits of `a` to `text`, and a zero byte after them.
 * `bigmul_decimal_size(a_len)` bytes are enough.
 */
bigmul_status bigmul_to_decimal(const bigmul_context *context,
                                char *text,
                                size_t text_len,
                                const uint64_t *a,
                                size_t a_len);

/**
 * Reads the number that the `text_len` bytes of `text` spell. One `+` and any zeros may lead; a `-`,
 * a space or a zero byte is refused. `bigmul_limbs_for_digits(text_len)` limbs are enough.
 */
bigmul_status bigmul_from_decimal(const bigmul_context *context,
                                  uint64_t *out,
                                  size_t out_len,
                                  const char *text,
                                  size_t text_len);

/**
 * `out` = `a` * `b`, for operands of any lengths in any order. `out_len` is at least `a_len + b_len`.
 * Passing one array as both operands squares it, which is faster.
 */
bigmul_status bigmul_mul(const bigmul_context *context,
                         uint64_t *out,
                         size_t out_len,
                         const uint64_t *a,
                         size_t a_len,
                         const uint64_t *b,
                         size_t b_len);

/**
 * Divides `a` by `b`, so that `a` = `quotient` * `b` + `remainder` and `remainder` < `b`.
 *
 * The outputs must hold their results. `b_len` limbs are enough for the remainder, and `a_len` for
 * the quotient; so are `a_len - b_len + 1`, if that is positive and the top limb of `b` is not 0.
 */
bigmul_status bigmul_div_rem(const bigmul_context *context,
                             uint64_t *quotient,
                             size_t quotient_len,
                             uint64_t *remainder,
                             size_t remainder_len,
                             const uint64_t *a,
                             size_t a_len,
                             const uint64_t *b,
                             size_t b_len);

/**
 * `out` = `a` * `b` as polynomials, modulo any `modulus` from 1 up. Coefficients may arrive unreduced,
 * and come out below the modulus. `out_len` is at least `a_len + b_len - 1`, unless an operand is empty.
 */
bigmul_status bigmul_poly_mul_mod64(const bigmul_context *context,
                                    uint64_t *out,
                                    size_t out_len,
                                    const uint64_t *a,
                                    size_t a_len,
                                    const uint64_t *b,
                                    size_t b_len,
                                    uint64_t modulus);

/**
 * The same for coefficients of 32 bits.
 */
bigmul_status bigmul_poly_mul_mod32(const bigmul_context *context,
                                    uint32_t *out,
                                    size_t out_len,
                                    const uint32_t *a,
                                    size_t a_len,
                                    const uint32_t *b,
                                    size_t b_len,
                                    uint32_t modulus);

/**
 * What a status means, as a static string. Any number is accepted.
 */
const char *bigmul_status_message(int status);

/**
 * The cause of this thread's latest failure, such as "`out` has length 3, and needs 4"; or "" if it
 * has had none. The string lasts until the thread fails again, or ends.
 */
const char *bigmul_last_error(void);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* BIGMUL_H */
