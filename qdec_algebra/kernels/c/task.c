#include "task.h"

/* Only the transform has work to share. */
#if defined(HAS_AVX2) && !defined(_WIN32)
#define HAS_HELPER 1
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <time.h>
#include <unistd.h>
#endif

/* All in nanoseconds. */
enum { WORK_WITH_GIL = 50000 };        /* getting the GIL back may take longer than this */
enum { WORK_UNHEARD = 20000000 };      /* between two checks for Ctrl-C */
enum { WORK_BEFORE_HELPER = 1000000 }; /* starting and ending a thread take a tenth of this */
enum { LEAST_SHARED_WORK = 80000 };    /* below this, moving the data to the other core costs the gain */
enum { NAP = 50000 };                  /* of a helper that has long been idle */
enum { SPINS_BEFORE_YIELD = 200, SPINS_BEFORE_NAP = 2000 };
enum { ALIGNMENT = 64 };

/* ---- Memory ---- */

struct Block {
    Block *earlier;
};

static void *allocate(Task *task, Block **list, size_t count, size_t item_size)
{
    const size_t overhead = sizeof(Block) + ALIGNMENT;
    Block *block = count > (SIZE_MAX - overhead) / item_size ? NULL : malloc(count * item_size + overhead);
    if (!block) {
        hold_gil(task);
        PyErr_NoMemory();
        fail(task);
    }
    block->earlier = *list;
    *list = block;
    prefer_huge_pages(block, count * item_size);
    return (void *)(((uintptr_t)(block + 1) + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT);
}

static void free_until(Block **list, const Block *mark)
{
    while (*list != mark) {
        Block *block = *list;
        *list = block->earlier;
        free(block);
    }
}

void *take(Task *task, size_t count, size_t item_size) { return allocate(task, &task->stack, count, item_size); }

void *take_lasting(Task *task, size_t count, size_t item_size)
{
    return allocate(task, &task->lasting, count, item_size);
}

void release(Task *task, const Block *mark) { free_until(&task->stack, mark); }

/* ---- Python ---- */

void fail(Task *task) { longjmp(task->exit, 1); }

void require(Task *task, bool condition, const char *complaint)
{
    if (condition)
        return;
    hold_gil(task);
    PyErr_SetString(PyExc_ValueError, complaint);
    fail(task);
}

void hold_gil(Task *task)
{
    if (task->state)
        PyEval_RestoreThread(task->state);
    task->state = NULL;
}

static void hear(Task *task)
{
    hold_gil(task);
    task->unheard = 0;
    for (; task->steps_done && task->steps != Py_None && !PyErr_Occurred(); task->steps_done--)
        Py_XDECREF(PyIter_Next(task->steps));
    if (PyErr_Occurred() || PyErr_CheckSignals() < 0)
        fail(task);
}

void spend(Task *task, size_t work)
{
    task->work += work;
    task->unheard += work;
    if (task->unheard > WORK_UNHEARD)
        hear(task);
    if (!task->state && task->work > WORK_WITH_GIL)
        task->state = PyEval_SaveThread();
}

/* ---- The second core. The helper ends with the call, so a fork never inherits one. ---- */

#ifdef HAS_HELPER
struct Helper {
    pthread_t thread;
    void (*job)(void *, size_t);
    void *context;
    size_t stop; /* the helper takes jobs from the end, so that each core tends to meet its own data again */
    atomic_size_t unclaimed, unfinished;
    atomic_bool is_dismissed;
};

/* Claim a job, if any is left. The job and its context stay as they are until every claim is finished. */
static bool claim(Helper *helper)
{
    size_t left = atomic_load(&helper->unclaimed);
    while (left && !atomic_compare_exchange_weak(&helper->unclaimed, &left, left - 1))
        continue;
    return left;
}

static void finish(Helper *helper, size_t job)
{
    helper->job(helper->context, job);
    atomic_fetch_sub(&helper->unfinished, 1);
}

/* Jobs last microseconds, and waking a thread takes longer. So a short wait spins. */
static void wait_a_moment(size_t spins)
{
    if (spins < SPINS_BEFORE_YIELD)
        __builtin_ia32_pause();
    else if (spins < SPINS_BEFORE_NAP)
        sched_yield();
    else
        nanosleep(&(struct timespec){0, NAP}, NULL);
}

static void *help(void *argument)
{
    Helper *helper = argument;
    for (size_t spins = 0; !atomic_load(&helper->is_dismissed); spins++) {
        if (claim(helper)) {
            finish(helper, --helper->stop);
            spins = 0;
        } else {
            wait_a_moment(spins);
        }
    }
    return NULL;
}

static long count_cores(void)
{
#ifdef CPU_COUNT
    cpu_set_t cores;
    if (sched_getaffinity(0, sizeof cores, &cores) == 0)
        return CPU_COUNT(&cores);
#endif
    return sysconf(_SC_NPROCESSORS_ONLN);
}

static void hire_helper(Task *task)
{
    Helper *helper = take_lasting(task, 1, sizeof(Helper));
    atomic_init(&helper->unclaimed, 0);
    atomic_init(&helper->unfinished, 0);
    atomic_init(&helper->is_dismissed, false);
    if (count_cores() > 1 && pthread_create(&helper->thread, NULL, help, helper) == 0)
        task->helper = helper;
    else
        task->may_share = false;
}
#endif

static void dismiss_helper(Task *task)
{
#ifdef HAS_HELPER
    if (task->helper) {
        atomic_store(&task->helper->is_dismissed, true);
        pthread_join(task->helper->thread, NULL);
    }
#endif
    task->helper = NULL;
}

void share(Task *task, void (*job)(void *, size_t), void *context, size_t count, size_t work)
{
    spend(task, work);
#ifdef HAS_HELPER
    const bool is_worth_sharing = count > 1 && work >= LEAST_SHARED_WORK;
    if (is_worth_sharing && task->may_share && !task->helper && task->work >= WORK_BEFORE_HELPER)
        hire_helper(task);
    if (is_worth_sharing && task->helper) {
        Helper *helper = task->helper;
        helper->job = job;
        helper->context = context;
        helper->stop = count;
        atomic_store(&helper->unfinished, count);
        atomic_store(&helper->unclaimed, count);
        for (size_t i = 0; claim(helper); i++)
            finish(helper, i);
        for (size_t spins = 0; atomic_load(&helper->unfinished); spins++)
            wait_a_moment(spins);
        return;
    }
#endif
    for (size_t i = 0; i < count; i++)
        job(context, i);
}

/* ---- The call ---- */

/* The task lives in the caller's frame, so that it keeps its values after a longjmp. */
static bool attempt(Task *task, void (*call)(Task *, PyObject *), PyObject *arguments)
{
    if (setjmp(task->exit))
        return false;
    call(task, arguments);
    return true;
}

PyObject *run_task(void (*call)(Task *, PyObject *), PyObject *arguments)
{
    Task task = {.may_share = true, .steps = Py_None};
    const bool has_succeeded = attempt(&task, call, arguments);
    dismiss_helper(&task);
    free_until(&task.stack, NULL);
    free_until(&task.lasting, NULL);
    hold_gil(&task);
    if (!has_succeeded)
        Py_CLEAR(task.result);
    return task.result;
}
