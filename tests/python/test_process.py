"""Threads, Ctrl-C, progress and leaks."""

import ctypes
import gc
import os
import signal
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import numpy as np
import pytest
import stein
from reference import TOWNS, hard_instance, random_graph


def test_threads_with_an_index_each_and_with_one_for_all():
    def costs(index):
        return [index.query([n, n + 9, 39], avoid=[]).cost for n in range(30)]

    graphs = [random_graph(seed, 40, 90) for seed in range(4)]
    shared = stein.build(graphs[0])
    expected = [costs(stein.build(graph)) for graph in graphs]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda graph: costs(stein.build(graph)), graphs)) == expected
        assert list(pool.map(costs, [shared] * 4)) == [expected[0]] * 4


def in_the_library(action):
    """Starts a thread that acts once the main thread has stood at one call for a while. It could
    not, if the call held the GIL. Its result is the time at which it acted."""

    def wait_and_act():
        for _ in range(2):
            while sys._current_frames()[threading.main_thread().ident].f_code.co_name not in (
                "_call",
                "wait",
            ):
                time.sleep(0.01)
            time.sleep(0.1)
        action()
        return time.monotonic()

    return ThreadPoolExecutor(1).submit(wait_and_act)


def press_ctrl_c():
    os.kill(os.getpid(), signal.SIGINT)


@pytest.fixture(autouse=True)
def fixture_ctrl_c_raises():
    """A shell lets its background jobs ignore the signal."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


def test_ctrl_c_stops_a_query_while_another_thread_has_queried_another_index():
    graph, terminals = hard_instance()
    index, other, costs = stein.build(graph), stein.build(TOWNS), []

    def query_and_press():
        costs.append(other.query(["Ashford", "Southmoor"]).cost)
        press_ctrl_c()

    pressed = in_the_library(query_and_press)
    start = time.monotonic()
    with pytest.raises(KeyboardInterrupt):
        index.query(terminals, time_limit=60)
    assert pressed.result() < time.monotonic() < start + 30
    assert costs == [8.7] and index.query([0, 511]).cost == 9


def test_a_handler_that_raises_nothing_lets_the_query_finish():
    graph, terminals = hard_instance()
    index, heard = stein.build(graph), []
    signal.signal(signal.SIGINT, lambda *_: heard.append(True))
    pressed = in_the_library(press_ctrl_c)
    assert set(terminals) <= set(index.query(terminals, time_limit=0.6).vertices)
    assert pressed.result() and heard == [True]


def join_builds():
    for thread in threading.enumerate():
        if thread.name == "stein.build":
            thread.join()


def test_ctrl_c_ends_a_build_that_cannot_stop_yet(tmp_path):
    """A build that waits for its input is as deaf as one in METIS."""
    os.mkfifo(tmp_path / "pipe")
    with open(os.open(tmp_path / "pipe", os.O_RDWR), "w") as pipe:
        pressed = in_the_library(press_ctrl_c)
        with pytest.raises(KeyboardInterrupt):
            stein.build(tmp_path / "pipe", tmp_path / "index")
        assert pressed.result()
        gc.collect()
        pipe.write("1 2\n")
    join_builds()
    assert os.listdir(tmp_path) == ["pipe"]


@pytest.mark.parametrize("progress", [True, False])
def test_a_long_build_shows_progress(progress, tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(stein._session, "_SHORTEST_PAUSE", 0.05)
    os.mkfifo(tmp_path / "pipe")

    def write():
        with open(tmp_path / "pipe", "w") as pipe:
            time.sleep(0.4)
            pipe.write("1 2\n")

    threading.Thread(target=write, daemon=True).start()
    assert stein.build(tmp_path / "pipe", progress=progress).query([1, 2]).cost == 1
    assert (" s] read" in capsys.readouterr().err) == progress


def resources():
    """Bytes that malloc has given out, Python's blocks, descriptors, threads and mappings."""

    class Usage(ctypes.Structure):
        _fields_ = [("counts", ctypes.c_size_t * 10)]

    mallinfo = ctypes.CDLL(None).mallinfo2
    mallinfo.restype = Usage
    join_builds()
    gc.collect()
    counts = mallinfo().counts
    with open("/proc/self/maps") as maps:
        mappings = len(maps.readlines())
    allocated, descriptors = counts[4] + counts[7], len(os.listdir("/proc/self/fd"))
    return np.array(
        [allocated, sys.getallocatedblocks(), descriptors, threading.active_count(), mappings]
    )


def test_ten_thousand_builds_and_queries_leak_nothing(tmp_path):
    """The least leak, of 32 bytes or one object, is found even if only a tenth of them have it."""
    graph, edges = nx.cycle_graph("abcde"), np.array([[0, 1], [1, 2], [2, 3]])
    stein.build(graph, tmp_path / "stored")

    def use(turn):
        index = stein.build(graph if turn % 2 else edges)  # left to the garbage collector
        a, b, c = "abc" if turn % 2 else range(3)
        assert index.query([a, c]).cost == 2
        if turn % 5 == 0:
            assert index.query([a], {c: 9}, time_limit=5).cost == 2
            try:
                index.query([a, 77], avoid=[b])
            except KeyError:
                index.close()
        if turn % 10 == 1:
            assert len(stein.open(tmp_path / "stored").search([a, c], top=2)) == 2

    for turn in range(300):
        use(turn)
    before = resources()
    for turn in range(10_000):
        use(turn)
    assert all(resources() - before <= [16_000, 500, 0, 0, 10])
