"""The one error that the methods raise."""


class DesignError(ValueError):
    """The measurements cannot be solved. The message names the points or comparisons concerned.

    `rows` and `source` say where the fault is, as a `Finding`'s do.
    """

    def __init__(self, *args: object, rows: tuple[int, ...] = (), source: str = "") -> None:
        super().__init__(*args)
        self.rows, self.source = rows, source
