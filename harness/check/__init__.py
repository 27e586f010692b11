"""Holds anyone's rewrite of a program, or our own port, to the FORTRAN."""
