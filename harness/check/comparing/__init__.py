"""Compare one answer of a rewrite with the expected answer."""
