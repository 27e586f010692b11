"""A comparator on any grid (NOS 57), and coordinate transfer and combining (NOS 53), in NumPy."""
