"""Typesets a line of equations.toml, so that the terminal and the site show one source.

Factors stand side by side. `/` divides the factors before it by those after it, and `*` parts two such
fractions. A name that touches a bracket is a function. Other words in small letters are prose.
"""

import re
from collections.abc import Mapping
from itertools import pairwise
from typing import Literal, NamedTuple

from ...writing.html import escape

_TOKEN = re.compile(r"[A-Za-z]\w*(?:-[a-z]{2,})?\(?|\d+|\S")
_GREEK = {name: chr(code) for name, code in (("alpha", 0x3B1), ("theta", 0x3B8), ("rho", 0x3C1))}
_SIGNS = {"=": "=", "+": "+", "-": "\N{MINUS SIGN}", "*": "\N{DOT OPERATOR}", ",": ","}
_THIN, _WORD = '<mspace width="0.17em"></mspace>', '<mspace width="0.35em"></mspace>'
_TIMES = '<mo lspace="0.1em" rspace="0.1em">\N{MIDDLE DOT}</mo>'  # Or names of several letters run together.


class _Part(NamedTuple):
    markup: str
    kind: Literal["", "sum", "prose", "long", "terms"] = ""  # "terms" need brackets to be a factor.
    inside: str = ""  # Of brackets, which a fraction's bar makes needless.


def typeset(formula: str, symbols: Mapping[str, str]) -> str:
    """ValueError if it is not well formed."""
    parser = _Parser(formula, symbols)
    body = parser.terms(until="").markup
    return f'<math displaystyle="true" alttext="{escape(formula)}">{body}</math>'


def _row(*parts: str) -> str:
    return f"<mrow>{''.join(parts)}</mrow>"


def _bracketed(markup: str) -> str:
    tall = "<mfrac>" in markup or "\N{N-ARY SUMMATION}" in markup
    sign = "<mo>" if tall else '<mo stretchy="false">'
    return _row(f"{sign}(</mo>", markup, f"{sign})</mo>")


def _symbol(name: str) -> str:
    base, _, subscript = name.partition("_")
    if subscript:
        return f"<msub>{_symbol(base)}{_symbol(subscript)}</msub>"
    if name.endswith("bar"):
        return f'<mover accent="true">{_symbol(name[:-3])}<mo stretchy="false">\N{OVERLINE}</mo></mover>'
    return f"<mn>{name}</mn>" if name.isdigit() else f"<mi>{_GREEK.get(name, name)}</mi>"


class _Parser:
    def __init__(self, formula: str, symbols: Mapping[str, str]) -> None:
        self.formula, self.symbols = formula, symbols
        self.tokens = ["", *reversed(_TOKEN.findall(formula))]

    def take(self, token: str) -> bool:
        return self.tokens[-1] == token and self.tokens.pop() == token

    def terms(self, until: str) -> _Part:
        """Fractions and the signs between them, up to a closing bracket or the end."""
        parts = [_Part(f"<mo>{_SIGNS['-']}</mo>")] if self.take("-") else []
        parts.append(self.fraction())
        while self.tokens[-1] in _SIGNS:
            sign = self.tokens.pop()
            minus = f'<mo form="prefix">{_SIGNS["-"]}</mo>' * self.take("-")
            parts += [_Part(f"<mo>{_SIGNS[sign]}</mo>{_THIN * (sign == ',')}{minus}"), self.fraction()]
        if not self.take(until):
            raise ValueError(f"cannot typeset {self.formula!r}")
        return _Part(_row(*(part.markup for part in parts)), "terms") if parts[1:] else parts[0]

    def fraction(self) -> _Part:
        top = self.product()
        if not self.take("/"):
            return top
        bottom = self.product()
        return _Part(f"<mfrac>{top.inside or top.markup}{bottom.inside or bottom.markup}</mfrac>")

    def product(self) -> _Part:
        factors = [self.power()]
        while self.tokens[-1] not in ("", "/", ")", *_SIGNS):
            factors.append(self.power())
        if not factors[1:]:
            return factors[0]
        markup = ""
        for factor, following in pairwise(factors):
            # A sum would take in the factors that follow it.
            markup += _bracketed(factor.markup) if factor.kind == "sum" else factor.markup
            kinds = {factor.kind, following.kind}
            markup += _WORD if "prose" in kinds else _TIMES if "long" in kinds else _THIN
        prose = any(factor.kind == "prose" for factor in factors)
        return _Part(_row(markup, factors[-1].markup), "terms" if prose else "")

    def power(self) -> _Part:
        base = self.atom()
        if self.take("'"):
            return _Part(_row(base.markup, '<mo lspace="0" rspace="0">\N{PRIME}</mo>'))
        if not self.take("^"):
            return base
        above = self.atom().markup
        if base.markup.startswith("<msub>"):
            return _Part(f"<msubsup>{base.markup[6:-7]}{above}</msubsup>")
        return _Part(f"<msup>{_bracketed(base.markup) if base.kind == 'sum' else base.markup}{above}</msup>")

    def atom(self) -> _Part:
        token = self.tokens.pop()
        if token.endswith("("):
            return self.applied(token[:-1], self.terms(until=")"))
        if not token[:1].isalnum():
            raise ValueError(f"cannot typeset {self.formula!r}")
        is_symbol = token in self.symbols or token in _GREEK or token.endswith("bar")
        if not is_symbol and re.fullmatch(r"[a-z-]{2,}", token):
            return _Part(f"<mtext>{token}</mtext>", "prose")
        long = not is_symbol and token[0].isalpha() and len(token) > 1
        return _Part(_symbol(self.symbols.get(token, token)), "long" if long else "")

    def applied(self, name: str, argument: _Part) -> _Part:
        whole = _bracketed(argument.markup)
        match name:
            case "":
                return _Part(whole, inside=argument.markup)
            case "sqrt":
                return _Part(f"<msqrt>{argument.markup}</msqrt>")
            case "sum":
                sigma = '<mo largeop="false">\N{N-ARY SUMMATION}</mo>'
                return _Part(_row(sigma, whole if argument.kind == "terms" else argument.markup), "sum")
            case "inverse":
                base = argument.markup if argument.markup.startswith("<mi>") else whole
                return _Part(f"<msup>{base}<mn>{_SIGNS['-']}1</mn></msup>")
        return _Part(_row(_symbol(self.symbols.get(name, name)), whole))
