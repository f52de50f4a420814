"""Vector instructions beside the scalar path, in one binary."""

import os
import random
from unittest.mock import patch

from .binary import Binary, Json
from .report import Section


def run(binary: Binary, seed: int) -> Section:
    rng = random.Random(seed)

    def dense(degree: int, bits: int) -> str:
        return "+".join(f"{rng.getrandbits(bits) | 1}*x^{k}" for k in range(degree + 1))

    def product(degree: int, bits: int) -> str:
        return f"({dense(degree, bits)})*({dense(degree, bits)})"

    small, large = {"domain": "GF(65521)"}, {"domain": f"GF({2**61 - 1})"}
    workloads: dict[str, tuple[str, list[str], Json]] = {
        "Product over Z: degree 20,000, 200 bits": ("normalize", [product(20_000, 200)], {}),
        "Gcd modulo 2^61 - 1: degree 20,000": ("gcd", [dense(20_000, 60) for _ in "ab"], large),
        "Gcd modulo 65521: degree 2,000": ("gcd", [dense(2_000, 15) for _ in "ab"], small),
        "Factors modulo 65521: degree 1,000": ("factor", [dense(1_000, 15)], small),
    }
    section = Section("Vectors against scalars", ["Algebra alone", "Scalar, seconds", "Speed-up"])
    for name, (op, args, options) in workloads.items():
        requests = [{"op": op, "args": args, "stats": True} | options]
        fast = binary.fastest(requests)
        with patch.dict(os.environ, RINGFOLD_NO_VECTORS="1"):
            slow = binary.fastest(requests)
        if fast.errors() or fast.replies()[0]["result"] != slow.replies()[0].get("result"):
            section.faults.append(f"{name}: an error, or two answers")
            continue
        scalar, vector = slow.phase_seconds("compute"), fast.phase_seconds("compute")
        section.add(name, f"{scalar:.3f}", f"{scalar / vector:.1f}")
    return section
