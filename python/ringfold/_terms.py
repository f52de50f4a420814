"""Native terms: for Python's numbers and back, in pickles, and the origins of their names."""

import copyreg
import numbers
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any

from ._errors import UndefinedError, UsageError
from ._native import Term

E = Term.parse("exp(1)")
IMAGINARY_UNIT = Term.parse("sqrt(-1)")


def of_number(value: object) -> Term:
    """A float is the shortest decimal that reads back as it, so 0.1 is 1/10."""
    if isinstance(value, numbers.Rational) and not isinstance(value, bool):
        top, bottom = Term.integer(int(value.numerator)), int(value.denominator)
        return top if bottom == 1 else top.chain([("/", Term.integer(bottom))])
    if isinstance(value, numbers.Real | Decimal) and not isinstance(value, bool):
        decimal = Decimal(str(value))
        if not decimal.is_finite():
            raise UndefinedError(f"{value} is not a finite number")
        return Term.decimal(str(decimal))
    if isinstance(value, complex):
        imaginary = of_number(value.imag).chain([("*", IMAGINARY_UNIT)])
        return of_number(value.real).chain([("+", imaginary)]) if value.real else imaginary
    raise UsageError(
        "an expression is a text, a number, an Expr or a SymPy expression, "
        f"not {type(value).__name__}"
    )


def as_number(term: Term) -> Fraction | None:
    """The value of a number or of a quotient of two, with any signs."""
    values: list[Fraction] = []
    for kind, label, children in term.nodes() if term.size() <= 3 else []:
        match kind, label, [values[child] for child in children]:
            case "number", _, _:
                values.append(Fraction(*label))
            case "operator", "neg", [a]:
                values.append(-a)
            case "operator", "/", [a, b] if b:
                values.append(a / b)
            case _:
                return None
    return values[-1] if values else None


def merge(origins: dict[str, Any], more: Mapping[str, Any]) -> None:
    """To SymPy two symbols of one name may differ, and to ringfold they cannot."""
    for name, origin in more.items():
        if origins.setdefault(name, origin) != origin:
            raise UsageError(f"two of SymPy's symbols named `{origin}` have different assumptions")


def stored(text: str) -> Term:
    """Pickles name this function, and hold the infix text that every release reads."""
    return Term.parse(text)


copyreg.pickle(Term, lambda term: (stored, (term.text("infix"),)))
