"""Expressions, results, errors and pickles."""

import copy
import math
import pickle
from decimal import Decimal
from fractions import Fraction

import pytest

import ringfold as rf
from ringfold import Expr

x, y = rf.symbols("x y")


def test_operators_build_what_the_parser_does():
    built = (2 - x) * -y / (1 + x) ** 3 + 2**x - abs(1 / y) + "z"
    assert built == Expr("(2 - x)*-y/(1 + x)^3 + 2^x - abs(1/y) + z")
    assert len({built, Expr(str(built)), Expr.from_sexpr(built.to_sexpr())}) == 1
    assert x + y != y + x
    assert (x * y).replace({x: y, "y": 2}) == y * 2
    with pytest.raises(TypeError):
        x + [1]


@pytest.mark.parametrize(
    ("value", "exact"),
    [
        (0.1, Fraction(1, 10)),
        (-2.5e-9, Fraction(-25, 10**10)),
        (Decimal("1.10"), Fraction(11, 10)),
        (Fraction(-2, 3), Fraction(-2, 3)),
        pytest.param(-(7**9000), -(7**9000), id="long"),
    ],
)
def test_numbers_are_exact_and_hash_as_python_s_do(value, exact):
    assert Expr(value).to_fraction() == exact
    assert {exact: "found"}[rf.normalize(value)] == "found"


def test_constants_convert_to_floats():
    assert float(Expr("sqrt(2)")) == math.sqrt(2)
    assert complex(Expr(1.5 - 2j) ** 2) == (1.5 - 2j) ** 2
    assert complex(rf.eval("sqrt(-4)", constants="I")) == 2j
    assert float(rf.eval("exp(10^12)")) == math.inf
    assert not rf.simplify(x - x) and rf.simplify(x / x)
    with pytest.raises(rf.UsageError, match="not real"):
        float(Expr("sqrt(-1)"))


def test_a_result_is_an_expression_with_its_reply():
    result = rf.normalize((x**2 - 1) / (2 * x - 2))
    assert (result.numerator, result.denominator, result.conditions) == (x + 1, 2, [x - 1])
    assert rf.simplify(2 * result - 1) == x
    assert result._repr_latex_() == (
        r"$\displaystyle \frac{x + 1}{2} \quad \text{where } x - 1 \neq 0$"
    )
    shared = rf.simplify("sin(a + b)/(a + b)", assignments=True)
    assert Expr(shared.result).replace(dict(shared.assignments)) == Expr(str(shared))


def test_a_result_means_the_same_under_other_options():
    assert rf.equal(rf.normalize("e*i^3", constants="e, i"), "-exp(1)*sqrt(-1)")
    (factor, _), _ = rf.factor("x^2 + 1", domain="Z[i]").factors
    assert rf.equal((factor - x) ** 2, -1)


def test_infinity_is_no_variable():
    infinite = rf.limit("log(x)", side="+")
    assert infinite == -math.inf and infinite.to_latex() == r"-\infty"
    assert rf.limit("exp(x)", at=infinite) == rf.limit("exp(x)", at=-math.inf) == 0
    with pytest.raises(rf.UndefinedError):
        infinite - infinite


@pytest.mark.parametrize("syntax", ["infix", "latex", "sexpr"])
def test_expressions_mix_with_texts_in_any_syntax(syntax):
    # LaTeX would turn each of these names into something else.
    e, x1, odd = Expr.var("e"), Expr.var("x1"), Expr.var("a=b, c")
    assert rf.normalize(e * x1, input=syntax) == e * x1
    assert rf.equal("2", e, input=syntax).result == "different"
    assert rf.subs(odd + x1, {x1: "y"}, input=syntax) == odd + y
    assert rf.limit("x", "x", at=x1, input=syntax) == x1


def test_a_witness_tells_the_sides_apart():
    verdict = rf.equal((x + y) ** 2, x**2 + y**2)
    a, b = (verdict.witness[name].to_fraction() for name in "xy")
    assert not verdict and verdict.result == "different" and a * b != 0


def test_a_proof_verifies_and_a_forged_one_does_not(tmp_path):
    rules = tmp_path / "own.rules"
    rules.write_text("twice: h(?a) => 2*?a\n", encoding="utf-16")
    proof = rf.equal("h(x) + 1", "2*x + 1", rules=["ring", rules], explain=True).proof
    assert {"?a": x} in [step.substitution for step in proof]
    assert rf.verify(proof, rules=rules) and not rf.verify(proof)
    assert rf.verify([*proof, rf.Step(y, "algebra")], rules=rules).step == len(proof)
    assert rf.check(rules) and rf.check("?a/2 => ?a").rules[0].counterexample.keys() == {"?a"}


@pytest.mark.parametrize(
    ("job", "kind", "cause"),
    [
        (lambda: Expr("x + * y"), "syntax", "column 5"),
        (lambda: rf.equal("1/2x", 1, input="latex"), "syntax", "two readings"),
        (lambda: rf.simplify(1 / (x - x)), "undefined", "x - x"),
        (lambda: Expr(math.nan), "undefined", "nan"),
        (lambda: rf.normalize("9^9^9^9"), "limit", "budget"),
        (lambda: rf.normalize((x + y) ** 50, budget=1e3), "limit", "1000 units"),
        (lambda: rf.simplify(x, rule_text="?a + 1 => ?a"), "rule", "false"),
        (lambda: rf.simplify(None), "usage", "NoneType"),
        (lambda: rf.simplify(True), "usage", "bool"),
        (lambda: rf.simplify("\ud800"), "usage", "args"),
        (lambda: rf.simplify(x, domian="Q"), "usage", "`domian`"),
        (lambda: rf.simplify(x, timeout=-1), "usage", "timeout"),
        (lambda: rf.simplify(x, timeout=math.nan), "usage", "timeout"),
        (lambda: rf.series(x, order=3.0), "usage", "order: expected a whole number"),
        (lambda: rf.diff(x, x + 1), "usage", "no variable"),
        (lambda: rf.equal_many([(x, x)], domain="R"), "usage", "domain"),
    ],
)
def test_an_error_has_its_kind_and_names_its_cause(job, kind, cause):
    with pytest.raises(rf.Error) as caught:
        job()
    assert caught.value.kind == kind and cause in str(caught.value)


def test_a_warning_points_at_the_caller():
    with pytest.warns(rf.RingfoldWarning, match="natural") as caught:
        assert rf.equal(r"\log e", 1, input="latex")
    assert caught[0].filename == __file__


def test_depth_and_sharing_are_safe():
    deep = Expr("f(" * 20_000 + "x" + ")" * 20_000)
    assert rf.equal(pickle.loads(pickle.dumps(deep)), deep)
    assert rf.normalize(Expr.sum([x] * 20_000)) == 20_000 * x
    doubled = x
    for _ in range(200):
        doubled += doubled
    assert "too long" in repr(doubled)
    with pytest.raises(rf.LimitError):
        doubled.to_latex()


def test_values_pickle():
    values = [
        Expr.var("odd `name`") + 0.25,
        rf.simplify("x/x", explain=True),
        rf.factor("x^2 - 1"),
        rf.equal("x", "x^2"),
        rf.equal("x/x", 1, explain=True).proof,
        rf.equal_many([("x +", 1)])[0],
        rf.series("sqrt(x + x^2)"),
        rf.limit("x", at="oo"),
        rf.eval("pi"),
        rf.check("?a/2 => ?a"),
        rf.saturate("x + x").report,
    ]
    for value in values:
        for twin in pickle.loads(pickle.dumps(value)), copy.deepcopy(value):
            assert type(twin) is type(value) and twin == value and repr(twin) == repr(value)
    error = pickle.loads(pickle.dumps(rf.equal_many([("1", "x + * y")])[0].error))
    assert type(error) is rf.ParseError and error.position == (1, 5, 1)
    assert error.__notes__ == ["  x + * y\n      ^"]
