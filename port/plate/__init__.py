"""Reeve's calibration of a reference plate, in NumPy."""
