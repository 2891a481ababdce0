"""The time limit of a drop-in, which counts from its call and may span several queries."""

from __future__ import annotations

import math
import time

DEFAULT_TIME_LIMIT = 10.0


class Deadline:
    def __init__(self, time_limit: float | None) -> None:
        if time_limit is not None and not time_limit >= 0:
            raise ValueError(f"time_limit must be None or a number of seconds, not {time_limit}")
        self._end = math.inf if time_limit is None else time.monotonic() + time_limit

    def left(self) -> float:
        """In seconds. With 0 left, a query still gives its first tree."""
        return max(self._end - time.monotonic(), 0.0)
