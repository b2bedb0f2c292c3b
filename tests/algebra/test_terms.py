from qdec_algebra import RationalGF


def test_terms_print_at_any_size():
    term = RationalGF("1/(3-x)")[10000]
    assert f"{term}" == str(term) == f"1/{RationalGF('1/(1-3x)')[10001]:d}"
    assert f"{RationalGF('1/(1-10x)')[6000]:,}" == "1" + ",000" * 2000
