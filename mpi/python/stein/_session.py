"""A context of the library: its lifetime, its options, its messages, and calls that take long."""

from __future__ import annotations

import ctypes
import logging
import os
import sys
import threading
import time
import weakref
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from . import _native
from ._errors import SteinWarning, exception_for, rounding_step, warn

_log = logging.getLogger("stein")

# In seconds. The pauses between lines of progress grow, so that the log of a long job stays short.
_SHORTEST_PAUSE, _LONGEST_PAUSE, _SPENT_PER_PAUSE = 2.0, 300.0, 4
_POLL, _WAIT_AFTER_CTRL_C = 0.05, 0.5

_SWITCHES = frozenset(
    "force forest keep_type_edges resume skip_bad_lines skip_unknown weigh_by_degree".split()
)


def _option_values(name: str, value: object) -> list[bytes]:
    """An option's value as the library spells it. A list repeats the option."""
    if value is None:
        return []
    if isinstance(value, (list, tuple)):
        return [text for item in value for text in _option_values(name, item)]
    if isinstance(value, (bool, np.bool_)) or (name in _SWITCHES and not isinstance(value, str)):
        return [b"yes" if value else b"no"]
    return [c_string(value if isinstance(value, (bytes, os.PathLike)) else str(value))]


def c_string(text: str | bytes | os.PathLike[Any]) -> bytes:
    encoded = os.fsencode(text)
    if b"\0" in encoded:
        raise ValueError(f"{text!r} holds a null character")
    return encoded


def _check_communicator(comm: Any) -> None:
    mpi = sys.modules.get("mpi4py.MPI")
    if mpi is None or not isinstance(comm, mpi.Intracomm):
        raise TypeError(f"comm must be an intracommunicator of mpi4py, not {type(comm).__name__}")
    if comm == mpi.COMM_NULL or not mpi.Is_initialized() or mpi.Is_finalized():
        raise ValueError("comm is the null communicator, or MPI is not running")


class Session:
    """Whoever shares one between threads holds `lock` around each use."""

    def __init__(self, comm: Any = None) -> None:
        context = ctypes.c_void_p()
        if comm is None:
            status = _native.create_alone(ctypes.byref(context))
        else:
            _check_communicator(comm)
            status = _native.create_fortran(comm.py2f(), ctypes.byref(context))
        if status == _native.BAD_INPUT:
            raise ValueError("mpi4py uses another MPI library than stein; build both with the same")
        self.address: int = _native.session_create(context) if status == _native.OK else 0
        if not self.address:
            raise MemoryError("there is no memory for an index")
        self.fields = _native.SessionFields.from_address(self.address)
        self.comm: Any = None if comm is None else comm.Dup()
        self.lock = threading.Lock()
        self._options: dict[str, object] = {}
        self._free = weakref.finalize(self, _native.session_free, self.address)
        self._free.atexit = False  # a daemon thread may still be in the library then
        if comm is not None:
            self._free.detach()  # freeing is collective, and collecting garbage is not
        self._set("wording", b"keywords")

    @property
    def index_slot(self) -> int:
        """The address at which a build leaves the index."""
        return self.address + int(_native.SessionFields.index.offset)

    def _mpi_has_ended(self) -> bool:
        return self.comm is not None and sys.modules["mpi4py.MPI"].Is_finalized()

    def require_open(self) -> None:
        if not self.address:
            raise ValueError("the index is closed")
        if self._mpi_has_ended():
            raise ValueError("the index has a communicator, and MPI has been finalized")

    def close(self) -> None:
        address, self.address = self.address, 0
        if address and self.comm is None:
            self._free()
        elif address and not self._mpi_has_ended():
            _native.session_free(address)
            self.comm.Free()

    def configure(self, options: dict[str, object]) -> None:
        """Sets these options, and restores the default of all others."""
        if options == self._options:
            return
        # Until all are set, the names are remembered with a value that equals no other.
        self._options = dict.fromkeys([*self._options, *options], object())
        for name in self._options:
            self._set(name, None)
            for text in _option_values(name, options.get(name)):
                self.check(self._set(name, text))
        self._options = dict(options)

    def _set(self, name: str, value: bytes | None) -> int:
        return int(_native.set_option(self.fields.context, c_string(name.replace("_", "-")), value))

    def refuse_unknown(self, options: Mapping[str, object], function: str) -> None:
        for name in options:
            if self._set(name, None) != _native.OK:
                raise TypeError(f"{function}() got an unexpected keyword argument {name!r}")

    def message(self) -> str:
        text: bytes = _native.message(self.fields.context)
        return text.decode(errors="replace")

    def check(self, status: int) -> None:
        if status != _native.OK:
            raise exception_for(status, self.message())

    def packed_trees(self) -> bytes:
        packed: bytes = self.fields.trees[: self.fields.tree_bytes]
        if not packed:
            raise MemoryError("there is no memory for the answer")
        return packed

    def take_messages(self) -> list[tuple[bool, str]]:
        """What the library has said since the last call of this, and whether each is a warning."""
        size, self.fields.message_bytes = self.fields.message_bytes, 0
        texts = self.fields.messages[:size].split(b"\0")[:-1]
        return [(text[:1] == b"W", text[1:].decode(errors="replace")) for text in texts]

    def check_together(self, problem: Exception | None) -> None:
        """Raises on all ranks if any has a problem, so that none waits for the others."""
        problems = [problem]
        if self.comm is not None:
            kind = TypeError if isinstance(problem, TypeError) else ValueError
            problems += self.comm.allgather(problem and kind(f"rank {self.comm.rank}: {problem}"))
        for first in filter(None, problems):
            raise first

    def run_long(self, call: Callable[[], int], shows_progress: bool) -> int:
        """Makes a call on a thread of its own, while this one shows progress and heeds Ctrl-C.

        METIS cannot be interrupted. If it is running at Ctrl-C, the thread is left behind. It keeps
        the session and the input alive, and lets go of them when the library has cleared up.
        """
        mpi = sys.modules.get("mpi4py.MPI")
        if self.comm is not None and mpi and mpi.Query_thread() < mpi.THREAD_SERIALIZED:
            return call()
        statuses: list[int] = []
        done = threading.Event()

        def work(session: Session) -> None:
            try:
                statuses.append(call())
            finally:
                done.set()

        try:
            threading.Thread(target=work, args=(self,), name="stein.build", daemon=True).start()
            self._wait(done, shows_progress)
        except BaseException:
            address, self.address = self.address, 0  # so that `close` leaves a busy session alone
            _native.session_stop(address)
            if done.wait(_WAIT_AFTER_CTRL_C if self.comm is None else None):
                self.address = address
            raise
        return statuses[0]

    def _wait(self, done: threading.Event, shows_progress: bool) -> None:
        start, due = time.monotonic(), _SHORTEST_PAUSE
        line = ctypes.create_string_buffer(512)
        # A signal that another thread receives does not end a wait, so the waits are short.
        while not done.wait(_POLL):
            spent = time.monotonic() - start
            if shows_progress and spent >= due:
                due = spent + min(_SHORTEST_PAUSE + spent / _SPENT_PER_PAUSE, _LONGEST_PAUSE)
                _native.session_progress(self.address, line, len(line))
                if line.value:
                    text = line.value.decode(errors="replace")
                    print(f"stein: [{spent:.0f} s] {text}", file=sys.stderr, flush=True)


def pass_on(messages: list[tuple[bool, str]], negligible: Callable[[], float]) -> None:
    """Logs the notes and issues the warnings.

    Most floats have more digits than the library's exact sums hold, so rounding is a mere note as
    long as its step is at most `negligible()`.
    """
    for is_warning, text in messages:
        if is_warning and rounding_step(text) > negligible():
            warn(SteinWarning(text))
        else:
            _log.info("%s", text)
