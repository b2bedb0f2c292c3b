import pytest

from qdec_algebra import InputError
from qdec_algebra.notation.reading.term_lists import read_terms


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize(
    "text",
    [
        "[1, 2, -5]",
        "1 2 -5",
        "1,\n2,\n-5",
        "a(n)\r\n1\r\n\r\n2\r\n-5\r\n",
        "# A1\n0 1\n1 2\n2 -5",
        "Title;\nn;a\n0;1\n;\n1;2\n2;-5",
    ],
)
def test_forms(text, encoding):
    assert read_terms(text.encode(encoding)) == (0, [1, 2, -5])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1\n1.2E+15", "rounded"),
        ("0 1\n2 5", "index"),
        ("1,,2", "not a term"),
        ("", "no terms"),
        ("n,a\nNaN,1\n2,1", "NaN"),
        ("n,a\n1,\n2,", "not a term"),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(InputError, match=cause):
        read_terms(text.encode())
