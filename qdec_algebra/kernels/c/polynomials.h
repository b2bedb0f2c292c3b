/* Polynomials and series modulo a word. Each has a plain loop below a crossover, and transforms above it.
 *
 * The constant term of a denominator is 1.
 */
#ifndef POLYNOMIALS_H
#define POLYNOMIALS_H

#include "spectra.h"

INLINE Poly head_of(Poly poly, size_t length) { return (Poly){poly.at, smaller(poly.length, length)}; }

INLINE Poly tail_of(Poly poly, size_t first)
{
    first = smaller(first, poly.length);
    return (Poly){poly.at + first, poly.length - first};
}

/* Fill `out` with the first coefficients of a polynomial, and then with zeros. */
void copy_into(Poly out, Poly poly);
Poly copy_of(Task *task, Poly poly, size_t length);
Poly reverse_of(Task *task, Poly poly);

/* Fill `out` with the first coefficients of a * b. */
void multiply(Ring *ring, Poly out, Poly a, Poly b);
/* The first `known` terms are those of a quotient. The others hold its numerator, and become its next terms. */
void divide(Ring *ring, Poly terms, size_t known, Poly denominator);
/* Return the length of the transforms in that division. */
size_t size_for_division(size_t count, size_t order);

#endif
