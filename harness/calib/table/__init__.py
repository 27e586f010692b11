"""Turns a user's table of measurements into a CALIB deck."""
