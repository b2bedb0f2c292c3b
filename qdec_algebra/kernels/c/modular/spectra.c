#include "spectra.h"

/* The product of the first so many PRIMES is at least 2 to this power. */
static const int BITS_OF_PRODUCT[MOST_PRIMES + 1] = {0, 29, 59, 89, 118, 148, 177};
/* A coefficient has a sign, and must stay within a quarter of that product. */
enum { SPARE_BITS = 2 };
/* The first so many primes add up to less than 2^32. */
enum { MOST_PRIMES_IN_LANES = 5 };
enum { FRACTION_BITS = 58 };
/* Coefficients are recovered in pieces of this length, which the cores share. */
enum { PIECE = 2048 };

size_t size_for(size_t length)
{
    return length <= SHORTEST_TRANSFORM ? SHORTEST_TRANSFORM : (size_t)1 << bit_length(length - 1);
}

size_t snug_size_for(size_t length)
{
    const size_t quarter = size_for(length) / 4;
    return quarter >= SHORTEST_TRANSFORM && length <= 3 * quarter ? 3 * quarter : 4 * quarter;
}

Poly take_poly(Task *task, size_t length) { return (Poly){take(task, length, sizeof(uint64_t)), length}; }

uint32_t *take_spectrum(Ring *ring, size_t size) { return take(ring->task, ring->count * size, sizeof(uint32_t)); }

void set_up_ring(Ring *ring, Task *task, uint64_t modulus, size_t longest, size_t most_products)
{
    ring->task = task;
    ring->modulus = modulus_of(modulus, task->uses_vectors);
    ring->longest = task->uses_vectors ? smaller(longest, LONGEST_TRANSFORM) : 0;
    ring->size_of_roots = 0;
    ring->count = 1;
    ring->is_own_prime = ring->longest && modulus < PRIME_LIMIT && (modulus - 1) % ring->longest == 0 &&
                         set_up_prime(&ring->primes[0], (uint32_t)modulus);
    const int bits = 2 * bit_length(modulus - 1) + bit_length(most_products) + SPARE_BITS;
    require(task, bits <= BITS_OF_PRODUCT[MOST_PRIMES], "the polynomials are too long");
    while (!ring->is_own_prime && BITS_OF_PRODUCT[ring->count] < bits)
        ring->count++;
}

#ifdef HAS_AVX2
#include <immintrin.h>

/* The six largest primes below 2^30 that are 1 modulo 2^23. */
static const uint32_t PRIMES[MOST_PRIMES] = {998244353, 897581057, 880803841, 754974721, 645922817, 595591169};

static void set_up_primes(Ring *ring)
{
    const Modulus *m = &ring->modulus;
    Remainders *r = &ring->remainders;
    for (size_t i = 0; i < ring->count; i++)
        set_up_prime(&ring->primes[i], PRIMES[i]);
    for (size_t i = 0; i <= ring->count; i++) {
        r->places[i] = i < ring->count ? 1 : m->value - 1;
        for (size_t j = 0; j < ring->count; j++)
            if (j != i)
                r->places[i] = product_of(m, r->places[i], reduce_word(m, PRIMES[j]));
        divide_words(m, r->places[i], 0, &r->scaled[i]);
        r->scaled[i] >>= 32;
    }
    for (size_t i = 0; i < ring->count; i++) {
        const Modulus *p = &ring->primes[i].modulus;
        uint64_t others = 1;
        for (size_t j = 0; j < ring->count; j++)
            if (j != i)
                others = reduce_word(p, others * PRIMES[j]);
        r->inverses[i] = (uint32_t)inverse_of(p, others);
        r->fractions[i] = (UINT64_C(1) << FRACTION_BITS) / PRIMES[i];
    }
}

static void provide_roots(Ring *ring, size_t size)
{
    size = size_for(size);
    require(ring->task, size <= ring->longest, "the transform is too long");
    if (size <= ring->size_of_roots)
        return;
    if (!ring->size_of_roots && !ring->is_own_prime)
        set_up_primes(ring);
    for (size_t i = 0; i < ring->count; i++)
        make_roots(&ring->primes[i], take_lasting(ring->task, 2 * size, sizeof(uint32_t)), size);
    ring->size_of_roots = size;
}

/* About the nanoseconds of one transform. */
static size_t work_of(size_t size) { return size * (size_t)bit_length(size) / 12; }

/* ---- To spectra ---- */

typedef struct {
    const Ring *ring;
    size_t size, count;
    const Input *inputs;
} Forward;

static void transform_one(void *context, size_t job)
{
    const Forward *f = context;
    const Input *input = f->inputs + job % f->count;
    const Prime *prime = f->ring->primes + job / f->count;
    const size_t offset = job / f->count * f->size;
    const bool small = f->ring->modulus.value <= 4 * (uint64_t)prime->value;
    transform(prime, input->spectrum + offset, f->size, input->poly.at, input->poly.length, small);
    if (input->times_x)
        multiply_by_x(prime, input->times_x + offset, input->spectrum + offset, f->size);
}

/* Return a polynomial modulo x^size - 1. */
static Poly wrapped(Ring *ring, Poly poly, size_t size)
{
    if (poly.length <= size)
        return poly;
    const Modulus m = ring->modulus;
    const Poly rest = take_poly(ring->task, size);
    memcpy(rest.at, poly.at, size * sizeof(uint64_t));
    for (size_t i = size; i < poly.length; i++)
        rest.at[i & (size - 1)] = sum_of(&m, rest.at[i & (size - 1)], poly.at[i]);
    return rest;
}

void to_spectra(Ring *ring, const Input *inputs, size_t count, size_t size)
{
    const Block *mark = ring->task->stack;
    provide_roots(ring, size);
    Input few[8], *short_inputs = count <= 8 ? few : take(ring->task, count, sizeof(Input));
    for (size_t k = 0; k < count; k++) {
        short_inputs[k] = inputs[k];
        short_inputs[k].poly = wrapped(ring, inputs[k].poly, size);
    }
    const size_t jobs = count * ring->count;
    share(ring->task, transform_one, &(Forward){ring, size, count, short_inputs}, jobs, jobs * work_of(size));
    release(ring->task, mark);
}

/* ---- From spectra. Let y be a coefficient times the inverse of M/p, modulo p. Then the coefficient is the sum
 * of the y M/p, less t M, where t is the integer nearest to the sum of the y/p. ---- */

static uint64_t recover_one(const Ring *ring, const uint32_t *residues, size_t size)
{
    const Remainders *r = &ring->remainders;
    uint64_t digits[MOST_PRIMES + 1], turns = UINT64_C(1) << (FRACTION_BITS - 1);
    for (size_t i = 0; i < ring->count; i++) {
        digits[i] = residues[i * size];
        turns += digits[i] * r->fractions[i];
    }
    digits[ring->count] = turns >> FRACTION_BITS;
    return dot_in_three_words(&ring->modulus, 0, digits, r->places, ring->count + 1);
}

/* Four sums of products, each modulo 2^64 as low + 2^32 high, and 2^32 times their quotients by the modulus. */
typedef struct {
    __m256i low, high, quotient;
} Sums;

AVX2 INLINE __m256i plus_product(__m256i sum, __m256i digits, uint64_t factor)
{
    return _mm256_add_epi64(sum, _mm256_mul_epu32(digits, _mm256_set1_epi64x((int64_t)factor)));
}

AVX2 INLINE void add_place(Sums *sums, __m256i digits, const Remainders *r, size_t i)
{
    sums->low = plus_product(sums->low, digits, r->places[i]);
    sums->high = plus_product(sums->high, digits, r->places[i] >> 32);
    sums->quotient = plus_product(sums->quotient, digits, r->scaled[i]);
}

/* The digits add up to less than 2^32, so the quotient falls short by less than 2. Twice the modulus must fit. */
AVX2 INLINE void recover_in_lanes(const Ring *ring, size_t count, uint64_t *out, const uint32_t *residues, size_t length,
                                  size_t size)
{
    const Remainders r = ring->remainders;
    const uint64_t modulus = ring->modulus.value;
    for (size_t at = 0; at < length; at += 4) {
        Sums sums = {_mm256_setzero_si256(), _mm256_setzero_si256(), _mm256_setzero_si256()};
        __m256i turns = _mm256_set1_epi64x(INT64_C(1) << (FRACTION_BITS - 1));
        for (size_t i = 0; i < count; i++) {
            const __m256i digits = _mm256_cvtepu32_epi64(_mm_loadu_si128((const void *)(residues + i * size + at)));
            turns = plus_product(turns, digits, r.fractions[i]);
            add_place(&sums, digits, &r, i);
        }
        add_place(&sums, _mm256_srli_epi64(turns, FRACTION_BITS), &r, count);
        const __m256i quotient = _mm256_srli_epi64(sums.quotient, 32);
        const __m256i low = plus_product(sums.low, quotient, -modulus);
        const __m256i high = plus_product(sums.high, quotient, -modulus >> 32);
        const __m256i value = _mm256_add_epi64(low, _mm256_slli_epi64(high, 32));
        const __m256d lowered = _mm256_castsi256_pd(_mm256_sub_epi64(value, _mm256_set1_epi64x((int64_t)modulus)));
        const __m256d chosen = _mm256_blendv_pd(lowered, _mm256_castsi256_pd(value), lowered); /* by the sign bit */
        _mm256_storeu_si256((void *)(out + at), _mm256_castpd_si256(chosen));
    }
}

AVX2 static void recover(const Ring *ring, uint64_t *out, const uint32_t *residues, size_t length, size_t size)
{
    if (ring->is_own_prime) {
        for (size_t at = 0; at < length; at++)
            out[at] = residues[at];
        return;
    }
    const bool fits_lanes = ring->count <= MOST_PRIMES_IN_LANES && ring->modulus.value <= UINT64_C(1) << 63;
    const size_t in_lanes = fits_lanes ? length / 4 * 4 : 0;
    if (ring->count == 3) /* the usual counts are constants, so that their loops are unrolled */
        recover_in_lanes(ring, 3, out, residues, in_lanes, size);
    else if (ring->count == 5)
        recover_in_lanes(ring, 5, out, residues, in_lanes, size);
    else
        recover_in_lanes(ring, ring->count, out, residues, in_lanes, size);
    for (size_t at = in_lanes; at < length; at++)
        out[at] = recover_one(ring, residues + at, size);
}

typedef struct {
    const Ring *ring;
    size_t size, count;
    size_t pieces; /* of each output */
    const Output *outputs;
    uint32_t *residues;
} Backward;

static void transform_one_back(void *context, size_t job)
{
    const Backward *b = context;
    const size_t i = job / b->count, k = job % b->count;
    const Output *output = b->outputs + k;
    uint32_t *residues = b->residues + (k * b->ring->count + i) * b->size;
    const uint32_t factor = b->ring->is_own_prime ? 1 : b->ring->remainders.inverses[i];
    transform_back(b->ring->primes + i, residues, b->size, output->products, output->count, i * b->size,
                   output->first, output->first + output->out.length, factor);
}

static void recover_piece(void *context, size_t job)
{
    const Backward *b = context;
    const size_t k = job / b->pieces, start = job % b->pieces * PIECE;
    const Output *output = b->outputs + k;
    if (start >= output->out.length)
        return;
    const uint32_t *residues = b->residues + k * b->ring->count * b->size + output->first + start;
    recover(b->ring, output->out.at + start, residues, smaller(output->out.length - start, PIECE), b->size);
}

void from_spectra(Ring *ring, const Output *outputs, size_t count, size_t size)
{
    const Block *mark = ring->task->stack;
    const size_t jobs = count * ring->count;
    size_t longest = 0;
    for (size_t k = 0; k < count; k++)
        longest = larger(longest, outputs[k].out.length);
    Backward b = {ring, size, count, (longest + PIECE - 1) / PIECE, outputs, take_spectrum(ring, count * size)};
    share(ring->task, transform_one_back, &b, jobs, jobs * (work_of(size) + outputs->count * size / 8));
    share(ring->task, recover_piece, &b, count * b.pieces, jobs * longest / 3);
    release(ring->task, mark);
}
#else
/* Here a ring's longest transform is 0, so nothing asks for one. */
void to_spectra(Ring *ring, const Input *inputs, size_t count, size_t size)
{
    (void)inputs, (void)count, (void)size;
    require(ring->task, false, "this build has no transform");
}

void from_spectra(Ring *ring, const Output *outputs, size_t count, size_t size)
{
    (void)outputs;
    to_spectra(ring, NULL, count, size);
}
#endif
