"""A forest as an SVG picture, without Graphviz.

Each tree hangs from a centre, so that it is as shallow as it can be. A subtree gets a strip as wide
as its root's box or as its children's strips together, so no two boxes overlap.
"""

from __future__ import annotations

from html import escape

_MOST_VERTICES, _LONGEST_TEXT = 500, 28
_CHARACTER, _PADDING, _GAP, _BOX_HEIGHT, _ROW, _TOP = 7.3, 14, 12, 22, 60, 44  # pixels
_COLOURS = {
    "terminal": 'fill="#d6e9ff" stroke="#0b5cad" stroke-width="2"',
    "prize": 'fill="#dafbe1" stroke="#1a7f37" stroke-width="2"',
    "other": 'fill="#f6f8fa" stroke="#8c959f"',
}


def _shortened(text: str) -> str:
    text = text if len(text) <= _LONGEST_TEXT else "…" + text[1 - _LONGEST_TEXT :]
    return "".join(character if character.isprintable() else "�" for character in text)


def _hang(count: int, edges: list[tuple[int, int, str]]) -> tuple[list[int], list[int]]:
    """The vertices with children before parents, and each one's parent, or `count` for a root.

    Leaves are plucked level by level, so the last vertex of each tree is a centre.
    """
    neighbours: list[set[int]] = [set() for _ in range(count)]
    for u, v, _ in edges:
        neighbours[u].add(v)
        neighbours[v].add(u)
    order = [vertex for vertex in range(count) if len(neighbours[vertex]) <= 1]
    parents = [count] * count
    for vertex in order:
        for parent in neighbours[vertex]:
            parents[vertex] = parent
            neighbours[parent].remove(vertex)
            if len(neighbours[parent]) == 1:
                order.append(parent)
    return order, parents


def _place(
    widths: list[float], edges: list[tuple[int, int, str]]
) -> tuple[list[float], list[float], float]:
    """The middle of each vertex, and the width of the whole."""
    count = len(widths)
    order, parents = _hang(count, edges)
    strips, below = list(widths), [0.0] * (count + 1)
    for vertex in order:
        strips[vertex] = max(widths[vertex] + _GAP, below[vertex])
        below[parents[vertex]] += strips[vertex]
    xs, ys = [0.0] * count, [0.0] * count + [float(_TOP - _ROW)]
    free = [0.0] * (count + 1)  # where the next child's strip begins
    for vertex in reversed(order):
        parent = parents[vertex]
        xs[vertex], ys[vertex] = free[parent] + strips[vertex] / 2, ys[parent] + _ROW
        free[parent] += strips[vertex]
        free[vertex] = xs[vertex] - below[vertex] / 2
    return xs, ys[:count], below[count]


def draw(
    caption: str, names: list[str], roles: dict[int, str], edges: list[tuple[int, int, str]]
) -> str | None:
    """None if the forest is too large to be read. Vertices are positions in `names`."""
    if len(names) > _MOST_VERTICES:
        return None
    names = list(map(_shortened, names))
    widths = [len(name) * _CHARACTER + _PADDING for name in names]
    xs, ys, width = _place(widths, edges)
    width = max(width, len(caption) * _CHARACTER + _PADDING)
    height = max(ys, default=0) + _BOX_HEIGHT + 4

    def text(x: float, y: float, words: str, style: str = "") -> str:
        return f'<text x="{x:.0f}" y="{y + 4:.0f}" {style}>{escape(words)}</text>'

    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0f}" height="{height:.0f}" '
        f'viewBox="0 0 {width:.0f} {height:.0f}" font-family="monospace" font-size="12" '
        'text-anchor="middle"><rect width="100%" height="100%" fill="white"/>',
        text(_GAP / 2, _GAP, caption, 'text-anchor="start"'),
    ]
    for u, v, _ in edges:
        inset = _BOX_HEIGHT / 2 if ys[u] < ys[v] else -_BOX_HEIGHT / 2
        line = f"M{xs[u]:.0f} {ys[u] + inset:.0f}L{xs[v]:.0f} {ys[v] - inset:.0f}"
        parts.append(f'<path d="{line}" stroke="#8c959f"/>')
    for u, v, label in edges:
        style = 'font-size="10" fill="#57606a" stroke="white" stroke-width="4" paint-order="stroke"'
        parts.append(text((xs[u] + xs[v]) / 2, (ys[u] + ys[v]) / 2, _shortened(label), style))
    for vertex, (name, x, y, box) in enumerate(zip(names, xs, ys, widths)):
        parts.append(
            f'<rect x="{x - box / 2:.0f}" y="{y - _BOX_HEIGHT / 2:.0f}" width="{box:.0f}" '
            f'height="{_BOX_HEIGHT}" rx="6" {_COLOURS[roles.get(vertex, "other")]}/>'
        )
        parts.append(text(x, y, name))
    return "\n".join([*parts, "</svg>"])
