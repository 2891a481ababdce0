"""Measures the installed Python package, and prints the tables of docs/python.md.

Usage: python_speed.py [--cases N] [networkx] [pcst_fast] [overhead] [interrupt]

Each comparison alternates between the two sides, on seeded graphs, and counts processor time. The
part pcst_fast needs the package of that name, and the part overhead a C compiler.
"""

import argparse
import ctypes
import importlib
import os
import random
import signal
import subprocess
import tempfile
import threading
import time
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from itertools import product
from pathlib import Path
from statistics import mean, median
from typing import Any

import networkx as nx
import numpy as np
import stein
from tables import print_table

ROOT = Path(__file__).resolve().parents[2]
Row = list[object]

QUERY_LOOP = """
#define STEIN_NO_MPI
#include <stein.h>

int ask_all(stein_index *index, size_t queries, size_t size, const char *const *names) {
    int status = 0;
    for (size_t query = 0; query < queries; query++) {
        stein_answer *answer;
        status |= stein_query(index, size, names + query * size, NULL, &answer);
        stein_answer_free(answer);
    }
    return status;
}
"""


def timed(call: Callable[[], Any]) -> tuple[float, Any]:
    start = time.process_time()
    result = call()
    return time.process_time() - start, result


def weighted(graph: Any, draw: Callable[[], float]) -> Any:
    for _, _, attributes in graph.edges(data=True):
        attributes["weight"] = draw()
    return graph


def beside_networkx(cases: int) -> Iterator[Row]:
    chance = random.Random(1)
    graphs = {
        "grid, integers": weighted(nx.grid_2d_graph(55, 55), lambda: chance.randint(1, 100)),
        "power-law, floats": weighted(nx.barabasi_albert_graph(3000, 3, 1), chance.random),
        "small world, unit": nx.connected_watts_strogatz_graph(3000, 6, 0.05, seed=1),
    }
    approximate = nx.algorithms.approximation.steiner_tree
    sizes = [5, 10, 20]
    # Before version 3, networkx finds all shortest paths, which takes a minute and gigabytes.
    if int(nx.__version__.split(".")[0]) < 3:
        smaller = weighted(nx.barabasi_albert_graph(2000, 3, 1), chance.random)
        graphs, sizes, cases = {"power-law, floats, 2,000 vertices": smaller}, [10], 1
    for name, graph in graphs.items():
        for size in sizes:
            ours, theirs, excess = [], [], []
            for _ in range(cases):
                terminals = chance.sample(list(graph), size)
                their_time, their_tree = timed(partial(approximate, graph, terminals))
                our_time, tree = timed(partial(stein.steiner_tree, graph, terminals))
                assert nx.is_tree(tree) and set(terminals) <= set(tree)
                excess.append(their_tree.size("weight") / tree.size("weight") - 1)
                assert excess[-1] > -1e-11, "networkx has found a cheaper tree"
                ours.append(our_time)
                theirs.append(their_time)
            times = [f"{1e3 * median(side):.1f}" for side in (theirs, ours)]
            ratio = f"{median(theirs) / median(ours):.1f}"
            yield [name, size, *times, ratio, f"{mean(excess):.1%}"]


def retrieval_instance(seed: int, prized: int, equal_costs: bool, skew: int) -> tuple[Any, ...]:
    """Like a question's part of a knowledge graph, with prizes by rank. Skew makes hubs."""
    chance = np.random.default_rng(seed)
    vertices, edges = 1500, 4000
    more = chance.integers(1, vertices, edges - (vertices - 1))
    later = np.concatenate((np.arange(1, vertices), more))
    earlier = (later * chance.random(edges) ** skew).astype(np.int64)
    prizes = np.zeros(vertices)
    prizes[chance.choice(vertices, prized, replace=False)] = np.arange(prized, 0, -1)
    costs = np.full(edges, 0.5) if equal_costs else chance.random(edges)
    return np.column_stack((earlier, later)), prizes, costs


def beside_pcst_fast(cases: int) -> Iterator[Row]:
    approximate = importlib.import_module("pcst_fast").pcst_fast
    for skew, equal_costs, prized in product((3, 1), (True, False), (3, 10)):
        ours: list[float] = []
        theirs: list[float] = []
        excess = []
        for seed in range(5 * cases):
            edges, prizes, costs = retrieval_instance(seed, prized, equal_costs, skew)
            values = []
            for solve, times in ((approximate, theirs), (stein.pcst_fast, ours)):
                seconds, tree = timed(partial(solve, edges, prizes, costs, -1, 1, "gw", 0))
                times.append(seconds)
                values.append(costs[tree[1]].sum() + np.delete(prizes, tree[0]).sum())
            excess.append(values[0] / values[1] - 1)
            assert excess[-1] > -1e-11, "pcst_fast has found a better tree"
        name = f"{'hubs' if skew > 1 else 'no hubs'}, {'costs 0.5' if equal_costs else 'floats'}"
        shown = [f"{1e3 * time:.1f}" for time in (median(theirs), median(ours), max(ours))]
        yield [name, prized, *shown, f"{median(ours) / median(theirs):.1f}", f"{mean(excess):.1%}"]


def overhead(cases: int) -> Iterator[Row]:
    """The same queries on the same stored index, from Python and from a loop in C."""
    library = Path(stein.__file__).with_name("libstein.so.1")
    with tempfile.TemporaryDirectory() as folder:
        compile_loop = f"cc -O2 -shared -fPIC -x c - -I {ROOT}/include -o {folder}/loop.so -x none"
        subprocess.run([*compile_loop.split(), library], input=QUERY_LOOP, text=True, check=True)
        loop = ctypes.CDLL(f"{folder}/loop.so")
        context, handle = ctypes.c_void_p(), ctypes.c_void_p()
        graph = nx.relabel_nodes(nx.balanced_tree(3, 7), "v{}".format)
        stein.build(graph, f"{folder}/index").close()
        index = stein.open(f"{folder}/index")
        loop.stein_context_create_alone(ctypes.byref(context))
        loop.stein_open(context, f"{folder}/index".encode(), ctypes.byref(handle))
        chance, count = random.Random(1), 500
        for size, limit in ((1, None), (2, None), (5, None), (2, 1)):
            queries = [chance.sample(list(graph), size) for _ in range(count)]
            names = (ctypes.c_char_p * (count * size))(*(v.encode() for q in queries for v in q))
            loop.stein_set(context, b"time-limit", b"1" if limit else None)
            sizes = ctypes.c_size_t(count), ctypes.c_size_t(size)
            ask: Any = partial(index.query, time_limit=limit) if limit else index.query
            from_c, from_python = [], []
            for _ in range(cases):
                seconds, status = timed(partial(loop.ask_all, handle, *sizes, names))
                assert status == 0
                from_c.append(seconds)
                seconds, vertices = timed(lambda: [len(ask(query).vertices) for query in queries])
                from_python.append(seconds)
            c, python = (1e6 * min(side) / count for side in (from_c, from_python))
            shown = [f"{figure:.1f}" for figure in (mean(vertices), c, python, python - c)]
            yield [f"{size}{', with a time limit' if limit else ''}", *shown]


def interrupt(cases: int) -> Iterator[Row]:
    cube = nx.hypercube_graph(9)
    corners = [corner for corner in cube if sum(corner) % 2 == 0]
    cells = np.arange(1000**2).reshape(1000, 1000)
    grid = (np.append(cells[1:], cells[:, 1:]), np.append(cells[:-1], cells[:, :-1]))
    calls: dict[str, Callable[[], object]] = {
        "256 terminals on a hypercube": partial(stein.steiner_tree, cube, corners),
        "building a grid of two million edges": partial(stein.build, grid, progress=False),
    }
    signal.signal(signal.SIGINT, signal.default_int_handler)
    for name, call in calls.items():
        delays = []
        for after in (0.3, 1.0, 2.5):
            start = time.perf_counter()
            threading.Timer(after, os.kill, (os.getpid(), signal.SIGINT)).start()
            try:
                call()
                raise AssertionError("the call has ended before Ctrl-C")
            except KeyboardInterrupt:
                delays.append(time.perf_counter() - start - after)
            for thread in set(threading.enumerate()) - {threading.main_thread()}:
                thread.join()
        yield [name, f"{max(delays):.2f}"]


PARTS = {
    "networkx": (
        beside_networkx,
        f"Graph|Terminals|networkx {nx.__version__}, ms|stein, ms|Times as fast|networkx's excess",
    ),
    "pcst_fast": (
        beside_pcst_fast,
        "Graph|Prizes|pcst_fast, ms|stein, ms|stein's slowest|Times as long|pcst_fast's excess",
    ),
    "overhead": (overhead, "Terminals|Vertices in the tree|C, µs|Python, µs|More, µs"),
    "interrupt": (interrupt, "Call|Longest wait after Ctrl-C, s"),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"of {', '.join(PARTS)}; by default all")
    parser.add_argument("--cases", type=int, default=9, help="for each row")
    arguments = parser.parse_args()
    warnings.simplefilter("error", stein.NotOptimalWarning)
    for part in arguments.parts or PARTS:
        measure, header = PARTS[part]
        print_table(part, header.split("|"), measure(arguments.cases))


if __name__ == "__main__":
    main()
