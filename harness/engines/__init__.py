"""Run a program, or one of its routines, on the FORTRAN or on the port, and estimate its rounding noise."""
