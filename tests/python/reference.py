"""Solvers by exhaustion, seeded graphs, and a way to run a script, for the tests of the package."""

import itertools
import math
import operator
import random
import subprocess
import sys
import textwrap
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

import networkx as nx

ROOT = Path(__file__).resolve().parents[2]
TOWNS = ROOT / "jobs/examples/towns.txt"
PLANETS = ROOT / "jobs/examples/planets.ttl"


def random_graph(seed: int, vertices: int = 9, edges: int = 14) -> Any:
    """Connected. By the seed, the weights are small integers, tenths, or floats of 17 digits."""
    chance = random.Random(seed)
    pairs = [(chance.randrange(vertex), vertex) for vertex in range(1, vertices)]
    pairs += [
        (chance.randrange(vertices), chance.randrange(vertices)) for _ in range(edges - len(pairs))
    ]
    graph = nx.Graph()
    for u, v in pairs:
        choices = (chance.randrange(6), chance.randrange(1, 50) / 10, 5 * chance.random())
        graph.add_edge(u, v, weight=choices[seed % 3])
    return graph


def cheapest_forests(graph: Any) -> Iterator[tuple[set[Any], int, float]]:
    """For each set of vertices and each number of trees that can span it: the least cost."""
    edges = sorted(graph.edges(data="weight", default=1), key=operator.itemgetter(2))
    for size in range(1, len(graph) + 1):
        for vertices in itertools.combinations(graph, size):
            part = {vertex: at for at, vertex in enumerate(vertices)}
            trees, cost = size, 0.0
            yield set(part), trees, cost
            for u, v, weight in edges:
                if u in part and v in part and part[u] != part[v]:
                    part = {w: part[u] if at == part[v] else at for w, at in part.items()}
                    trees, cost = trees - 1, cost + weight
                    yield set(part), trees, cost


def optimum(
    graph: Any, terminals: Iterable[Any], prizes: Mapping[Any, float] = {}, trees: int = 1
) -> float:
    """The least cost plus missed prizes. A negative prize is paid by a forest that holds it."""
    required = set(terminals)
    return min(
        (
            cost + sum(abs(prize) for v, prize in prizes.items() if (v in held) == (prize < 0))
            for held, count, cost in cheapest_forests(graph)
            if count == trees and required <= held
        ),
        default=math.inf,
    )


def hard_instance() -> tuple[Any, list[int]]:
    """A hypercube whose even corners are the terminals: far beyond any proof within seconds."""
    graph = nx.Graph((v, v ^ 1 << bit) for v in range(512) for bit in range(9))
    return graph, [vertex for vertex in graph if bin(vertex).count("1") % 2 == 0]


def run(*command: Any, **options: Any) -> str:
    done = subprocess.run(
        list(map(str, command)), capture_output=True, text=True, timeout=900, **options
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return str(done.stdout)


def run_python(code: str, **options: Any) -> str:
    return run(sys.executable, "-c", textwrap.dedent(code), **options)
