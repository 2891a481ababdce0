"""The exceptions and warnings, and which one a status and a message of the library stand for."""

from __future__ import annotations

import errno
import os
import re
import sys
import warnings

from . import _native


class Error(RuntimeError):
    """The library could not finish: a limit was met, or the index is damaged."""


class NoTreeError(ValueError):
    """No tree joins the terminals, since they lie in different components."""


class UnknownVertexError(KeyError, ValueError):
    """The graph has no such vertex, or no vertex matches a keyword."""

    def __str__(self) -> str:
        return ValueError.__str__(self)  # KeyError would quote the message


class SteinWarning(UserWarning):
    """The input was probably not taken as it was meant."""


class NotOptimalWarning(SteinWarning):
    """`steiner_tree` or `pcst_fast` ran out of time, and returned its best tree.

    `gap` is the proven bound on how much of that tree's value the optimum could save, from 0 to 1.
    """

    def __init__(self, message: str, gap: float = 1.0) -> None:
        super().__init__(message)
        self.gap = gap


INTERRUPTED = "the call was interrupted"

# The library has four statuses, so its wording has to tell the finer causes apart.
_CAUSES: list[tuple[int, str, type[BaseException]]] = [
    (_native.BAD_INPUT, "no vertex (is named|matches)|no terminal names a", UnknownVertexError),
    (_native.BAD_INPUT, "an index exists there|files that are not a stein index", FileExistsError),
    (_native.BAD_INPUT, "does not exist|no such index", FileNotFoundError),
    (_native.FAILED, INTERRUPTED, KeyboardInterrupt),
    (_native.FAILED, "out of memory|(raise|more) `memory`", MemoryError),
    (_native.FAILED, "raise `time_limit`", TimeoutError),
]
_SYSTEM_ERRORS = (errno.ENOENT, errno.EACCES, errno.EPERM, errno.EROFS, errno.ENOTDIR)
_SYSTEM_ERRORS_IN_USE = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EMFILE, errno.EIO)


def exception_for(status: int, message: str) -> BaseException:
    if status == _native.NO_TREE:
        return NoTreeError(message)
    for cause_status, pattern, kind in _CAUSES:
        if status == cause_status and re.search(pattern, message):
            return kind(message)
    for code in _SYSTEM_ERRORS + _SYSTEM_ERRORS_IN_USE:
        if f": {os.strerror(code)}" in message:
            return OSError(code, message)  # which picks the subclass
    return ValueError(message) if status == _native.BAD_INPUT else Error(message)


def rounding_step(warning: str) -> float:
    """To what the library says that it has rounded numbers. Infinite for any other warning."""
    found = re.search(r"more digits than 64-bit sums.*?(?:(\d+) decimal place|1e(-?\d+))", warning)
    return float(f"1e{found[2] or '-' + found[1]}") if found else float("inf")


def warn(warning: Warning) -> None:
    """Blames the nearest line outside this package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(warning, stacklevel=level)


def warn_of_gap(value: float, lower_bound: float, time_limit: float | None) -> None:
    gap = (value - lower_bound) / value
    within = "" if time_limit is None else f" within time_limit={time_limit:g} seconds"
    message = (
        f"the tree is not proven optimal{within}: its value is {value:.10g}, and the lower bound "
        f"is {lower_bound:.10g}, a gap of {100 * gap:.3g}%"
    )
    warn(NotOptimalWarning(message, gap))
