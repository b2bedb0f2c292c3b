import ast
from importlib.util import resolve_name
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parents[1] / "qdec_algebra"
LAYERS = [
    "errors memory limits arguments progress streams files exports inputs version",
    "notation",
    "arithmetic",
    "kernels",
    "reals",
    "asymptotics",
    "algebra",
    "words",
    "pictures storage tables report",
    "cli released __init__ __main__",
]
LEVEL = {part: level for level, parts in enumerate(LAYERS) for part in parts.split()}
HOMES = {"sympy": "notation/", "sage": "notation/hosts", "matplotlib": "pictures/"}


@pytest.mark.parametrize(
    "name", sorted(path.relative_to(PACKAGE).as_posix() for path in PACKAGE.rglob("*.py"))
)
def test_imports_point_one_way(name):
    package, imported = ".".join(["qdec_algebra", *name.split("/")[:-1]]), []
    for node in ast.walk(ast.parse((PACKAGE / name).read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import | ast.ImportFrom):
            base = (
                resolve_name("." * node.level + (node.module or ""), package) + "."
                if isinstance(node, ast.ImportFrom)
                else ""
            )
            imported += [(base + alias.name).split(".") for alias in node.names]
    own = LEVEL[name.split("/")[0].removesuffix(".py")]
    assert [parts for parts in imported if parts[0] == "qdec_algebra" and LEVEL[parts[1]] > own] == []
    assert all(name.startswith(HOMES.get(parts[0], "")) for parts in imported)


def test_reading_and_writing_stand_apart():
    for part, other in (("reading", "writing"), ("writing", "reading")):
        for path in (PACKAGE / "notation" / part).glob("*.py"):
            assert f"..{other}" not in path.read_text(encoding="utf-8"), path


def test_the_tests_mirror_the_package():
    parts = {path.parent.name for path in PACKAGE.glob("*/__init__.py")}
    assert parts <= {path.parent.name for path in Path(__file__).parent.glob("*/test_*.py")}
