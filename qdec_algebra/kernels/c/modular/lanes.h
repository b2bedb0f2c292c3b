/* Four sums of products at once, modulo a number up to 2^31. Each lane is a word. */
#ifndef LANES_H
#define LANES_H

#include "words.h"

#ifdef HAS_AVX2
#include <immintrin.h>

typedef struct {
    __m256i value;
    __m256i bound;       /* value * 2^32, above every sum */
    __m256i two_to_32;   /* its residue */
    __m256i upper_scale; /* floor(two_to_32 * 2^32 / value) */
    __m256i lower_scale; /* floor(2^32 / value) */
} LaneModulus;

AVX2 INLINE __m256i load_words(const uint64_t *words) { return _mm256_loadu_si256((const __m256i *)words); }
AVX2 INLINE void store_words(uint64_t *words, __m256i lanes) { _mm256_storeu_si256((__m256i *)words, lanes); }
AVX2 INLINE __m256i in_each_lane(uint64_t word) { return _mm256_set1_epi64x((int64_t)word); }

AVX2 INLINE LaneModulus lane_modulus_of(const Modulus *m)
{
    const uint64_t two_to_32 = reduce_word(m, UINT64_C(1) << 32);
    return (LaneModulus){in_each_lane(m->value), in_each_lane(m->value << 32), in_each_lane(two_to_32),
                         in_each_lane((two_to_32 << 32) / m->value), in_each_lane((UINT64_C(1) << 32) / m->value)};
}

/* Take halves of lanes below twice the bound's halves to those below it. Where the bound's half is 0, nothing changes. */
AVX2 INLINE __m256i halves_below(__m256i lanes, __m256i bound)
{
    return _mm256_min_epu32(lanes, _mm256_sub_epi32(lanes, bound));
}

/* Return sum + a b + c d. Two products are below the bound, and twice the bound fits a word. */
AVX2 INLINE __m256i plus_two_products(const LaneModulus *m, __m256i sum, __m256i a, __m256i b, __m256i c, __m256i d)
{
    const __m256i products = _mm256_add_epi64(_mm256_mul_epu32(a, b), _mm256_mul_epu32(c, d));
    return halves_below(_mm256_add_epi64(sum, products), m->bound);
}

/* Reduce the upper half times 2^32, and the lower half, each by Shoup's product, which is below twice the modulus. */
AVX2 INLINE __m256i residues_of(const LaneModulus *m, __m256i sums)
{
    const __m256i upper = _mm256_srli_epi64(sums, 32), lower = _mm256_blend_epi32(sums, _mm256_setzero_si256(), 0xAA);
    const __m256i upper_quotient = _mm256_srli_epi64(_mm256_mul_epu32(upper, m->upper_scale), 32);
    const __m256i lower_quotient = _mm256_srli_epi64(_mm256_mul_epu32(lower, m->lower_scale), 32);
    const __m256i a = _mm256_sub_epi64(_mm256_mul_epu32(upper, m->two_to_32), _mm256_mul_epu32(upper_quotient, m->value));
    const __m256i b = _mm256_sub_epi64(lower, _mm256_mul_epu32(lower_quotient, m->value));
    return halves_below(_mm256_add_epi64(halves_below(a, m->value), halves_below(b, m->value)), m->value);
}

AVX2 INLINE __m256i negated_residues(const LaneModulus *m, __m256i residues)
{
    return halves_below(_mm256_sub_epi64(m->value, residues), m->value);
}
#endif

#endif
