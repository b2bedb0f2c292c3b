from array import array
from collections.abc import Iterable, Iterator, Sequence
from typing import TypeAlias, TypeVar

from flint import fmpz, fmpz_poly

_T = TypeVar("_T", bound=int)
_Buffer: TypeAlias = bytes | bytearray | memoryview | array[int]
_Integers: TypeAlias = Sequence[int | fmpz] | fmpz_poly

WRITES_INTEGERS: int
USES_AVX2: int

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
def shifted_sum(
    a: _Integers, b: _Integers, shift: int, subtracts: bool, length: int, modulus: int, vectors: bool, /
) -> bytearray: ...
def product(a: _Integers, b: _Integers, length: int, modulus: int, vectors: bool, /) -> bytearray: ...
def quotient(
    p: _Integers, q: _Integers, earlier: _Integers, count: int, modulus: int, vectors: bool, /
) -> bytearray: ...
def term(
    p: _Integers, q: _Integers, n: bytes, steps: Iterator[int] | None, modulus: int, vectors: bool, /
) -> int: ...
def power(
    q: _Integers, n: bytes, steps: Iterator[int] | None, modulus: int, vectors: bool, /
) -> bytearray: ...
def fit(terms: _Integers, degree: int, prime: int, vectors: bool, /) -> tuple[int, bool, list[int]]: ...
def obey(terms: tuple[bytes, ...], kept: int, digits: bytes, /) -> bytearray | None: ...
def quotients(
    p: tuple[bytes, bytes], q: tuple[bytes, bytes], primes: bytes, first: int, length: int, /
) -> bytearray: ...
def integers(
    groups: list[bytearray],
    group_size: int,
    skipped: int,
    count: int,
    primes: bytes,
    inverses: bytes,
    places: bytes,
    /,
) -> bytearray: ...
def instances(kind: type[_T], values: Iterable[int | fmpz], /) -> list[_T]: ...
def unpack(kind: type[_T], data: _Buffer, start: int, ends: _Buffer, /) -> list[_T]: ...
def sum_of_rows(kind: type[_T], summands: tuple[tuple[tuple[int, ...], int, int], ...], /) -> list[_T]: ...
def blank(size: int, /) -> bytearray: ...
def populate(buffer: _Buffer, /) -> None: ...
