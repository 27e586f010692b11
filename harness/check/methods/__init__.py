"""Check a rewrite of a method that has no listing, against our NumPy."""
