"""Our values as JSON, and back. Every later version reads what an earlier one wrote."""

from .reading import from_json
from .writing import document, record, to_json

__all__ = ["document", "from_json", "record", "to_json"]
