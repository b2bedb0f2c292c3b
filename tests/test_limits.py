"""Work that is too large, each piece in a child process under a cap on memory and on time."""

import subprocess
import sys

import pytest

from qdec_algebra import InputError, LimitError, QDecreasing, limits
from qdec_algebra.support import memory

PRELUDE = "from qdec_algebra import *\nQ, R = QDecreasing, RationalGF\n"


def capped(code, memory=1 << 30):
    if sys.platform != "linux":
        pytest.skip("only Linux enforces the cap")
    import resource

    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (memory, memory))
        resource.setrlimit(resource.RLIMIT_CPU, (30, 30))

    command = [sys.executable, "-c", PRELUDE + code]
    return subprocess.run(command, preexec_fn=cap, capture_output=True, text=True, timeout=300)


@pytest.mark.slow
@pytest.mark.parametrize(
    "call",
    [
        *(
            f"{sequence}[10**15]"
            for sequence in (
                "Q(1).words",
                "Q('pi').intervals",
                "Q('1/1000').coverings",
                "R('1/(1-x-x^5000)')",
            )
        ),
        "Q('pi').words.coefficient(10**18, mod=7)",
        "Q(1).words.series(10**9)",
        "Q('pi').meet_irreducibles.series(10**9, mod=7)",
        "Q('1/1000').words.series(2 * 10**6)",
        "Q('pi').intervals.series(10**5)",
        "Q('pi').words.series(140000)",
        "Q('pi').prime_intervals.series(110000)",
        "R('1/(1-x)^300').series(10**7)",
        "max(R('1/(1-10^300000x)').terms(1000))",
        "phi(1, 10**10)",
        "Q('pi').intervals.asymptotics(10**6)",
        "R('1/(1-x-x^2)').asymptotics(10**10)",
        *(
            f"Q('1000003/1000000').{name}.gf()"
            for name in ("words", "coverings", "intervals", "meet_irreducibles")
        ),
        "Q(10**9).meet_irreducibles.gf()",
        "Q(10**9).meet_irreducibles.asymptotics()",
        *(
            f"{kind}({text})"
            for kind in "QR"
            for text in ("'9^9^9^9'", "'1e99999999'", "'(' * 10**5 + '1' + ')' * 10**5")
        ),
        "R('x^(10^12)')",
        "R('(1+x)^(10^9)')",
        "R('1/(1-x^(10^7))+1/(1-x^(10^7-1))')",
        "R('1/(1-x-x^2)').multisection(2**40)",
        "R('1/(1-x-x^2)').section_transform('1000003/1000000')",
        "R('1/(1-x-x^1000)').closed_form()",
        "Q(1).lattice(10**12).random_element()",
        "-R('1/(1-2x)').series(90000)",
        "R('1/(1-2x)').series(90000) ** 2",
        "R('1/(1-2x)').series(90000).latex()",
        "R('x/(1-x-x^2)').period(2**100000)",
        "Q('pi').lattice(20000).weight_polynomial()",
    ],
)
def test_refused_with_the_limit_and_the_remedy(call):
    run = capped(f"try: {call}\nexcept LimitError as error: print(error)")
    assert run.returncode == 0, run.stdout + run.stderr
    assert "the limit is" in run.stdout and "raise" in run.stdout


@pytest.mark.parametrize("call", ["list(Q(1).words)", "Q(1).words[0:]", "Q(1).words[::-1]", "list(R('x'))"])
def test_an_endless_sequence_is_not_listed(call):
    assert "no end" in capped(f"try: {call}\nexcept LimitError as error: print(error)").stdout


@pytest.mark.slow
@pytest.mark.parametrize(
    ("call", "result"),
    [
        ("Q(10**9).meet_irreducibles[:5], Q(10**9).meet_irreducibles[3000]", "[0, 1, 2, 3, 4] 3000"),
        ("Q('1000003/1000000').words[:6]", "[1, 2, 4, 7, 13, 23]"),
        ("Q('1' + '+1' * 10**5)", "QDecreasing('100001')"),
        ("Q(1).lattice(3000).weight_polynomial()(1) == Q(1).words[3000]", "True"),
        ("(R('1/(3-x)').series(20000) + 1)[0], (R('1/(3-x)').series(4000) ** 2)[1]", "4/3 2/27"),
        ("Q('1e-1000000').words[:4]", "[1, 2, 3, 4]"),
        ("R('x/(1-x-x^2)').multisection(1000003)[1] == R('x/(1-x-x^2)')[1000003]", "True"),
        ("sum(1 for _ in Q(2).words.terms(200000))", "200000"),
    ],
)
def test_real_use_stays_below_the_limits(call, result):
    assert capped(f"print({call})").stdout.strip() == result


def test_the_limit_follows_ulimit():
    assert (
        1 << 29
        < int(capped("from qdec_algebra import limits; print(limits.memory_limit())").stdout)
        < 1 << 30
    )


def test_the_limit_can_be_set(monkeypatch):
    monkeypatch.setenv("QDEC_MEMORY_LIMIT", "2M")
    with pytest.raises(LimitError, match="2.0 MB.*QDEC_MEMORY_LIMIT"):
        QDecreasing(1).words.series(20000)
    monkeypatch.setenv("QDEC_MEMORY_LIMIT", "plenty")
    with pytest.raises(InputError, match="plenty"):
        limits.memory_limit()


@pytest.mark.parametrize(
    "files",
    [
        {
            "proc/self/cgroup": "0::/a/b",
            "a/b/memory.max": "max",
            "a/memory.max": "1000",
            "a/memory.stat": "anon 300",
        },
        {
            "proc/self/cgroup": "4:memory:/",
            "memory/memory.limit_in_bytes": "1000",
            "memory/memory.stat": "total_rss 300",
        },
    ],
)
def test_the_limit_of_a_container(files, tmp_path):
    for name, text in files.items():
        path = tmp_path / (name if name.startswith("proc") else f"sys/fs/cgroup/{name}")
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text + "\n")
    assert memory._container_room(tmp_path) == [700]


def test_series_are_written_in_memory_far_below_their_size(tmp_path):
    line = f"series words --q 5/2 -n 50000 -o {tmp_path / 'terms'}"
    run = capped(f"from qdec_algebra.cli.main import main; exit(main({line.split()}))", memory=200 << 20)
    assert run.returncode == 0 and (tmp_path / "terms").stat().st_size > 300 << 20
    (tmp_path / "terms").unlink()


HUGE = """
f, g, L = R("1/(1-x)^2"), R("x/(1-x-x^2)"), Q(1).lattice(N)
calls = '''f[N]; f[N:N+2]; f[0:N:N]; f[:3:N]; f[N::-N]; f[:N]; f.series(N); f.series(N, 7); f.terms(N)
f.terms(N, 7); f.coefficient(3, N); f.series(3, N); f.multisection(N); f.multisection(2, N); f.shift(N)
f.shift(-N); f**N; f**-N; R(1)**N; R("x")**N; f.section_transform(N); f.section_transform(f"1/{N}")
f.period(N); f.asymptotics(N); f.expansion(N); f.expansion(1, N); f.latex(width=N); f.closed_form()(N)
R(0).derivative(N); g[N]; g.shift(N); g.expansion().enclose(N); g.asymptotics().estimate(N)
R.guess([1] * 9, N); floor_gf(N, 3, N); floor_gf(1, N); R("1+x")[N]; R("1/(2-x)")[N]
R(f"a({N}) = 1, a(n) = a(n-1)"); R(f"a(n) = n for n > {N}"); R(f"a(n) = n^{N}")
R(f"a(n) = a(n-{N}), a(0) = 1"); R(f"a(n) = floor(n/{N})"); R(f"a(n) = 2^(n+{N})")
R(f"Sum_{{k=1..{N}}} x"); R(f"a(n) = binomial(n, {N})"); R(f"a(n) = Fibonacci({N}n)")
R(f"a(0) = 1, a({N}) = 1, a(n) = a(n-1)"); R.from_matrix([[N]], N); Series([1, 1])**N; Series([1])[-1:N]
f.series(3)[:N]; f.recurrence().mathematica(N); Q(0).intervals[N]; Q(1).join_irreducibles[N]
Q("pi").prime_factors[N]; Q(1).words[N]; Q(N).words[:9]; Q(N).ones[9]; Q(N).coverings[:9]
Q(N).meet_irreducibles[:9]; Q(f"1/{N}").linear_intervals[:9]; Q(N).words.expansion(); Q(N).words.gf()
Q(N).letter_system(); Q(N).from_avoiding("11"); Q(N).to_avoiding("11"); Q(1).words.terms(N)
Q(N).lattice(3).weight_polynomial(); Q(f"1/{N}").lattice(3).zeta_polynomial()
list(Q(f"1/{N}").lattice(3).gray_code()); next(iter(L)); next(L.gray_code()); "0" in L; L.cardinality()
L.zeta_polynomial(); L.maximal_chain_count(); L.weight_polynomial(); L.unrank(0)
next(L.join_irreducibles()); next(L.meet_irreducibles()); Hasse(L); L.latex()
Q(0).lattice(N).cardinality(); Q(1).lattice(3).unrank(N); phi(1, N); phi(1).refined(N); round(phi(1), N)
phi(1)**N; round(phi(1), -N); phi(1) < N; Table("words", 1, N); Report(1, N); Report(1, 3, N)
Q(1).bit_frequency(N)'''
for call in calls.replace("\\n", "; ").split("; "):
    try:
        eval(call)
    except QdecError:
        pass
    except Exception as error:
        print(call, repr(error))
print(f[N] == N + 1 == Q(0).words[N])
"""


@pytest.mark.slow
@pytest.mark.parametrize("n", [2**63 - 1, 2**63, 10**19, 10**400])
def test_no_integer_overflows_a_machine_word(n):
    run = capped(f"N = {n}" + HUGE)
    assert (run.stdout, run.stderr) == ("True\n", "")


def test_residues_stream_in_constant_memory():
    code = (
        "from itertools import islice\nprint(list(islice(Q('5/2').words.terms(10**12, 97), 10**6, 10**6 + 1))"
    )
    assert capped(code + " == [Q('5/2').words.coefficient(10**6, 97)])", 400 << 20).stdout == "True\n"
