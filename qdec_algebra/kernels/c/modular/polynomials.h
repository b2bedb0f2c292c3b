/* Polynomials and series modulo a word. Each has a plain loop below a crossover, and transforms above it.
 *
 * The constant term of a denominator is 1.
 */
#ifndef POLYNOMIALS_H
#define POLYNOMIALS_H

#include "spectra.h"

enum { PADDING = 16 };

/* An index of any size, lowest byte first, whose highest bit is not 0. */
typedef struct {
    const unsigned char *bytes;
    size_t bits;
} Index;

/* A quotient P/Q. */
typedef struct {
    Poly p, q;
} Quotient;

INLINE bool bit_of(Index n, size_t place) { return n.bytes[place / 8] >> place % 8 & 1; }

INLINE Poly head_of(Poly poly, size_t length) { return (Poly){poly.at, smaller(poly.length, length)}; }

INLINE Poly tail_of(Poly poly, size_t first)
{
    first = smaller(first, poly.length);
    return (Poly){poly.at + first, poly.length - first};
}

/* Fill `out` with the first coefficients of a polynomial, and then with zeros. */
void copy_into(Poly out, Poly poly);
Poly copy_of(Task *task, Poly poly, size_t length);
/* The same, with PADDING zeros on each side, which loops in lanes may read. */
uint64_t *padded_copy_of(Task *task, Poly poly, size_t length);
Poly reverse_of(Task *task, Poly poly);

/* Fill `out` with the first coefficients of a * b. */
void multiply(Ring *ring, Poly out, Poly a, Poly b);
/* The first `known` terms are those of a quotient. The others hold its numerator, and become its next terms. */
void divide(Ring *ring, Poly terms, size_t known, Poly denominator);
/* Return the length of the transforms in that division. */
size_t size_for_division(size_t count, size_t order);

/* far_terms.c */
uint64_t far_term(Ring *ring, Poly numerator, Poly denominator, Index n);
/* Fill `out` with the reverse of x^n modulo the reversed denominator, whose degree is the length of `out`. */
void power_of_x(Ring *ring, Poly out, Poly denominator, Index n);

/* short_quotients.c. Each returns the term n >> place. */
uint64_t term_of_second_order(Ring *ring, Quotient f, Index n, size_t place);
uint64_t term_in_lanes(Ring *ring, Quotient f, Index n, size_t place);

/* euclid.c. The modulus is prime. */
typedef struct {
    Poly denominator; /* of length 0 if there is no fit */
    size_t jump;      /* the number of terms, less the two degrees */
    bool is_beaten;   /* by a fit whose denominator has the constant term 0 */
} Fit;

Fit smallest_fit(Ring *ring, Poly series);
/* Return the denominator of the last fit in which it has at most that degree. */
Poly denominator_of_degree(Ring *ring, Poly series, size_t degree);

#endif
