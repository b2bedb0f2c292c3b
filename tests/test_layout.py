"""The rules of docs/architecture.md."""

import ast
import graphlib
import inspect
import subprocess
import sys
from collections import Counter
from functools import cache
from importlib.util import find_spec, resolve_name
from pathlib import Path

import pytest

import qdec_algebra

PACKAGE = Path(__file__).parents[1] / "qdec_algebra"
FILES = sorted(path.relative_to(PACKAGE).as_posix() for path in PACKAGE.rglob("*.py"))
LAYERS = [
    "errors limits version support",
    "arithmetic",
    "kernels",
    "notation",
    "hosts",
    "reals",
    "asymptotics",
    "definitions",
    "languages",
    "algebra",
    "bivariate proofs",
    "words",
    "pictures storage tables report",
    "cli released sage_mode __init__ __main__",
]
LEVEL = {part: level for level, parts in enumerate(LAYERS) for part in parts.split()}
# A lattice draws itself in a notebook.
UPWARD = {"words/lattice/lattice.py": "pictures"}
HOMES = {"sympy": "hosts/", "mpmath": ("hosts/", "reals/calculations"), "matplotlib": "pictures/"}


@cache
def imports(name, at_run_time=False):
    """Return the dotted parts of each name that a file imports, inside its functions too."""
    package = ".".join(["qdec_algebra", *name.split("/")[:-1]])
    tree = ast.parse((PACKAGE / name).read_text(encoding="utf-8"))
    found = []
    if at_run_time:
        tree.body = [node for node in tree.body if not ast.unparse(node).startswith("if TYPE_CHECKING")]
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            found += [alias.name.split(".") for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            base = resolve_name("." * node.level + (node.module or ""), package)
            found += [[*base.split("."), alias.name] for alias in node.names]
    return found


@pytest.mark.parametrize("name", FILES)
def test_imports_point_one_way(name):
    own = LEVEL[name.split("/")[0].removesuffix(".py")]
    higher = {parts[1] for parts in imports(name) if parts[0] == "qdec_algebra" and LEVEL[parts[1]] > own}
    assert higher <= {UPWARD.get(name)}
    assert all(name.startswith(HOMES.get(parts[0], "")) for parts in imports(name))


def test_no_modules_import_each_other():
    def file_of(parts):
        return next((file for end in (None, -1) if (file := "/".join(parts[1:end]) + ".py") in FILES), None)

    graph = {name: {file_of(parts) for parts in imports(name, True)} - {None} for name in FILES}
    graph["words/lattice/lattice.py"].remove("pictures/hasse.py")  # the one upward import
    assert len(list(graphlib.TopologicalSorter(graph).static_order())) == len(FILES)


def test_only_the_adapters_recognise_or_load_another_system():
    users = {name for name in FILES for parts in imports(name) if parts[-1] in ("library_of", "sage_module")}
    assert users and {name for name in users if not name.startswith("hosts/")} == set()


def test_reading_and_writing_stand_apart():
    for part, other in (("reading", "writing"), ("writing", "reading")):
        names = [name for name in FILES if name.startswith(f"notation/{part}/")]
        assert names and not any(other in parts for name in names for parts in imports(name))


def test_the_tests_mirror_the_package():
    parts = {path.parent.name for path in PACKAGE.glob("*/__init__.py")}
    assert parts <= {path.parent.name for path in Path(__file__).parent.glob("*/test_*.py")}


#: What one module may call on another's object, though users may not. Each is declared where it is defined.
HOOKS = {"_constant_", "_annihilator_", "_known_sign_", "_enclosure_", "_exact_tree_", "_key_", "_preview_"}
HOOKS |= {"_fraction_", "_order_", "_is_triangular_", "_of_function", "_named_text_"}
#: The names with an underscore that belong to Python and to other libraries.
FOREIGN = {
    "_asdict",
    "_fields",
    "_replace",
    "_exit",
    "_from_args",
    "_getframe",
    "_new",
    "_prec",
    "_real_field",
    "_mpf_",
    "_mpmath_",
    "_sympy_",
}


@pytest.mark.parametrize("name", FILES)
def test_no_module_uses_the_private_names_of_another(name):
    own, used = set(), set()
    for node in ast.walk(ast.parse((PACKAGE / name).read_text(encoding="utf-8"))):
        if isinstance(node, ast.FunctionDef):
            own.add(node.name)
        elif isinstance(node, ast.AnnAssign):
            own.add(ast.unparse(node.target))
        elif isinstance(node, ast.Attribute):
            (own if ast.unparse(node.value) in ("self", "super()") else used).add(node.attr)
    used |= {parts[-1] for parts in imports(name) if parts[0] == "qdec_algebra"} - {"_kernel"}
    assert {word for word in used - own - HOOKS - FOREIGN if word[0] == "_" and word[1] != "_"} == set()


def test_the_top_package_holds_the_public_names_and_their_source_can_be_read():
    classes = {name: getattr(qdec_algebra, name) for name in dir(qdec_algebra)}
    classes = {name: value for name, value in classes.items() if inspect.isclass(value)}
    assert "RationalGF" in classes and set(classes) <= set(qdec_algebra.__all__)
    assert all(f"class {name}" in inspect.getsource(value) for name, value in classes.items())


def loaded_by(code):
    script = f"import sys; {code}; print(*sys.modules)"
    return set(subprocess.check_output([sys.executable, "-c", script], text=True).split())


def test_a_part_is_loaded_when_it_is_first_used():
    late = {"sympy", "mpmath", "qdec_algebra.reals.certified", "qdec_algebra.storage", "qdec_algebra.report"}
    assert "flint" not in loaded_by("import qdec_algebra")
    assert not (late | {"qdec_algebra.words"}) & loaded_by("from qdec_algebra import RationalGF")
    assert not late & loaded_by("from qdec_algebra.cli.main import main; main('series words --q 2'.split())")
    assert "qdec_algebra.limits" in loaded_by("import qdec_algebra; qdec_algebra.limits.NESTING")


def test_type_checkers_and_completion_see_every_name():
    declared = {parts[-1] for parts in imports("__init__.py")}
    assert set(qdec_algebra.__all__) <= declared & set(dir(qdec_algebra))
    assert not hasattr(qdec_algebra, "no_such_name")


@pytest.mark.slow
def test_each_module_can_be_the_first_to_be_loaded():
    modules = ["qdec_algebra." + name[:-3].replace("/", ".") for name in FILES if "__" not in name]
    if not find_spec("passagemath_symbolics"):
        modules.remove("qdec_algebra.hosts.sage.sage_constant")
    script = f"""import importlib, sys
for module in {modules}:
    for name in [name for name in sys.modules if name.startswith("qdec_algebra") and "_kernel" not in name]:
        del sys.modules[name]
    importlib.import_module(module)"""
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0


def test_a_class_name_means_one_thing():
    trees = (ast.parse((PACKAGE / name).read_text(encoding="utf-8")) for name in FILES)
    names = Counter(node.name for tree in trees for node in tree.body if isinstance(node, ast.ClassDef))
    assert [name for name, count in names.items() if count > 1 and name[0] != "_"] == []
