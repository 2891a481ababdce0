"""What test_ranks.py runs on each rank. A failed assertion ends the job."""

import os
import signal
import threading
from typing import Any

import networkx as nx
import numpy as np
import pytest
import stein
from mpi4py import MPI
from reference import PLANETS, hard_instance, optimum, random_graph

comm = MPI.COMM_WORLD
rank, ranks = comm.rank, comm.size


def agreed(tree: stein.Tree) -> stein.Tree:
    assert comm.allgather((tree.cost, tree.edges)) == [(tree.cost, tree.edges)] * ranks
    return tree


def graphs_in_parts() -> None:
    for seed in range(6):
        graph = random_graph(seed)
        rename: Any = (lambda v: (v, "v")) if seed % 2 else int
        rows = [(rename(u), rename(v), w) for u, v, w in graph.edges(data="weight")]
        parts = [rows[rank::ranks], rows if rank == 1 else None, nx.relabel_nodes(graph, rename)]
        mixed = np.array(rows[::2]) if rank == 0 and seed == 0 else parts[seed % 3]
        with stein.build(mixed, comm=comm) as index:
            assert index.info()["shards"] == ranks
            tree = agreed(index.query({rename(v) for v in (0, 4, 7, 8)}))
            assert tree.cost == pytest.approx(optimum(graph, [0, 4, 7, 8]))
            tree = agreed(index.query([rename(0)], {rename(5): 4.5, rename(8): 2}))
            assert tree.objective == pytest.approx(optimum(graph, [0], {5: 4.5, 8: 2}))


def stored_and_opened_by_fewer() -> None:
    words = ["volcanoes", "methane", "charon"]
    with stein.build(PLANETS, "planets.stein", comm=comm) as index:
        index.verify()
        cost = agreed(index.search(words)).cost
    alone = comm.Split(rank)
    with stein.open("planets.stein", comm=alone) as index:
        alone.Free()
        assert index.search(words).cost == cost == stein.build(PLANETS).search(words).cost


def labels_in_parts() -> None:
    labels = {rank: f"town {rank}"}
    with stein.build([(rank, "hub")], labels=labels, comm=comm) as index:
        assert agreed(index.search(["town 1", "town 0"])).terminals == [1, 0]


def errors_reach_all_ranks() -> None:
    with pytest.raises(ValueError, match="has the weight nan"):
        stein.build([(rank, 9, np.nan if rank == 1 else 1)], comm=comm)
    with pytest.raises(ValueError, match="all ranks must"):
        stein.build(PLANETS if rank else [(1, 2)], comm=comm)
    with pytest.raises(FileNotFoundError):
        stein.open("none.stein", comm=comm)
    with pytest.raises(ValueError, match="null"):
        stein.build(PLANETS, comm=MPI.Intracomm(MPI.COMM_NULL))
    with stein.build([(rank, rank + 10)], comm=comm) as index:
        with pytest.raises(stein.NoTreeError):
            index.query([0, 1])
        with pytest.raises(stein.UnknownVertexError):
            index.query([0, 99])


def ctrl_c_on_rank_0_stops_all() -> None:
    signal.signal(signal.SIGINT, signal.default_int_handler)
    graph, terminals = hard_instance()
    with stein.build(graph, comm=comm) as index:
        comm.Barrier()
        if rank == 0:
            threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT)).start()
        start = MPI.Wtime()
        with pytest.raises(KeyboardInterrupt):
            index.query(terminals, time_limit=60)
        assert MPI.Wtime() - start < 30
        assert index.query([0, 511]).cost == 9


def use_after_finalize() -> None:
    index = stein.build([(rank, rank + 1)], comm=comm)
    MPI.Finalize()
    with pytest.raises(ValueError, match="finalized"):
        index.query([0, 1])
    index.close()


graphs_in_parts()
stored_and_opened_by_fewer()
labels_in_parts()
errors_reach_all_ranks()
ctrl_c_on_rank_0_stops_all()
use_after_finalize()
print("passed")
