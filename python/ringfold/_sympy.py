"""Terms to and from SymPy. Nothing imports this module until SymPy is used."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from typing import Any

import sympy
from sympy.core.function import AppliedUndef, FunctionClass

from . import _terms
from ._errors import UsageError, warn
from ._native import Term, known_function

_CONSTANTS = {
    sympy.E: _terms.E,
    sympy.I: _terms.IMAGINARY_UNIT,
    sympy.pi: Term.var("pi"),
    sympy.GoldenRatio: Term.parse("(1 + sqrt(5))/2"),
}

# The known functions that SymPy has under another name, or not at all.
_FUNCTIONS: dict[str, Callable[..., Any]] = {
    "abs": sympy.Abs,
    "cbrt": lambda z: sympy.cbrt(z),
    "ceil": sympy.ceiling,
    "conj": sympy.conjugate,
    "exp10": lambda z: 10**z,
    "exp2": lambda z: 2**z,
    "expm1": lambda z: sympy.exp(z) - 1,
    "hypot": lambda z, w: sympy.sqrt(z**2 + w**2),
    "log": lambda z: sympy.log(z),
    "log10": lambda z: sympy.log(z, 10),
    "log1p": lambda z: sympy.log(1 + z),
    "log2": lambda z: sympy.log(z, 2),
    "max": sympy.Max,
    "min": sympy.Min,
    "pow": lambda z, w: z**w,
    "rootsum": lambda p, t, f: sympy.RootSum(p, sympy.Lambda(t, f), t, auto=False),
    "sqrt": lambda z: sympy.sqrt(z),
}

# Each assumption of SymPy's, as a claim about a term in `x`.
_CLAIMS = {
    "positive": ("{} > 0", "x"),
    "negative": ("{} < 0", "x"),
    "zero": ("{} = 0", "x"),
    "nonnegative": ("{} >= 0", "x"),
    "nonpositive": ("{} <= 0", "x"),
    "even": ("integer({})", "x/2"),
    "odd": ("integer({})", "(x - 1)/2"),
    "integer": ("integer({})", "x"),
    "real": ("real({})", "x"),
    "imaginary": ("real({})", "x*sqrt(-1)"),
}

# These cannot be said. What they imply above is used.
_UNSAID = ["prime", "composite", "irrational", "transcendental", "noninteger"]


def claims(name: str, symbol: Any) -> Iterator[tuple[str, Term]]:
    """What a symbol's assumptions say of the variable `name`: each a template and its term."""
    if not isinstance(symbol, sympy.Symbol):
        return
    known, variable = symbol.assumptions0, Term.var(name)
    for assumption, (template, text) in _CLAIMS.items():
        if known.get(assumption):
            yield template, Term.parse(text).replace({"x": variable})
    if known.get("zero") is False and not (known.get("positive") or known.get("negative")):
        yield "{} != 0", variable
    if unsaid := next(filter(known.get, _UNSAID), None):
        warn(f"ringfold cannot assume that `{symbol}` is {unsaid}, so a witness may not be")


class Reader:
    """Makes terms, and notes in `origins` what each of their names stood for."""

    def __init__(self) -> None:
        self.origins: dict[str, Any] = {}
        self._seen: dict[Any, Term] = {}

    def term(self, value: Any) -> Term:
        if isinstance(value, sympy.Poly):
            value = value.as_expr()
        if not isinstance(value, sympy.Expr) or value.is_commutative is False:
            raise UsageError(f"SymPy's {type(value).__name__} here is no commutative expression")
        if value not in self._seen:
            self._seen[value] = self._convert(value)
        return self._seen[value]

    def _convert(self, value: Any) -> Term:
        if value in _CONSTANTS:
            return _CONSTANTS[value]
        if value.is_Rational:
            return _terms.of_number(value)
        if value.is_Float:
            return Term.decimal(str(value))
        if value.is_Symbol:
            name = f"{value.name}_{value.dummy_index}" if value.is_Dummy else value.name
            # A prime keeps a symbol from being the number.
            name += "'" * (name in ("pi", "π"))
            self._note(name, value)
            return Term.var(name)
        if value.is_Add:
            return self._sum(sorted(value.args, key=lambda term: bool(term.is_Number)))
        if value.is_Mul or (value.is_Pow and _is_negative(value.exp)):
            return self._product(value)
        if value.is_Pow:
            return self._power(value.base, value.exp)
        name, is_own = type(value).__name__, isinstance(value, AppliedUndef)
        if not is_own and not (isinstance(value.func, FunctionClass) and known_function(name)):
            raise UsageError(f"ringfold has nothing for SymPy's {name}")
        name = name + "'" * bool(known_function(name)) if is_own else str(known_function(name))
        self._note(f"{name}()", value.func)
        return Term.call(name, [self.term(argument) for argument in value.args])

    def _note(self, name: str, origin: Any) -> None:
        _terms.merge(self.origins, {name: origin})

    def _sum(self, terms: list[Any]) -> Term:
        def step(term: Any) -> tuple[str, Term]:
            coefficient, rest = term.as_coeff_mul(rational=False)
            if not _is_negative(coefficient):
                return "+", self.term(term)
            return "-", self._quotient([-coefficient, *rest])

        return self.term(terms[0]).chain([step(term) for term in terms[1:]])

    def _product(self, value: Any) -> Term:
        coefficient, rest = value.as_coeff_mul(rational=False)
        if coefficient == -1:
            return self._quotient(list(rest)).negated()
        return self._quotient([coefficient, *rest])

    def _quotient(self, factors: list[Any]) -> Term:
        above, below = [], []
        for factor in factors:
            if factor.is_Rational:
                above += [Term.integer(factor.p)] * (factor.p != 1)
                below += [Term.integer(factor.q)] * (factor.q != 1)
            elif factor.is_Pow and _is_negative(factor.exp):
                below.append(self._power(factor.base, -factor.exp))
            else:
                above.append(self.term(factor))
        top = _multiplied(above or [Term.integer(1)])
        return top.chain([("/", _multiplied(below))]) if below else top

    def _power(self, base: Any, exponent: Any) -> Term:
        if exponent == sympy.S.Half:
            return Term.call("sqrt", [self.term(base)])
        return self.term(base).chain([] if exponent == 1 else [("^", self.term(exponent))])


def _is_negative(value: Any) -> bool:
    return bool(value.is_Number and value.is_negative)


def _multiplied(factors: list[Term]) -> Term:
    return factors[0].chain([("*", factor) for factor in factors[1:]])


def to_sympy(term: Term, origins: Mapping[str, Any]) -> Any:
    """Long sums and products are made at once, since SymPy sorts the operands of each."""
    nodes = term.nodes()
    uses = Counter(child for _, _, children in nodes for child in children)
    values: dict[int, Any] = {}
    chains: dict[int, tuple[Any, list[Any]]] = {}

    def value(index: int) -> Any:
        if index in chains:
            join, operands = chains.pop(index)
            values[index] = join(*operands)
        return values[index]

    for index, (kind, label, children) in enumerate(nodes):
        if kind == "operator" and label in ("+", "-", "*", "/"):
            join, (left, right) = (sympy.Add if label in "+-" else sympy.Mul), children
            goes_on = uses[left] == 1 and left in chains and chains[left][0] is join
            operands = chains.pop(left)[1] if goes_on else [value(left)]
            operand = value(right)
            operands.append(-operand if label == "-" else 1 / operand if label == "/" else operand)
            chains[index] = join, operands
        else:
            values[index] = _node(kind, label, [value(child) for child in children], origins)
    return value(len(nodes) - 1)


def _node(kind: str, label: Any, operands: list[Any], origins: Mapping[str, Any]) -> Any:
    if kind == "number":
        return sympy.Rational(*label)
    if kind == "variable":
        return origins.get(label, sympy.pi if label in ("pi", "π") else sympy.Symbol(label))
    if kind == "operator":
        return -operands[0] if label == "neg" else operands[0] ** operands[1]
    name = known_function(label) or ""
    same_name = getattr(sympy, name, None)
    function = origins.get(f"{label}()") or _FUNCTIONS.get(name)
    if function := function or (same_name if isinstance(same_name, FunctionClass) else None):
        try:
            return function(*operands)
        except TypeError:
            pass  # With another number of arguments it is not the known function.
    return sympy.Function(label)(*operands)
