"""The remedies in errors, as someone at the command line can follow them."""

import re

#: What a message says to a program, and what the command says in its place.
REMEDIES = {
    "ask for [n, k], row(n) or column(k)": "ask for the function, with qdec gf --triangle",
    "use mean(n), variance(n) or row(n)": "ask for the rows, with qdec triangle",
    "use mean(n) and variance(n)": "ask for the rows, with qdec triangle",
    "use mean, variance or limit_law": "ask for fewer rows, or use qdec limit-law",
    "variables='z t'": '--variables "z t"',
    "syntax='textbook'": "--syntax textbook",
    "give it to BivariateGF.solve": "solve it in Python, with BivariateGF.solve",
    "RationalGF.solve": "qdec solve",
    "of two variables to BivariateGF": "of two variables to qdec triangle, or to qdec gf --triangle",
    "give BivariateGF a linear": "give qdec triangle a linear",
    "use closed_form()": "leave out --rounded",
    "give it by keyword": "add it after the statement, as NAME=WHAT",
    "give max_length": "give --max-length",
    "those of forbidden_factors()": "those of qdec forbidden-factors",
    "use the distance 2": "use --distance 2",
    ", or in Python a list": "",
    "use lattice(n).zeta_polynomial() for longer ones": "ask for shorter ones",
}


def for_the_command_line(message: str) -> str:
    """Return a message that names commands and flags."""
    for call, command in REMEDIES.items():
        message = message.replace(call, command)
    return re.sub(r"(?:qdec_algebra\.)?limits\.([A-Z_]+)", r"--limit \1=N", message)
