"""The measurements of scale.py as Markdown tables, and the model that is built from them."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from tables import print_table

MIB, GIB = 2**20, 2**30
PHASES = ("read", "order", "decompose", "sets", "checkpoint", "write")

# What the model assumes of a network, for each rank.
BYTES_A_SECOND = 1e9
SECONDS_A_MESSAGE = 2e-6
MODEL_EDGES = (10**9, 10**10)
MODEL_RANKS = (64, 256, 1024)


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


def model_rows(runs: list[Run]) -> Iterable[list[str]]:
    """Extends the two largest power-law builds on the most ranks, linearly in a rank's edges."""
    measured = [run for run in runs if run.kind == "power-law"]
    most = max((run.ranks for run in measured), default=1)
    spread = [run for run in measured if run.ranks == most]
    if most == 1 or len(spread) < 2:
        return
    small, large = spread[-2:]
    alone = find(runs, large.kind, large.size, 1) or large
    rounds_an_edge = (large.build.rounds - small.build.rounds) / (large.edges - small.edges) * most
    busy = large.build.messages / large.build.rounds / most / (most - 1)
    for edges in MODEL_EDGES:
        for ranks in MODEL_RANKS:
            share = edges / ranks
            leaving = (1 - 1 / ranks) / (1 - 1 / most)
            sent = large.build.bytes / large.edges * share * leaving
            rounds = large.build.rounds + rounds_an_edge * (share - large.edges / most)
            messages = rounds * (ranks - 1) * busy
            memory = large.build.largest_rank * most / large.edges * share
            figures = [
                memory / GIB,
                sent / GIB,
                rounds,
                sent / messages / 1024,
                alone.build.cpu_seconds / alone.edges * share,
                sent / BYTES_A_SECOND,
                (messages + rounds * (ranks - 1)) * SECONDS_A_MESSAGE,
            ]
            yield [f"{edges // 10**9} G", f"{ranks:,}", *map(short, figures)]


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
    times = ["Computing, s", "Transfer, s", "Latency, s"]
    print_table(
        "Model of a power-law build, for each rank",
        ["Edges", "Ranks", "Memory, GiB", "GiB sent", "Rounds", "KiB a message", *times],
        model_rows(runs),
    )
