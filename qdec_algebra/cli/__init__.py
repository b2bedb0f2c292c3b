"""The ``qdec`` command."""
