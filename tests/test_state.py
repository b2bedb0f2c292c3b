"""Nothing of the caller's changes our results, and nothing of ours changes the caller's."""

import contextlib
import inspect
import itertools
import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import flint
import mpmath
import psutil
import pytest

from qdec_algebra import (
    LimitError,
    QdecError,
    QDecreasing,
    RationalGF,
    Report,
    Series,
    from_json,
    phi,
    to_json,
)
from qdec_algebra.arithmetic import long_calls

needs_fork = pytest.mark.skipif(not hasattr(os, "fork"), reason="there is no fork")


def settings():
    return (
        flint.ctx.prec,
        flint.ctx.cap,
        flint.ctx.threads,
        flint.ctx.pretty,
        mpmath.mp.prec,
        sys.get_int_max_str_digits(),
    )


@contextlib.contextmanager
def odd_settings(prec, cap, threads, pretty, mp, digits):
    def put(*values):
        flint.ctx.prec, flint.ctx.cap, flint.ctx.threads, flint.ctx.pretty, mpmath.mp.prec = values[:5]
        sys.set_int_max_str_digits(values[5])

    before = settings()
    put(prec, cap, threads, pretty, mp, digits)
    try:
        yield
    finally:
        put(*before)


def work():
    family, f = QDecreasing("pi/3"), RationalGF("1/((1-x+2x^2)(1-x))")
    law = family.intervals.asymptotics(50)
    found = [
        Report("3/2").text(),
        Report("e").latex(),
        law,
        law.constant.ball.mid().man_exp(),
        float(law.growth),
    ]
    found += [
        law.estimate(10**12)._mpf_,
        family.coverings[3000],
        family.words.series(12000)[-1],
        f.asymptotics(40),
        f.closed_form(),
    ]
    found += [
        phi(2).minpoly().coeffs(),
        from_json(to_json(law)),
        phi(1, 900),
        phi(1) < 2,
        QDecreasing(5 / 3),
        Series([1.5]),
    ]
    with pytest.raises(LimitError) as refusal:
        family.lattice(10**6).to_sage()
    return [*map(str, found), str(refusal.value)]


@pytest.mark.parametrize("odd", [(2, 1, 2, True, 5, 640), (3000, 500, 1, True, 2000, 0)])
def test_settings_neither_matter_nor_change(odd):
    expected = work()
    with odd_settings(*odd):
        assert work() == expected
        for bad in ("sin(1)^2+cos(1)^2", "log(-pi)", "exp(exp(99))"):
            with pytest.raises(QdecError):
                phi(bad)
        assert settings() == odd


def test_threads_at_different_precisions():
    shared = QDecreasing("sqrt(3)")
    jobs = [
        (count, digits)
        for digits in (3, 700, 20, 150)
        for count in (shared.words, shared.intervals, RationalGF("1/(1-x-x^5)"))
    ]
    before, interval = settings(), sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(6) as pool:
            found = list(pool.map(lambda job: repr(job[0].asymptotics(job[1])), jobs * 3))
    finally:
        sys.setswitchinterval(interval)
    assert found == [repr(count.asymptotics(digits)) for count, digits in jobs] * 3
    assert settings() == before


def test_what_we_take_and_give_is_copied():
    above, below, terms = flint.fmpz_poly([1, 1]), flint.fmpz_poly([1, -1, -1]), [1, 2, 3]
    count = QDecreasing(1).words
    f, series, growth = RationalGF(above, below), Series(terms), phi(1)
    given = [
        above,
        below,
        terms,
        f.numer(),
        f.denom(),
        f.denominator(),
        count.gf().denom(),
        (f**1).denom(),
        series.poly(),
    ]
    for changed in (
        *given,
        series[:],
        growth.minpoly(),
        f.recurrence().coefficients,
        f.partial_fractions()[0].denom(),
    ):
        changed[0] = 99
    assert f == count.gf() == RationalGF("(1+x)/(1-x-x^2)") and str(f) == "(1 + x)/(1 - x - x^2)"
    assert series == [1, 2, 3] and growth.minpoly().coeffs() == [-1, -1, 1]


@pytest.mark.parametrize("q", ["sqrt(5)", "5/3"])
def test_an_interrupt_anywhere_leaves_nothing_bad(q):
    def ask(family):
        return repr(
            [
                family.intervals.asymptotics(20),
                family.coverings[90],
                family.intervals.latex(),
                family.lattice(9).unrank(7),
            ]
        )

    def interrupt(frame, *_):
        nonlocal calls
        ours = "qdec_algebra" in frame.f_code.co_filename and not frame.f_code.co_flags & inspect.CO_GENERATOR
        if ours and (calls := calls - 1) < 0:
            raise KeyboardInterrupt

    expected, before, interrupted = ask(QDecreasing(q)), settings(), 0
    for calls in (int(1.35**k) for k in range(38)):  # noqa: B007
        family = QDecreasing(q)
        try:
            sys.settrace(interrupt)
            ask(family)
        except KeyboardInterrupt:
            interrupted += 1
        finally:
            sys.settrace(None)
        assert settings() == before and ask(family) == expected
    assert interrupted > 20


def test_no_interrupt_leaves_other_threads_waiting():
    """Every call of one small job is interrupted in turn, those that leave a block too."""

    def interrupt(frame, *_):
        nonlocal calls
        if not frame.f_code.co_flags & inspect.CO_GENERATOR and (calls := calls - 1) < 0:
            raise KeyboardInterrupt

    def ask():
        return str(phi("sqrt(2)", 5))

    expected, before, is_finished = ask(), settings(), False
    for calls in itertools.count():  # noqa: B007
        with contextlib.suppress(KeyboardInterrupt):
            try:
                sys.settrace(interrupt)
                is_finished = ask() == expected
            finally:
                sys.settrace(None)
        assert settings() == before
        if is_finished:
            break
    other = threading.Thread(target=ask, daemon=True)
    other.start()
    other.join(60)
    assert not other.is_alive()


@needs_fork
def test_a_child_process_gives_the_same_results(monkeypatch):
    def results():
        family, f = QDecreasing("e"), RationalGF("1/((1-x-x^7)(1+x^2))")
        series = [family.intervals.series(40, mod) for mod in (None, 12, 10**30)]
        return [
            *map(list, series),
            repr(f.asymptotics(30)),
            f[100],
            repr(f.hadamard("1/(1-x-x^3)").multisection(3) ** 9),
        ]

    expected = results()
    monkeypatch.setattr(long_calls, "_THREADED_WORK", 1000)
    monkeypatch.setattr(long_calls, "_FORKED_WORK", 1000)
    assert results() == expected
    with pytest.raises(LimitError, match="ended early"):
        long_calls.long_call(1000, lambda: os.kill(os.getpid(), signal.SIGKILL))
    with pytest.raises(ZeroDivisionError):
        long_calls.long_call(1000, lambda: flint.fmpz(1) // 0)


@pytest.mark.slow
@needs_fork
@pytest.mark.parametrize("line", ["asymptotics 1/(1-x^2-x^4998) --digits 5000", "phi --q pi --digits 10^7"])
def test_ctrl_c_ends_long_work_and_keeps_the_old_file(line, tmp_path):
    """The first spends many minutes inside one FLINT call."""
    (file := tmp_path / "old").write_text("kept")
    script = f"""
import signal, sys
from qdec_algebra.cli.main import main
signal.signal(signal.SIGALRM, signal.default_int_handler)
signal.alarm(6)
sys.exit(main({line.split()} + ["-o", "old"]))"""
    run = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True, timeout=90
    )
    assert (run.returncode, run.stderr) == (130, "")
    assert list(tmp_path.iterdir()) == [file] and file.read_text() == "kept"


@needs_fork
def test_a_child_ends_with_its_parent():
    script = "import os, time\nfrom qdec_algebra.arithmetic.long_calls import long_call\n"
    script += "long_call(1 << 40, lambda: print('working', flush=True) or time.sleep(600))"
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE) as parent:
        assert parent.stdout.readline().strip() == b"working"
        while len(children := psutil.Process(parent.pid).children()) < 2:
            time.sleep(0.01)
        parent.terminate()
        assert parent.communicate(timeout=60)[0] == b""  # the pipe ends only when no child holds it
    assert len(children) == 2


@needs_fork
def test_a_child_does_not_wait_for_the_pool_of_another_thread():
    script = """
import threading, flint
from qdec_algebra.arithmetic.long_calls import long_call
thread = threading.Thread(target=setattr, args=(flint.ctx, "threads", 2))
thread.start()
thread.join()
poly = flint.fmpz_poly([3**999] * 9999)
print(long_call(1 << 40, lambda: (poly * poly)[0] == 3**1998))"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True, timeout=60).strip() == "True"


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks")
def test_a_child_that_is_stopped_is_not_blamed_on_memory():
    with pytest.raises(QdecError, match="Terminated") as caught:
        long_calls.long_call(1 << 40, lambda: os.kill(os.getpid(), signal.SIGTERM))
    assert "memory" not in str(caught.value)


def test_macos_does_not_fork(monkeypatch):
    monkeypatch.setattr(long_calls.sys, "platform", "darwin")
    assert long_calls.long_call(1 << 40, os.getpid) == os.getpid()
