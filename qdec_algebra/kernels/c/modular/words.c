#include "lanes.h"

/* A dot product leaves its last terms out of the vectors. Loading one that was just stored would stall. */
enum { RECENT = 4 };

Modulus modulus_of(uint64_t value, bool uses_vectors)
{
    Modulus m = {.value = value, .shift = 64 - bit_length(value), .word_reciprocal = UINT64_MAX / value};
    const uint64_t divisor = value << m.shift;
#ifdef __SIZEOF_INT128__
    m.reciprocal = (uint64_t)(((unsigned __int128)~divisor << 64 | UINT64_MAX) / divisor);
#else
    uint64_t remainder = ~divisor;
    for (int bit = 0; bit < 64; bit++) { /* long division of 2^128 - 1, after its first digit */
        const uint64_t digit = remainder >> 63 | ((remainder << 1 | 1) >= divisor);
        remainder = (remainder << 1 | 1) - (divisor & -digit);
        m.reciprocal = m.reciprocal << 1 | digit;
    }
#endif
    if (value <= UINT64_C(1) << 62) {
        m.products_in_two_words = UINT64_C(1) << smaller(128 - 2 * (size_t)bit_length(value - 1), 32);
        m.two_to_64 = reduce_word(&m, -value);
        divide_words(&m, m.two_to_64, 0, &m.scaled_two_to_64);
    }
    if (value <= UINT32_MAX) {
        m.products_in_a_word = (UINT64_MAX - value) / ((value - 1) * (value - 1));
        m.fits_a_lane = uses_vectors;
        m.sums_in_lanes = uses_vectors && value <= UINT64_C(1) << 31;
    }
    return m;
}

uint64_t inverse_of(const Modulus *m, uint64_t a)
{
    /* Euclid's cofactors alternate in sign, so their sizes are enough. */
    uint64_t before = m->value, cofactor_before = 0, cofactor = 1;
    bool is_negative = false;
    while (a > 1) {
        const uint64_t quotient = before / a, rest = before % a, next = cofactor_before + quotient * cofactor;
        before = a;
        a = rest;
        cofactor_before = cofactor;
        cofactor = next;
        is_negative = !is_negative;
    }
    if (!a)
        return 0;
    return is_negative ? m->value - cofactor : cofactor;
}

uint64_t power_of(const Modulus *m, uint64_t base, uint64_t exponent)
{
    uint64_t power = 1;
    for (; exponent; exponent >>= 1) {
        if (exponent & 1)
            power = product_of(m, power, base);
        base = product_of(m, base, base);
    }
    return power;
}

#ifdef HAS_AVX2
AVX2 INLINE uint64_t total_of(__m256i lanes)
{
    const __m128i halves = _mm_add_epi64(_mm256_castsi256_si128(lanes), _mm256_extracti128_si256(lanes, 1));
    return (uint64_t)_mm_cvtsi128_si64(halves) + (uint64_t)_mm_extract_epi64(halves, 1);
}

/* The sum wraps, and the sum of the upper halves tells by how much. The length is below 2^31. */
AVX2 uint64_t dot_in_lanes(const Modulus *m, uint64_t start, const uint64_t *a, const uint64_t *b, size_t length)
{
    __m256i sums = _mm256_setzero_si256(), uppers = sums;
    size_t i = 0;
    for (; i + 4 + RECENT <= length; i += 4) {
        const __m256i products = _mm256_mul_epu32(load_words(a + i), load_words(b + i));
        sums = _mm256_add_epi64(sums, products);
        uppers = _mm256_add_epi64(uppers, _mm256_srli_epi64(products, 32));
    }
    uint64_t sum = start + total_of(sums), upper = total_of(uppers);
    for (; i < length; i++) {
        const uint64_t product = a[i] * ((const volatile uint64_t *)b)[i];
        sum += product;
        upper += product >> 32;
    }
    const uint64_t lower = sum - (upper << 32);
    return reduce_word(m, reduce_word(m, upper + (lower >> 32)) << 32 | (uint32_t)lower);
}

/* Subtract the modulus from each lane that has reached it. */
AVX2 INLINE __m256i lowered(__m256i lanes, __m256i modulus)
{
    return _mm256_sub_epi64(lanes, _mm256_andnot_si256(_mm256_cmpgt_epi64(modulus, lanes), modulus));
}

/* Return how much of the row is done. */
AVX2 static size_t add_multiple_in_lanes(const Modulus *m, uint64_t *row, const uint64_t *other, size_t length,
                                         uint64_t factor, uint64_t scaled)
{
    const __m256i modulus = in_each_lane(m->value), factors = in_each_lane(factor);
    const __m256i scaleds = in_each_lane(scaled >> 32);
    size_t i = 0;
    for (; i + 4 <= length; i += 4) {
        const __m256i given = load_words(other + i), quotient = _mm256_srli_epi64(_mm256_mul_epu32(given, scaleds), 32);
        const __m256i product = _mm256_sub_epi64(_mm256_mul_epu32(given, factors), _mm256_mul_epu32(quotient, modulus));
        const __m256i sum = _mm256_add_epi64(load_words(row + i), lowered(product, modulus));
        store_words(row + i, lowered(sum, modulus));
    }
    return i;
}
#else
uint64_t dot_in_lanes(const Modulus *m, uint64_t start, const uint64_t *a, const uint64_t *b, size_t length)
{
    return dot_in_three_words(m, start, a, b, length);
}
#endif

void add_multiple(const Modulus *given, uint64_t *row, const uint64_t *other, size_t length, uint64_t factor)
{
    const Modulus m = *given;
    size_t i = 0;
    if (m.value > INT64_MAX) {
        for (; i < length; i++)
            row[i] = sum_of(&m, row[i], product_of(&m, other[i], factor));
        return;
    }
    /* Shoup's product is below twice the modulus, which here fits a word. */
    uint64_t scaled;
    divide_words(&m, factor, 0, &scaled);
#ifdef HAS_AVX2
    if (m.fits_a_lane)
        i = add_multiple_in_lanes(&m, row, other, length, factor, scaled);
#endif
    for (; i < length; i++) {
        const uint64_t product = other[i] * factor - high_word(other[i], scaled) * m.value;
        row[i] = sum_of(&m, row[i], reduced(product, m.value));
    }
}
