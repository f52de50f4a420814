"""The ratios to FLINT as bars on a logarithmic scale, which start from equal time."""

import math
from html import escape
from typing import NamedTuple

WIDTH, LEFT, RIGHT, TOP, ROW, BAR = 860, 330, 820, 92, 30, 11
SERIES = [("Text to text", "#1f6fb2"), ("Algebra alone", "#e69f00")]


class Ratios(NamedTuple):
    name: str
    whole: float
    algebra: float


def _text(x: float, y: float, words: str, anchor: str = "start", style: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}"{style}>{escape(words)}</text>'


def _box(x: float, y: float, width: float, height: float, fill: str) -> str:
    return f'<rect x="{x:.1f}" y="{y:.1f}" width="{width:.1f}" height="{height}" fill="{fill}"/>'


def svg(workloads: list[Ratios], mean: Ratios) -> str:
    rows = [*workloads, mean]
    values = [value for row in rows for value in (row.whole, row.algebra)]
    # The margin leaves room for the figure at the end of the longest bar.
    low, high = math.log(min(*values, 0.5) / 1.7), math.log(max(*values, 2) * 1.7)
    bottom, bold = TOP + ROW * len(rows), ' font-weight="bold"'

    def x(ratio: float) -> float:
        return LEFT + (RIGHT - LEFT) * (math.log(ratio) - low) / (high - low)

    parts = [
        _box(0, 0, WIDTH, bottom + 36, "white"),
        _text(20, 30, "ringfold's time as a ratio to FLINT's", style=f'{bold} font-size="17"'),
        _text(20, 51, "One thread each, logarithmic scale", style=' fill="#555"'),
        _text(x(1) - 8, TOP - 10, "ringfold is faster", "end", ' fill="#555"'),
        _text(x(1) + 8, TOP - 10, "FLINT is faster", style=' fill="#555"'),
        _box(20, bottom - ROW, WIDTH - 40, ROW, "#f0f0f0"),
    ]
    for place, (name, colour) in enumerate(SERIES):
        left = WIDTH - 260 + 120 * place
        parts += [_box(left, 20, BAR, BAR, colour), _text(left + 17, 30, name)]
    for tick in (0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30):
        if LEFT <= x(tick) <= RIGHT:
            parts.append(_box(x(tick) - 0.5, TOP, 1, bottom - TOP, "#333" if tick == 1 else "#ddd"))
            parts.append(_text(x(tick), bottom + 18, f"{tick:g}", "middle"))
    for place, row in enumerate(rows):
        top = TOP + ROW * place + (ROW - 2 * BAR) / 2
        parts.append(_text(LEFT - 10, top + BAR + 4, row.name, "end", bold if row is mean else ""))
        for y, ratio, (_, colour) in zip((top, top + BAR), row[1:], SERIES, strict=True):
            parts.append(_box(min(x(1), x(ratio)), y, abs(x(ratio) - x(1)), BAR - 1, colour))
            gap, anchor = (-4, "end") if ratio < 1 else (4, "start")
            parts.append(_text(x(ratio) + gap, y + 9, f"{ratio:.2f}", anchor, ' font-size="10"'))
    head = (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {bottom + 36}" role="img" '
        'font-family="Helvetica, Arial, sans-serif" font-size="13" fill="#222">'
    )
    return "\n".join([head, "<title>Time as a ratio to FLINT's</title>", *parts, "</svg>\n"])
