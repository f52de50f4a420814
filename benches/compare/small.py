"""Small expressions and identities: generated, or read from files of JSON lines."""

import json
from pathlib import Path
from random import Random
from typing import Any

import flint

from .binary import Json

EXPRESSIONS, IDENTITIES = 500, 200

_RING = flint.fmpz_mpoly_ctx.get(["a", "b", "x", "y"], "lex")


def request(op: str, *args: str) -> Json:
    """With only the ring and field rules, functions mean nothing, as they do to the peers."""
    return {"op": op, "args": list(args), "rules": ["ring", "field"]}


def _lines(path: Path) -> list[Json]:
    return [json.loads(line) for line in path.read_text().splitlines() if line.strip()]


def _poly(rng: Random) -> Any:
    """Two or three terms of low degree."""
    monomials: set[tuple[int, ...]] = set()
    terms = rng.randint(2, 3)
    while len(monomials) < terms:
        monomials.add(tuple(rng.choices([0, 1, 2], weights=[12, 4, 1], k=_RING.nvars())))
    return _RING.from_dict({m: rng.choice([1, 1, 1, 2, 3, -1, -2, 5]) for m in sorted(monomials)})


def _power(base: object, exponent: int) -> str:
    return f"({base})" if exponent == 1 else f"({base})^{exponent}"


def _expression(rng: Random) -> str:
    """A sum of quotients of powers, which share their bases as an antiderivative's terms do."""
    bases = [_poly(rng) for _ in range(3)]

    def term() -> str:
        above, below = (_power(base, rng.randint(1, 3)) for base in rng.sample(bases, 2))
        call = rng.choice(["", "", "", f"*log({rng.choice(bases)})"])
        return rng.choice([above, f"{above}/{below}", f"{rng.randint(1, 9)}*x/{below}"]) + call

    return " + ".join(term() for _ in range(rng.randint(1, 4)))


def _identity(rng: Random) -> tuple[str, str]:
    p, q, r, n = _poly(rng), _poly(rng), _poly(rng), rng.randint(2, 5)
    dp, dq = p.derivative("x"), q.derivative("x")
    return rng.choice(
        [
            (f"({p})*({q})", f"{p * q}"),
            (f"({p})*({q}) + ({r})*({p})", f"({q + r})*({p})"),
            (_power(p, n), f"{p**n}"),
            (f"({p * q})/({q})", f"{p}"),
            (f"1/({p}) + ({r})/({q})", f"({q + r * p})/(({p})*({q}))"),
            # The quotient rule, for p/q^n.
            (
                f"({dp})/({q})^{n} - {n}*({p})*({dq})/({q})^{n + 1}",
                f"({dp * q - n * p * dq})/({q})^{n + 1}",
            ),
        ]
    )


def expressions(path: Path | None, seed: int) -> list[str]:
    if path:
        return [line["expr"] for line in _lines(path)]
    rng = Random(f"{seed} expressions")
    return [_expression(rng) for _ in range(EXPRESSIONS)]


def identities(path: Path | None, seed: int) -> list[tuple[str, str]]:
    if path:
        return [(line["lhs"], line["rhs"]) for line in _lines(path)]
    rng = Random(f"{seed} identities")
    return [_identity(rng) for _ in range(IDENTITIES)]
