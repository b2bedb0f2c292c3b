/* The number-theoretic transform modulo one prime below 2^30, on AVX2.
 *
 * It takes a polynomial modulo x^size - 1 to its values at the roots of unity, in an order of its own.
 * A size is a power of two, and at least SHORTEST_TRANSFORM. It may also be three times such a number: then the
 * last quarter of the values is left out, no product may wrap, and no factor may fill over two thirds.
 * docs/architecture.md proves the bounds.
 */
#ifndef TRANSFORMS_H
#define TRANSFORMS_H

#include "words.h"

enum { SHORTEST_TRANSFORM = 16 };
enum { PRIME_LIMIT = 1 << 30 }; /* four times a prime fits 32 bits */

/* Factors w, and for Shoup's product each floor(w * 2^32 / p). */
typedef struct {
    uint32_t *factors, *scaled;
} Roots;

typedef struct {
    Modulus modulus;
    uint32_t value;
    uint32_t negated_inverse; /* -1/p modulo 2^32, for Montgomery's reduction */
    uint32_t generator;       /* its power (p - 1)/2 is -1 */
    uint32_t two_to_32;       /* modulo p */
    Roots roots, inverse_roots;
} Prime;

/* One term of a sum of products. Both factors are transformed modulo each prime in turn. */
typedef struct {
    const uint32_t *a, *b;
    bool is_negative;
} Product;

/* Return false unless an odd number below PRIME_LIMIT shows a generator. It need not be prime. */
bool set_up_prime(Prime *prime, uint32_t value);

#ifdef HAS_AVX2
/* Make the roots for transforms up to a size that divides p - 1, in room for 2 * size numbers. */
void make_roots(Prime *prime, uint32_t *room, size_t size);
/* Transform `length` <= size words. If they are `small`, they are below 4p. The values are below p. */
void transform(const Prime *prime, uint32_t *values, size_t size, const uint64_t *words, size_t length, bool small);
void multiply_by_x(const Prime *prime, uint32_t *product, const uint32_t *values, size_t size);
/* Transform back the sum of the products, whose values start at `offset`. Only the coefficients from `first`
 * to before `stop` are finished: they are multiplied by `factor`, and are below p. */
void transform_back(const Prime *prime, uint32_t *coefficients, size_t size, const Product *products, size_t count,
                    size_t offset, size_t first, size_t stop, uint32_t factor);
#endif

#endif
