"""Check a rewrite against the user's own old program: `check --reference` and `check --fortran`."""
