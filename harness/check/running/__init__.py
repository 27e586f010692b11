"""Run a rewrite on each input, collect the results, and save a failing input."""
