/* Integers as instances of a subclass of int that has no attributes of its own. */
#include "kernel.h"

typedef struct {
    PyTypeObject *kind;
    newfunc make;
    PyObject *arguments; /* a tuple of one item, which only this holds */
} Maker;

static bool set_up_maker(Maker *maker, PyTypeObject *kind)
{
    const union {
        void *slot;
        newfunc call;
    } make = {PyType_GetSlot(&PyLong_Type, Py_tp_new)};
    *maker = (Maker){kind, make.call, NULL};
    if (!PyType_IsSubtype(kind, &PyLong_Type)) {
        PyErr_SetString(PyExc_TypeError, "the class must derive from int");
        return false;
    }
    return (maker->arguments = PyTuple_New(1)) != NULL;
}

/* Put a value in a list as an instance, by int.__new__. This takes the reference to the value, which may be NULL. */
static bool put_instance(Maker *maker, PyObject *list, Py_ssize_t place, PyObject *value)
{
    if (!value || PyTuple_SetItem(maker->arguments, 0, value) < 0)
        return false;
    PyObject *made = maker->make(maker->kind, maker->arguments, NULL);
    if (made && PyType_IS_GC(maker->kind))
        PyObject_GC_UnTrack(made); /* it is in no cycle, so the collector need not scan it */
    return made && PyList_SetItem(list, place, made) == 0;
}

static PyObject *finished(Maker *maker, PyObject *list)
{
    Py_DecRef(maker->arguments);
    if (!PyErr_Occurred())
        return list;
    Py_DecRef(list);
    return NULL;
}

PyObject *instances(PyObject *module, PyObject *arguments)
{
    PyTypeObject *kind;
    PyObject *values;
    Maker maker;
    (void)module;
    if (!PyArg_ParseTuple(arguments, "O!O", &PyType_Type, &kind, &values) || !set_up_maker(&maker, kind))
        return NULL;
    PyObject *list = PySequence_List(values);
    for (Py_ssize_t i = 0; list && i < PyList_Size(list); i++)
        if (!put_instance(&maker, list, i, PySequence_GetItem(list, i)))
            break;
    return finished(&maker, list);
}

/* ---- Sums of shifted rows ---- */

enum { MOST_SUMMANDS = 16 };

typedef struct {
    PyObject *row, *factor;
    Py_ssize_t shift, length;
    long sign; /* the factor, if that is 1 or -1, and else 0 */
} Summand;

static PyObject *entry_of_sum(const Summand *summands, Py_ssize_t count, Py_ssize_t place)
{
    PyObject *total = NULL;
    for (const Summand *s = summands; s < summands + count; s++) {
        if (place < s->shift || place - s->shift >= s->length)
            continue;
        PyObject *part = PyList_GetItem(s->row, place - s->shift);
        const bool subtracts = s->sign == -1 && total;
        if (s->sign == 1 || subtracts)
            Py_IncRef(part);
        else if (part)
            part = PyNumber_Multiply(part, s->factor);
        PyObject *next = part;
        if (part && total) {
            next = subtracts ? PyNumber_Subtract(total, part) : PyNumber_Add(total, part);
            Py_DecRef(part);
        }
        Py_DecRef(total);
        if (!(total = next))
            return NULL;
    }
    return total ? total : PyLong_FromLong(0);
}

/* Return the sum of some lists, each given as (list, shift, factor). */
PyObject *sum_of_rows(PyObject *module, PyObject *arguments)
{
    PyTypeObject *kind;
    PyObject *given;
    Summand summands[MOST_SUMMANDS];
    Py_ssize_t length = 0;
    Maker maker;
    (void)module;
    if (!PyArg_ParseTuple(arguments, "O!O!", &PyType_Type, &kind, &PyTuple_Type, &given))
        return NULL;
    const Py_ssize_t count = PyTuple_Size(given);
    if (count > MOST_SUMMANDS)
        return PyErr_Format(PyExc_ValueError, "there are too many rows");
    for (Summand *s = summands; s < summands + count; s++) {
        int overflow;
        PyObject *item = PyTuple_GetItem(given, s - summands);
        if (!PyArg_ParseTuple(item, "O!nO!", &PyList_Type, &s->row, &s->shift, &PyLong_Type, &s->factor))
            return NULL;
        if (s->shift < 0 || s->shift > PY_SSIZE_T_MAX / 2)
            return PyErr_Format(PyExc_ValueError, "a shift is not valid");
        const long factor = PyLong_AsLongAndOverflow(s->factor, &overflow);
        s->sign = !overflow && (factor == 1 || factor == -1) ? factor : 0;
        s->length = PyList_Size(s->row);
        if (s->length && s->shift + s->length > length)
            length = s->shift + s->length;
    }
    if (!set_up_maker(&maker, kind))
        return NULL;
    PyObject *list = PyList_New(length);
    for (Py_ssize_t i = 0; list && i < length; i++)
        if (!put_instance(&maker, list, i, entry_of_sum(summands, count, i)))
            break;
    return finished(&maker, list);
}
