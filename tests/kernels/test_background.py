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
