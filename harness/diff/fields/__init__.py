"""Find, pair and judge the fields of one expected row and one actual row."""
