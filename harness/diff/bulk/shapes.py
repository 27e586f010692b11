"""Learn and look up the shapes of tokens.

The shape of a token is its text with every digit replaced by 0: both -12.50 and -37.25 have the shape -00.00.
A printout has few shapes. Each is parsed once, by the same pattern as any other number, and then tells where
the digits of all its tokens lie.

Text is handled in chunks. A chunk is eight characters read as one little-endian integer of 64 bits.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..fields.tokens import STRICT_NUMBER, WIDEST_WORD

Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]
Chunks = NDArray[np.uint64]

# The kinds of token: text, 12, 1.5, 1.5E+03, and anything that must be left to `RowJudge`.
WORD, INTEGER, FIXED, FLOATING, UNUSUAL = range(5)
CHUNK = 8  # Characters.
MOST_DIGITS = 18  # So many digits always fit an integer of 64 bits.
NO_TEXT = 0  # The `text_id` of a number alone, and of an unusual token.

_MOST_DECIMALS = 24
_FIRST_CAPACITY = 256  # Shapes. The tables double in size when they are full.
_SLOT_BITS = 16
_PLAIN_NUMBER = re.compile(r"([-+]?)(0*)(\.?)(0*)(?:([EeDdQq] ?|(?=[-+]))([-+]?)(0{1,3}))?")
# This matches what `RowJudge` reads together with its neighbours, or by rules of its own.
_UNUSUAL = re.compile(r"\?|\*\*|\^|^[ED][-+]0|[^\S ]")
# These are arbitrary large odd numbers, one for each chunk of a shape.
_HASH_FACTORS = np.array(
    [0x9E3779B97F4A7C15, 0xC2B2AE3D27D4EB4F, 0xD6E8FEB86659FD93, 0xA0761D6478BD642F], np.uint64
)


class Shape(NamedTuple):
    """Says where the parts of a number lie in a token.

    `text_id` is equal for tokens that have the same text round their number. The signs are 1 or -1, and the
    other fields after `text_id` count characters.
    """

    kind: int
    text_id: int = NO_TEXT
    sign: int = 1
    integer_digits: int = 0
    point: int = 0
    decimals: int = 0
    exponent_sign: int = 1
    exponent_digits: int = 0
    bare_exponent_digits: int = 0  # Those of an exponent without a letter, as in 1.5+03.
    after_decimals: int = 0  # From the last decimal to the end of the token.
    after_number: int = 0  # From the end of the number to the end of the token.


class ShapeTable:
    """Gives an id to each shape of token, and stores its `Shape`. Id 0 is the shape of no token."""

    def __init__(self, number_pattern: re.Pattern[str]) -> None:
        self._number_pattern = number_pattern
        self.reads_bare_exponents = number_pattern is not STRICT_NUMBER
        self._ids: dict[bytes, int] = {}
        self._text_ids: dict[tuple[str, ...], int] = {("", ""): NO_TEXT}
        self._id_by_slot = np.zeros(1 << _SLOT_BITS, np.int64)  # A hash table.
        # These two have one column for each id.
        self._chunks = np.zeros((WIDEST_WORD // CHUNK, _FIRST_CAPACITY), np.uint64)
        self._fields = np.zeros((len(Shape._fields), _FIRST_CAPACITY), np.int64)
        self._fields[:, 0] = Shape(UNUSUAL)

    def look_up(self, ids: Ints, name: str) -> Ints:
        """Return the field of `Shape` that has this name, for each of the shape ids."""
        values: Ints = self._fields[Shape._fields.index(name)]
        return values.take(ids)

    def identify(self, chunks: Sequence[Chunks]) -> Ints:
        """Return the id of each token's shape, learning the shapes that are new.

        `chunks[0]` has the last eight characters of every token's shape, `chunks[1]` the eight before them,
        and so on. A hash suggests an id, which is then checked against the full shape, so that a collision
        only costs time.
        """
        hashes = chunks[0] * _HASH_FACTORS[0]
        for chunk, factor in zip(chunks[1:], _HASH_FACTORS[1:], strict=False):
            hashes += chunk * factor
        hashes ^= hashes >> np.uint64(29)
        hashes *= _HASH_FACTORS[0]
        slots = (hashes >> np.uint64(64 - _SLOT_BITS)).view(np.int64)
        ids: Ints = self._id_by_slot.take(slots)
        missed = np.flatnonzero(self._mismatches(chunks, ids))
        while missed.size:
            # One token of each hash is learned, and the others with that hash are checked against it.
            _, firsts, groups = np.unique(hashes[missed], return_index=True, return_inverse=True)
            examples = missed[firsts]
            learned = np.array([self._learn([int(chunk[token]) for chunk in chunks]) for token in examples])
            self._id_by_slot[slots[examples]] = learned
            ids[missed] = learned[groups]
            missed = missed[self._mismatches([chunk[missed] for chunk in chunks], ids[missed])]
        return ids

    def _mismatches(self, chunks: Sequence[Chunks], ids: Ints) -> Flags:
        """Return, for each token, whether its shape (in `chunks`) is not the one stored under its id."""
        mismatches: Flags = chunks[0] != self._chunks[0].take(ids)
        for chunk, stored in zip(chunks[1:], self._chunks[1:], strict=False):
            mismatches |= chunk != stored.take(ids)
        return mismatches

    def _learn(self, chunks: list[int]) -> int:
        """Return the id of one shape, and store the shape if it is new. Its last characters come first.

        A shape is a token's text with every digit a 0, such as -00.00. Each of `chunks` is eight of its
        characters.
        """
        text = b"".join(chunk.to_bytes(CHUNK, "little") for chunk in reversed(chunks)).lstrip(b"\0")
        if text not in self._ids:
            new_id = len(self._ids) + 1
            self._ids[text] = new_id
            _, capacity = self._fields.shape
            if new_id == capacity:
                self._chunks = np.pad(self._chunks, ((0, 0), (0, capacity)))
                self._fields = np.pad(self._fields, ((0, 0), (0, capacity)))
            self._chunks[: len(chunks), new_id] = chunks
            self._fields[:, new_id] = self._parse(text.decode("latin-1"))
        return self._ids[text]

    def _parse(self, text: str) -> Shape:
        """Return the `Shape` of a text such as "-0.000E+00,". Only a word or one plain number is usual.

        The text is a token with every digit a 0, and the result says where its sign, digits and exponent lie.
        An UNUSUAL token is left to the slower judge of single rows.
        """
        parts = self._number_pattern.split(text)  # Text and numbers by turns.
        has_several_numbers = len(parts) > 3
        if len(text) >= WIDEST_WORD or has_several_numbers or _UNUSUAL.search(text):
            return Shape(UNUSUAL)
        text_id = self._text_ids.setdefault(tuple(parts[::2]), len(self._text_ids))
        if len(parts) == 1:
            return Shape(WORD, text_id)
        _, number, suffix = parts
        match = _PLAIN_NUMBER.fullmatch(number)
        if match is None:
            return Shape(UNUSUAL)
        sign, integer_part, point, decimals, letter, exponent_sign, exponent = match.groups("")
        if len(integer_part) > MOST_DIGITS or len(decimals) > _MOST_DECIMALS:
            return Shape(UNUSUAL)
        if exponent:
            kind = FLOATING
        elif point:
            kind = FIXED
        else:
            kind = INTEGER
        mantissa = sign + integer_part + point + decimals
        return Shape(
            kind,
            text_id,
            sign=-1 if sign == "-" else 1,
            integer_digits=len(integer_part),
            point=len(point),
            decimals=len(decimals),
            exponent_sign=-1 if exponent_sign == "-" else 1,
            exponent_digits=len(exponent),
            bare_exponent_digits=0 if letter else len(exponent),
            after_decimals=len(number) - len(mantissa) + len(suffix),
            after_number=len(suffix),
        )
