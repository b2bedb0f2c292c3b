"""The rings in which a formula is evaluated, and the choice among them."""
