"""Turns a user's table of measurements into a CUDS deck."""
