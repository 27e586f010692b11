"""Recognise a number whose scale is in doubt, because what follows it may be its exponent.

In `7.215400+47301`, an exponent of +4 touches the next field, and the number is read as 7.215400. A relative
bound means the same for a mantissa as for the full number. An absolute bound does not, so none is applied.

The answer does not depend on the values of the digits, only on where digits stand.
"""

import re

from .tokens import Token

_CONTEXT_WIDTH = 20  # This reaches back over the marks and blanks between a mantissa and its exponent.
# A mark is an exponent's letter, a multiplication sign, or any symbol that does not separate or close fields.
# A minus is none: under a negative exponent, the values are closer together than their mantissas.
_MARK = r"(?:[EeDdQqXx]|[^\w\s,;:=|/%)\]}.?-])"
_MARKS_AND_WHOLE_NUMBER = re.compile(rf" {{0,4}}(?:{_MARK} {{0,2}}){{1,4}}[0-9]++(?!\.[0-9])|\+[0-9]{{2}}")
_TOUCHING_DIGITS_OR_POWER = re.compile(r"[0-9]++(?!\.)|[^0-9=,;]{1,10}[0-9]{2} *(?:\*\*|\^)")
_NEXT_LABEL = re.compile(r" +[A-Za-z][0-9]*(?:\([0-9, ]+\))? *=")  # As in "X1 = 1.5  X2 = 2.5".
_EXPONENT = re.compile(r"[EeDdQq]|[0-9.][-+]")
_LEADS_TO_EXPONENT = re.compile(rf"\w$|(?<!\.)\.$|[0-9.] {{0,4}}(?:{_MARK} {{0,2}}){{1,4}}$")


def scale_in_doubt(row: str, number: Token) -> bool:
    """Return whether what follows a number in its row may be its exponent, so that its size is unknown.

    That is so for the 6.172 of `6.172E 4`, `6.172(+4)` and `6.172 X 10**4`. A number that has an exponent
    already is in doubt only if more digits touch it, or a power follows it.
    """
    if _TOUCHING_DIGITS_OR_POWER.match(row, number.end) and not number.text.isdigit():
        return True
    if _EXPONENT.search(number.text) or _NEXT_LABEL.match(row, number.end):
        return False
    return _MARKS_AND_WHOLE_NUMBER.match(row, number.end) is not None


def may_be_exponent(row: str, number: Token) -> bool:
    """Return whether a whole number may be part of something else, so that no rule may give it a tolerance.

    It may be the exponent of the number before it, the mantissa of the one after it, or the end of a name.
    """
    before = row[max(0, number.start - _CONTEXT_WIDTH) : number.start]
    follows_mantissa = number.text.startswith("+") and "." in "".join(before.split()[-1:])
    return follows_mantissa or _LEADS_TO_EXPONENT.search(before) is not None or scale_in_doubt(row, number)
