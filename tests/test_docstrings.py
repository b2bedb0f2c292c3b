"""The examples in the docstrings. Each may use the public names without importing them."""

import doctest
import importlib.util
import inspect
import pkgutil

import pytest

import qdec_algebra


def examples():
    for found in pkgutil.walk_packages(qdec_algebra.__path__, "qdec_algebra."):
        if found.name.endswith(".sage_constant") and not importlib.util.find_spec("passagemath_symbolics"):
            continue  # its class derives from one of Sage's
        module = importlib.import_module(found.name)
        public = {name: getattr(qdec_algebra, name) for name in qdec_algebra.__all__}
        yield from doctest.DocTestFinder().find(
            module, globs=public | vars(module) | {"__name__": "__main__"}
        )


EXAMPLES = [test for test in examples() if test.examples]


@pytest.mark.parametrize("test", EXAMPLES, ids=lambda test: test.name)
def test_example(test, tmp_path, monkeypatch):
    if test.name.endswith((".to_sage", ".n", ".use_sage")):
        pytest.importorskip("passagemath_symbolics")
    monkeypatch.chdir(tmp_path)
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    assert runner.run(test).failed == 0


def test_methods_are_found():
    assert {"hadamard", "phi", "linear_circuits"} <= {test.name.rpartition(".")[2] for test in EXAMPLES}


def test_every_public_method_has_an_example():
    classes = [
        value
        for value in (getattr(qdec_algebra, name) for name in qdec_algebra.__all__)
        if inspect.isclass(value)
    ]
    missing = [
        method.__qualname__
        for each in classes
        for name, method in inspect.getmembers(each, inspect.isfunction)
        if name[0] != "_" and method.__module__.startswith("qdec") and ">>>" not in inspect.getdoc(method)
    ]
    assert classes and missing == []
