"""The commands that print a formula or a constant."""

from argparse import Namespace
from collections.abc import Sequence
from itertools import zip_longest
from typing import TYPE_CHECKING, Any

from .. import storage
from ..algebra.printing.printed_forms import printed_form
from ..algebra.rational import RationalGF, Using, fraction_of
from ..asymptotics.law import Asymptotics
from ..definitions.given_terms import given_terms, modulus_of
from ..errors import InputError, UndecidedError, short_repr
from ..hosts.sympy import sympy_printing
from ..notation.reading.files.term_lists import looks_like_rows, read_terms
from ..notation.writing import latex, plain
from ..notation.writing.lines import Piece, line_width, typeset
from ..reals.certified import CertifiedReal
from ..words import counts
from ..words.counts.formulas import known_name
from ..words.counts.statistics import is_statistic
from ..words.family import QDecreasing
from . import distribution_commands
from .file_arguments import long_text, refuse_a_bare_file, typed_or_named, typed_or_read
from .flags import function_lhs, layout, name_in_text, sequence_name
from .formats import Output, json_line, statement_end
from .kinds import definition_of, sequence_named
from .subjects import (
    function_of,
    is_text_alone,
    optional_integer,
    parse_integer,
    q_of,
    subject,
    walks_of,
)

if TYPE_CHECKING:
    from ..algebra.recurrence import Recurrence


def gf(arguments: Namespace) -> Output:
    """Yield the generating function. That of a statistic has two variables."""
    what = (arguments.what or "").strip()
    is_marked = arguments.matrix is not None and walks_of(arguments).has_a_letter()
    if arguments.triangle or is_marked or is_statistic(what) and not known_name(what):
        return distribution_commands.gf(arguments)
    return _function(arguments, function_of(subject(arguments)))


def guess(arguments: Namespace) -> Output:
    """Yield the function whose term of index n is the one that the input lists under n."""
    text = " ".join(arguments.file) or "-"
    given = given_terms(text.encode() if "O(" in text else typed_or_read(text, "terms"))
    data = given.rows
    if arguments.triangle and arguments.shortest:
        raise InputError("--shortest is for one sequence; leave it out, or --triangle")
    if arguments.triangle:
        return distribution_commands.guess(arguments, data)
    try:
        offset, terms = read_terms(data, arguments.column)
    except InputError:
        if arguments.column is None and not arguments.shortest and looks_like_rows(data):
            return distribution_commands.guess(arguments, data)
        raise
    if arguments.offset is not None:
        offset = parse_integer(arguments.offset, "--offset")
    if offset < 0:
        raise InputError(
            f"the first index is {offset}, and a power series starts at 0; add --offset 0 to count from 0"
        )
    mod = modulus_of(given, optional_integer(arguments.mod, "the modulus"))
    if arguments.shortest:
        return _shortest(arguments, terms, offset, mod)
    if mod is not None and arguments.format == "latex" and function_lhs(arguments):
        raise InputError(
            "with --mod the series is only congruent to the function; leave out --lhs and --name"
        )
    return _function(arguments, RationalGF.guess(terms, mod=mod).shift(-offset))


def _shortest(arguments: Namespace, terms: Sequence[Any], offset: int, mod: int | None) -> Output:
    from ..algebra.recurrence import Recurrence

    if arguments.format not in ("text", "latex", "json"):
        raise InputError(f"--shortest has no {arguments.format} form; choose text, latex or json")
    if offset:
        raise InputError(f"the first index is {offset}, and --shortest counts from 0; add --offset 0")
    return _rule(arguments, Recurrence.shortest(terms, mod))


def solve(arguments: Namespace) -> Output:
    """Yield the function of each unknown, one a line."""
    if "=" not in arguments.equations:
        refuse_a_bare_file(arguments.equations)
    solution = RationalGF.solve(typed_or_named(arguments.equations, "equations"))
    if arguments.format == "json":
        yield json_line(arguments, functions={name: storage.record(f) for name, f in solution.items()})
        return
    for name, f in solution.items():
        if arguments.format == "latex":
            lhs = f"{latex.identifier(name)}({latex.letter(arguments.variable)})"
            is_last = name == next(reversed(solution))
            yield (
                f.latex(arguments.variable, **layout(arguments, is_last), lhs=lhs, **_style(arguments)) + "\n"
            )
        else:
            yield f"{name} = {f.text(**_style(arguments))}\n"


def _style(arguments: Namespace) -> dict[str, Any]:
    if arguments.expanded and arguments.compact:
        raise InputError("--expanded and --compact ask for opposite forms; give one of them")
    return {"factored": not arguments.expanded, "compact": arguments.compact}


def _function(arguments: Namespace, f: RationalGF) -> Output:
    if arguments.format == "json":
        yield json_line(arguments, **storage.record(f))
    elif arguments.format == "csv":
        yield "power,numerator,denominator\n"
        for power, (numerator, denominator) in enumerate(
            zip_longest(f.numer().coeffs(), f.denom().coeffs(), fillvalue=0)
        ):
            yield f"{power},{numerator},{denominator}\n"
    elif arguments.format == "latex":
        yield (
            f.latex(arguments.variable, **layout(arguments), lhs=function_lhs(arguments), **_style(arguments))
            + "\n"
        )
    else:
        yield f.text(
            None if arguments.format == "text" else arguments.format, **_style(arguments)
        ) + statement_end(arguments)


def recurrence(arguments: Namespace) -> Output:
    """Yield the recurrence."""
    f = subject(arguments)
    if arguments.offset is not None:
        if arguments.format not in ("signature", "mathematica"):
            raise InputError(
                "this form of a recurrence numbers its terms; leave out --offset, or use --shift"
            )
        f = f.shift(parse_integer(arguments.offset, "--offset"))
    return _rule(arguments, f.recurrence(optional_integer(arguments.mod, "the modulus")))


def _rule(arguments: Namespace, rule: "Recurrence") -> Output:
    match arguments.format:
        case "json":
            yield json_line(arguments, **storage.record(rule))
        case "latex":
            yield rule.latex(sequence_name(arguments), **layout(arguments)) + "\n"
        case "signature":
            yield rule.signature() + "\n"
        case "mathematica":
            yield rule.mathematica(max(30, 2 * rule.start)) + "\n"
        case _:
            yield rule._named_text_(name_in_text(arguments))
            yield "\n"


def closed_form(arguments: Namespace) -> Output:
    """Yield a formula for the terms. A recurrence that leaves some open gives its general solution."""
    try:
        f = function_of(subject(arguments))
    except InputError as refusal:
        yield _general_solution(arguments, refusal)
        return
    formula = f.rounded_form() if arguments.rounded else f.closed_form(using=_using(arguments))
    if arguments.format == "json":
        yield json_line(
            arguments,
            expression=sympy_printing.text(formula.expression),
            start=formula.start,
            text=formula.text(arguments.real),
        )
    elif arguments.format == "latex":
        yield formula.latex(sequence_name(arguments), **layout(arguments)) + "\n"
    else:
        yield formula._named_text_(name_in_text(arguments), arguments.real) + "\n"


def _using(arguments: Namespace) -> Using:
    using: list[Using] = []
    for word in arguments.using or ():
        name, what = definition_of(word)
        using.append({name: sequence_named(what, arguments.q)} if what else name)
    return using or None


def _general_solution(arguments: Namespace, refusal: InputError) -> str:
    from ..algebra.general_form import GeneralForm, recurrence_in
    from ..definitions.recurrences.general_solution import general_solution
    from ..definitions.recurrences.solver import MissingTerms

    if arguments.rounded or arguments.using or not is_text_alone(arguments):
        raise refusal
    try:
        statement = recurrence_in(typed_or_named(arguments.what, "equations"))
        sequence = statement.sequences()[0]
        form = GeneralForm(general_solution(statement, sequence, f"the formula {short_repr(arguments.what)}"))
    except InputError:
        if isinstance(refusal, MissingTerms):
            raise
        raise refusal from None
    default = sequence if len(sequence) == 1 else "a"
    if arguments.format == "latex":
        return form.latex(sequence_name(arguments, default), **layout(arguments)) + "\n"
    text = form.text(name_in_text(arguments, default))
    if arguments.format == "json":
        return json_line(
            arguments, expression=sympy_printing.text(form.to_sympy({})), start=form.start, text=text
        )
    return text + "\n"


def prove(arguments: Namespace) -> Output:
    """Yield a proof or a refutation, and note which it is."""
    from ..words import proofs

    sequences: dict[str, Any] = {}
    for word in arguments.sequences:
        name, text = definition_of(word)
        if not text or name in (*sequences, "q", "statement"):
            raise InputError(
                f"{short_repr(word)} names no new sequence; give NAME=WHAT, as in 'P=x/(1-2x-x^2)'"
            )
        sequences[name] = sequence_named(text, arguments.q, needs_a_definition=True)
    arguments.statement = long_text(arguments.statement, "one statement")
    proof = proofs.prove(arguments.statement, arguments.q, **sequences)
    arguments.is_refuted = not proof
    if arguments.format == "json":
        answers: dict[str, object] = {}
        for question in ("counterexample", "start"):
            try:
                answer = getattr(proof, question)
                if isinstance(answer, dict):
                    answers[question] = {letter: str(value) for letter, value in answer.items()}
                else:
                    answers[question] = None if answer is None else str(answer)
            except UndecidedError:
                answers[question] = "undecided"
        yield json_line(
            arguments,
            statement=arguments.statement,
            holds=bool(proof),
            **answers,
            text=proof.text(arguments.part),
        )
    elif arguments.format == "latex":
        yield proof.latex(**layout(arguments), part=arguments.part) + "\n"
    else:
        yield proof.text(arguments.part) + "\n"


def partial_fractions(arguments: Namespace) -> Output:
    """Yield the sum of the partial fractions."""
    parts = function_of(subject(arguments)).partial_fractions() or [RationalGF(0)]
    if arguments.format == "json":
        yield json_line(arguments, parts=list(map(str, parts)))
    elif arguments.format == "latex":
        yield _summands(parts, arguments) + "\n"
    else:
        yield plain.joined_summands(map(str, parts)) + "\n"


def _summands(parts: list[RationalGF], arguments: Namespace) -> str:
    width = line_width(**layout(arguments))
    pieces: list[Piece] = []
    for part in parts:
        form = printed_form(fraction_of(part), factored=True, compact=False)
        fraction = latex.fraction(form, arguments.variable, width and width - 8)
        pieces += latex.enclosed(fraction, "+" if pieces else "", "")
    return typeset(latex.equation(function_lhs(arguments), pieces), **layout(arguments))


def asymptotics(arguments: Namespace) -> Output:
    """Yield the leading term, or the expansion with its error bound."""
    if arguments.expansion is not None:
        yield _expansion(arguments)
        return
    law = subject(arguments).asymptotics(
        15 if arguments.minpoly else parse_integer(arguments.digits, "digits")
    )
    if arguments.minpoly:
        yield from _minimal_polynomials(arguments, law)
    elif arguments.format == "json":
        yield json_line(arguments, **storage.record(law))
    elif arguments.format == "csv":
        yield f"quantity,value\ngrowth,{law.growth}\npower,{law.power}\nperiod,{law.period or ''}\n"
        for residue, constant in enumerate(law.constants):
            yield f"constant {residue},{constant}\n"
        for k, wave in enumerate(law.waves):
            yield f"amplitude {k},{wave.amplitude}\nangle {k},{wave.angle}\nphase {k},{wave.phase}\n"
    elif arguments.format == "latex":
        yield law.latex(sequence_name(arguments), **layout(arguments), exact=arguments.exact) + "\n"
    else:
        yield law._named_text_(name_in_text(arguments), arguments.exact) + "\n"


def _expansion(arguments: Namespace) -> str:
    if arguments.minpoly or arguments.format == "csv":
        raise InputError("--expansion prints as text, LaTeX or JSON; leave out --minpoly and --format csv")
    if (
        arguments.what is None and not arguments.expansion.strip().isdigit()
    ):  # the flag took WHAT for its value
        arguments.what, arguments.expansion = arguments.expansion, "1"
    moduli = parse_integer(arguments.expansion, "--expansion")
    expansion = subject(arguments).expansion(moduli, parse_integer(arguments.digits, "digits"))
    if arguments.format == "json":
        return json_line(arguments, **storage.record(expansion))
    if arguments.format == "latex":
        return expansion.latex(sequence_name(arguments), **layout(arguments)) + "\n"
    return expansion._named_text_(name_in_text(arguments)) + "\n"


def _minimal_polynomials(arguments: Namespace, law: Asymptotics) -> Output:
    if arguments.format == "text":
        yield f"growth: {plain.polynomial(law.growth.minpoly().coeffs())}\n"
        for residue, constant in enumerate(law.constants):
            yield f"constant {residue}: {plain.polynomial(constant.minpoly().coeffs())}\n"
    elif arguments.format == "latex":
        for place, real in enumerate((law.growth, *law.constants)):
            yield (
                real.minpoly_latex(arguments.variable, **layout(arguments, place == len(law.constants)))
                + "\n"
            )
    else:
        raise _no_such_form(arguments)


def _no_such_form(arguments: Namespace) -> InputError:
    return InputError(f"--minpoly has no {arguments.format} form; choose text or latex")


def phi(arguments: Namespace) -> Output:
    """Yield Phi(q), or its minimal polynomial."""
    if not arguments.minpoly:
        yield _real(arguments, counts.phi(q_of(arguments), parse_integer(arguments.digits, "digits")))
    elif arguments.format == "text":
        yield f"{counts.phi(q_of(arguments)).minpoly()}\n"
    elif arguments.format == "latex":
        yield counts.phi(q_of(arguments)).minpoly_latex(arguments.variable, **layout(arguments)) + "\n"
    else:
        raise _no_such_form(arguments)


def bit_frequency(arguments: Namespace) -> Output:
    """Yield the limiting share of ones."""
    yield _real(
        arguments, QDecreasing(q_of(arguments)).bit_frequency(parse_integer(arguments.digits, "digits"))
    )


def _real(arguments: Namespace, value: CertifiedReal) -> str:
    if arguments.format == "latex":
        lhs = arguments.lhs if arguments.lhs is not None else arguments.name and latex.letter(arguments.name)
        return value.latex(**layout(arguments), lhs=lhs) + "\n"
    if arguments.format == "json":
        return json_line(arguments, **storage.record(value))
    if arguments.format == "csv":
        return f"{arguments.command}\n{value}\n"
    return f"{value}\n"


def letters(arguments: Namespace) -> Output:
    """Yield the letters and forbidden pairs of the meet-irreducibles."""
    system = QDecreasing(q_of(arguments)).letter_system()
    if arguments.format == "latex":
        yield system.latex(arguments.variable, **layout(arguments)) + "\n"
    else:
        yield f"{system}\n"
