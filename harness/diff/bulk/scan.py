"""Read the words and numbers of many rows at once.

The rows are joined into one array of bytes, which is split into an outline and the values of its digits:

    text      X= -12.50
    outline   X= -00.00
    digits    000012050  (0 wherever the text has no digit)

The outline is cut into tokens, here "X=" and "-00.00". The shape of the second (see `shapes`) says that it is
negative, with two digits on each side of the point. Those digits give -1250, with its last place at -2.
"""

from collections.abc import Sequence
from functools import partial
from string import ascii_letters
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..fields.tokens import WIDEST_WORD
from .shapes import CHUNK, FLOATING, MOST_DIGITS, UNUSUAL, WORD, Chunks, Flags, Ints, ShapeTable

POWERS_OF_TEN = 10 ** np.arange(MOST_DIGITS + 1, dtype=np.int64)

_BLANK, _NEWLINE, _ZERO, _POINT, _PLUS, _MINUS, _LETTER_E = b" \n0.+-E"
_LONGEST_EXPONENT = 3  # Digits.
# These letters cannot begin an exponent, so they part the numbers of a word such as 02T10.
_ENDS_NUMBER = np.isin(np.arange(256), [ord(letter) for letter in ascii_letters if letter not in "EeDdQq"])
# For each count from 0 to 8, a mask that keeps that many last characters of a chunk.
_KEEP_LAST = np.array([(1 << 64) - (1 << (64 - 8 * count)) for count in range(CHUNK + 1)], np.uint64)


class TokenLayout:
    """Holds the position and shape of every token in a block of rows, but not the digits."""

    def __init__(self, rows: Sequence[str], outline: bytes, shapes: ShapeTable) -> None:
        """Find the tokens in `outline`: the rows as `Scan` pads and joins them, with every digit a 0."""
        self.outline = outline
        self.shapes = shapes
        characters = np.frombuffer(outline, np.uint8)
        starts, ends = _find_tokens(outline, characters, shapes.reads_bare_exponents)
        row_starts = np.zeros(len(rows) + 1, np.int64)
        np.cumsum(np.fromiter(map(len, rows), np.int64, len(rows)) + 1, out=row_starts[1:])
        row_starts += WIDEST_WORD + 1  # The padding before the first row.
        token_bounds = np.searchsorted(starts, row_starts)

        # These have one entry for each row.
        self.first_tokens = token_bounds[:-1]
        self.token_counts = np.diff(token_bounds)
        # These have one entry for each token.
        self.starts = starts
        self.ends = ends
        self.ends_in_row = ends - np.repeat(row_starts[:-1], self.token_counts)
        self.shape_ids = shapes.identify(_token_chunks(characters, starts, ends))
        self.kinds = self.look_up("kind")
        self.is_number = self.kinds != WORD  # An unusual token counts as one number.
        self.number_counts = self.token_counts
        if not self.is_number.all():
            self.number_counts = np.add.reduceat(self.is_number, self.first_tokens, dtype=np.int64)

    def look_up(self, name: str) -> Ints:
        """Return the field of `Shape` that has this name, for every token."""
        return self.shapes.look_up(self.shape_ids, name)


class NumberArrays(NamedTuple):
    """Holds many printed numbers. Each is its `digits` times ten to the power of its `places`."""

    kinds: Ints
    digits: Ints
    places: Ints
    decimals: Ints
    bare_exponent_digits: Ints


class Scan:
    """Holds a block of rows as a layout of tokens and the values of their digits."""

    def __init__(self, rows: Sequence[str], shapes: ShapeTable, reusable: TokenLayout | None = None) -> None:
        """Scan the rows. If they differ only in their digits from those of `reusable`, share that layout."""
        self.rows = rows
        # The padding lets us read chunks that reach beyond the first or the last token.
        data = "\n".join([" " * WIDEST_WORD, *rows, " " * CHUNK]).encode("latin-1", "replace")
        characters = np.frombuffer(data, np.uint8)
        # This is the value of each digit, and 0 for any other character.
        self.digit_values = characters - np.uint8(_ZERO)
        self.digit_values *= (self.digit_values < 10).view(np.uint8)
        outline = (characters - self.digit_values).tobytes()
        if reusable and reusable.outline == outline:
            self.layout = reusable
        else:
            self.layout = TokenLayout(rows, outline, shapes)

    def numbers(self, tokens: Ints | slice) -> NumberArrays:
        """Return the values of the tokens at these indices. One with too many digits has the kind UNUSUAL.

        A value is its digits as one integer, and the power of ten of its last place: -12.50 is -1250 and -2.
        `look_up` gives facts about each token's shape, such as how many characters follow its last decimal,
        and so tells where its digits lie in the text.
        """
        look_up = partial(self.layout.shapes.look_up, self.layout.shape_ids[tokens])
        chunks = _chunk_at_each_index(self.digit_values)
        ends, kinds = self.layout.ends[tokens], self.layout.kinds[tokens]
        integer_digits, decimals = look_up("integer_digits"), look_up("decimals")
        decimal_ends = ends - look_up("after_decimals")
        digits = _read_integers(chunks, decimal_ends - decimals - look_up("point"), integer_digits)
        long = np.flatnonzero(integer_digits + decimals > MOST_DIGITS)
        if long.size:
            # 0.00012345678901234567 still fits, since its surplus digits are zeros.
            surplus_counts = np.maximum(decimals[long] - MOST_DIGITS, 0)
            surplus = _read_integers(chunks, decimal_ends[long] - MOST_DIGITS, surplus_counts)
            kinds = kinds.copy()
            kinds[long[(digits[long] != 0) | (surplus != 0)]] = UNUSUAL
        digits *= POWERS_OF_TEN.take(decimals, mode="clip")
        digits += _read_integers(chunks, decimal_ends, decimals)
        digits *= look_up("sign")
        places = -decimals
        bare_exponent_digits = np.zeros_like(places)
        if (kinds == FLOATING).any():
            bare_exponent_digits = look_up("bare_exponent_digits")
            exponents = _read_integers(chunks, ends - look_up("after_number"), look_up("exponent_digits"))
            places += exponents * look_up("exponent_sign")
        return NumberArrays(kinds, digits, places, decimals, bare_exponent_digits)

    def changed_tokens(self, other: "Scan") -> Ints | None:
        """Return the indices of the tokens whose digits differ in another scan.

        Return None if the scans have different layouts, or if so much changed that reading all is quicker.
        """
        if other.layout is not self.layout:
            return None
        changed = self.digit_values != other.digit_values
        if np.count_nonzero(changed) > len(self.layout.ends) // 2:
            return None
        tokens = np.searchsorted(self.layout.ends, np.flatnonzero(changed), side="right")
        is_first_change = np.diff(tokens, prepend=-1) > 0
        return tokens[is_first_change]


def _find_tokens(outline: bytes, characters: NDArray[np.uint8], bare_exponents: bool) -> tuple[Ints, Ints]:
    """Return the start and the end of each token in a text whose digits are all 0.

    Tokens end at blanks, before a sign or a letter that touches a number, and after punctuation. With
    `bare_exponents`, a sign that may begin an exponent stays in its token. `characters` is the text's array.
    So "X=0.0-0.0 0.0E 00" has the tokens "X=", "0.0", "-0.0" and "0.0E 00".

    The tests of `outline` only skip work that cannot find anything.
    """
    # Find the characters that belong to some token.
    in_token = (characters != _BLANK) & (characters != _NEWLINE)
    is_digit = characters == _ZERO
    is_numeric = is_digit | (characters == _POINT)
    if b"E" in outline or b"D" in outline:
        # The blank of 0.1E 01 is part of the number. Setting the lowest bit turns a D into an E.
        after_letter = (characters[1:-2] | 1) == _LETTER_E
        in_token[2:-1] |= is_numeric[:-3] & after_letter & (characters[2:-1] == _BLANK) & is_digit[3:]

    # Find where tokens touch. `cut_after[i]` is true if a token must end between characters i and i + 1.
    is_sign = characters[1:] == _MINUS
    if b"+" in outline:
        is_sign |= characters[1:] == _PLUS
    cut_after = is_numeric[:-1] & is_sign
    if bare_exponents and cut_after.any():
        before_signs = np.flatnonzero(cut_after)
        cut_after[before_signs] = ~_may_begin_exponent(characters, before_signs + 1)
    if characters.max() > _LETTER_E:
        cut_after |= is_digit[:-1] & _ENDS_NUMBER.take(characters[1:])
    for punctuation in b",=(:/":
        if punctuation in outline:
            cut_after |= characters[:-1] == punctuation
    return _token_edges(in_token, cut_after)


def _token_edges(in_token: Flags, cut_after: Flags) -> tuple[Ints, Ints]:
    """Return the start and the end of each token, given which characters of a text are in tokens.

    A token also ends at each character where `cut_after` is true. The text begins and ends with blanks.
    """
    if not cut_after.any():
        # Starts and ends simply alternate.
        edges = np.flatnonzero(in_token[1:] != in_token[:-1]) + 1
        return edges[0::2].copy(), edges[1::2].copy()
    joins_next = in_token[:-1] & in_token[1:] & ~cut_after
    # A token starts at a character that is not joined to the one before, and ends likewise.
    starts = np.flatnonzero(in_token[1:] ^ joins_next) + 1
    ends = np.flatnonzero(in_token[:-1] ^ joins_next) + 1
    return starts, ends


def _may_begin_exponent(characters: NDArray[np.uint8], signs: Ints) -> Flags:
    """Return, for the index of each sign that touches a number, whether it may begin that number's exponent.

    That is so in 2.5-3 and 2.5+3, but not in 2.5-3.5, 12-3 or 2.5+47301. The token's shape decides.
    """
    non_digits = np.flatnonzero(characters != _ZERO)
    positions = np.searchsorted(non_digits, signs)
    before, after = non_digits[positions - 1], non_digits[positions + 1]
    digit_count = after - signs - 1
    ends_in_point = characters[after] == _POINT
    is_short = digit_count <= _LONGEST_EXPONENT
    may_be_negative = (characters[before] == _POINT) & is_short & ~ends_in_point
    # A plus may begin an exponent even if the next field touches it, as in .5+100.5+100.
    may_begin: Flags = np.where(characters[signs] == _MINUS, may_be_negative, is_short | ends_in_point)
    return may_begin


def _token_chunks(characters: NDArray[np.uint8], starts: Ints, ends: Ints) -> list[Chunks]:
    """Return the tokens' text as integers of eight characters: the last eight of each, then those before.

    What lies before the start of a token is masked out.
    """
    lengths = ends - starts
    chunks = _chunk_at_each_index(characters)
    # We read beyond the longest token, so that no token is taken for the end of a longer one.
    width = min(int(lengths.max()) + 1, WIDEST_WORD)
    return [
        chunks[ends - (offset + CHUNK)] & _KEEP_LAST.take(lengths - offset, mode="clip")
        for offset in range(0, width, CHUNK)
    ]


def _chunk_at_each_index(characters: NDArray[np.uint8]) -> Chunks:
    """Return a view whose element i is the eight bytes from index i, as one little-endian integer."""
    return np.ndarray((len(characters) - CHUNK + 1,), "<u8", characters.data, strides=(1,))


def _read_integers(chunks: Chunks, ends: Ints, counts: Ints) -> Ints:
    """Return, for each i, the integer made of the `counts[i]` digits before index `ends[i]`.

    `chunks` has the values of the eight digits that start at each index, one in each byte.
    """
    total = np.zeros(len(ends), np.int64)
    for offset in range(0, int(counts.max(initial=0)), CHUNK):
        remaining = counts - offset if offset else counts
        chunk = chunks[ends - (offset + CHUNK)] & _KEEP_LAST.take(remaining, mode="clip")
        _join_digits(chunk)
        value = chunk.view(np.int64)
        total = total + value * POWERS_OF_TEN[offset] if offset else value
    return total


def _join_digits(chunks: Chunks) -> None:
    """Replace each element, whose eight bytes are decimal digits, by the number that they make.

    Each multiplication joins neighbouring groups: 1 2 3 4 5 6 7 8 becomes 12 34 56 78, then 1234 5678, and
    then 12345678. The masks clear what is left between the groups.
    """
    chunks *= np.uint64((10 << 8) + 1)
    chunks >>= np.uint64(8)
    chunks &= np.uint64(0x00FF00FF00FF00FF)
    chunks *= np.uint64((100 << 16) + 1)
    chunks >>= np.uint64(16)
    chunks &= np.uint64(0x0000FFFF0000FFFF)
    chunks *= np.uint64((10_000 << 32) + 1)
    chunks >>= np.uint64(32)
