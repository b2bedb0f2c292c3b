"""Every later version keeps what each release offered."""

import importlib
import json
from pathlib import Path

import pytest
from release import interface

import qdec_algebra
from qdec_algebra.cli.plain_arguments import in_plain_form

RELEASES = [json.loads(path.read_text()) for path in sorted(Path(__file__).parent.glob("???????.json"))]
NAMES = interface.names()
#: Released results that were wrong, with what stands in their place. A command has its exit code and output.
CORRECTED = json.loads((Path(__file__).parent / "corrected.json").read_text(encoding="utf-8"))


def pinned(part):
    return [pair for release in RELEASES for pair in release[part].items()]


@pytest.mark.parametrize(("name", "released"), pinned("names"))
def test_names_keep_their_parameters(name, released):
    assert name in NAMES
    if released is None:
        return
    kept, added = NAMES[name][: len(released)], NAMES[name][len(released) :]
    by_position = [row for row in released if row[1] != "KEYWORD_ONLY"]
    assert kept[: len(by_position)] == by_position
    assert all(row in NAMES[name] for row in released)
    assert all(row[2] is not None or row[1].startswith("VAR_") for row in added)


@pytest.mark.parametrize(("name", "module"), pinned("modules"))
def test_old_places(name, module):
    found = getattr(importlib.import_module(module), name)
    assert found is getattr(qdec_algebra, name, found) and found.__name__ == name


def test_flags_keep_their_choices():
    flags = interface.flags()
    assert [flag for flag, choices in pinned("flags") if not {*choices} <= {*flags[flag]}] == []


@pytest.mark.parametrize("release", RELEASES)
def test_a_short_form_still_means_its_flag(release):
    commands = interface.commands()
    for line in release["flags"]:
        name, flag = line.split()
        for start in (flag[:end] for end in range(3, len(flag))):
            if sum(other.startswith(f"{name} {start}") for other in release["flags"]) == 1:
                flags = {
                    known: action for action in commands[name].arguments for known in action.option_strings
                }
                assert in_plain_form([start], name, flags) == [flag] or f"{name} {start}" in release["flags"]


@pytest.mark.parametrize(("text", "released"), pinned("calls"))
def test_calls(text, released):
    assert interface.called(text) == CORRECTED.get(text, released)


@pytest.mark.parametrize(
    "text", sorted(CORRECTED.keys() - {text for text, _ in pinned("calls") + pinned("lines")})
)
def test_corrections_that_no_recording_holds(text):
    is_a_command_line = isinstance(CORRECTED[text], list)
    found = interface.typed(text) if is_a_command_line else interface.called(text)
    assert found == CORRECTED[text]


def holds(found, released):
    """JSON may gain fields, and loses none."""
    if isinstance(released, dict):
        return all(key in found and holds(found[key], value) for key, value in released.items())
    if isinstance(released, list):
        return len(found) == len(released) and all(map(holds, found, released))
    return found == released


@pytest.mark.parametrize(("line", "released"), pinned("lines"))
def test_command_lines(line, released):
    found = interface.typed(line)
    assert holds(found, CORRECTED.get(line, released)), found
