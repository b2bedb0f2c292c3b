"""The ``qdec`` command: ``grammar`` says what may be typed, and ``commands`` and ``documents`` answer."""
