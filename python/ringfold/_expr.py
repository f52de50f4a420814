"""`Expr`, and the ways to make one."""

from __future__ import annotations

import json
import numbers
import re
import sys
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any, Protocol, TypeAlias

from . import _native, _terms
from ._errors import LimitError, UsageError, warn
from ._native import Term


class SymPyExpr(Protocol):
    """An expression of SymPy's, known by its shape so that SymPy need not be installed."""

    @property
    def free_symbols(self) -> Any: ...


ExprLike: TypeAlias = "Expr | str | int | float | complex | Fraction | Decimal | SymPyExpr"


def is_sympy(value: object) -> bool:
    sympy = sys.modules.get("sympy")
    return sympy is not None and isinstance(value, sympy.Basic)


def _operator(sign: str, reflected: bool = False) -> Callable[[Expr, ExprLike], Expr]:
    def method(self: Expr, other: ExprLike) -> Expr:
        if not (isinstance(other, Expr | str | numbers.Number) or is_sympy(other)):
            return NotImplemented  # type: ignore[no-any-return]
        return _chain(sign, [other, self] if reflected else [self, other])

    return method


class Expr:
    """An immutable expression, from infix text, a number or a SymPy expression.

    >>> x, y = symbols("x y")
    >>> (x**2 - 1) / (x - 1) == Expr("(x^2 - 1)/(x - 1)")
    True

    Operators compute nothing, and `==` compares how expressions are written. Use `equal` to compare
    their values. A float is its shortest decimal, so 0.1 is 1/10.
    """

    _term: Term
    _origins: Mapping[str, Any]
    """The symbol or the function of SymPy's that each name came from."""

    def __init__(self, value: ExprLike) -> None:
        self._origins = {}
        if isinstance(value, Expr):
            self._term, self._origins = value._term, value._origins
        elif isinstance(value, str):
            self._term = _read(value, "infix")
        elif is_sympy(value):
            from ._sympy import Reader

            reader = Reader()
            self._term, self._origins = reader.term(value), reader.origins
        else:
            self._term = _terms.of_number(value)

    @staticmethod
    def _of(term: Term, origins: Mapping[str, Any] | None = None) -> Expr:
        expr = Expr.__new__(Expr)
        expr._term, expr._origins = term, origins or {}
        return expr

    @staticmethod
    def var(name: str) -> Expr:
        """A variable. Any text is a name."""
        return Expr._of(Term.var(name))

    @staticmethod
    def from_latex(text: str) -> Expr:
        """Reads LaTeX, in which `e` and `i` are the numbers."""
        return Expr._of(_read(text, "latex"))

    @staticmethod
    def from_sexpr(text: str) -> Expr:
        """Reads an s-expression such as `(* 2 (+ x (sin y)))`."""
        return Expr._of(_read(text, "sexpr"))

    @staticmethod
    def sum(terms: Iterable[ExprLike]) -> Expr:
        """The sum in linear time, where the built-in `sum` copies it for each term."""
        return _chain("+", list(terms) or [0])

    @staticmethod
    def product(factors: Iterable[ExprLike]) -> Expr:
        """The product, in linear time."""
        return _chain("*", list(factors) or [1])

    @property
    def variables(self) -> list[str]:
        """The names of the variables, `pi` among them, with `x2` before `x10`."""
        return self._term.variables()

    @property
    def size(self) -> int:
        """The count of numbers, names and binary operators, which `simplify` makes small."""
        return self._term.size()

    def replace(self, values: Mapping[Any, ExprLike]) -> Expr:
        """Puts values in the places of variables all at once, and computes nothing."""
        terms, origins = _gathered([self, *values.values()])
        names = map(name_of, values)
        return Expr._of(terms[0].replace(dict(zip(names, terms[1:], strict=True))), origins)

    def to_latex(self) -> str:
        """LaTeX for math mode, which reads back with the same value."""
        return self._term.text("latex")

    def to_sexpr(self) -> str:
        """An s-expression, which reads back as this expression."""
        return self._term.text("sexpr")

    def to_python(self, name: str = "f") -> str:
        """The source of a Python function of the variables, with its imports."""
        return self._term.python(name)

    def to_rust(self, name: str = "f") -> str:
        """The source of a Rust function of the variables, over `f64`."""
        return self._term.rust(name)

    def to_sympy(self) -> Any:
        """The SymPy expression. Symbols that came from SymPy are the same ones again."""
        from ._sympy import to_sympy

        return to_sympy(self._term, self._origins)

    def to_fraction(self) -> Fraction:
        """The value of an expression that is written as a number, or as a quotient of two."""
        number = _terms.as_number(self._term)
        if number is None:
            raise UsageError(f"{self!r:.100} is not written as a rational number")
        return number

    def __int__(self) -> int:
        return int(self.to_fraction())

    def __complex__(self) -> complex:
        request = {"op": "eval", "args": ["z"], "digits": 20}
        reply = json.loads(_native.answer((json.dumps(request), {"z": self._term}))[0])
        return complex(reply["result"].replace("*sqrt(-1)", "j").replace(" ", ""))

    def __float__(self) -> float:
        value = complex(self)
        if value.imag:
            raise UsageError(f"{self!r:.100} is not real")
        return value.real

    def __bool__(self) -> bool:
        """Only the number 0 is false."""
        return self != 0

    __add__, __radd__ = _operator("+"), _operator("+", reflected=True)
    __sub__, __rsub__ = _operator("-"), _operator("-", reflected=True)
    __mul__, __rmul__ = _operator("*"), _operator("*", reflected=True)
    __truediv__, __rtruediv__ = _operator("/"), _operator("/", reflected=True)
    __pow__, __rpow__ = _operator("^"), _operator("^", reflected=True)

    def __neg__(self) -> Expr:
        return Expr._of(self._term.negated(), self._origins)

    def __pos__(self) -> Expr:
        return self

    def __abs__(self) -> Expr:
        return function("abs")(self)

    def _key(self) -> object:
        number = _terms.as_number(self._term)
        return self._term if number is None else number

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Expr):
            return self._key() == other._key()
        return self._key() == other if isinstance(other, numbers.Number) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key())

    def __str__(self) -> str:
        return self._term.text("infix")

    def __repr__(self) -> str:
        try:
            return f"Expr({str(self)!r})"
        except LimitError:
            return "<Expr, too long to write>"

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self.to_latex()}$"

    def _sympy_(self) -> Any:
        return self.to_sympy()


def symbols(names: str) -> tuple[Expr, ...]:
    """A variable for each of the names, which spaces or commas part.

    >>> symbols("x, y")
    (Expr('x'), Expr('y'))
    """
    return tuple(map(Expr.var, re.findall(r"[^\s,]+", names)))


def function(name: str) -> Callable[..., Expr]:
    """What makes calls of a known function, or of your own.

    >>> function("sin")(Expr("x") / 2)
    Expr('sin(x/2)')
    """

    def call(*arguments: ExprLike) -> Expr:
        terms, origins = _gathered(arguments)
        return Expr._of(Term.call(name, terms), origins)

    return call


def name_of(variable: ExprLike) -> str:
    """The name of a variable, which may be given as that name."""
    if isinstance(variable, str):
        return variable
    term = Expr(variable)._term
    if [term] != [Term.var(name) for name in term.variables()]:
        raise UsageError(f"{variable!r:.100} is no variable")
    return term.variables()[0]


def _read(text: str, syntax: str) -> Term:
    reply, [term] = _native.answer(
        (json.dumps({"op": "format", "args": [text], "input": syntax}), {})
    )
    for message in json.loads(reply).get("warnings", []):
        warn(message)
    return term


def _gathered(values: Iterable[ExprLike]) -> tuple[list[Term], dict[str, Any]]:
    exprs = [Expr(value) for value in values]
    origins: dict[str, Any] = {}
    for expr in exprs:
        _terms.merge(origins, expr._origins)
    return [expr._term for expr in exprs], origins


def _chain(sign: str, operands: Iterable[ExprLike]) -> Expr:
    (first, *rest), origins = _gathered(operands)
    return Expr._of(first.chain([(sign, term) for term in rest]), origins)
