"""Benchmark graphs and queries, the programs that answer them, and a check of every tree."""

import gzip
import json
import subprocess
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any

Edges = dict[tuple[str, str], Decimal]
Query = list[list[str]]


@dataclass(frozen=True)
class Timing:
    cost: Decimal
    seconds: float


def execute(
    command: Sequence[object], statuses: Sequence[int] = (0,), **streams: Any
) -> subprocess.CompletedProcess[str]:
    """Runs a command that must end with one of these statuses."""
    words = [str(word) for word in command]
    streams.setdefault("stdout", subprocess.PIPE)
    done = subprocess.run(words, stderr=subprocess.PIPE, text=True, check=False, **streams)
    if done.returncode not in statuses:
        sys.exit(f"{' '.join(words)} ended with status {done.returncode}:\n{done.stderr}")
    return done


def statistics_of(done: subprocess.CompletedProcess[str]) -> dict[str, Any]:
    """What `--stats --json` printed."""
    lines = [line for line in done.stderr.splitlines() if line.startswith("{")]
    return dict(json.loads(lines[-1]))


def ends(one: str, other: str) -> tuple[str, str]:
    return (one, other) if one < other else (other, one)


def read_edges(path: Path) -> Edges:
    """Reads numbered vertices from an edge list, or from DIMACS or PACE lines."""
    edges: Edges = {}
    with gzip.open(path, "rt") if path.suffix == ".gz" else path.open() as lines:
        for line in lines:
            words = line.removeprefix("a ").split()
            if len(words) >= 2 and words[0].isdigit() and words[0] != words[1]:
                key, weight = ends(*words[:2]), Decimal(words[2] if len(words) > 2 else 1)
                edges[key] = min(edges.get(key, weight), weight)
    return edges


def write_integer_edges(edges: Edges, path: Path) -> int:
    """Writes "u v weight" lines for a baseline, and returns the factor that made them whole."""
    scale = 1
    for weight in set(edges.values()):
        while weight * scale % 1:
            scale *= 10
    path.write_text("".join(f"{u} {v} {int(w * scale)}\n" for (u, v), w in edges.items()))
    return scale


def read_queries(path: Path) -> list[Query]:
    return [[word.split(",") for word in line.split()] for line in path.read_text().splitlines()]


def is_tree(edges: Edges, query: Query, answer: dict[str, Any]) -> bool:
    neighbours: dict[str, list[str]] = {vertex: [] for vertex in answer["vertices"]}
    total = Decimal(0)
    for edge in answer["edges"]:
        total += edges[ends(edge["source"], edge["target"])]
        neighbours[edge["source"]].append(edge["target"])
        neighbours[edge["target"]].append(edge["source"])
    reached, stack = set(), answer["vertices"][:1]
    while stack:
        vertex = stack.pop()
        reached.add(vertex)
        stack += [other for other in neighbours[vertex] if other not in reached]
    spans = len(reached) == len(neighbours) == len(answer["edges"]) + 1
    return spans and total == answer["cost"] and all(reached & set(group) for group in query)


def checked_timings(output: str, edges: Edges, queries: Path) -> list[Timing]:
    """Reads stein's answers, and stops unless each is called optimal and is a tree of its cost."""
    answers = [json.loads(line, parse_float=Decimal) for line in output.splitlines()]
    for number, (query, answer) in enumerate(zip(read_queries(queries), answers, strict=True), 1):
        if answer["status"] != "optimal" or not is_tree(edges, query, answer):
            sys.exit(f"{queries}:{number}: stein's answer is no optimal tree for this query")
    return [Timing(Decimal(answer["cost"]), float(answer["seconds"])) for answer in answers]


def ask_baseline(
    program: Path, graph: Path, scale: int, queries: Path, limit: float | None = None
) -> list[Timing]:
    """`program GRAPH QUERIES` prints "COST MILLISECONDS" for each query. Returns what it has
    printed when `limit` seconds are over."""
    try:
        output = execute([program, graph, queries], timeout=limit).stdout
    except subprocess.TimeoutExpired as late:
        output = (late.stdout or b"").decode()
    rows = [line.split() for line in output.splitlines()]
    return [Timing(Decimal(cost) / scale, float(time) / 1000) for cost, time in rows]


def require_same_costs(ours: list[Timing], theirs: list[Timing], queries: Path) -> None:
    for number, (our, their) in enumerate(zip(ours, theirs), 1):
        if our.cost != their.cost:
            sys.exit(f"{queries}:{number}: stein says {our.cost}, the other solver {their.cost}")


def mean_seconds(timings: list[Timing]) -> float:
    return sum(timing.seconds for timing in timings) / len(timings)
