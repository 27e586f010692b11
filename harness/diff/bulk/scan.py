"""The words and numbers of many rows at once.

With every digit made a 0, the tokens of a printout fall into a few shapes. Each shape is read once, by the
same pattern as any other number, and tells where the digits of all its tokens lie.
"""

import re
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..fields.tokens import NUMBER

Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]
Words = NDArray[np.uint64]

WORD, WHOLE, FIXED, FLOATING, UNUSUAL = range(5)
_DIGITS = 18  # So many always fit a whole number of 64 bits.
POWERS = 10 ** np.arange(_DIGITS + 1, dtype=np.int64)

_WIDEST = 32  # Characters in a token.
_SLOT_BITS = 16
_PLAIN = re.compile(r"([-+]?)(0*)(\.?)(0*)(?:[EeDdQq] ?([-+]?)(0+))?")
# What the exact path reads together with its neighbours, or by rules of its own.
_UNUSUAL = re.compile(r"\?|\*\*|\^|^[ED][-+]0|^\+0{1,3}(?![0.])|[^\S ]")
_MIXERS = np.array(
    [0x9E3779B97F4A7C15, 0xC2B2AE3D27D4EB4F, 0xD6E8FEB86659FD93, 0xA0761D6478BD642F], np.uint64
)
# For each count, the bytes of a word that hold that many last characters.
_LAST = np.array([(1 << 64) - (1 << (64 - 8 * count)) for count in range(9)], np.uint64)


class Shape(NamedTuple):
    """`frame` is equal for tokens with the same text round their number. The rest count characters."""

    kind: int
    frame: int = -1
    sign: int = 1
    whole: int = 0
    point: int = 0
    decimals: int = 0
    exponent_sign: int = 1
    exponent: int = 0
    after_decimals: int = 0
    after_number: int = 0


class Shapes:
    """The shapes met so far, in a hash table whose hits are checked against the whole shape."""

    def __init__(self) -> None:
        self.ids: dict[bytes, int] = {}
        self.frames: dict[tuple[str, ...], int] = {}
        self.slots = np.zeros(1 << _SLOT_BITS, np.int64)
        # Shape 0 is that of no token.
        self.words = np.zeros((_WIDEST // 8, 256), np.uint64)
        self.table = np.zeros((len(Shape._fields), 256), np.int64)
        self.table[:, 0] = Shape(UNUSUAL)

    def of(self, ids: Ints, name: str) -> Ints:
        column: Ints = self.table[Shape._fields.index(name)]
        return column.take(ids)

    def identify(self, words: Sequence[Words]) -> Ints:
        """`words` hold each token's shape, eight characters at a time from its end."""
        mixed = words[0] * _MIXERS[0]
        for word, mixer in zip(words[1:], _MIXERS[1:], strict=False):
            mixed += word * mixer
        mixed ^= mixed >> np.uint64(29)
        mixed *= _MIXERS[0]
        slots = (mixed >> np.uint64(64 - _SLOT_BITS)).view(np.int64)
        ids: Ints = self.slots.take(slots)
        missed = np.flatnonzero(self._unlike(words, ids))
        while missed.size:
            _, firsts, groups = np.unique(mixed[missed], return_index=True, return_inverse=True)
            found = np.array([self._learn([int(word[k]) for word in words]) for k in missed[firsts]])
            self.slots[slots[missed[firsts]]] = found
            ids[missed] = found[groups]
            missed = missed[self._unlike([word[missed] for word in words], ids[missed])]
        return ids

    def _unlike(self, words: Sequence[Words], ids: Ints) -> Flags:
        unlike: Flags = words[0] != self.words[0].take(ids)
        for word, known in zip(words[1:], self.words[1:], strict=False):
            unlike |= word != known.take(ids)
        return unlike

    def _learn(self, words: list[int]) -> int:
        spelling = b"".join(word.to_bytes(8, "little") for word in reversed(words)).lstrip(b"\0")
        if spelling not in self.ids:
            self.ids[spelling] = index = len(self.ids) + 1
            if index == self.table.shape[1]:
                self.words = np.pad(self.words, ((0, 0), (0, index)))
                self.table = np.pad(self.table, ((0, 0), (0, index)))
            self.words[: len(words), index] = words
            self.table[:, index] = self._read(spelling.decode("latin-1"))
        return self.ids[spelling]

    def _read(self, spelling: str) -> Shape:
        parts = NUMBER.split(spelling)
        if len(spelling) >= _WIDEST or len(parts) > 3 or _UNUSUAL.search(spelling):
            return Shape(UNUSUAL)
        frame = self.frames.setdefault(tuple(parts[::2]), len(self.frames))
        if len(parts) == 1:
            return Shape(WORD, frame)
        plain = _PLAIN.fullmatch(parts[1])
        if plain is None or len(plain[2]) > _DIGITS or len(plain[4]) > 24:
            return Shape(UNUSUAL)
        sign, whole, point, decimals, exponent_sign, exponent = plain.groups("")
        kind = FLOATING if exponent else FIXED if point else WHOLE
        signs = [-1 if mark == "-" else 1 for mark in (sign, exponent_sign)]
        after = len(parts[1]) - plain.end(4) + len(parts[2])
        return Shape(
            kind,
            frame,
            signs[0],
            len(whole),
            len(point),
            len(decimals),
            signs[1],
            len(exponent),
            after,
            len(parts[2]),
        )


class Layout:
    """Each token has its shape in `ids` and `kinds`, and its end in `columns`. `counts` go by row."""

    def __init__(self, texts: Sequence[str], outline: bytes, shapes: Shapes) -> None:
        self.outline, self.shapes = outline, shapes
        text = np.frombuffer(outline, np.uint8)
        starts, ends = _tokens(outline, text)
        lines = np.zeros(len(texts) + 1, np.int64)
        np.cumsum(np.fromiter(map(len, texts), np.int64, len(texts)) + 1, out=lines[1:])
        lines += _WIDEST + 1
        self.firsts = np.searchsorted(starts, lines)
        self.counts = np.diff(self.firsts)
        self.ends, self.columns = ends, ends - np.repeat(lines[:-1], self.counts)

        lengths, windows = ends - starts, _windows(text)
        # A word is read beyond the longest token, so that none is taken for the end of a longer one.
        reach = range(0, min(int(lengths.max()) + 1, _WIDEST), 8)
        words = [windows[ends - (k + 8)] & _LAST.take(lengths - k, mode="clip") for k in reach]
        self.ids = shapes.identify(words)
        self.of = partial(shapes.of, self.ids)
        self.kinds = self.of("kind")
        # 2.5-3 may be one number.
        glued = np.flatnonzero(starts[1:] == ends[:-1])
        bare = (
            (self.kinds[glued] == FIXED)
            & (text[ends[glued]] == 45)
            & (shapes.of(self.ids[glued + 1], "point") == 0)
        )
        self.kinds[glued[bare]] = UNUSUAL


class Numbers(NamedTuple):
    """Each is `digits` times ten to the power of `places`."""

    kinds: Ints
    digits: Ints
    places: Ints
    decimals: Ints


class Scan:
    def __init__(self, texts: Sequence[str], shapes: Shapes, like: Layout | None = None) -> None:
        """Where only digits have changed, the rows share the layout that they are `like`."""
        data = "\n".join([" " * _WIDEST, *texts, " " * 8]).encode("latin-1", "replace")
        text = np.frombuffer(data, np.uint8)
        self.values = text - np.uint8(48)  # Of each digit, and 0 for any other character.
        self.values *= (self.values < 10).view(np.uint8)
        outline = (text - self.values).tobytes()
        self.layout = like if like and like.outline == outline else Layout(texts, outline, shapes)

    def numbers(self, tokens: Ints | slice) -> Numbers:
        of = partial(self.layout.shapes.of, self.layout.ids[tokens])
        windows, ends, kinds = _windows(self.values), self.layout.ends[tokens], self.layout.kinds[tokens]
        whole, decimals, last = of("whole"), of("decimals"), ends - of("after_decimals")
        digits = _number(windows, last - decimals - of("point"), whole)
        if (long := np.flatnonzero(whole + decimals > _DIGITS)).size:
            # 0.00012345678901234567 fits, since it begins with zeros.
            leading = _number(windows, last[long] - _DIGITS, np.maximum(decimals[long] - _DIGITS, 0))
            kinds = kinds.copy()
            kinds[long[(digits[long] != 0) | (leading != 0)]] = UNUSUAL
        digits *= POWERS.take(decimals, mode="clip")
        digits += _number(windows, last, decimals)
        digits *= of("sign")
        places = -decimals
        if (kinds == FLOATING).any():
            places += _number(windows, ends - of("after_number"), of("exponent")) * of("exponent_sign")
        return Numbers(kinds, digits, places, decimals)

    def changed_tokens(self, other: "Scan") -> Ints | None:
        """Those whose digits differ in another scan of this layout, if they are few enough to seek out."""
        if other.layout is not self.layout:
            return None
        changed = self.values != other.values
        if np.count_nonzero(changed) > len(self.layout.ends) // 2:
            return None
        tokens = np.searchsorted(self.layout.ends, np.flatnonzero(changed), side="right")
        return tokens[np.diff(tokens, prepend=-1) > 0]


def _tokens(data: bytes, text: NDArray[np.uint8]) -> tuple[Ints, Ints]:
    """Tokens end at blanks, before a minus that touches a number, and after punctuation."""
    ink = (text != 32) & (text != 10)
    if b"\t" in data:
        ink &= text != 9
    digit = text == 48
    numeric = digit | (text == 46)
    if b"E" in data or b"D" in data:
        # The blank of 0.1E 01 is part of the number.
        ink[2:-1] |= numeric[:-3] & ((text[1:-2] | 1) == 69) & (text[2:-1] == 32) & digit[3:]
    cut = numeric[:-1] & (text[1:] == 45)
    for mark in b",=(:/":
        if mark in data:
            cut |= text[:-1] == mark
    if not cut.any():
        edges = np.flatnonzero(ink[1:] != ink[:-1]) + 1
        return edges[0::2].copy(), edges[1::2].copy()
    joined = ink[:-1] & ink[1:] & ~cut
    return np.flatnonzero(ink[1:] ^ joined) + 1, np.flatnonzero(ink[:-1] ^ joined) + 1


def _windows(text: NDArray[np.uint8]) -> Words:
    """The eight characters that begin at each place, as one word."""
    return np.ndarray((len(text) - 7,), "<u8", text.data, strides=(1,))


def _number(windows: Words, ends: Ints, counts: Ints) -> Ints:
    """The value of the digits before each end. Three multiplications join eight digits, by pairs."""
    total = np.zeros(len(ends), np.int64)
    for k in range(0, int(counts.max(initial=0)), 8):
        word = windows[ends - (k + 8)] & _LAST.take(counts - k if k else counts, mode="clip")
        for mask, scale, bits in (
            (0x00FF00FF00FF00FF, 10, 8),
            (0x0000FFFF0000FFFF, 100, 16),
            (0, 10_000, 32),
        ):
            word *= np.uint64((scale << bits) + 1)
            word >>= np.uint64(bits)
            if mask:
                word &= np.uint64(mask)
        total = total + word.view(np.int64) * POWERS[k] if k else word.view(np.int64)
    return total
