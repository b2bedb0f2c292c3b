/* What every file of the kernel needs. It is C11 on Python's limited API, and there is nothing to link.
 *
 * A build on a newer Python must run on 3.11. So it uses no format with #, and no macro such as Py_RETURN_NONE.
 */
#ifndef KERNEL_H
#define KERNEL_H

#define Py_LIMITED_API 0x030B0000
#include <Python.h>

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#if defined(__GNUC__)
#define INLINE static inline __attribute__((always_inline))
#else
#define INLINE static inline
#endif
#if defined(__GNUC__) && defined(__x86_64__)
#define HAS_AVX2 1
#define AVX2 __attribute__((target("avx2")))
#endif

INLINE bool has_avx2(void)
{
#ifdef HAS_AVX2
    return __builtin_cpu_supports("avx2");
#else
    return false;
#endif
}

INLINE uint64_t high_word(uint64_t a, uint64_t b)
{
#ifdef __SIZEOF_INT128__
    return (uint64_t)((unsigned __int128)a * b >> 64);
#else
    uint64_t a0 = (uint32_t)a, a1 = a >> 32, b0 = (uint32_t)b, b1 = b >> 32;
    uint64_t middle = a1 * b0 + (a0 * b0 >> 32);
    return a1 * b1 + (middle >> 32) + ((a0 * b1 + (uint32_t)middle) >> 32);
#endif
}

INLINE uint64_t reduced(uint64_t value, uint64_t modulus) { return value >= modulus ? value - modulus : value; }

/* pages.c */
void prefer_huge_pages(void *memory, size_t bytes);
PyObject *blank(PyObject *module, PyObject *argument);
PyObject *populate(PyObject *module, PyObject *arguments);

/* python_integers.c */
bool set_up_integers(void);
PyObject *unpack(PyObject *module, PyObject *arguments);
PyObject *instances(PyObject *module, PyObject *arguments);
PyObject *sum_of_rows(PyObject *module, PyObject *arguments);

/* circuits/ */
void set_up_circuits(void);
PyObject *create(PyObject *module, PyObject *arguments);
PyObject *run(PyObject *module, PyObject *arguments);

/* residue_calls.c */
PyObject *shifted_sum(PyObject *module, PyObject *arguments);
PyObject *product(PyObject *module, PyObject *arguments);
PyObject *quotient(PyObject *module, PyObject *arguments);
PyObject *term(PyObject *module, PyObject *arguments);
PyObject *power(PyObject *module, PyObject *arguments);
PyObject *fit(PyObject *module, PyObject *arguments);

/* guess_check.c */
PyObject *obey(PyObject *module, PyObject *arguments);

/* many_primes.c */
PyObject *quotients(PyObject *module, PyObject *arguments);
PyObject *integers(PyObject *module, PyObject *arguments);

#endif
