"""Typeset equations as MathML.

The lessons write their equations in LaTeX, which GitHub also shows. The routines' equations.toml uses plain
text, which the terminal also shows. In that text, factors stand side by side. `/` divides the factors before
it by those after it, and `*` separates two such fractions. A name that touches a bracket is a function. Other
words in lower case are prose.
"""

import re
from collections.abc import Mapping
from enum import Enum, auto
from itertools import pairwise
from typing import NamedTuple

from latex2mathml.converter import convert
from markupsafe import Markup

_TOKEN = re.compile(r"[A-Za-z]\w*(?:-[a-z]{2,})?\(?|\d+|\S")  # A function's name includes its bracket.
_PROSE_WORD = re.compile(r"[a-z-]{2,}")
_END = ""  # The token that follows the last one of a formula.
_GREEK = {
    "alpha": "\N{GREEK SMALL LETTER ALPHA}",
    "theta": "\N{GREEK SMALL LETTER THETA}",
    "rho": "\N{GREEK SMALL LETTER RHO}",
}
_MINUS = "\N{MINUS SIGN}"
_SIGMA = "\N{N-ARY SUMMATION}"
_OPERATORS = {"=": "=", "+": "+", "-": _MINUS, "*": "\N{DOT OPERATOR}", ",": ","}
_THIN_SPACE = '<mspace width="0.17em"></mspace>'
_WORD_SPACE = '<mspace width="0.35em"></mspace>'
_TIMES = '<mo lspace="0.1em" rspace="0.1em">\N{MIDDLE DOT}</mo>'


class _ExpressionKind(Enum):
    """What decides the brackets around an expression, and the space beside it."""

    SIMPLE = auto()
    SUMMATION = auto()
    PROSE = auto()
    LONG_NAME = auto()  # A name of several letters, which would run into the next factor.
    COMPOUND = auto()  # Several terms or words, which need brackets after a summation sign.


class _Expression(NamedTuple):
    """The MathML of a part of a formula. If that part is in brackets, `inside` is the MathML without them."""

    markup: str
    kind: _ExpressionKind = _ExpressionKind.SIMPLE
    inside: str = ""

    def unbracketed(self) -> str:
        """Return the MathML without any outer brackets, which the bar of a fraction makes needless."""
        return self.inside or self.markup

    def as_operand(self) -> str:
        """Return the MathML, in brackets if it is a summation, which would otherwise take in what follows."""
        return _bracketed(self.markup) if self.kind is _ExpressionKind.SUMMATION else self.markup


def typeset(formula: str, symbols: Mapping[str, str]) -> Markup:
    """Return a formula as a <math> element, or raise `ValueError` if it is not well formed.

    `symbols` says how to write certain names: {"MX": "m_x"} gives an m with the subscript x.
    """
    body = _FormulaParser(formula, symbols).parse_terms(until=_END).markup
    return Markup('<math displaystyle="true" alttext="{}">{}</math>').format(formula, Markup(body))


def typeset_latex(latex: str) -> Markup:
    """Return a lesson's equation, written in LaTeX, as a <math> element."""
    # An HTML page needs no namespace, so keep only what is inside the converter's own <math> element.
    body = convert(latex, display="block").partition(">")[2].removesuffix("</math>")
    return Markup('<math displaystyle="true" alttext="{}">{}</math>').format(latex.strip(), Markup(body))


class _FormulaParser:
    """A recursive-descent parser. Each `parse_` method consumes tokens, and returns their MathML."""

    def __init__(self, formula: str, symbols: Mapping[str, str]) -> None:
        self.formula = formula
        self.symbols = symbols
        self.tokens = [_END, *reversed(_TOKEN.findall(formula))]  # A stack, with the next token on top.

    def peek(self) -> str:
        """Return the next token without consuming it."""
        return self.tokens[-1]

    def accept(self, token: str) -> bool:
        """Consume the next token if it is `token`, and return whether it was."""
        if self.peek() != token:
            return False
        self.tokens.pop()
        return True

    def parse_terms(self, until: str) -> _Expression:
        """Parse fractions and the operators between them, and then the closing token `until`."""
        pieces = [f"<mo>{_MINUS}</mo>"] if self.accept("-") else []
        first_term = self.parse_fraction()
        pieces.append(first_term.markup)
        while self.peek() in _OPERATORS:
            operator = self.tokens.pop()
            pieces.append(f"<mo>{_OPERATORS[operator]}</mo>")
            if operator == ",":
                pieces.append(_THIN_SPACE)
            if self.accept("-"):
                pieces.append(f'<mo form="prefix">{_MINUS}</mo>')
            pieces.append(self.parse_fraction().markup)
        if not self.accept(until):
            raise ValueError(f"cannot typeset {self.formula!r}")
        if len(pieces) == 1:
            return first_term
        return _Expression(_row(*pieces), _ExpressionKind.COMPOUND)

    def parse_fraction(self) -> _Expression:
        """Parse a product, and a second one that divides it if a `/` follows."""
        numerator = self.parse_product()
        if not self.accept("/"):
            return numerator
        denominator = self.parse_product()
        return _Expression(f"<mfrac>{numerator.unbracketed()}{denominator.unbracketed()}</mfrac>")

    def parse_product(self) -> _Expression:
        """Parse factors or words that stand side by side."""
        factors = [self.parse_power()]
        while self.peek() not in (_END, "/", ")", *_OPERATORS):
            factors.append(self.parse_power())
        if len(factors) == 1:
            return factors[0]
        pieces = [
            factor.as_operand() + _separator(factor, following) for factor, following in pairwise(factors)
        ]
        pieces.append(factors[-1].markup)
        has_prose = any(factor.kind is _ExpressionKind.PROSE for factor in factors)
        return _Expression(_row(*pieces), _ExpressionKind.COMPOUND if has_prose else _ExpressionKind.SIMPLE)

    def parse_power(self) -> _Expression:
        """Parse an atom, with the prime or the exponent that follows it, if any."""
        base = self.parse_atom()
        if self.accept("'"):
            return _Expression(_row(base.markup, '<mo lspace="0" rspace="0">\N{PRIME}</mo>'))
        if not self.accept("^"):
            return base
        exponent = self.parse_atom().markup
        if base.markup.startswith("<msub>"):  # The exponent goes straight above the subscript.
            name_and_subscript = base.markup.removeprefix("<msub>").removesuffix("</msub>")
            return _Expression(f"<msubsup>{name_and_subscript}{exponent}</msubsup>")
        return _Expression(f"<msup>{base.as_operand()}{exponent}</msup>")

    def parse_atom(self) -> _Expression:
        """Parse a name, a number, a word of prose, a function with its argument, or terms in brackets."""
        token = self.tokens.pop()
        if token.endswith("("):
            return self.apply_function(token.removesuffix("("), self.parse_terms(until=")"))
        if not token[:1].isalnum():
            raise ValueError(f"cannot typeset {self.formula!r}")
        if token in self.symbols or token in _GREEK or token.endswith("bar"):
            return _Expression(_symbol(self.symbols.get(token, token)))
        if _PROSE_WORD.fullmatch(token):
            return _Expression(f"<mtext>{token}</mtext>", _ExpressionKind.PROSE)
        if token[0].isalpha() and len(token) > 1:
            return _Expression(_symbol(token), _ExpressionKind.LONG_NAME)
        return _Expression(_symbol(token))

    def apply_function(self, name: str, argument: _Expression) -> _Expression:
        """Return the function `name` of `argument` in its usual notation. No name means plain brackets."""
        in_brackets = _bracketed(argument.markup)
        match name:
            case "":
                return _Expression(in_brackets, inside=argument.markup)
            case "sqrt":
                return _Expression(f"<msqrt>{argument.markup}</msqrt>")
            case "sum":
                summand = in_brackets if argument.kind is _ExpressionKind.COMPOUND else argument.markup
                sigma = f'<mo largeop="false">{_SIGMA}</mo>'
                return _Expression(_row(sigma, summand), _ExpressionKind.SUMMATION)
            case "inverse":
                base = argument.markup if argument.markup.startswith("<mi>") else in_brackets
                return _Expression(f"<msup>{base}<mn>{_MINUS}1</mn></msup>")
        return _Expression(_row(_symbol(self.symbols.get(name, name)), in_brackets))


def _separator(left: _Expression, right: _Expression) -> str:
    """Return the MathML between two factors: a space, or a dot if one of them has a long name."""
    kinds = {left.kind, right.kind}
    if _ExpressionKind.PROSE in kinds:
        return _WORD_SPACE
    if _ExpressionKind.LONG_NAME in kinds:
        return _TIMES
    return _THIN_SPACE


def _row(*pieces: str) -> str:
    """Return pieces of MathML grouped as one."""
    return f"<mrow>{''.join(pieces)}</mrow>"


def _bracketed(markup: str) -> str:
    """Return MathML in round brackets, which stretch only around a fraction or a summation."""
    is_tall = "<mfrac>" in markup or _SIGMA in markup
    opening_tag = "<mo>" if is_tall else '<mo stretchy="false">'
    return _row(f"{opening_tag}(</mo>", markup, f"{opening_tag})</mo>")


def _symbol(name: str) -> str:
    """Return the MathML of a name or a number. `m_x` has a subscript, `xbar` a bar, and `rho` is Greek."""
    base, _, subscript = name.partition("_")
    if subscript:
        return f"<msub>{_symbol(base)}{_symbol(subscript)}</msub>"
    if name.endswith("bar"):
        overline = '<mo stretchy="false">\N{OVERLINE}</mo>'
        return f'<mover accent="true">{_symbol(name.removesuffix("bar"))}{overline}</mover>'
    if name.isdigit():
        return f"<mn>{name}</mn>"
    return f"<mi>{_GREEK.get(name, name)}</mi>"
