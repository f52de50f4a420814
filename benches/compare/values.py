"""The value of a text at a pseudo-random point, modulo a prime. Equal texts have equal values."""

import ast
import re
import sys
from fractions import Fraction
from hashlib import blake2b

PRIME = 2**127 - 1

# A sum of n terms is a tree of depth n.
sys.setrecursionlimit(20_000)


def as_python(text: str) -> str:
    """Python's syntax, with names that mean nothing to Python or to SymPy."""
    return re.sub(r"\b(?=[A-Za-z_])", "v_", text).replace("^", "**")


def _opaque(*parts: object) -> int:
    return int.from_bytes(blake2b(repr(parts).encode()).digest()) % PRIME


def _value(node: ast.expr) -> int:
    match node:
        case ast.Constant(int(number) | float(number)):
            exact = Fraction(str(number))
            return exact.numerator * pow(exact.denominator, -1, PRIME) % PRIME
        case ast.Name(name):
            return _opaque(name)
        case ast.Call(ast.Name(name), arguments):
            return _opaque(name, *map(_value, arguments))
        case ast.UnaryOp(sign, operand):
            return (-1 if isinstance(sign, ast.USub) else 1) * _value(operand) % PRIME
        case ast.BinOp(left, operator, right):
            return _combine(_value(left), operator, _value(right)) % PRIME
    raise ValueError(f"{ast.unparse(node)} is not an expression")


def _combine(a: int, operator: ast.operator, b: int) -> int:
    match operator:
        case ast.Add():
            return a + b
        case ast.Sub():
            return a - b
        case ast.Mult():
            return a * b
        case ast.Div():
            return a * pow(b, -1, PRIME)
    # Only an integer has a small residue. Any other exponent makes an atom.
    exponent = min(b, b - PRIME, key=abs)
    return pow(a, exponent, PRIME) if abs(exponent) < 2**40 else _opaque("power", a, b)


def value(python: str) -> int:
    return _value(ast.parse(python, mode="eval").body)
