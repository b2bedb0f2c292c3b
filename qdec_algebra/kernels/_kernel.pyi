from array import array
from typing import TypeAlias

_Buffer: TypeAlias = bytes | bytearray | memoryview | array[int]

VECTORS: str

def create(program: _Buffer, count: int, output: int, system: int, width: int, modulus: int, /) -> object: ...
def run(
    machine: object,
    end: int,
    source_first: int,
    source: _Buffer,
    source_ends: _Buffer,
    out: _Buffer,
    ends: _Buffer,
    middle: str | None,
    between: str | None,
    allowance: int,
    vectors: bool,
    /,
) -> tuple[int, int, int, int]: ...
def recur(terms: _Buffer, weights: _Buffer, modulus: int, places: _Buffer, vectors: bool, /) -> None: ...
def blank(size: int, /) -> bytearray: ...
def populate(buffer: _Buffer, /) -> None: ...
