"""Small helpers that every part needs."""
