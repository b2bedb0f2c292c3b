/* Sums of products of polynomials modulo any word, through transforms modulo a few primes.
 *
 * A spectrum holds the transforms of one polynomial, modulo each prime in turn. It can serve many products.
 */
#ifndef SPECTRA_H
#define SPECTRA_H

#include "../task.h"
#include "transforms.h"

enum { MOST_PRIMES = 6 };
enum { LONGEST_TRANSFORM = 1 << 23 }; /* it divides p - 1 for each of those primes */

/* Rising coefficients. */
typedef struct {
    uint64_t *at;
    size_t length;
} Poly;

/* For the Chinese remainder theorem, where M is the product of the primes p. */
typedef struct {
    uint32_t inverses[MOST_PRIMES];     /* of M/p, modulo p */
    uint64_t fractions[MOST_PRIMES];    /* floor(2^58 / p) */
    uint64_t places[MOST_PRIMES + 1];   /* each M/p, and then -M, modulo the ring's modulus m */
    uint64_t scaled[MOST_PRIMES + 1];   /* floor(place * 2^32 / m) */
} Remainders;

typedef struct {
    Task *task;
    Modulus modulus;
    size_t longest;      /* no transform may be longer; 0 if there is none */
    size_t count;        /* of primes */
    bool is_own_prime;   /* the modulus itself is the one prime */
    size_t size_of_roots; /* the primes and their roots are set up when a transform first needs them */
    Prime primes[MOST_PRIMES];
    Remainders remainders;
} Ring;

typedef struct {
    Poly poly;
    uint32_t *spectrum;
    uint32_t *times_x; /* NULL, or room for the spectrum of x times the polynomial */
} Input;

/* The coefficients of a sum of products, from the power `first` on, fill `out`. */
typedef struct {
    const Product *products;
    size_t count;
    size_t first;
    Poly out;
} Output;

/* Set up for transforms up to `longest`, where a coefficient is a sum of up to `most_products` products. */
void set_up_ring(Ring *ring, Task *task, uint64_t modulus, size_t longest, size_t most_products);
/* Return the least size of a transform that holds that many coefficients. */
size_t size_for(size_t length);
/* The same, or three quarters of it. */
size_t snug_size_for(size_t length);
Poly take_poly(Task *task, size_t length);
uint32_t *take_spectrum(Ring *ring, size_t size);
/* Both work modulo x^size - 1. */
void to_spectra(Ring *ring, const Input *inputs, size_t count, size_t size);
void from_spectra(Ring *ring, const Output *outputs, size_t count, size_t size);

#endif
