"""To and from SymPy, whose own arithmetic is the judge."""

import pickle

import pytest
import sympy as sp

import ringfold as rf
from ringfold import Expr

x, y = sp.symbols("x y")
f = sp.Function("f")

UNARY = """exp log sqrt cbrt sin cos tan cot sec csc sinh cosh tanh coth sech csch asin acos atan
acot asec acsc asinh acosh atanh acoth asech acsch Abs sign re im arg conjugate floor ceiling gamma
factorial erf erfc"""


@pytest.mark.parametrize(
    "value",
    [
        (x**2 - 1) / (3 * y * (x - 1) ** 2) - sp.Rational(2, 3) * x,
        sp.E * x + sp.I * sp.pi - sp.exp(-x),
        sp.Symbol("E") * sp.Symbol("I") * sp.Symbol("pi") * sp.Symbol("a b") * sp.pi,
        1 / sp.sqrt(x) - x ** sp.Rational(-2, 3) + 2**-y,
        f(x, y) + sp.Function("sin")(x) + sp.sin(x),
        sp.Max(x, y) + sp.LambertW(x) + sp.besselj(0, x) + sp.binomial(x, y),
        sp.Dummy("x") - sp.Dummy("x") + x,
        sp.Symbol("n", integer=True) + sp.Symbol("p", positive=True),
    ],
    ids=str,
)
def test_a_round_trip_changes_nothing(value):
    assert Expr(value).to_sympy() == value
    assert sp.sympify(pickle.loads(pickle.dumps(Expr(value)))) == value


@pytest.mark.parametrize("name", UNARY.split())
def test_functions_have_the_same_values_on_their_cuts_too(name):
    call = getattr(sp, name)(x)
    assert Expr(str(Expr(call))).to_sympy() == call
    half = sp.Rational(1, 2)
    for point in 5 * half, -5 * half, half, -half, 2 * sp.I, -2 * sp.I, sp.I / 2, half - 3 * sp.I:
        theirs = complex(call.subs(x, point).evalf(20))
        assert complex(rf.eval(call, {x: point})) == pytest.approx(theirs, rel=1e-12), point


def test_spellings_that_sympy_lacks_keep_their_values():
    ours = Expr("ArcTan(2) + ln(3) + log2(5) + log10(7) + hypot(1, 2) + expm1(1) + log1p(2)")
    assert float(ours.to_sympy()) == pytest.approx(float(ours))
    assert Expr("log(x, y)").to_sympy() == sp.Function("log")(x, y)


def test_a_sum_over_roots_has_the_area():
    integral = rf.integrate(1 / (x**5 + x + 3)).to_sympy()
    rise = (integral.subs(x, 1) - integral.subs(x, 0)).evalf()
    area = sum(1 / (t**5 + t + 3) for t in (n / 2000 for n in range(1, 2000, 2))) / 1000
    assert integral.has(sp.RootSum) and complex(rise) == pytest.approx(area)


@pytest.mark.parametrize("syntax", ["infix", "latex", "sexpr"])
@pytest.mark.parametrize(
    ("assumption", "a", "b"),
    [
        ("positive", "sqrt(t^2)", "t"),
        ("nonpositive", "abs(t)", "-t"),
        ("real", "conj(t)", "t"),
        ("imaginary", "conj(t)", "-t"),
        ("integer", "sin(pi*t)", "0"),
        ("odd", "cos(pi*t)", "-1"),
    ],
)
def test_a_symbol_brings_its_assumptions(assumption, a, b, syntax):
    # In an Expr, SymPy has no chance to use them first.
    plain = Expr(a) - Expr(b)
    assert rf.equal(plain, 0, input=syntax).result == "different"
    assert rf.equal(plain.replace({"t": sp.Symbol("t", **{assumption: True})}), 0, input=syntax)


def test_results_hold_the_symbols_that_went_in():
    p = sp.Symbol("p", positive=True)
    assert rf.simplify((p**2 + 1) / (p + sp.I)).to_sympy() == p - sp.I
    assert rf.diff(sp.E**p * y, p).to_sympy() == sp.exp(p) * y
    assert [e.to_sympy() for e, _ in rf.factor(sp.Poly(p**2 - 1)).factors] == [p - 1, p + 1]
    assert rf.limit(p * sp.sin(1 / p), p, sp.oo) == 1 and rf.limit(p, p, sp.oo).to_sympy() == sp.oo
    assert rf.equal(r"\sqrt{p^2} + e", p + sp.E, input="latex")
    assert rf.equal(sp.Abs(x - y), x - y, assume=[x > y, p > 0])


@pytest.mark.parametrize(
    "value",
    [
        sp.oo,
        sp.nan,
        sp.Si(x),
        sp.Integral(x, x),
        sp.Eq(x, 1),
        sp.ImmutableMatrix([x]),
        sp.Symbol("A", commutative=False),
        x + sp.Symbol("x", positive=True),
    ],
    ids=str,
)
def test_what_would_change_its_meaning_is_refused(value):
    with pytest.raises(rf.UsageError):
        rf.simplify(value)


def test_an_assumption_that_is_lost_is_told():
    with pytest.warns(rf.RingfoldWarning, match="prime"):
        rf.equal(sp.Symbol("q", prime=True), 2)
