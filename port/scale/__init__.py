"""Thwaite and Leslie's calibration of a linear scale, in NumPy."""
