/* Checks exactly that long integers obey a recurrence with short coefficients.
 *
 * The integers are in two's complement, in whole limbs of 32 bits. Each coefficient is given as digits of 16 bits.
 */
#include "task.h"

#ifdef HAS_AVX2
#include <immintrin.h>

enum { LIMB_BYTES = 4, DIGIT_BITS = 16, MOST_PLACES = 16 };
enum { MOST_DIGITS = 1 << 14 }; /* so many products of a limb and a digit stay below 2^62 */

/* The term a(n - lag) is multiplied by value * 2^(16 place). */
typedef struct {
    int64_t lag, place, value;
} Digit;

/* Sums are taken without signs, modulo 2^64; the bound shows that the true ones fit. */
AVX2 INLINE void add_row(uint64_t *restrict sums, const unsigned char *restrict bytes, size_t limbs, int64_t value)
{
    const uint32_t size = (uint32_t)llabs(value);
    const __m256i sizes = _mm256_set1_epi32((int32_t)size);
    size_t i = 0;
    for (; i + 4 <= limbs; i += 4) { /* x86 has the lowest byte first */
        const __m256i four = _mm256_cvtepu32_epi64(_mm_loadu_si128((const void *)(bytes + i * LIMB_BYTES)));
        const __m256i products = _mm256_mul_epu32(four, sizes), old = _mm256_loadu_si256((const void *)(sums + i));
        _mm256_storeu_si256((void *)(sums + i), value > 0 ? _mm256_add_epi64(old, products) : _mm256_sub_epi64(old, products));
    }
    for (; i < limbs; i++) {
        uint32_t limb;
        memcpy(&limb, bytes + i * LIMB_BYTES, LIMB_BYTES);
        sums[i] += limb * (uint64_t)value;
    }
    if (bytes[limbs * LIMB_BYTES - 1] >> 7)
        sums[limbs] -= (uint64_t)value;
}

/* Whether the sum of (even[i] + 2^16 odd[i]) 2^(32 i) is 0. */
static bool is_zero(const uint64_t *even, const uint64_t *odd, size_t limbs)
{
    int64_t carry = 0;
    for (size_t i = 0; i < limbs; i++) {
        carry += (int64_t)even[i] + (int64_t)((odd[i] & 0xFFFF) << DIGIT_BITS);
        if ((uint32_t)carry)
            return false;
        carry = (carry >> 32) + ((int64_t)odd[i] >> DIGIT_BITS);
    }
    return !carry;
}

typedef struct {
    const unsigned char *bytes;
    size_t limbs;
} Term;

AVX2 static bool all_obey(Task *task, const Term *terms, size_t first, size_t count, const Digit *digits, size_t weight)
{
    size_t limbs = 0;
    for (size_t n = 0; n < count; n++)
        limbs = terms[n].limbs > limbs ? terms[n].limbs : limbs;
    uint64_t *even = take(task, limbs + MOST_PLACES, sizeof(uint64_t));
    uint64_t *odd = take(task, limbs + MOST_PLACES, sizeof(uint64_t));
    limbs = 0;
    for (size_t n = 0; n < count; n++) {
        limbs = terms[n].limbs > limbs ? terms[n].limbs : limbs;
        if (n < first)
            continue;
        spend(task, (weight + 8) * (limbs / 8 + 4));
        memset(even, 0, (limbs + MOST_PLACES) * sizeof(uint64_t));
        memset(odd, 0, (limbs + MOST_PLACES) * sizeof(uint64_t));
        for (const Digit *digit = digits; digit < digits + weight; digit++) {
            if ((uint64_t)digit->lag > n)
                continue;
            const Term term = terms[n - (size_t)digit->lag];
            uint64_t *sums = (digit->place % 2 ? odd : even) + digit->place / 2;
            add_row(sums, term.bytes, term.limbs, digit->value);
        }
        if (!is_zero(even, odd, limbs + MOST_PLACES))
            return false;
    }
    return true;
}

/* The arguments are a tuple of bytes, the first index to check, and the digits. */
static void call_obey(Task *task, PyObject *arguments)
{
    PyObject *given;
    Py_ssize_t first, size;
    const char *bytes;
    if (!PyArg_ParseTuple(arguments, "O!ny#", &PyTuple_Type, &given, &first, &bytes, &size))
        fail(task);
    const size_t count = (size_t)PyTuple_Size(given), weight = (size_t)size / sizeof(Digit);
    require(task, has_avx2() && first >= 0 && weight <= MOST_DIGITS, "the recurrence is not valid");
    Digit *digits = memcpy(take(task, weight, sizeof(Digit)), bytes, weight * sizeof(Digit));
    for (const Digit *digit = digits; digit < digits + weight; digit++) {
        const bool is_short = -(1 << DIGIT_BITS) < digit->value && digit->value < 1 << DIGIT_BITS;
        require(task, is_short && digit->value && (uint64_t)digit->place < MOST_PLACES, "a digit is not valid");
    }
    Term *terms = take(task, count, sizeof(Term));
    for (size_t n = 0; n < count; n++) {
        char *start;
        if (PyBytes_AsStringAndSize(PyTuple_GetItem(given, (Py_ssize_t)n), &start, &size) < 0)
            fail(task);
        require(task, size && size % LIMB_BYTES == 0, "a term has no whole limbs");
        terms[n] = (Term){(const unsigned char *)start, (size_t)size / LIMB_BYTES};
    }
    const bool do_obey = all_obey(task, terms, (size_t)first, count, digits, weight);
    hold_gil(task);
    task->result = PyBool_FromLong(do_obey);
}
#else
static void call_obey(Task *task, PyObject *arguments)
{
    (void)arguments;
    require(task, false, "this build has no vectors");
}
#endif

PyObject *obey(PyObject *module, PyObject *arguments) { return (void)module, run_task(call_obey, arguments); }
