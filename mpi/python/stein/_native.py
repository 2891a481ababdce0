"""Loads the two shared libraries, and declares to ctypes what stein.h and session.h declare."""

from __future__ import annotations

import ctypes
from ctypes import POINTER, c_char, c_char_p, c_int, c_int64, c_size_t, c_void_p
from pathlib import Path
from typing import Any

OK, NO_TREE, BAD_INPUT, FAILED = range(4)
HEED_CTRL_C, SEARCH = 1, 2

_Strings = POINTER(c_char_p)


class SessionFields(ctypes.Structure):
    """The beginning of a Session."""

    _fields_ = [
        ("context", c_void_p),
        ("index", c_void_p),
        ("trees", POINTER(c_char)),
        ("tree_bytes", c_size_t),
        ("tree_capacity", c_size_t),
        ("messages", POINTER(c_char)),
        ("message_bytes", c_size_t),
    ]


def _load(name: str) -> ctypes.CDLL:
    """Calls through a CDLL release the interpreter's lock."""
    path = Path(__file__).resolve().with_name(name)
    try:
        return ctypes.CDLL(str(path))
    except OSError as error:
        advice = (
            "install the shared libraries that it was built with, or build it on this machine"
            if path.exists()
            else "this is the source folder; install it with pip, and import it from elsewhere"
        )
        raise ImportError(f"stein cannot load its library: {error}; {advice}") from None


# Loaded first and by its path, the wheel's library goes before any other on the system.
_library = _load("libstein.so.1")
_session = _load("libstein_session.so")


def _declare(name: str, result: Any, *arguments: Any) -> Any:
    function = getattr(_library if name.startswith("stein_") else _session, name)
    function.restype, function.argtypes = result, arguments
    return function


_Pointer = c_void_p
_EDGES = (c_size_t, _Pointer, _Pointer, _Pointer, _Strings)

create_alone = _declare("stein_context_create_alone", c_int, _Pointer)
create_fortran = _declare("stein_context_create_fortran", c_int, c_int64, _Pointer)
message = _declare("stein_message", c_char_p, _Pointer)
set_option = _declare("stein_set", c_int, _Pointer, c_char_p, c_char_p)
build_files = _declare("stein_build", c_int, _Pointer, c_char_p, c_size_t, _Strings)
build_edges = _declare("stein_build_edges", c_int, _Pointer, c_char_p, *_EDGES)
build_files_in_memory = _declare(
    "stein_build_in_memory", c_int, _Pointer, c_size_t, _Strings, _Pointer
)
build_edges_in_memory = _declare("stein_build_edges_in_memory", c_int, _Pointer, *_EDGES, _Pointer)
open_index = _declare("stein_open", c_int, _Pointer, c_char_p, _Pointer)

session_create = _declare("session_create", _Pointer, _Pointer)
session_free = _declare("session_free", None, _Pointer)
session_ask = _declare(
    "session_ask", c_int, _Pointer, c_int, c_size_t, c_size_t, c_char_p, c_char_p, c_char_p
)
session_verify = _declare("session_verify", c_int, _Pointer, c_int)
session_describe = _declare("session_describe", c_int, _Pointer)
session_stop = _declare("session_stop", None, _Pointer)
session_progress = _declare("session_progress", None, _Pointer, c_char_p, c_size_t)

VERSION: str = _declare("stein_version", c_char_p)().decode()
