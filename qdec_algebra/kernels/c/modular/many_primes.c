/* Exact terms of a quotient: the division modulo many primes, and then the Chinese remainder theorem.
 *
 * many_primes.py chooses the primes. Long integers are in two's complement, lowest byte first, and are cut into
 * limbs of three bytes. Both changes of representation are then products of matrices.
 */
#include "polynomials.h"

#ifdef HAS_AVX2
#include <immintrin.h>

enum { LIMB_BYTES = 3, LIMB_BITS = 24, LIMB_MASK = (1 << LIMB_BITS) - 1 };
enum { ROWS = 4, COLUMNS = 8 };   /* of a tile of a product */
enum { DEEPEST_TILE = 1024 };     /* so many products of a limb and a residue fit a word */
enum { TERMS_AT_ONCE = 64 };      /* they share one pass over the places, which may not fit the cache */
enum { FRACTION_BITS = 40 };

/* sums[i][j] = the sum over k of rows[i * stride + k] * columns[k * COLUMNS + j] */
AVX2 static void multiply_tile(uint64_t sums[ROWS][COLUMNS], const uint32_t *rows, size_t stride,
                               const uint32_t *columns, size_t depth)
{
    __m256i even[ROWS], odd[ROWS];
    for (int i = 0; i < ROWS; i++)
        even[i] = odd[i] = _mm256_setzero_si256();
    for (size_t k = 0; k < depth; k++, rows++, columns += COLUMNS) {
        const __m256i even_columns = _mm256_loadu_si256((const void *)columns);
        const __m256i odd_columns = _mm256_srli_epi64(even_columns, 32);
        for (int i = 0; i < ROWS; i++) {
            const __m256i row = _mm256_set1_epi32((int32_t)rows[i * stride]);
            even[i] = _mm256_add_epi64(even[i], _mm256_mul_epu32(row, even_columns));
            odd[i] = _mm256_add_epi64(odd[i], _mm256_mul_epu32(row, odd_columns));
        }
    }
    for (int i = 0; i < ROWS; i++) {
        const __m256i low = _mm256_unpacklo_epi64(even[i], odd[i]), high = _mm256_unpackhi_epi64(even[i], odd[i]);
        _mm256_storeu_si256((void *)sums[i], _mm256_permute2x128_si256(low, high, 0x20));
        _mm256_storeu_si256((void *)(sums[i] + 4), _mm256_permute2x128_si256(low, high, 0x31));
    }
}

/* Give each limb 32 bits. */
AVX2 static void spread_limbs(uint32_t *limbs, const unsigned char *bytes, size_t count)
{
    const __m128i order = _mm_setr_epi8(0, 1, 2, -1, 3, 4, 5, -1, 6, 7, 8, -1, 9, 10, 11, -1);
    size_t k = 0;
    for (; k + 6 <= count; k += 4, bytes += 4 * LIMB_BYTES) /* a load reaches into the sixth limb */
        _mm_storeu_si128((void *)(limbs + k), _mm_shuffle_epi8(_mm_loadu_si128((const void *)bytes), order));
    for (; k < count; k++, bytes += LIMB_BYTES)
        limbs[k] = bytes[0] | (uint32_t)bytes[1] << 8 | (uint32_t)bytes[2] << 16;
}

/* Return the contents of a bytes or a bytearray, which holds `count` items. */
static void *contents_of(Task *task, PyObject *object, size_t item_size, size_t *count)
{
    const bool is_bytes = PyBytes_Check(object);
    require(task, is_bytes || PyByteArray_Check(object), "bytes are needed");
    *count = (size_t)(is_bytes ? PyBytes_Size(object) : PyByteArray_Size(object)) / item_size;
    return is_bytes ? PyBytes_AsString(object) : PyByteArray_AsString(object);
}

static const uint32_t *read_primes(Task *task, PyObject *object, size_t *count)
{
    const uint32_t *primes = contents_of(task, object, sizeof(uint32_t), count);
    for (size_t i = 0; i < *count; i++)
        require(task, primes[i] > 2 && primes[i] < PRIME_LIMIT, "a prime is not valid");
    return primes;
}

/* ---- To residues ---- */

/* Integers of whole limbs, one after another. */
typedef struct {
    const unsigned char *bytes;
    const uint64_t *ends;
    size_t count, most_limbs;
} Integers;

static size_t start_of(const Integers *integers, size_t n) { return n ? integers->ends[n - 1] : 0; }

static size_t limbs_of(const Integers *integers, size_t n)
{
    return (integers->ends[n] - start_of(integers, n)) / LIMB_BYTES;
}

static Integers read_integers(Task *task, PyObject *data, PyObject *ends)
{
    size_t size;
    Integers integers = {.bytes = contents_of(task, data, 1, &size)};
    integers.ends = contents_of(task, ends, sizeof(uint64_t), &integers.count);
    for (size_t n = 0; n < integers.count; n++) {
        const bool is_inside = start_of(&integers, n) < integers.ends[n] && integers.ends[n] <= size;
        require(task, is_inside && integers.ends[n] % LIMB_BYTES == 0, "an integer lies outside its bytes");
        integers.most_limbs = larger(integers.most_limbs, limbs_of(&integers, n));
    }
    return integers;
}

/* Return the residues modulo each of the moduli in turn. They fill whole tiles. */
static uint32_t *reduce_all(Task *task, const Integers *integers, const Modulus *moduli, size_t count)
{
    uint32_t *residues = take(task, count * integers->count, sizeof(uint32_t));
    const size_t depth = integers->most_limbs + 1;
    uint32_t *rows = take(task, depth * ROWS, sizeof(uint32_t)), *powers = take(task, depth * count, sizeof(uint32_t));
    for (size_t group = 0; group < count; group += COLUMNS) {
        uint32_t *columns = powers + group * depth;
        for (size_t at = 0; at < depth * COLUMNS; at++) {
            const uint64_t power = at < COLUMNS ? 1 : (uint64_t)columns[at - COLUMNS] << LIMB_BITS;
            columns[at] = (uint32_t)reduce_word(moduli + group + at % COLUMNS, power);
        }
    }
    for (size_t first = 0; first < integers->count; first += ROWS) {
        const size_t height = smaller(ROWS, integers->count - first);
        size_t limbs = 0;
        for (size_t i = 0; i < height; i++)
            limbs = larger(limbs, limbs_of(integers, first + i));
        for (size_t i = 0; i < ROWS; i++) {
            const size_t used = i < height ? limbs_of(integers, first + i) : 0;
            spread_limbs(rows + i * depth, integers->bytes + start_of(integers, used ? first + i : 0), used);
            memset(rows + i * depth + used, 0, (limbs - used) * sizeof(uint32_t));
        }
        for (size_t group = 0; group < count; group += COLUMNS) {
            const uint32_t *columns = powers + group * depth;
            uint64_t totals[ROWS][COLUMNS], sums[ROWS][COLUMNS];
            multiply_tile(totals, rows, depth, columns, smaller(limbs, DEEPEST_TILE));
            for (size_t k = DEEPEST_TILE; k < limbs; k += DEEPEST_TILE) {
                multiply_tile(sums, rows + k, depth, columns + k * COLUMNS, smaller(limbs - k, DEEPEST_TILE));
                for (size_t i = 0; i < ROWS; i++)
                    for (size_t j = 0; j < COLUMNS; j++)
                        totals[i][j] = reduce_word(moduli + group + j, totals[i][j]) + sums[i][j];
            }
            for (size_t i = 0; i < height; i++) {
                /* The top bit of a negative number stands for minus the next power. */
                const bool is_negative = integers->bytes[integers->ends[first + i] - 1] >> 7;
                const uint32_t *next_powers = columns + limbs_of(integers, first + i) * COLUMNS;
                for (size_t j = 0; j < COLUMNS; j++) {
                    const Modulus *m = moduli + group + j;
                    const uint64_t total = totals[i][j] + (is_negative ? m->value - next_powers[j] : 0);
                    residues[(group + j) * integers->count + first + i] = (uint32_t)reduce_word(m, total);
                }
            }
        }
        spend(task, count * (limbs / 4 + 8));
    }
    return residues;
}

static Poly widened(Task *task, const uint32_t *residues, size_t count, size_t length)
{
    const Poly poly = take_poly(task, length);
    for (size_t n = 0; n < length; n++)
        poly.at[n] = n < count ? residues[n] : 0;
    return poly;
}

/* Return the terms from `first` to before `length`, modulo each prime in turn. */
static void call_quotients(Task *task, PyObject *arguments)
{
    PyObject *p_data, *p_ends, *q_data, *q_ends, *given_primes;
    Py_ssize_t first, length;
    size_t count;
    if (!PyArg_ParseTuple(arguments, "(OO)(OO)Onn", &p_data, &p_ends, &q_data, &q_ends, &given_primes, &first, &length))
        fail(task);
    const uint32_t *primes = read_primes(task, given_primes, &count);
    const Integers p = read_integers(task, p_data, p_ends), q = read_integers(task, q_data, q_ends);
    require(task, has_avx2() && count % COLUMNS == 0 && count <= 1024 && q.count, "the division is not valid");
    require(task, 0 <= first && first < length && length <= INT32_MAX / 2, "the range of terms is not valid");
    task->uses_vectors = true;
    task->may_share = false; /* the other core has primes of its own */
    const size_t kept = (size_t)(length - first), size = size_for_division((size_t)length, q.count);
    if (!(task->result = PyByteArray_FromStringAndSize(NULL, (Py_ssize_t)(count * kept * sizeof(uint32_t)))))
        fail(task);
    uint32_t *out = (uint32_t *)PyByteArray_AsString(task->result);
    Modulus *moduli = take(task, count, sizeof(Modulus));
    for (size_t j = 0; j < count; j++)
        moduli[j] = modulus_of(primes[j], true);
    const uint32_t *numerators = reduce_all(task, &p, moduli, count), *denominators = reduce_all(task, &q, moduli, count);
    for (size_t j = 0; j < count; j++) {
        const Block *mark = task->stack;
        Ring ring;
        set_up_ring(&ring, task, primes[j], size, q.count + size);
        const Poly terms = widened(task, numerators + j * p.count, p.count, (size_t)length);
        divide(&ring, terms, 0, widened(task, denominators + j * q.count, q.count, q.count));
        for (size_t n = 0; n < kept; n++)
            out[j * kept + n] = (uint32_t)terms.at[(size_t)first + n];
        release(task, mark);
    }
}

/* ---- From residues, by the formula in spectra.c. The places are each M/p, and then -M. ---- */

typedef struct {
    size_t count, limbs; /* of primes, and of a place */
    const uint32_t *primes, *inverses;
    const uint32_t **residues; /* for each prime, from the first term on */
    uint32_t *places;          /* COLUMNS limbs of every place, then the next limbs of every place, and so on */
} Remaindering;

/* For each term, write the digits y of each prime, and then t. */
static void write_digits(const Remaindering *r, uint32_t *digits, size_t first, size_t terms)
{
    const size_t depth = r->count + 1;
    uint64_t turns[TERMS_AT_ONCE] = {0};
    memset(digits, 0, TERMS_AT_ONCE * depth * sizeof(uint32_t));
    for (size_t k = 0; k < r->count; k++) {
        const uint64_t prime = r->primes[k], inverse = r->inverses[k];
        const uint64_t scaled = (inverse << 32) / prime, fraction = (UINT64_C(1) << 62) / prime;
        for (size_t n = 0; n < terms; n++) {
            const uint64_t residue = r->residues[k][first + n];
            const uint64_t digit = reduced(residue * inverse - (residue * scaled >> 32) * prime, prime);
            digits[n * depth + k] = (uint32_t)digit;
            turns[n] += digit * fraction >> (62 - FRACTION_BITS);
        }
    }
    for (size_t n = 0; n < terms; n++) {
        const uint64_t nearest = (turns[n] + (UINT64_C(1) << (FRACTION_BITS - 1))) >> FRACTION_BITS;
        digits[n * depth + r->count] = (uint32_t)nearest;
    }
}

/* Write the sums of digits times places, from the lowest limbs up. */
static void write_terms(const Remaindering *r, unsigned char *out, const uint32_t *digits, size_t terms)
{
    const size_t depth = r->count + 1;
    uint64_t carries[TERMS_AT_ONCE] = {0};
    for (size_t limb = 0; limb < r->limbs; limb += COLUMNS) {
        for (size_t first = 0; first < terms; first += ROWS) {
            /* Each sum is split, so that its upper part joins the carry. */
            uint64_t lower[ROWS][COLUMNS] = {{0}}, upper[ROWS][COLUMNS] = {{0}}, sums[ROWS][COLUMNS];
            for (size_t k = 0; k < depth; k += DEEPEST_TILE) {
                const uint32_t *columns = r->places + limb * depth + k * COLUMNS;
                multiply_tile(sums, digits + first * depth + k, depth, columns, smaller(depth - k, DEEPEST_TILE));
                for (size_t i = 0; i < ROWS; i++) {
                    for (size_t j = 0; j < COLUMNS; j++) {
                        lower[i][j] += sums[i][j] & LIMB_MASK;
                        upper[i][j] += sums[i][j] >> LIMB_BITS;
                    }
                }
            }
            for (size_t i = 0; i < smaller(ROWS, terms - first); i++) {
                unsigned char *at = out + ((first + i) * r->limbs + limb) * LIMB_BYTES;
                uint64_t carry = carries[first + i];
                for (size_t j = 0; j < COLUMNS; j++, at += LIMB_BYTES) {
                    carry += lower[i][j];
                    memcpy(at, &carry, LIMB_BYTES); /* x86 has the lowest byte first */
                    carry = (carry >> LIMB_BITS) + upper[i][j];
                }
                carries[first + i] = carry;
            }
        }
    }
}

/* Return the integers that have the residues from `skipped` places before the end of each row on. Each item of
 * `groups` holds the rows of the next `group_size` primes. */
static void call_integers(Task *task, PyObject *arguments)
{
    PyObject *groups, *given_primes, *given_inverses, *given_places;
    Py_ssize_t group_size, skipped, terms;
    size_t size, inverses;
    if (!PyArg_ParseTuple(arguments, "O!nnnOOO", &PyList_Type, &groups, &group_size, &skipped, &terms, &given_primes,
                          &given_inverses, &given_places))
        fail(task);
    Remaindering r;
    r.primes = read_primes(task, given_primes, &r.count);
    r.inverses = contents_of(task, given_inverses, sizeof(uint32_t), &inverses);
    const unsigned char *places = contents_of(task, given_places, LIMB_BYTES, &size);
    const size_t depth = r.count + 1;
    r.limbs = size / depth;
    require(task, has_avx2() && inverses == r.count && r.limbs % COLUMNS == 0, "the places are not valid");
    require(task, group_size > 0 && 0 < terms && terms <= skipped, "the range of terms is not valid");
    r.residues = take(task, r.count, sizeof *r.residues);
    for (size_t k = 0; k < r.count; k++) {
        PyObject *group = PyList_GetItem(groups, (Py_ssize_t)k / group_size);
        if (!group)
            fail(task);
        const uint32_t *rows = contents_of(task, group, (size_t)group_size * sizeof(uint32_t), &size);
        require(task, (size_t)skipped <= size, "a residue is missing");
        r.residues[k] = rows + (k % (size_t)group_size + 1) * size - skipped;
    }
    const size_t width = r.limbs * LIMB_BYTES;
    if (!(task->result = PyByteArray_FromStringAndSize(NULL, terms * (Py_ssize_t)width)))
        fail(task);
    unsigned char *out = (unsigned char *)PyByteArray_AsString(task->result);
    spend(task, depth * r.limbs);
    r.places = take(task, depth * r.limbs, sizeof(uint32_t));
    for (size_t k = 0; k < depth; k++)
        for (size_t limb = 0; limb < r.limbs; limb += COLUMNS, places += COLUMNS * LIMB_BYTES)
            spread_limbs(r.places + limb * depth + k * COLUMNS, places, COLUMNS);
    uint32_t *digits = take(task, TERMS_AT_ONCE * depth, sizeof(uint32_t));
    for (size_t first = 0; first < (size_t)terms; first += TERMS_AT_ONCE) {
        const size_t few = smaller((size_t)terms - first, TERMS_AT_ONCE);
        spend(task, few * depth * (r.limbs / 16 + 2));
        write_digits(&r, digits, first, few);
        write_terms(&r, out + first * width, digits, few);
    }
}
#else
static void call_quotients(Task *task, PyObject *arguments)
{
    (void)arguments;
    require(task, false, "this build has no transform");
}

static void call_integers(Task *task, PyObject *arguments) { call_quotients(task, arguments); }
#endif

PyObject *quotients(PyObject *module, PyObject *arguments) { return (void)module, run_task(call_quotients, arguments); }
PyObject *integers(PyObject *module, PyObject *arguments) { return (void)module, run_task(call_integers, arguments); }
