r"""Exact simplification and proved equality of expressions.

>>> import ringfold
>>> ringfold.simplify("(x^2 - 1)/(x - 1)")
<Simplified x + 1 where x - 1 != 0>
>>> ringfold.equal(r"0.\overline{3}", r"\frac13", input="latex").result
'equal'

Each op of the command is a function. It takes texts, numbers, `Expr`s and SymPy's expressions, and
the keywords of `Options`. It releases the GIL, and raises an `Error` if it has no answer.
"""

from ._algebra import (
    apart,
    content,
    crt,
    diophantine,
    discriminant,
    divide,
    factor,
    gcd,
    groebner,
    interpolate,
    inverse,
    lcm,
    resultant,
    roots,
    squarefree,
    xgcd,
)
from ._calculus import (
    Recurrence,
    Series,
    coefficient,
    diff,
    guess,
    integrate,
    limit,
    pade,
    recurrence,
    series,
    taylor,
)
from ._calculus import eval as eval
from ._equality import Verdict, equal, equal_many
from ._errors import (
    Error,
    LimitError,
    ParseError,
    Position,
    RingfoldWarning,
    RuleError,
    SystemFailure,
    UndefinedError,
    UsageError,
)
from ._expr import Expr, ExprLike, function, symbols
from ._forms import format as format
from ._forms import normalize, simplify, subs
from ._graph import Graph, Match
from ._native import VERSION as _VERSION
from ._proof import Proof, Step
from ._request import Options, request
from ._results import (
    Digits,
    Factorization,
    Infinity,
    Normalized,
    PartialFractions,
    Result,
    Simplified,
)
from ._rules import (
    Check,
    CheckedRule,
    Iteration,
    Report,
    RuleUse,
    Saturation,
    Verification,
    check,
    saturate,
    verify,
)

__version__ = _VERSION

# `eval` and `format` are left out, so that a star import hides no built-in.
__all__ = [
    "Check",
    "CheckedRule",
    "Digits",
    "Error",
    "Expr",
    "ExprLike",
    "Factorization",
    "Graph",
    "Infinity",
    "Iteration",
    "LimitError",
    "Match",
    "Normalized",
    "Options",
    "ParseError",
    "PartialFractions",
    "Position",
    "Proof",
    "Recurrence",
    "Report",
    "Result",
    "RingfoldWarning",
    "RuleError",
    "RuleUse",
    "Saturation",
    "Series",
    "Simplified",
    "Step",
    "SystemFailure",
    "UndefinedError",
    "UsageError",
    "Verdict",
    "Verification",
    "apart",
    "check",
    "coefficient",
    "content",
    "crt",
    "diff",
    "diophantine",
    "discriminant",
    "divide",
    "equal",
    "equal_many",
    "factor",
    "function",
    "gcd",
    "groebner",
    "guess",
    "integrate",
    "interpolate",
    "inverse",
    "lcm",
    "limit",
    "normalize",
    "pade",
    "recurrence",
    "request",
    "resultant",
    "roots",
    "saturate",
    "series",
    "simplify",
    "squarefree",
    "subs",
    "symbols",
    "taylor",
    "verify",
    "xgcd",
]
