/* Arithmetic modulo any number from 2 to 2^64 - 1. A residue is always below the modulus. */
#ifndef WORDS_H
#define WORDS_H

#include "../kernel.h"

typedef struct {
    uint64_t value;
    int shift;                   /* value << shift has its top bit set */
    uint64_t reciprocal;         /* floor((2^128 - 1) / (value << shift)) - 2^64 */
    uint64_t word_reciprocal;    /* floor((2^64 - 1) / value) */
    uint64_t products_in_a_word; /* so many products of residues, and one residue, add up to less than 2^64 */
    uint64_t products_in_two_words; /* the same for 2^128; it is 0 for a value above 2^62 */
    uint64_t two_to_64;          /* its residue */
    uint64_t scaled_two_to_64;   /* floor(two_to_64 * 2^64 / value) */
    bool fits_a_lane;            /* AVX2 is in use, and multiplies these residues whole: they have 32 bits */
    bool sums_in_lanes;          /* it is also at most 2^31, as lanes.h needs */
} Modulus;

/* Shorter rows gain nothing from vectors. */
enum { SHORTEST_VECTOR_ROW = 16 };

Modulus modulus_of(uint64_t value, bool uses_vectors);
/* Return the inverse of a residue, or 0 if it has none. */
uint64_t inverse_of(const Modulus *m, uint64_t a);
uint64_t power_of(const Modulus *m, uint64_t base, uint64_t exponent);
/* row[i] += factor * other[i] */
void add_multiple(const Modulus *m, uint64_t *row, const uint64_t *other, size_t length, uint64_t factor);
uint64_t dot_in_lanes(const Modulus *m, uint64_t start, const uint64_t *a, const uint64_t *b, size_t length);

INLINE size_t smaller(size_t a, size_t b) { return a < b ? a : b; }
INLINE size_t larger(size_t a, size_t b) { return a > b ? a : b; }

INLINE int bit_length(uint64_t value)
{
#ifdef __GNUC__
    return value ? 64 - __builtin_clzll(value) : 0;
#else
    int bits = 0;
    for (; value; value >>= 1)
        bits++;
    return bits;
#endif
}

INLINE uint64_t difference(const Modulus *m, uint64_t a, uint64_t b) { return a - b + (m->value & -(uint64_t)(a < b)); }
INLINE uint64_t sum_of(const Modulus *m, uint64_t a, uint64_t b) { return difference(m, a, m->value - b); }
INLINE uint64_t negated(const Modulus *m, uint64_t a) { return difference(m, 0, a); }

/* Barrett's reduction. Its quotient falls short by less than 2. */
INLINE uint64_t reduce_word(const Modulus *m, uint64_t word)
{
    return reduced(word - high_word(word, m->word_reciprocal) * m->value, m->value);
}

/* Divide high * 2^64 + low, where `high` is a residue, and return the remainder. This is algorithm 4 of
 * Möller and Granlund, "Improved division by invariant integers". */
INLINE uint64_t divide_words(const Modulus *m, uint64_t high, uint64_t low, uint64_t *quotient)
{
    const uint64_t divisor = m->value << m->shift;
    high = high << m->shift | low >> 1 >> (63 - m->shift);
    low <<= m->shift;
    const uint64_t fraction = m->reciprocal * high + low;
    uint64_t q = high_word(m->reciprocal, high) + high + (fraction < low) + 1;
    uint64_t remainder = low - q * divisor;
    const uint64_t overshoot = -(uint64_t)(remainder > fraction);
    q += overshoot;
    remainder += overshoot & divisor;
    if (remainder >= divisor) {
        q++;
        remainder -= divisor;
    }
    *quotient = q;
    return remainder >> m->shift;
}

INLINE uint64_t reduce_words(const Modulus *m, uint64_t high, uint64_t low)
{
    uint64_t quotient;
    return divide_words(m, high, low, &quotient);
}

INLINE uint64_t product_of(const Modulus *m, uint64_t a, uint64_t b)
{
    return m->products_in_a_word ? reduce_word(m, a * b) : reduce_words(m, high_word(a, b), a * b);
}

#ifdef __SIZEOF_INT128__
/* The upper word times 2^64, and the lower word, each leave less than twice the modulus, which is at most 2^62. */
INLINE uint64_t reduce_two_words(const Modulus *m, unsigned __int128 sum)
{
    const uint64_t high = (uint64_t)(sum >> 64), low = (uint64_t)sum;
    const uint64_t quotient = high_word(high, m->scaled_two_to_64) + high_word(low, m->word_reciprocal);
    return reduced(reduced(high * m->two_to_64 + low - quotient * m->value, 2 * m->value), m->value);
}
#endif

/* Return start + the sum of a[i] * b[i], in three words. Each factor is a residue, or below 2^32. */
INLINE uint64_t dot_in_three_words(const Modulus *m, uint64_t start, const uint64_t *a, const uint64_t *b, size_t length)
{
    uint64_t low = start, middle = 0, high = 0;
#ifdef __SIZEOF_INT128__
    unsigned __int128 sum = low;
    size_t i = 0;
    for (; m->value <= UINT64_C(1) << 63 && i + 4 <= length; i += 4) { /* four such products fit two words */
        unsigned __int128 four = 0;
        for (size_t k = i; k < i + 4; k++)
            four += (unsigned __int128)a[k] * b[k];
        high += __builtin_add_overflow(sum, four, &sum);
    }
    for (; i < length; i++)
        high += __builtin_add_overflow(sum, (unsigned __int128)a[i] * b[i], &sum);
    low = (uint64_t)sum;
    middle = (uint64_t)(sum >> 64);
#else
    for (size_t i = 0; i < length; i++) {
        uint64_t product = a[i] * b[i], upper = high_word(a[i], b[i]);
        upper += (low += product) < product;
        high += (middle += upper) < upper;
    }
#endif
    /* The sum is below 2^128 times the modulus, so `high` is a residue. */
    if (high || middle >= m->value)
        middle = reduce_words(m, high, middle);
    return reduce_words(m, middle, low);
}

/* Return start + the sum of a[i] * b[i], where all are residues. */
INLINE uint64_t dot(const Modulus *m, uint64_t start, const uint64_t *a, const uint64_t *b, size_t length)
{
    if (length >= SHORTEST_VECTOR_ROW && m->fits_a_lane)
        return dot_in_lanes(m, start, a, b, length);
#ifdef __SIZEOF_INT128__
    if (length > m->products_in_a_word && length <= m->products_in_two_words) {
        unsigned __int128 sum = start;
#pragma GCC unroll 4
        for (size_t i = 0; i < length; i++)
            sum += (unsigned __int128)a[i] * b[i];
        return reduce_two_words(m, sum);
    }
#endif
    if (length > m->products_in_a_word)
        return dot_in_three_words(m, start, a, b, length);
    for (size_t i = 0; i < length; i++)
        start += a[i] * b[i];
    return reduce_word(m, start);
}

#endif
