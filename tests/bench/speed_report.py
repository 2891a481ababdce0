"""The figures of the speed benchmark, as Markdown tables and as a plot."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from tables import print_table


@dataclass
class Row:
    """Mean seconds on one query file."""

    kind: str
    stein: float
    baseline: float | None = None
    other_simd: float | None = None
    forced: dict[str, float] = field(default_factory=dict)
    peer_ratio: float | None = None
    peer_cut_off: bool = False


@dataclass
class GraphResult:
    name: str
    info: dict[str, Any]
    build_seconds: float
    rows: list[Row]

    @staticmethod
    def from_json(fields: dict[str, Any]) -> "GraphResult":
        rows = [Row(**row) for row in fields["rows"]]
        return GraphResult(fields["name"], fields["info"], fields["build_seconds"], rows)


def figure(value: float) -> str:
    """Three significant digits at most, or two below 100."""
    digits = (2 if value < 100 else 3) - 1 - math.floor(math.log10(value))
    return f"{round(value, digits):,.{max(digits, 0)}f}"


def duration(seconds: float) -> str:
    unit, size = ("s", 1) if seconds >= 1 else ("ms", 1e-3) if seconds >= 1e-3 else ("µs", 1e-6)
    return f"{figure(seconds / size)} {unit}"


def print_by_kind(title: str, results: list[GraphResult], cell: Callable[[Row], str]) -> None:
    cells = [{row.kind: cell(row) for row in result.rows} for result in results]
    kinds = list(dict.fromkeys(kind for line in cells for kind, text in line.items() if text))
    if kinds:
        lines = (
            [result.name, *(line.get(kind, "") for kind in kinds)]
            for result, line in zip(results, cells)
        )
        print_table(title, ["Graph", *kinds], lines)


def ratio(baseline: float | None, seconds: float | None) -> str:
    return figure(baseline / seconds) if baseline and seconds else ""


def peer_cell(row: Row) -> str:
    return f"{'over ' * row.peer_cut_off}{figure(row.peer_ratio)}" if row.peer_ratio else ""


def planner_cell(row: Row) -> str:
    if not row.forced:
        return ""
    best = min(row.forced, key=lambda method: row.forced[method])
    return f"{row.stein / row.forced[best]:.2f} {best}"


def build_line(result: GraphResult) -> list[str]:
    info, seconds = result.info, result.build_seconds
    five = next((row for row in result.rows if row.kind == "k5"), None)
    saved = five.baseline - five.stein if five and five.baseline else 0
    return [
        result.name,
        f"{info['edges']:,}",
        f"core of {info['core_vertices']:,}" if info["core_vertices"] else str(info["width"]),
        duration(seconds),
        f"{info['bytes'] / 1e6:.1f} MB",
        f"{info['bytes'] / info['edges']:.0f}",
        ratio(seconds, five.baseline) if five else "",
        str(math.ceil(seconds / saved)) if saved > 0 else "",
    ]


def print_tables(results: list[GraphResult], simd: str | None) -> None:
    print_by_kind("Baseline ÷ stein", results, lambda row: ratio(row.baseline, row.stein))
    print_by_kind("Mean time of a query", results, lambda row: duration(row.stein))
    print_by_kind(
        f"Baseline ÷ stein --simd {simd}", results, lambda row: ratio(row.baseline, row.other_simd)
    )
    print_by_kind("Fastest peer ÷ stein", results, peer_cell)
    print_by_kind("Planner ÷ best forced method", results, planner_cell)
    header = ["Graph", "Edges", "Width", "Build", "Index", "Bytes an edge"]
    header += ["Build ÷ baseline k5", "Paid off at k5 query"]
    print_table("Builds", header, map(build_line, results))


def draw(results: list[GraphResult], path: Path) -> None:
    import matplotlib

    matplotlib.use("svg" if path.suffix == ".svg" else "agg")
    matplotlib.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "stein"})
    from matplotlib import pyplot, ticker

    kinds = list(dict.fromkeys(r.kind for result in results for r in result.rows if r.baseline))
    canvas, axes = pyplot.subplots(figsize=(8.5, 3.4), layout="constrained")
    for place, kind in enumerate(kinds):
        points = [
            (column + (place - (len(kinds) - 1) / 2) * 0.8 / len(kinds), row.baseline / row.stein)
            for column, result in enumerate(results)
            for row in result.rows
            if row.kind == kind and row.baseline
        ]
        label = f"{kind[1:]} terminals" if kind[1:].isdigit() else kind
        axes.bar(*zip(*points), width=0.8 / len(kinds), label=label, zorder=2)
    axes.set_yscale("log")
    axes.set_ylim(bottom=1)
    axes.yaxis.set_major_formatter(ticker.StrMethodFormatter("{x:,.0f}×"))
    axes.set_xticks(range(len(results)), [result.name for result in results])
    axes.set_ylabel("faster than solving without an index")
    axes.grid(axis="y", color="0.88", zorder=0)
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(ncols=len(kinds), frameon=False, loc="lower left", bbox_to_anchor=(0, 1))
    canvas.savefig(path, metadata={"Date": None} if path.suffix == ".svg" else None)
