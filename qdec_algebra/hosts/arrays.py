"""The vectors and matrices of NumPy, SciPy, pandas, SymPy, FLINT and Sage, as lists."""


def is_array(value: object) -> bool:
    """Whether the value is an array of NumPy or a column of pandas."""
    return type(value).__name__ in ("ndarray", "Series")


def as_lists(value: object) -> object:
    """Return a vector as a list, and a matrix as something that yields its rows. Anything else stays."""
    if hasattr(value, "toarray"):  # SciPy
        value = value.toarray()
    if hasattr(value, "tolist"):  # NumPy, SymPy, FLINT
        return value.tolist()
    return vector_as_list(value)


def vector_as_list(value: object) -> object:
    """Return a vector of Sage's, which is not an ``Iterable``, as a list. Anything else stays."""
    if hasattr(value, "dot_product") and hasattr(value, "list"):
        return value.list()
    return value
