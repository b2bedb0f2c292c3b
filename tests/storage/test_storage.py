import copy
import json
import pickle
from fractions import Fraction
from pathlib import Path

import pytest
import samples

from qdec_algebra import InputError, LimitError, QDecreasing, RationalGF, from_json, phi, to_json
from qdec_algebra.cli.main import main
from qdec_algebra.notation.trees import FUNCTIONS

STORED = Path(__file__).parents[1] / "stored"
VALUES = samples.everything()


@pytest.mark.parametrize("name", VALUES)
def test_pickle_and_copy(name):
    value = VALUES[name]
    for twin in (pickle.loads(pickle.dumps(value)), copy.copy(value), copy.deepcopy(value)):
        assert (type(twin), repr(twin)) == (type(value), repr(value))
        assert twin == value or name in ("diagram", "report")


@pytest.mark.parametrize("name", samples.in_json())
def test_json_round_trip(name):
    assert from_json(to_json(VALUES[name])) == VALUES[name]


def test_stored_files_still_open():
    """These files were written by format version 1. Never write them again: add new ones."""
    texts = json.loads((STORED / "version1.json").read_text())
    for opened in (
        {name: from_json(json.dumps(data)) for name, data in texts.items()},
        pickle.loads((STORED / "version1.pickle").read_bytes()),
    ):
        assert len(opened) >= 11
        assert {name: repr(value) for name, value in opened.items()} == {
            name: repr(VALUES[name]) for name in opened
        }
        assert opened["algebraic real"].minpoly().coeffs() == [-1, -1, -1, 1]
        assert abs(opened["real"].ball - VALUES["real"].ball) < 1e-40
        assert opened["law"].estimate(10**12) == VALUES["law"].estimate(10**12)


def test_huge_integers_are_strings():
    series = RationalGF("1/(1-10^3000x)").series(4)
    assert json.loads(to_json(series))["terms"][3] == "1" + "0" * 9000
    assert from_json(to_json(series)) == series
    assert from_json(to_json(phi(1, 9000))) == phi(1, 9000)


@pytest.mark.parametrize(
    ("line", "value"),
    [
        ("series words --q 1 -n 9", QDecreasing(1).words.series(9)),
        ("term words --q 1 -n 9", 89),
        ("triangle ones 1 -n 3", [[1], [1, 1], [1, 1, 1]]),
        ("limit-law ones 1", QDecreasing(1).distribution("ones").limit_law()),
        ("gf words --q 1", QDecreasing(1).words.gf()),
        ("recurrence words --q 1", QDecreasing(1).words.gf().recurrence()),
        ("partial-fractions 1/(1-x^2)", RationalGF("1/(1-x^2)").partial_fractions()),
        ("asymptotics words --q e", QDecreasing("e").words.asymptotics()),
        ("phi --q 2+", phi("2+")),
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_json_of_the_command_opens(line, value, encoding, capsys):
    main([*line.split(), "--format", "json"])
    assert from_json(capsys.readouterr().out.encode(encoding)) == value


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("gf", {"version": 2}),
        ("gf", {"type": "module"}),
        ("gf", {"numerator": [1e30]}),
        ("gf", {"numerator": "12"}),
        ("gf", {"denominator": ["0"]}),
        ("series", {"terms": ["1/0"]}),
        ("real", {"value": "1.812385095957410" + "0" * 24}),
        ("real", {"enclosure": ["1", "1", "1", "1"]}),
        ("real", {"enclosure": ["1", "1" + "0" * 15, "1", "1"]}),
        ("real", {"digits": 10**12}),
        ("law", {"enclosures": []}),
        ("count", {"q": ["call", "__class__", ["number", "1"]]}),
    ],
)
def test_damaged_json_is_refused(name, change):
    with pytest.raises((InputError, LimitError)):
        from_json(json.dumps(json.loads(to_json(VALUES[name])) | change))


@pytest.mark.parametrize("text", ["", "[]", "{}", '{"version": 1', "[" * 10**5, None])
def test_other_text_is_refused(text):
    with pytest.raises(InputError):
        from_json(text)


@pytest.mark.parametrize("name", VALUES)
def test_a_pickle_names_the_top_package_only(name):
    assert b"qdec_algebra." not in pickle.dumps(VALUES[name])


def test_stored_values_at_the_edges_still_open():
    texts = json.loads((STORED / "version1-edges.json").read_text())
    pickled = pickle.loads((STORED / "version1-edges.pickle").read_bytes())
    for opened in ({name: from_json(json.dumps(data)) for name, data in texts.items()}, pickled):
        # The release printed this as 1e+1.
        assert str(opened["carry"]) == str(opened["carried law"].growth) == "9"
        assert from_json(to_json(opened["carry"])) == opened["carry"]
        assert opened["tiny radius"] == phi(10**12)
        assert opened["waves"] == RationalGF("1/((1-2x)(1-x+4x^2))").asymptotics()
    assert (
        pickled["rescaled roots"](20) == RationalGF("1/(1-2x-4x^2-8x^3)")[20] and pickled["binet"](10) == 55
    )


def test_files_of_69dcd41_still_open():
    """Their pickles name the top package only."""
    texts = json.loads((STORED / "69dcd41.json").read_text())
    pickled = pickle.loads((STORED / "69dcd41.pickle").read_bytes())
    assert (len(texts), len(pickled)) == (16, 27)
    for opened in ({name: from_json(json.dumps(data)) for name, data in texts.items()}, pickled):
        assert opened.pop("tie") == Fraction(1, 8)
        assert str(opened.pop("angle").refined(25)) == "1.209429202888188813642133"
        assert str(opened.pop("second amplitude").refined(25)) == "-0.1708203932499369089227521"
        assert str(opened["expansion"].terms[1].amplitude.refined(25)).startswith("0.367195")
        assert opened["count at a root"][:9] == VALUES["count at a root"][:9]
        for name in opened.keys() & VALUES.keys():
            assert (type(opened[name]), repr(opened[name])) == (type(VALUES[name]), repr(VALUES[name]))
    assert str(pickled["sympy constant"].evalf(20)) == "1.9646734096680161083"
    assert pickled["error"].args == ("too large",) and pickled["closed form"](20) == 1278


def test_files_of_02d60c1_still_open():
    """They add functions of two variables, limit laws, rounded forms and proofs."""
    texts = json.loads((STORED / "02d60c1.json").read_text())
    pickled = pickle.loads((STORED / "02d60c1.pickle").read_bytes())
    assert (len(texts), len(pickled)) == (20, 34)
    for opened in ({name: from_json(json.dumps(data)) for name, data in texts.items()}, pickled):
        # That is 1/(5 sqrt(5)).
        assert str(opened["variance rate"].refined(25)) == "0.08944271909999158785636695"
        offset = QDecreasing("sqrt(2)").distribution("ones").limit_law(25).mean_offset
        assert str(opened["offset of a statistic"].refined(25)) == str(offset)
        for name in opened.keys() & VALUES.keys() - {"proof"}:
            assert (type(opened[name]), repr(opened[name])) == (type(VALUES[name]), repr(VALUES[name]))
    assert pickled["rounded form"](20) == 1278 and pickled["floor form"](100) == 541
    assert pickled["wide table"].csv().splitlines()[2] == "3/2,1,2,4,7,0,1,4,9,"
    assert (bool(pickled["proof"]), pickled["proof"].counterexample, pickled["proof"].start) == (
        False,
        49,
        None,
    )
    assert "d(2m)/9^m >= 0.142 * m - 1.11e+9 * 0.445^m" in str(pickled["proof"])
    assert pickled["refutation"].start == 5 and "$n\\ge 5$" in pickled["refutation"].latex(display=True)


def test_files_of_ebfabdb_still_open():
    """They add proofs in two parts, general solutions, and results of arithmetic on constants."""
    texts = json.loads((STORED / "ebfabdb.json").read_text())
    pickled = pickle.loads((STORED / "ebfabdb.pickle").read_bytes())
    assert (len(texts), len(pickled)) == (19, 34)
    for opened in ({name: from_json(json.dumps(data)) for name, data in texts.items()}, pickled):
        assert opened["triangle by its rule"].triangle(3) == [[1], [2, 1], [4, 4, 1]]
        for name in opened.keys() & VALUES.keys() - {"proof"}:
            assert (type(opened[name]), repr(opened[name])) == (type(VALUES[name]), repr(VALUES[name]))
    assert pickled["congruence"].text("claim") == "7^n ≡ 1 (mod 6) holds for all even n >= 2."
    assert (pickled["chain"].counterexample, pickled["chain"].start) == (0, 2)
    assert pickled["chain"].text("claim").endswith("has the generating function x/(1 - x - x^2).")
    assert str(pickled["general solution"]) == "(-1)**n*C0 + 2**n*C1 - c/2"
    assert str(pickled["sum of a constant"]) == "3.23606797749979"


@pytest.mark.parametrize("function", sorted(FUNCTIONS))
def test_every_function_in_a_stored_q_opens(function):
    record = {
        "version": 1,
        "type": "count",
        "what": "words",
        "q": ["call", function, ["number", "1/2"]],
        "strict": True,
    }
    if function == "log":
        record["q"] = ["negative", None, record["q"]]
    typed = f"{'-' * (function == 'log')}{function}(1/2)"
    assert from_json(json.dumps(record))[:40] == QDecreasing(typed).words[:40]
