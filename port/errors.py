"""The one error that the methods raise."""


class DesignError(ValueError):
    """The measurements cannot be solved. The message names the points or comparisons concerned."""
