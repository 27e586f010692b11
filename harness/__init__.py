"""Reading inputs, running the engines, comparing, and showing the result."""

__version__ = "1.0.0"
