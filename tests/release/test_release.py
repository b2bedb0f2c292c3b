"""Every later version keeps what commit c91a986 offered."""

import importlib
import json
from pathlib import Path

import pytest
from release import interface

import qdec_algebra

RELEASE = json.loads((Path(__file__).parent / "c91a986.json").read_text())
NAMES = interface.names()


@pytest.mark.parametrize(("name", "released"), RELEASE["names"].items())
def test_names_keep_their_parameters(name, released):
    assert name in NAMES
    if released is None:
        return
    kept, added = NAMES[name][: len(released)], NAMES[name][len(released) :]
    by_position = [row for row in released if row[1] != "KEYWORD_ONLY"]
    assert kept[: len(by_position)] == by_position
    assert all(row in NAMES[name] for row in released)
    assert all(row[2] is not None or row[1].startswith("VAR_") for row in added)


@pytest.mark.parametrize(("name", "module"), RELEASE["modules"].items())
def test_old_places(name, module):
    found = getattr(importlib.import_module(module), name)
    assert found is getattr(qdec_algebra, name, found) and found.__name__ == name


def test_flags_keep_their_choices():
    flags = interface.flags()
    assert [flag for flag, choices in RELEASE["flags"].items() if not {*choices} <= {*flags[flag]}] == []


@pytest.mark.parametrize("text", RELEASE["calls"])
def test_calls(text):
    assert interface.called(text) == RELEASE["calls"][text]


def holds(found, released):
    """JSON may gain fields, and loses none."""
    if isinstance(released, dict):
        return all(key in found and holds(found[key], value) for key, value in released.items())
    if isinstance(released, list):
        return len(found) == len(released) and all(map(holds, found, released))
    return found == released


@pytest.mark.parametrize("line", RELEASE["lines"])
def test_command_lines(line):
    found = interface.typed(line)
    assert holds(found, RELEASE["lines"][line]), found
