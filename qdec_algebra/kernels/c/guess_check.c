/* Checks exactly that long integers obey a recurrence with short coefficients.
 *
 * The integers are in two's complement, in whole vectors of four limbs of 32 bits. Each coefficient is given as
 * digits of 16 bits, by rising lag.
 */
#include "task.h"

#ifdef HAS_AVX2
#include <immintrin.h>

enum { LIMB_BYTES = 4, DIGIT_BITS = 16, MOST_PLACES = 16 };
enum { SPARE_LIMBS = MOST_PLACES / 2 + 2 }; /* a sum is at most this much longer than the longest term */
enum { WORK_IN_A_ROUND = 300000 };          /* in nanoseconds */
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
    for (size_t i = 0; i < limbs; i += 4) { /* x86 has the lowest byte first */
        const __m256i four = _mm256_cvtepu32_epi64(_mm_loadu_si128((const void *)(bytes + i * LIMB_BYTES)));
        const __m256i products = _mm256_mul_epu32(four, sizes), old = _mm256_loadu_si256((const void *)(sums + i));
        const __m256i sum = value > 0 ? _mm256_add_epi64(old, products) : _mm256_sub_epi64(old, products);
        _mm256_storeu_si256((void *)(sums + i), sum);
    }
}

/* Write the sum of (even[i] + 2^16 odd[i]) 2^(32 i) in limbs, which must hold it. Return whether it is 0. */
static bool carry_out(uint32_t *out, const uint64_t *even, const uint64_t *odd, size_t limbs)
{
    int64_t carry = 0;
    uint32_t any = 0;
    for (size_t i = 0; i < limbs; i++) {
        carry += (int64_t)even[i] + (int64_t)((odd[i] & 0xFFFF) << DIGIT_BITS);
        any |= out[i] = (uint32_t)carry;
        carry = (carry >> 32) + ((int64_t)odd[i] >> DIGIT_BITS);
    }
    return !any;
}

typedef struct {
    const unsigned char *bytes;
    size_t limbs;
    bool is_negative;
    size_t width; /* limbs that hold the sum at this index */
    uint32_t *sum; /* where that sum is kept; NULL if it must be 0 */
} Term;

/* One core's share of a round, with its room. */
typedef struct {
    uint64_t *even, *odd;
    uint32_t *sum;
    bool has_failed;
} Half;

typedef struct {
    const Term *terms;
    const Digit *digits;
    size_t weight, first, stop;
    Half halves[2];
} Round;

static uint64_t *sums_of(const Half *half, const Digit *digit)
{
    return (digit->place % 2 ? half->odd : half->even) + digit->place / 2;
}

AVX2 static void add_up_half(void *context, size_t parity)
{
    Round *round = context;
    Half *half = &round->halves[parity];
    size_t reached = 0; /* the digits whose lag is at most n */
    for (size_t n = round->first + parity; n < round->stop; n += 2) {
        const size_t width = round->terms[n].width;
        memset(half->even, 0, width * sizeof(uint64_t));
        memset(half->odd, 0, width * sizeof(uint64_t));
        while (reached < round->weight && (uint64_t)round->digits[reached].lag <= n)
            reached++;
        for (const Digit *digit = round->digits; digit < round->digits + reached; digit++) {
            const Term *term = &round->terms[n - (size_t)digit->lag];
            add_row(sums_of(half, digit), term->bytes, term->limbs, digit->value);
        }
        /* The rows took each term without its sign. Mending that between them would stall their loads. */
        for (const Digit *digit = round->digits; digit < round->digits + reached; digit++) {
            const Term *term = &round->terms[n - (size_t)digit->lag];
            if (term->is_negative)
                sums_of(half, digit)[term->limbs] -= (uint64_t)digit->value;
        }
        uint32_t *kept = round->terms[n].sum;
        if (!carry_out(kept ? kept : half->sum, half->even, half->odd, width) && !kept)
            half->has_failed = true;
    }
}

static bool all_obey(Task *task, const Term *terms, size_t count, const Digit *digits, size_t weight)
{
    Round round = {.terms = terms, .digits = digits, .weight = weight};
    for (int k = 0; k < 2; k++) {
        round.halves[k].even = take(task, terms[count - 1].width, sizeof(uint64_t));
        round.halves[k].odd = take(task, terms[count - 1].width, sizeof(uint64_t));
        round.halves[k].sum = take(task, terms[count - 1].width, sizeof(uint32_t));
    }
    for (; round.first < count; round.first = round.stop) {
        size_t work = 0;
        while (round.stop < count && work < WORK_IN_A_ROUND)
            work += (weight + 12) * (terms[round.stop++].width / 8 + 2);
        share(task, add_up_half, &round, 2, work);
        if (round.halves[0].has_failed || round.halves[1].has_failed)
            return false;
    }
    return true;
}

/* The arguments are a tuple of bytes, a number of sums to keep, and the digits. Return those sums, all of one
 * width, or None unless every later sum is 0. */
static void call_obey(Task *task, PyObject *arguments)
{
    PyObject *given, *given_digits;
    Py_ssize_t kept;
    if (!PyArg_ParseTuple(arguments, "O!nS", &PyTuple_Type, &given, &kept, &given_digits))
        fail(task);
    const char *bytes = PyBytes_AsString(given_digits);
    Py_ssize_t size = PyBytes_Size(given_digits);
    const size_t count = (size_t)PyTuple_Size(given), weight = (size_t)size / sizeof(Digit);
    require(task, has_avx2() && weight <= MOST_DIGITS, "the recurrence is not valid");
    require(task, 0 < kept && (size_t)kept <= count, "the number of sums to keep is not valid");
    Digit *digits = memcpy(take(task, weight, sizeof(Digit)), bytes, weight * sizeof(Digit));
    for (const Digit *digit = digits; digit < digits + weight; digit++) {
        const bool is_short = -(1 << DIGIT_BITS) < digit->value && digit->value < 1 << DIGIT_BITS;
        require(task, is_short && digit->value && (uint64_t)digit->place < MOST_PLACES, "a digit is not valid");
        require(task, digit->lag >= (digit == digits ? 0 : digit[-1].lag), "the lags must rise from 0");
    }
    Term *terms = take(task, count, sizeof(Term));
    size_t width = 0;
    for (size_t n = 0; n < count; n++) {
        char *start;
        if (PyBytes_AsStringAndSize(PyTuple_GetItem(given, (Py_ssize_t)n), &start, &size) < 0)
            fail(task);
        require(task, size && size % (4 * LIMB_BYTES) == 0, "a term has no whole vectors");
        const size_t limbs = (size_t)size / LIMB_BYTES;
        width = limbs + SPARE_LIMBS > width ? limbs + SPARE_LIMBS : width;
        terms[n] = (Term){(const unsigned char *)start, limbs, (unsigned char)start[size - 1] >> 7, width, NULL};
    }
    const size_t kept_width = terms[kept - 1].width, kept_bytes = (size_t)kept * kept_width * LIMB_BYTES;
    if (!(task->result = PyByteArray_FromStringAndSize(NULL, (Py_ssize_t)kept_bytes)))
        fail(task);
    for (size_t n = 0; n < (size_t)kept; n++) {
        terms[n].width = kept_width;
        terms[n].sum = (uint32_t *)PyByteArray_AsString(task->result) + n * kept_width;
    }
    if (all_obey(task, terms, count, digits, weight))
        return;
    hold_gil(task);
    Py_DECREF(task->result);
    task->result = Py_NewRef(Py_None);
}
#else
static void call_obey(Task *task, PyObject *arguments)
{
    (void)arguments;
    require(task, false, "this build has no vectors");
}
#endif

PyObject *obey(PyObject *module, PyObject *arguments) { return (void)module, run_task(call_obey, arguments); }
