"""Which bars open an absolute value. A single bar is the sign "divides"."""

from .parser import Parser
from .tokens import CLOSERS, ENDS_OF_OPERANDS, OPENING_BAR

_STARTS_OF_OPERANDS = ("number", "name", "⌊", "⌈", "+", "-", "|", OPENING_BAR, *CLOSERS)


def mark_opening_bars(parser: Parser) -> None:
    """Give its own kind to each bar that opens, if the bars pair off in one way only."""
    tokens = parser.tokens
    places = [k for k, token in enumerate(tokens) if token.kind in ("|", OPENING_BAR)]
    if len(places) < 2:
        return
    # The key is the number of open bars, and whether the last one opened. Two ways to get there are enough.
    ways: dict[tuple[int, bool], list[tuple[int, ...]]] = {(0, False): [()]}
    for k in places:
        before, after = tokens[k - 1].kind, tokens[k + 1].kind
        earlier, ways = ways, {}
        for (depth, has_opened), openers in earlier.items():
            ends_an_operand = not has_opened if k - 1 in places else before in ENDS_OF_OPERANDS
            if after in _STARTS_OF_OPERANDS:
                ways.setdefault((depth + 1, True), []).extend((*found, k) for found in openers[:2])
            if depth and ends_an_operand and tokens[k].kind == "|":
                ways.setdefault((depth - 1, False), []).extend(openers[:2])
    readings = ways.get((0, False), [])
    if len(readings) != 1:
        cause = "the bars pair off in two ways" if readings else "the bars do not pair off"
        parser.fail(tokens[places[0]], f"{cause}, so write abs(...) for an absolute value")
    for k in readings[0]:
        tokens[k] = tokens[k]._replace(kind=OPENING_BAR)
