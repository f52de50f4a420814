"""Python's arguments and options as a request of the batch protocol, and the reply to it."""

from __future__ import annotations

import json
import math
import operator
import os
import re
import sys
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal, TypeAlias, TypedDict

from . import _native, _terms
from ._errors import SystemFailure, UsageError, warn
from ._expr import Expr, ExprLike, SymPyExpr, is_sympy, name_of
from ._native import Term

Json: TypeAlias = dict[str, Any]
Variable: TypeAlias = str | Expr | SymPyExpr
RuleSource: TypeAlias = str | os.PathLike[str]


class Options(TypedDict, total=False):
    """The keywords that every op takes."""

    input: Literal["infix", "latex", "sexpr"]
    """How the arguments that are texts are written."""
    assume: str | SymPyExpr | Sequence[str | SymPyExpr]
    """Facts such as `"0 < x < 1"`, `"x^2 = 2"` or `"integer(n)"`, or relations of SymPy's."""
    constants: str | Sequence[str]
    """Those of the letters e, E, i and I that are the numbers."""
    domain: str
    """The coefficients: Z, Q, GF(p), Z/m, Z[i], Q(i), or a number field such as Q(sqrt(2))."""
    vars: str | Sequence[Variable]
    """Variables in order. The others follow by name."""
    rules: RuleSource | Sequence[RuleSource]
    """The names of built-in packs and the paths of rule files, in place of the default packs."""
    rule_text: str | Sequence[str]
    """Further rules."""
    conditions: bool
    """With false, cancelled divisors are not reported."""
    budget: int | None
    """The work allowed, in units of about one multiplication. The default is 5e9."""
    timeout: float | None
    """The seconds allowed."""


@dataclass(frozen=True)
class Reply:
    """The fields of a reply, and what the names in them mean."""

    fields: Json
    origins: Mapping[str, Any]
    letters: tuple[str, ...] = ()
    """Those that the request made numbers. An `Expr` means the same under any options."""
    terms: Sequence[Term] = ()

    def expr(self, value: str | Term) -> Expr:
        term = Term.parse(value) if isinstance(value, str) else value
        if self.letters:
            numbers = {"e": _terms.E, "i": _terms.IMAGINARY_UNIT}
            term = term.replace({letter: numbers[letter.lower()] for letter in self.letters})
        return Expr._of(term, self.origins)

    def exprs(self, field: str) -> list[Expr]:
        return [self.expr(text) for text in self.fields.get(field, [])]

    def values(self) -> list[Expr]:
        return [self.expr(term) for term in self.terms]


class Request:
    """A request in the making, which remembers where the names in its expressions came from."""

    def __init__(self, options: Options) -> None:
        if unknown := options.keys() - Options.__optional_keys__:
            raise UsageError(f"`{min(unknown)}` is not an option of this op")
        self.fields: Json = dict(options)
        self.origins: dict[str, Any] = {}
        self._names: dict[str, Term] = {}
        self._syntax = options.get("input") or "infix"
        if "assume" in options:
            facts = map(self._fact, _listed(options["assume"]))
            self.fields["assume"] = [fact for fact in facts if fact is not None]
        if "vars" in options:
            self.fields["vars"] = [self.name(variable) for variable in _words(options["vars"])]
        if "constants" in options:
            self.fields["constants"] = _words(options["constants"])
        if options.get("rules") is not None:
            rules = _listed(options["rules"])
            files = [read(rule) for rule in rules if isinstance(rule, os.PathLike)]
            self.fields["rules"] = [rule for rule in rules if not isinstance(rule, os.PathLike)]
            self.fields["rule_text"] = files + _listed(options.get("rule_text"))
        # As texts, 1e9 can be a budget, and what JSON lacks can be refused by name.
        if isinstance(budget := options.get("budget"), float):
            self.fields["budget"] = f"{budget:.0f}"
        if isinstance(timeout := options.get("timeout"), float):
            self.fields["timeout"] = None if timeout == math.inf else str(timeout)

    def text(self, value: ExprLike) -> str:
        return value if isinstance(value, str) else self._written(self.term(value))

    def term(self, value: ExprLike) -> Term:
        expr = Expr(value)
        _terms.merge(self.origins, expr._origins)
        return expr._term

    def name(self, variable: Variable) -> str:
        return name_of(variable if isinstance(variable, str) else Expr._of(self.term(variable)))

    def point(self, value: ExprLike | None) -> str | None:
        """A constant or an infinity."""
        is_number = isinstance(value, float) or is_sympy(value)
        if is_number and value in (math.inf, -math.inf):
            return "oo" if value == math.inf else "-oo"
        if value is None or str(value) in ("oo", "-oo"):
            return value if value is None else str(value)
        return self.text(value)

    def bindings(self, values: Mapping[Any, ExprLike] | None) -> list[str]:
        pairs = [(Expr.var(self.name(name)), value) for name, value in (values or {}).items()]
        return [f"{self.text(name)}={self.text(value)}" for name, value in pairs]

    def _written(self, term: Term) -> str:
        if self._syntax != "latex":
            return term.text("sexpr" if self._syntax == "sexpr" else "infix")
        # LaTeX loses the spelling of names, so the term goes beside the text. No other argument
        # can guess its name, as an answer that is being graded would like to.
        name = f"t{os.urandom(12).hex()}t"
        self._names[name] = term
        return rf"\mathit{{{name}}}"

    def _fact(self, fact: Any) -> str | None:
        if isinstance(fact, str):
            return fact
        if is_sympy(fact) and fact.is_Relational:
            return f"{self.text(fact.lhs)} {fact.rel_op} {self.text(fact.rhs)}"
        # SymPy decides a relation as it is made, if it can.
        if is_sympy(fact) and fact is sys.modules["sympy"].true:
            return None
        raise UsageError(f"an assumption is a text or a relation of SymPy's, not {fact!r:.100}")

    def question(
        self, op: str, args: Iterable[ExprLike], **own: Any
    ) -> tuple[str, dict[str, Term]]:
        """What the native module takes. Of the op's `own` options, `None` is unset."""
        fields = {**self.fields, "op": op, "args": [self.text(arg) for arg in args]}
        fields.update((name, value) for name, value in own.items() if value is not None)
        if "var" in fields:
            fields["var"] = self.name(fields["var"])
        if self.origins:
            from ._sympy import claims

            made = [claim for pair in self.origins.items() for claim in claims(*pair)]
            facts = [template.format(self._written(term)) for template, term in made]
            fields["assume"] = [*fields.get("assume", []), *facts]
        return _encode(fields), self._names

    def reply(self, text: str, terms: Sequence[Term] = ()) -> Reply:
        letters = tuple(self.fields.get("constants", ()))
        if "domain" in self.fields and re.search(r"\b[iI]\b", self.fields["domain"] or ""):
            letters += ("I",)
        return Reply(json.loads(text), self.origins, letters, terms)

    def run(self, op: str, args: Iterable[ExprLike], **own: Any) -> Reply:
        reply = self.reply(*_native.answer(self.question(op, args, **own)))
        for message in reply.fields.get("warnings", ()):
            warn(message)
        return reply


def request(fields: Mapping[str, Any]) -> Json:
    """Answers one request of the batch protocol, with texts in and texts out.

    >>> request({"op": "factor", "args": ["x^2 - 1"], "output": "sexpr"})["result"]
    '(* (- x 1) (+ x 1))'
    """
    reply: Json = json.loads(_native.answer((_encode(dict(fields)), {}))[0])
    return reply


def read(path: os.PathLike[str]) -> str:
    """The text of a rule file, which is UTF-8 unless its byte-order mark says UTF-16."""
    try:
        data = Path(path).read_bytes()
        return data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except (OSError, UnicodeError) as error:
        raise SystemFailure(f"{os.fspath(path)}: {error}") from error


def _plain(value: Any) -> Any:
    """What JSON has for the integers of other libraries, and for any mapping."""
    if hasattr(value, "__index__"):
        return operator.index(value)
    if isinstance(value, Mapping):
        return dict(value)
    raise UsageError(f"no option takes {value!r:.100}")


_encode = json.JSONEncoder(default=_plain).encode


def _listed(value: Any) -> list[Any]:
    if value is None:
        return []
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]


def _words(value: Any) -> list[Any]:
    return re.findall(r"[^\s,]+", value) if isinstance(value, str) else _listed(value)
