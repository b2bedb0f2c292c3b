import pytest

from qdec_algebra import InputError
from qdec_algebra.notation.reading.files.term_lists import read_terms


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


PELL = [0, 1, 2, 5, 12, 29, 70, 169, 408]


@pytest.mark.parametrize(
    ("opening", "closing"),
    [
        ("s = {", "}"),
        ("L := [", "];"),
        ("Out[1]= {", "}"),
        ("Out[1]=", ""),
        ("A000129 ,", ","),
        ("A000129: ", ""),
        ("%1 = [", "]"),
        ("v <- c(", ")"),
    ],
)
@pytest.mark.parametrize("cut", [1, 2, 3, 6])
def test_a_label_takes_no_terms_with_it(opening, closing, cut):
    text = opening + ", ".join(map(str, PELL[:cut])) + ",\n" + ", ".join(map(str, PELL[cut:])) + closing
    assert read_terms(text.encode()) == (0, PELL)


@pytest.mark.parametrize(
    "text",
    [
        "%I A1\n%S A000001 1,2,\n%T A000001 -5\n%N A000001 A name, 7, 8.\n%O A000001 3,2\n",
        "A000001\tA name: a(0) = 7, 8.\n12\n\t1, 2,\n-5\n(list; graph; refs)\nOFFSET\n3,2\nCOMMENTS\n9, 9, 9",
        '{"number": 1, "data": "1,2,-5", "offset": "3,2"}',
    ],
)
def test_a_whole_entry_of_the_oeis(text):
    assert read_terms(text.encode()) == (3, [1, 2, -5])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1\n#N/A\n3", "#N/A"),
        ("#N/A\n1\n3", "#N/A"),
        ("0,1\n1,2\n2,#DIV/0!", "#DIV/0!"),
        ("1;2;#WERT!", "#WERT!"),
        ("n\n0\n1\n2\n3", "index column"),
        ("n,a(n)\n0\n1\n2\n3", "index column"),
        ("n,a(n)\n0,\n1,\n2,", "index column"),
        ("the terms are 0, 1, 2,\n5, 12, 29, 70, 169", "not a term"),
        ("terms 0 1 2\n5\n12", "columns"),
    ],
)
def test_no_term_is_lost_in_silence(text, cause):
    with pytest.raises(InputError, match=cause):
        read_terms(text.encode())


@pytest.mark.parametrize("title", ["q = 2", "A000129", "Table 3", "# N/A", "####", "Exported 2024-01-05"])
def test_titles_stay_titles(title):
    assert read_terms(f"{title}\n1\n2\n-5".encode()) == (0, [1, 2, -5])


@pytest.mark.parametrize(
    "text",
    [
        "count,n\n5,1\n6,2\n7,3\n",
        "n,a\n1E+00,5\n2.00E+00,6\n3e0,7\n",
        "```csv\nn,a\n1,5\n2,6\n3,7\n```\n",
        "~~~\r\n1 5\r\n2 6\r\n3 7\r\n~~~",
    ],
)
def test_heads_indices_and_fences(text):
    assert read_terms(text.encode()) == (1, [5, 6, 7])
