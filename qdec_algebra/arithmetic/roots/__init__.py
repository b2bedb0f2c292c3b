"""The roots of polynomials, exactly: factors, number fields and sums over conjugates."""
