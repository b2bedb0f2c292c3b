import os
import subprocess
import sys
import threading
from functools import partial
from itertools import islice

import pytest

from qdec_algebra import RationalGF
from qdec_algebra.kernels.background import Job, on_two_cores

PRELUDE = "import os, threading\nfrom itertools import islice\nfrom qdec_algebra import RationalGF\n"


def printed(script):
    run = subprocess.run([sys.executable, "-c", PRELUDE + script], capture_output=True, text=True, timeout=60)
    return run.stdout.split(), run.stderr


@pytest.mark.skipif(not hasattr(os, "fork"), reason="there is no fork")
def test_a_half_read_stream_goes_on_in_a_forked_child():
    script = """
terms = RationalGF("1/(1-2x)").terms(30000)
sum(islice(terms, 15000))
if os.fork():
    os.wait()
print(sum(terms) == 2**30000 - 2**15000)"""
    assert printed(script)[0] == ["True", "True"]


def test_a_thread_may_outlive_the_main_script():
    script = """
def late():
    threading.main_thread().join()
    f = RationalGF("1/(1-2x)")
    print(f.series(60000)[-1] == max(f.terms(60000)) == 2**59999)
threading.Thread(target=late).start()"""
    assert printed(script) == (["True"], "")


def test_an_open_stream_keeps_no_thread():
    before = set(threading.enumerate())
    streams = [RationalGF("1/(1-2x)").terms(30000) for _ in range(5)]
    assert [max(islice(stream, 15000)) for stream in streams] == [2**14999] * 5
    for thread in set(threading.enumerate()) - before:
        thread.join(timeout=10)
        assert not thread.is_alive()
    assert next(streams[0]) == 2**15000


def test_a_job_passes_its_error_on():
    with pytest.raises(ZeroDivisionError):
        Job(lambda: 1 / 0).result()


def test_two_cores_keep_the_order_and_pass_an_error_on():
    assert on_two_cores([partial(pow, n, 2) for n in range(50)], "squares") == [n * n for n in range(50)]
    with pytest.raises(ZeroDivisionError):
        on_two_cores([partial(divmod, 1, n) for n in range(-20, 20)], "quotients")


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap")
@pytest.mark.parametrize(
    ("call", "enough"),
    [
        ("dense.series(4000)[-1]", 8),  # the division modulo many primes
        ("RationalGF.guess(terms)[2000]", 48),  # the same, in the check of a guess
        ("RationalGF('1/(1-2x)').series(20000)[-1]", 48),  # new pages for kept terms
        ("max(RationalGF('1/(1-2x)').terms(40000))", 8),  # the next batch of a stream
    ],
)
def test_no_cap_on_the_memory_aborts_a_call_that_uses_the_second_thread(call, enough):
    """Each cap is tried in a forked child, at so many megabytes above what is in use."""
    caps = [*range(8, 40, 4), 48, 64, 96, 128, 250, 270, 300]
    script = f"""
import random, resource, psutil
from qdec_algebra import LimitError
dense = RationalGF([1], [1, *random.Random(1).choices(range(-9, 10), k=300)])
terms = dense[:1500]
for cap in [1 << 20, *{caps}]:
    if os.fork() == 0:
        resource.setrlimit(resource.RLIMIT_AS, (psutil.Process().memory_info().vms + (cap << 20),) * 2)
        try:
            print({call} % 10**9, flush=True)
        except LimitError:
            print("refused", flush=True)
        os._exit(0)
    if os.wait()[1]:
        print("aborted", flush=True)"""
    right, *found = printed(script)[0]
    assert right.isdigit() and len(found) == len(caps)
    assert [
        cap for cap, text in zip(caps, found) if text != right and (cap >= enough or text != "refused")
    ] == []
