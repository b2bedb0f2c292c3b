"""The commands that print words, one a line."""

from argparse import Namespace
from itertools import islice

from ..errors import InputError
from ..notation.reading.files.term_lists import decoded
from ..support import files
from ..words.family import QDecreasing
from ..words.lattice.lattice import irreducibles, least_size
from .file_arguments import contents
from .formats import Output
from .subjects import optional_integer, parse_integer, q_of

_WORDS_AT_ONCE = 1 << 16


def list_words(arguments: Namespace) -> Output:
    """Yield the words of a lattice."""
    n = parse_integer(arguments.n, "n")
    lattice = QDecreasing(q_of(arguments)).lattice(n)
    distance = optional_integer(arguments.distance, "--distance")
    if arguments.only and (arguments.order or distance is not None):
        raise InputError("the irreducibles come in an order of their own; leave out --order and --distance")
    if arguments.order == "lexicographic" and distance is not None:
        raise InputError("--distance asks for a Gray code; leave out --order lexicographic")
    if arguments.output:
        files.require_space(arguments.output, (n if arguments.only else least_size(lattice)) * (n + 1))
    if arguments.only:
        words = irreducibles(lattice, arguments.only)
    elif distance is not None:
        words = lattice.gray_code(distance)
    else:
        words = lattice.gray_code() if arguments.order == "gray" else iter(lattice)
    while batch := list(islice(words, _WORDS_AT_ONCE // (n + 1) + 1)):
        yield "\n".join(batch) + "\n"


def bijection(arguments: Namespace) -> Output:
    """Yield the image of each word. An empty line is the empty word."""
    family = QDecreasing(q_of(arguments))
    image = family.from_avoiding if arguments.inverse else family.to_avoiding
    for word in arguments.words or decoded(contents("-", "words")).splitlines():
        yield image(word.strip()) + "\n"


def forbidden_factors(arguments: Namespace) -> Output:
    """Yield the factors that the images avoid."""
    max_length = optional_integer(arguments.max_length, "--max-length")
    for factor in QDecreasing(q_of(arguments)).forbidden_factors(max_length):
        yield factor + "\n"
