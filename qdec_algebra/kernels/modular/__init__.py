"""Work modulo a number, and exact terms by way of it."""
