"""Find the numbers of a block whose scale is in doubt, by asking `fields.scale` once for each context."""

import numpy as np

from ..fields.scale import scale_in_doubt
from ..fields.tokens import Token
from .scan import TokenLayout
from .shapes import FLOATING, NO_TEXT, Flags, Ints

_CONTEXT = 48  # Characters after a token. They hold any marks, and the number that follows those.


def scales_in_doubt(layout: TokenLayout, tokens: Ints) -> Flags:
    """Return, for each of the tokens, which must be numbers, whether what follows may be its exponent.

    That is so for the 6.172 of "6.172 X 10**4". `tokens` are indices in `layout`, which locates the words and
    numbers of many rows. Its outline is their text with every digit a 0. The answer depends only on the
    outline after a number, so each distinct one is examined once.
    """
    # Only text or a plus can join a number to an exponent, and only if it has none yet.
    next_tokens = np.minimum(tokens + 1, len(layout.kinds) - 1)
    may_be_joined = np.frombuffer(layout.outline, np.uint8)[layout.starts[next_tokens]] == ord("+")
    for neighbours in (tokens, next_tokens):
        may_be_joined |= layout.shapes.look_up(layout.shape_ids[neighbours], "text_id") != NO_TEXT
    positions = np.flatnonzero(may_be_joined & (layout.kinds[tokens] != FLOATING))

    candidates = tokens[positions]
    number_ends = layout.ends[candidates] - layout.shapes.look_up(
        layout.shape_ids[candidates], "after_number"
    )
    has_point = layout.shapes.look_up(layout.shape_ids[candidates], "point")
    contexts = [layout.outline[end : end + _CONTEXT] for end in number_ends.tolist()]
    cases = list(zip(has_point.tolist(), contexts, strict=True))
    answers = {case: _is_in_doubt(*case) for case in set(cases)}
    in_doubt = np.zeros(len(tokens), bool)
    in_doubt[positions] = list(map(answers.__getitem__, cases))
    return in_doubt


def _is_in_doubt(has_point: bool, context: bytes) -> bool:
    """Return whether the text after a number may be its exponent, as " X 10**4" may.

    `context` is that text with every digit a 0. The number's own digits do not matter, only whether it has a
    point.
    """
    number = "0.0" if has_point else "0"
    rest_of_row = context.partition(b"\n")[0].decode("latin-1")
    return scale_in_doubt(number + rest_of_row, Token(0, number))
