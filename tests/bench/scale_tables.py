"""The measurements of scale.py as Markdown tables."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from tables import print_table

MIB = 2**20
PHASES = ("read", "order", "decompose", "sets", "checkpoint", "write")


@dataclass
class Usage:
    seconds: float
    cpu_seconds: float
    phases: dict[str, float]
    memory: int  # the sum of the ranks' peaks
    largest_rank: int
    bytes: int
    messages: int
    rounds: int


@dataclass
class Run:
    kind: str
    size: int  # the edges asked for
    ranks: int
    edges: int
    info: dict[str, Any]
    build: Usage
    query: Usage  # of the query with the largest rank
    query_seconds: float  # the mean
    query_peaks: list[int]  # of the largest rank, for each query
    costs: list[int]
    checked_by_oracle: bool = False


def short(number: float) -> str:
    """Three significant digits, or all those before the point."""
    return f"{number:,.0f}" if number >= 99.95 else f"{number:.3g}"


def name(run: Run) -> list[str]:
    return [run.kind, f"{run.size / 1e6:g} M", str(run.ranks)]


def find(runs: list[Run], kind: str, size: int, ranks: int) -> Run | None:
    return next((r for r in runs if (r.kind, r.size, r.ranks) == (kind, size, ranks)), None)


def largest_rank(usage: Usage, alone: Usage | None) -> str:
    share = f" ({usage.largest_rank / alone.largest_rank:.0%})" if alone else ""
    return short(usage.largest_rank / MIB) + share


def traffic(usage: Usage) -> list[str]:
    return [short(usage.bytes / MIB), f"{usage.messages:,}", f"{usage.rounds:,}"]


def build_row(run: Run, runs: list[Run]) -> list[str]:
    alone = find(runs, run.kind, run.size, 1) if run.ranks > 1 else None
    return [
        *name(run),
        short(run.build.seconds),
        short(run.build.cpu_seconds),
        short(run.build.memory / run.edges),
        largest_rank(run.build, alone.build if alone else None),
        *traffic(run.build),
        short(run.info["bytes"] / run.edges),
        f"{run.info['width']:,}",
    ]


def query_row(run: Run, runs: list[Run]) -> list[str]:
    alone = find(runs, run.kind, run.size, 1) if run.ranks > 1 else None
    peaks = zip(run.query_peaks, alone.query_peaks if alone else [])
    return [
        *name(run),
        short(run.query_seconds),
        largest_rank(run.query, alone.query if alone else None),
        ", ".join(f"{own / whole:.0%}" for own, whole in peaks),
        *traffic(run.query),
        "oracle" if run.checked_by_oracle else "other rank counts",
    ]


def growth_rows(runs: list[Run]) -> Iterable[list[str]]:
    for run in runs:
        if small := find(runs, run.kind, run.size // 10, run.ranks):
            time, memory = (
                run.build.seconds / small.build.seconds,
                run.build.memory / small.build.memory,
            )
            yield [*name(run), f"{time:.1f}", f"{memory:.1f}"]


def print_tables(runs: list[Run]) -> None:
    key, sent = ["Graph", "Edges", "Ranks"], ["MiB sent", "Messages", "Rounds"]
    memory = ["Peak bytes an edge", "Largest rank, MiB"]
    print_table(
        "Builds",
        [*key, "Seconds", "CPU seconds", *memory, *sent, "Index bytes an edge", "Width"],
        (build_row(run, runs) for run in runs),
    )
    print_table(
        "Seconds by phase, on one rank",
        [*key[:2], *PHASES],
        (
            [*name(run)[:2], *(short(run.build.phases.get(phase, 0)) for phase in PHASES)]
            for run in runs
            if run.ranks == 1
        ),
    )
    print_table(
        "Against a tenth of the edges", [*key, "Build time", "Peak memory"], growth_rows(runs)
    )
    print_table(
        "Routed queries with five terminals",
        [*key, "Seconds", memory[1], "Query by query", *sent, "Costs checked against"],
        (query_row(run, runs) for run in runs),
    )
