/* The calls that Python can make. _kernel.pyi has their arguments. */
#include "kernel.h"

static PyMethodDef methods[] = {
    {"create", create, METH_VARARGS, "Make a machine for a program."},
    {"run", run, METH_VARARGS, "Compute more terms, without the GIL."},
    {"shifted_sum", shifted_sum, METH_VARARGS, "Add or subtract polynomials modulo a word."},
    {"product", product, METH_VARARGS, "Multiply polynomials modulo a word."},
    {"quotient", quotient, METH_VARARGS, "Divide series modulo a word."},
    {"term", term, METH_VARARGS, "Return one term of a quotient modulo a word."},
    {"power", power, METH_VARARGS, "Return a power of x modulo a polynomial and a word."},
    {"fit", fit, METH_VARARGS, "Return a fit to a series modulo a prime."},
    {"obey", obey, METH_VARARGS, "Check a recurrence on long integers."},
    {"quotients", quotients, METH_VARARGS, "Divide series of long integers modulo many primes."},
    {"integers", integers, METH_VARARGS, "Apply the Chinese remainder theorem to many terms."},
    {"instances", instances, METH_VARARGS, "Return a list of integers as instances of a subclass of int."},
    {"unpack", unpack, METH_VARARGS, "Return a list of the integers that lie in some bytes."},
    {"sum_of_rows", sum_of_rows, METH_VARARGS, "Add multiples of shifted rows of integers."},
    {"blank", blank, METH_O, "Return a bytearray that is not cleared, on huge pages where there are any."},
    {"populate", populate, METH_VARARGS, "Have the system map a buffer's pages now. Its contents stay."},
    {NULL, NULL, 0, NULL},
};
static struct PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "_kernel", .m_size = -1, .m_methods = methods};

PyMODINIT_FUNC PyInit__kernel(void)
{
    set_up_circuits();
    PyObject *module = PyModule_Create(&definition);
    if (module && PyModule_AddIntConstant(module, "WRITES_INTEGERS", set_up_integers()) == 0
        && PyModule_AddIntConstant(module, "USES_AVX2", has_avx2()) == 0)
        return module;
    Py_DecRef(module);
    return NULL;
}
