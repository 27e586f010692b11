"""Write the result of a check, or the test vectors that stand in for a check."""
