"""Find the tolerances of many numbers at once, by asking the user's rules once for all that are alike."""

import re

import numpy as np

from ..fields.tokens import number_before
from ..rows.align import Rows
from ..scopes import Tolerances
from .shapes import Ints


class BlockTolerances:
    """Finds the tolerances of the numbers in a block, whose expected rows are `rows`."""

    def __init__(self, tolerances: Tolerances, rows: Rows, number_pattern: re.Pattern[str]) -> None:
        self._tolerances = tolerances
        self._rows = rows
        self._number_pattern = number_pattern
        # These have the general tolerance, and then one for each rule.
        self.choices = tolerances.choices
        self.applies_to_whole_numbers = np.array([choice.whole_numbers for choice in self.choices])
        self.varies_by_number = np.array([choice.rel_to != "value" for choice in self.choices])

    def indices_for(self, rows: Ints, positions_in_row: Ints, ends: Ints) -> Ints:
        """Return the index in `choices` of each number's tolerance.

        A number is given by the index of its row in the block, how many numbers come before it in that row,
        and where it ends. Numbers at the same position in rows with the same key have the same tolerance.
        """
        distinct_rows, row_of_number = np.unique(rows, return_inverse=True)
        keys = self._tolerances.row_keys([self._rows[row] for row in distinct_rows.tolist()])
        group_of_key = {key: group for group, key in enumerate(dict.fromkeys(keys))}
        row_groups = np.fromiter(map(group_of_key.__getitem__, keys), np.int64, len(keys))
        cases = positions_in_row * len(group_of_key) + row_groups[row_of_number]
        _, examples, case_of_number = np.unique(cases, return_index=True, return_inverse=True)

        # The rules are asked row by row, since they remember their last rows.
        in_order = np.argsort(examples)
        indices = np.zeros(len(examples), np.int64)
        indices[in_order] = list(
            map(self._index_for, rows[examples[in_order]].tolist(), ends[examples[in_order]].tolist())
        )
        return indices[case_of_number]

    def _index_for(self, position: int, end: int) -> int:
        """Return the index of the tolerance for the number that ends at `end` in a row of the block.

        `position` is the index of that row in the block.
        """
        row = self._rows[position]
        text = self._tolerances.printout.rows[row]
        return self._tolerances.index_for(row, lambda: number_before(text, end, self._number_pattern))
