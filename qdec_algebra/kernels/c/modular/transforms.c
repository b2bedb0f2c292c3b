#include "transforms.h"

/* A modulus that shows no generator below this goes through the other primes. */
enum { LARGEST_GENERATOR = 100 };

bool set_up_prime(Prime *prime, uint32_t value)
{
    *prime = (Prime){.modulus = modulus_of(value, false), .value = value};
    uint32_t inverse = value; /* right to 3 bits, and each of Newton's steps doubles that */
    for (int step = 0; step < 4; step++)
        inverse *= 2 - value * inverse;
    prime->negated_inverse = -inverse;
    prime->two_to_32 = (uint32_t)reduce_word(&prime->modulus, UINT64_C(1) << 32);
    for (prime->generator = 3; prime->generator < smaller(value, LARGEST_GENERATOR); prime->generator += 2) {
        const uint64_t symbol = power_of(&prime->modulus, prime->generator, value / 2);
        if (symbol != 1)
            return symbol == value - 1;
    }
    return false;
}

#ifdef HAS_AVX2
#include <immintrin.h>

typedef __m256i Lanes;
enum { LANES = 8 };
enum { CACHED_SIZE = 2048 };    /* a transform of this size stays in the first cache */
enum { SHORTEST_COPY = 128 };
enum { PRODUCTS_AT_ONCE = 8 };  /* their sum is below 2^63 */

/* ---- Eight residues at once ---- */

typedef struct {
    Lanes once, twice;
} Multiples;

/* A factor for each lane, ready for Shoup's product. A multiplier reads only the even lanes. */
typedef struct {
    Lanes factors, even_scaled, odd_scaled;
} Factor;

AVX2 INLINE Lanes load(const void *at) { return _mm256_loadu_si256(at); }
AVX2 INLINE void store(void *at, Lanes lanes) { _mm256_storeu_si256(at, lanes); }
AVX2 INLINE Lanes everywhere(uint32_t value) { return _mm256_set1_epi32((int32_t)value); }
AVX2 INLINE Lanes plus(Lanes a, Lanes b) { return _mm256_add_epi32(a, b); }
AVX2 INLINE Lanes minus(Lanes a, Lanes b) { return _mm256_sub_epi32(a, b); }
AVX2 INLINE Lanes odd_lanes(Lanes a) { return _mm256_shuffle_epi32(a, 0xF5); }
AVX2 INLINE Lanes upper_halves(Lanes even, Lanes odd) { return _mm256_blend_epi32(odd_lanes(even), odd, 0xAA); }
/* Take lanes below twice the bound to lanes below the bound. */
AVX2 INLINE Lanes below(Lanes a, Lanes bound) { return _mm256_min_epu32(a, minus(a, bound)); }

AVX2 INLINE Multiples multiples_of(const Prime *prime)
{
    return (Multiples){everywhere(prime->value), everywhere(2 * prime->value)};
}

/* Shoup's product of any lanes with a factor. It is below 2p. */
AVX2 INLINE Lanes times(Lanes a, Factor w, Multiples p)
{
    const Lanes quotient = upper_halves(_mm256_mul_epu32(a, w.even_scaled), _mm256_mul_epu32(odd_lanes(a), w.odd_scaled));
    return minus(_mm256_mullo_epi32(a, w.factors), _mm256_mullo_epi32(quotient, p.once));
}

INLINE uint32_t scaled_for_shoup(const Prime *prime, uint64_t factor)
{
    return (uint32_t)reduce_word(&prime->modulus, factor << 32) * prime->negated_inverse;
}

AVX2 INLINE Factor constant_factor(const Prime *prime, uint64_t factor)
{
    const Lanes scaled = everywhere(scaled_for_shoup(prime, factor));
    return (Factor){everywhere((uint32_t)factor), scaled, scaled};
}

/* ---- Roots. The block k holds a polynomial modulo x^n - w^2, where w is the root k. A step splits it into
 * the blocks 2k and 2k + 1, modulo x^(n/2) - w and x^(n/2) + w. So one table serves every size. ---- */

/* Fill `count` roots, from a root of unity of order 2 * count. */
AVX2 static void fill_roots(const Prime *prime, Roots roots, size_t count, uint64_t root)
{
    const Multiples p = multiples_of(prime);
    const int levels = bit_length(count) - 1;
    uint64_t steps[32];
    for (int level = levels; level--; root = product_of(&prime->modulus, root, root))
        steps[level] = root;
    roots.factors[0] = 1;
    for (int level = 0; level < levels; level++) {
        const size_t done = (size_t)1 << level;
        const Factor step = constant_factor(prime, steps[level]);
        for (size_t k = 0; done < LANES && k < done; k++)
            roots.factors[done + k] = (uint32_t)product_of(&prime->modulus, roots.factors[k], steps[level]);
        for (size_t k = 0; done >= LANES && k < done; k += LANES)
            store(roots.factors + done + k, below(times(load(roots.factors + k), step, p), p.once));
    }
    const Factor shift = constant_factor(prime, prime->two_to_32);
    for (size_t k = 0; k < count; k += LANES) {
        const Lanes remainders = below(times(load(roots.factors + k), shift, p), p.once);
        store(roots.scaled + k, _mm256_mullo_epi32(remainders, everywhere(prime->negated_inverse)));
    }
}

void make_roots(Prime *prime, uint32_t *room, size_t size)
{
    const uint64_t root = power_of(&prime->modulus, prime->generator, (prime->value - 1) / size);
    const size_t count = size / 2;
    prime->roots = (Roots){room, room + count};
    prime->inverse_roots = (Roots){room + 2 * count, room + 3 * count};
    fill_roots(prime, prime->roots, count, root);
    fill_roots(prime, prime->inverse_roots, count, inverse_of(&prime->modulus, root));
}

AVX2 INLINE Factor one_root(Roots roots, size_t k)
{
    const Lanes scaled = everywhere(roots.scaled[k]);
    return (Factor){everywhere(roots.factors[k]), scaled, scaled};
}

/* Spread the entries from k on over the lanes, `half` lanes to each. */
AVX2 INLINE Lanes spread(const uint32_t *table, size_t k, size_t half)
{
    if (half == 1)
        return load(table + k);
    const Lanes four = _mm256_castsi128_si256(half == 2 ? _mm_loadu_si128((const void *)(table + k))
                                                        : _mm_loadl_epi64((const void *)(table + k)));
    const Lanes places = half == 2 ? _mm256_setr_epi32(0, 0, 1, 1, 2, 2, 3, 3)
                                   : _mm256_setr_epi32(0, 0, 0, 0, 1, 1, 1, 1);
    return _mm256_permutevar8x32_epi32(four, places);
}

AVX2 INLINE Factor several_roots(Roots roots, size_t k, size_t half)
{
    const Lanes scaled = spread(roots.scaled, k, half);
    return (Factor){spread(roots.factors, k, half), scaled, half == 1 ? odd_lanes(scaled) : scaled};
}

/* ---- Harvey's butterflies, which put off the last reduction ---- */

/* (x, y) becomes (x + wy, x - wy). All are below 4p. */
AVX2 INLINE void split(Lanes *x, Lanes *y, Factor w, Multiples p)
{
    const Lanes low = below(*x, p.twice), high = times(*y, w, p);
    *x = plus(low, high);
    *y = plus(minus(low, high), p.twice);
}

/* (x, y) becomes (x + y, (x - y) w). All are below 2p. */
AVX2 INLINE void join(Lanes *x, Lanes *y, Factor w, Multiples p)
{
    const Lanes gap = plus(minus(*x, *y), p.twice);
    *x = below(plus(*x, *y), p.twice);
    *y = times(gap, w, p);
}

/* Where blocks are shorter than two vectors, put their low halves in x and their high halves in y.
 * Doing it twice restores the order. */
AVX2 INLINE void exchange(Lanes *x, Lanes *y, size_t half)
{
    const Lanes a = *x, b = *y;
    if (half == 4) {
        *x = _mm256_inserti128_si256(a, _mm256_castsi256_si128(b), 1);
        *y = _mm256_permute2x128_si256(a, b, 0x31);
    } else if (half == 2) {
        *x = _mm256_unpacklo_epi64(a, b);
        *y = _mm256_unpackhi_epi64(a, b);
    } else {
        *x = _mm256_blend_epi32(a, _mm256_shuffle_epi32(b, 0xA0), 0xAA);
        *y = upper_halves(a, b);
    }
}

/* One step on all the blocks of length 2 * half within the block k. */
AVX2 INLINE void long_step(const Prime *prime, uint32_t *values, size_t size, size_t k, size_t half, bool is_forward)
{
    const Multiples p = multiples_of(prime);
    const Roots roots = is_forward ? prime->roots : prime->inverse_roots;
    k *= size >> bit_length(half);
    for (uint32_t *block = values; block < values + size; block += 2 * half, k++) {
        const Factor w = one_root(roots, k);
        for (uint32_t *at = block; at < block + half; at += LANES) {
            Lanes x = load(at), y = load(at + half);
            if (is_forward)
                split(&x, &y, w, p);
            else
                join(&x, &y, w, p);
            store(at, x);
            store(at + half, y);
        }
    }
}

/* The same where half is 4, 2 or 1. The last step forward leaves values below p. */
AVX2 INLINE void short_step(const Prime *prime, uint32_t *values, size_t size, size_t k, size_t half, bool is_forward)
{
    const Multiples p = multiples_of(prime);
    const Roots roots = is_forward ? prime->roots : prime->inverse_roots;
    k *= size >> bit_length(half);
    for (uint32_t *at = values; at < values + size; at += 2 * LANES, k += LANES / half) {
        const Factor w = several_roots(roots, k, half);
        Lanes x = load(at), y = load(at + LANES);
        if (is_forward) {
            exchange(&x, &y, half);
            split(&x, &y, w, p);
        } else {
            join(&x, &y, w, p);
            exchange(&x, &y, half);
        }
        if (is_forward && half == 1) {
            x = below(below(x, p.twice), p.once);
            y = below(below(y, p.twice), p.once);
        }
        store(at, x);
        store(at + LANES, y);
    }
}

AVX2 static void forward(const Prime *prime, uint32_t *values, size_t size, size_t k)
{
    if (size > CACHED_SIZE) {
        long_step(prime, values, size, k, size / 2, true);
        forward(prime, values, size / 2, 2 * k);
        forward(prime, values + size / 2, size / 2, 2 * k + 1);
        return;
    }
    for (size_t half = size / 2; half > 2 * LANES; half /= 2)
        long_step(prime, values, size, k, half, true);
    if (size > 2 * LANES) /* a constant length lets the compiler unroll the block */
        long_step(prime, values, size, k, 2 * LANES, true);
    long_step(prime, values, size, k, LANES, true);
    short_step(prime, values, size, k, 4, true);
    short_step(prime, values, size, k, 2, true);
    short_step(prime, values, size, k, 1, true);
}

/* Undo `forward`, but for a factor `size`. */
AVX2 static void backward(const Prime *prime, uint32_t *values, size_t size, size_t k)
{
    if (size > CACHED_SIZE) {
        backward(prime, values, size / 2, 2 * k);
        backward(prime, values + size / 2, size / 2, 2 * k + 1);
        long_step(prime, values, size, k, size / 2, false);
        return;
    }
    short_step(prime, values, size, k, 1, false);
    short_step(prime, values, size, k, 2, false);
    short_step(prime, values, size, k, 4, false);
    long_step(prime, values, size, k, LANES, false);
    if (size > 2 * LANES)
        long_step(prime, values, size, k, 2 * LANES, false);
    for (size_t half = 4 * LANES; half < size; half *= 2)
        long_step(prime, values, size, k, half, false);
}

/* ---- In and out ---- */

/* Gather the lower or the upper halves of eight words. */
AVX2 INLINE Lanes halves_of(const uint64_t *words, bool upper)
{
    const __m256 a = _mm256_castsi256_ps(load(words)), b = _mm256_castsi256_ps(load(words + 4));
    const __m256 mixed = upper ? _mm256_shuffle_ps(a, b, 0xDD) : _mm256_shuffle_ps(a, b, 0x88);
    return _mm256_permute4x64_epi64(_mm256_castps_si256(mixed), 0xD8);
}

/* Read words as values below 4p, and fill up with zeros. */
AVX2 INLINE void read_words(const Prime *prime, uint32_t *values, size_t size, const uint64_t *words, size_t length,
                            bool small)
{
    const Multiples p = multiples_of(prime);
    const Factor one = constant_factor(prime, 1), shift = constant_factor(prime, prime->two_to_32);
    const size_t whole = length / LANES * LANES;
    uint64_t last[LANES] = {0};
    for (size_t i = whole; i < length; i++)
        last[i - whole] = words[i];
    size_t i = 0;
    for (; i < length; i += LANES) {
        const uint64_t *eight = i < whole ? words + i : last;
        const Lanes lower = halves_of(eight, false);
        store(values + i, small ? lower : plus(times(lower, one, p), times(halves_of(eight, true), shift, p)));
    }
    if (i < size)
        memset(values + i, 0, (size - i) * sizeof *values);
}

/* The first half is the block 0, modulo x^(2n) - 1. The third quarter is the block 2, modulo x^n - w. */
AVX2 static void forward_three_quarters(const Prime *prime, uint32_t *values, size_t n)
{
    const Multiples p = multiples_of(prime);
    const Factor w = one_root(prime->roots, 1);
    for (size_t i = 0; i < n; i += LANES) {
        Lanes x = load(values + i), y = load(values + n + i);
        split(&x, &y, w, p);
        store(values + 2 * n + i, x);
    }
    forward(prime, values, 2 * n, 0);
    forward(prime, values + 2 * n, n, 2);
}

/* For a + b x^n + c x^(2n), those blocks are (a + c, b) and a + w b - c. This leaves a factor 4n. */
AVX2 static void backward_three_quarters(const Prime *prime, uint32_t *values, size_t n)
{
    const Multiples p = multiples_of(prime);
    const Factor w = one_root(prime->roots, 1);
    backward(prime, values, 2 * n, 0);
    backward(prime, values + 2 * n, n, 2);
    for (uint32_t *at = values; at < values + n; at += LANES) {
        const Lanes a_plus_c = load(at), b = load(at + n), third = load(at + 2 * n);
        const Lanes a_minus_c = below(plus(minus(below(plus(third, third), p.twice), times(b, w, p)), p.twice), p.twice);
        store(at, plus(a_plus_c, a_minus_c));
        store(at + n, plus(b, b));
        store(at + 2 * n, plus(minus(a_plus_c, a_minus_c), p.twice));
    }
}

AVX2 void transform(const Prime *prime, uint32_t *values, size_t size, const uint64_t *words, size_t length, bool small)
{
    if (size % 3 == 0) {
        read_words(prime, values, size / 3 * 2, words, length, small);
        forward_three_quarters(prime, values, size / 3);
        return;
    }
    /* A polynomial that is shorter than a block is its own remainder in every block. A short copy does not pay. */
    size_t block = size;
    while (block > SHORTEST_COPY && length <= block / 2)
        block /= 2;
    read_words(prime, values, block, words, length, small);
    for (size_t at = block; at < size; at += block)
        memcpy(values + at, values, block * sizeof *values);
    for (size_t k = 0; k * block < size; k++)
        forward(prime, values + k * block, block, k);
}

/* The last step leaves the values at eight roots in one vector, and those at their negatives in the next. */
AVX2 void multiply_by_x(const Prime *prime, uint32_t *product, const uint32_t *values, size_t size)
{
    const Multiples p = multiples_of(prime);
    for (size_t i = 0; i < size; i += 2 * LANES) {
        const Factor w = several_roots(prime->roots, i / 2, 1);
        store(product + i, below(times(load(values + i), w, p), p.once));
        store(product + i + LANES, below(times(minus(p.once, load(values + i + LANES)), w, p), p.once));
    }
}

/* Return the sum of a few products, divided by 2^32 in Montgomery's way. It is below 2p. */
AVX2 INLINE Lanes sum_of_products(const Product *products, size_t count, size_t at, Multiples p, Lanes negated_inverse)
{
    Lanes even = _mm256_setzero_si256(), odd = even;
    for (const Product *product = products; product < products + count; product++) {
        const Lanes a = load(product->a + at), given = load(product->b + at);
        const Lanes b = product->is_negative ? minus(p.once, given) : given;
        even = _mm256_add_epi64(even, _mm256_mul_epu32(a, b));
        odd = _mm256_add_epi64(odd, _mm256_mul_epu32(odd_lanes(a), odd_lanes(b)));
    }
    even = _mm256_add_epi64(even, _mm256_mul_epu32(_mm256_mul_epu32(even, negated_inverse), p.once));
    odd = _mm256_add_epi64(odd, _mm256_mul_epu32(_mm256_mul_epu32(odd, negated_inverse), p.once));
    return below(upper_halves(even, odd), p.twice);
}

AVX2 void transform_back(const Prime *prime, uint32_t *coefficients, size_t size, const Product *products, size_t count,
                         size_t offset, size_t first, size_t stop, uint32_t factor)
{
    const Multiples p = multiples_of(prime);
    const Lanes negated_inverse = everywhere(prime->negated_inverse);
    for (size_t done = 0; done < count; done += PRODUCTS_AT_ONCE) {
        const size_t few = smaller(count - done, PRODUCTS_AT_ONCE);
        const Product two[] = {products[done], products[done + (few > 1)]}; /* a copy can stay in registers */
        for (size_t i = 0; i < size; i += LANES) {
            const Lanes sum = few == 2 ? sum_of_products(two, 2, offset + i, p, negated_inverse)
                                       : sum_of_products(products + done, few, offset + i, p, negated_inverse);
            store(coefficients + i, done ? below(plus(sum, load(coefficients + i)), p.twice) : sum);
        }
    }
    if (size % 3 == 0)
        backward_three_quarters(prime, coefficients, size / 3);
    else
        backward(prime, coefficients, size, 0);
    const Modulus *m = &prime->modulus;
    const uint64_t inverse_size = prime->value - ((prime->value - 1) >> bit_length(size - 1));
    const Factor scale = constant_factor(prime, product_of(m, product_of(m, factor, inverse_size), prime->two_to_32));
    for (size_t i = first / LANES * LANES; i < stop; i += LANES)
        store(coefficients + i, below(times(load(coefficients + i), scale, p), p.once));
}
#endif
