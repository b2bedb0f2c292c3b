"""The examples in the docstrings. pytest would miss those of a class that names the top package."""

import doctest
import importlib
import inspect
import pkgutil

import pytest

import qdec_algebra


def examples():
    for found in pkgutil.walk_packages(qdec_algebra.__path__, "qdec_algebra."):
        module = importlib.import_module(found.name)
        for name, value in vars(module).items():
            if (inspect.isclass(value) or inspect.isfunction(value)) and is_defined_in(module, name):
                scope = vars(qdec_algebra) | vars(module)
                yield from doctest.DocTestFinder().find(value, name, module=False, globs=scope)


def is_defined_in(module, name):
    source = inspect.getsource(module)
    return f"\nclass {name}(" in source or f"\nclass {name}:" in source or f"\ndef {name}(" in source


EXAMPLES = [test for test in examples() if test.examples]


@pytest.mark.parametrize("test", EXAMPLES, ids=lambda test: test.name)
def test_example(test, tmp_path, monkeypatch):
    if test.name.endswith((".to_sage", ".n")):
        pytest.importorskip("passagemath_symbolics")
    monkeypatch.chdir(tmp_path)
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    assert runner.run(test).failed == 0


def test_methods_are_found():
    assert {"RationalGF.hadamard", "phi"} <= {test.name for test in EXAMPLES}


def test_every_public_method_has_an_example():
    classes = [value for value in map(vars(qdec_algebra).get, qdec_algebra.__all__) if inspect.isclass(value)]
    missing = [
        method.__qualname__
        for each in classes
        for name, method in inspect.getmembers(each, inspect.isfunction)
        if name[0] != "_" and method.__module__.startswith("qdec") and ">>>" not in inspect.getdoc(method)
    ]
    assert classes and missing == []
