/* Integers as instances of a subclass of int that has no attributes of its own. */
#include "kernel.h"

/* This calls int.__new__ directly. Such an instance is in no cycle, so the collector need not scan it. */
PyObject *instances(PyObject *module, PyObject *arguments)
{
    PyTypeObject *kind;
    PyObject *values;
    (void)module;
    if (!PyArg_ParseTuple(arguments, "O!O", &PyType_Type, &kind, &values))
        return NULL;
    if (!PyType_IsSubtype(kind, &PyLong_Type))
        return PyErr_Format(PyExc_TypeError, "the class must derive from int");
    const union {
        void *slot;
        newfunc call;
    } make = {PyType_GetSlot(&PyLong_Type, Py_tp_new)};
    const bool is_collected = PyType_IS_GC(kind);
    PyObject *list = PySequence_List(values), *one = list ? PyTuple_New(1) : NULL;
    for (Py_ssize_t i = 0; one && i < PyList_Size(list); i++) {
        PyObject *value = PyList_GetItem(list, i);
        Py_IncRef(value);
        PyObject *made = PyTuple_SetItem(one, 0, value) < 0 ? NULL : make.call(kind, one, NULL);
        if (!made)
            break;
        if (is_collected)
            PyObject_GC_UnTrack(made);
        PyList_SetItem(list, i, made);
    }
    Py_DecRef(one);
    if (!PyErr_Occurred())
        return list;
    Py_DecRef(list);
    return NULL;
}
