/* Large buffers, on huge pages where the system has any. */
#include "kernel.h"

#ifdef __linux__
#include <sys/mman.h>
#endif

#define HUGE_PAGE ((size_t)1 << 21)

#ifdef MADV_HUGEPAGE
static void advise(void *memory, size_t bytes, int advice)
{
    uintptr_t at = ((uintptr_t)memory + HUGE_PAGE - 1) & ~(HUGE_PAGE - 1);
    uintptr_t last = ((uintptr_t)memory + bytes) & ~(HUGE_PAGE - 1);
    if (at < last)
        madvise((void *)at, last - at, advice);
}
#endif

void prefer_huge_pages(void *memory, size_t bytes)
{
#ifdef MADV_HUGEPAGE
    advise(memory, bytes, MADV_HUGEPAGE);
#else
    (void)memory, (void)bytes;
#endif
}

PyObject *blank(PyObject *module, PyObject *argument)
{
    (void)module;
    Py_ssize_t size = PyLong_AsSsize_t(argument);
    if (size == -1 && PyErr_Occurred())
        return NULL;
    PyObject *bytes = PyByteArray_FromStringAndSize(NULL, size);
    if (bytes)
        prefer_huge_pages(PyByteArray_AsString(bytes), (size_t)size);
    return bytes;
}

PyObject *populate(PyObject *module, PyObject *arguments)
{
    Py_buffer buffer;
    (void)module;
    if (!PyArg_ParseTuple(arguments, "w*", &buffer))
        return NULL;
#if defined(MADV_HUGEPAGE) && defined(MADV_POPULATE_WRITE)
    Py_BEGIN_ALLOW_THREADS
    advise(buffer.buf, (size_t)buffer.len, MADV_POPULATE_WRITE);
    Py_END_ALLOW_THREADS
#endif
    PyBuffer_Release(&buffer);
    return Py_NewRef(Py_None);
}
