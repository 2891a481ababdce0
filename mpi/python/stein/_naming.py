"""Between the caller's vertices and the names that the library knows them by."""

from __future__ import annotations

import ast
import operator
import re
from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import Any

# Stands for what is no vertex, where the library is to skip it.
NO_VERTEX = b"\x01no_vertex_5f0c2e9b"
_LONGEST_NAME = 1 << 16
_INTEGERS = re.compile(rb"(?:(?:0|-?[1-9][0-9]{0,18})\0)*")
_LITERAL = re.compile(r"(?:[-0-9.(), ]|'[^'\\]*'){1,200}")


def texts(names: list[bytes]) -> list[str]:
    return b"\0".join(names).decode("utf-8", "surrogateescape").split("\0") if names else []


class Naming(ABC):
    @abstractmethod
    def name(self, vertex: Any) -> bytes:
        """Raises KeyError for what cannot be a vertex, and TypeError for what is unhashable."""

    @abstractmethod
    def vertices(self, names: list[bytes], example: Any) -> list[Any]:
        """The inverse. `example` is a vertex of the query, as the caller wrote it."""


class Numbers(Naming):
    """The vertices are integers, and their names are their digits."""

    def name(self, vertex: Any) -> bytes:
        try:
            return b"%d" % operator.index(vertex)
        except TypeError:
            hash(vertex)
            if isinstance(vertex, float) and vertex.is_integer():
                return b"%d" % vertex
            raise KeyError(vertex) from None

    def vertices(self, names: list[bytes], example: Any) -> list[Any]:
        return list(map(int, names))


class Table(Naming):
    """The vertices are any hashable objects.

    Each is named by its str(), so that searches find it and a stored index is of use from the
    shell. Where that cannot be a name, or is taken, the vertex's position goes before it.
    """

    def __init__(self, vertices: Iterable[Any]) -> None:
        self._names = {vertex: str(vertex).encode(errors="replace") for vertex in vertices}
        self._vertices: dict[bytes, Any] = {}
        for position, (vertex, name) in enumerate(self._names.items()):
            while (
                name in self._vertices
                or not 0 < len(name) <= _LONGEST_NAME
                or b"\0" in name
                or name == NO_VERTEX
            ):
                start = name[:1000].decode(errors="ignore").replace("\0", " ")
                name = self._names[vertex] = f"#{position} {start}".encode()
            self._vertices[name] = vertex

    def names(self) -> list[bytes]:
        return list(self._vertices)

    def name(self, vertex: Any) -> bytes:
        return self._names[vertex]

    def vertices(self, names: list[bytes], example: Any) -> list[Any]:
        try:
            return list(map(self._vertices.__getitem__, names))
        except KeyError as error:
            raise ValueError(f"`vertices` lacks {texts([error.args[0]])[0]}") from None


class Texts(Naming):
    """Only the library knows the vertices, as for a file, and so they are strings.

    A query may also give numbers or tuples, which stand for their str(). Then the names in its
    answer that spell a number or a tuple come back as one.
    """

    def name(self, vertex: Any) -> bytes:
        if not isinstance(vertex, str):
            hash(vertex)
            if isinstance(vertex, frozenset):
                raise KeyError(vertex)
            vertex = str(vertex)
        if "\0" in vertex:
            raise KeyError(vertex)
        name: bytes = vertex.encode("utf-8", "surrogateescape")
        return name

    def vertices(self, names: list[bytes], example: Any) -> list[Any]:
        if example is None or isinstance(example, str):
            return texts(names)
        if _INTEGERS.fullmatch(b"\0".join(names) + b"\0"):
            return list(map(int, names))
        return list(map(_literal, names))


def _literal(name: bytes) -> Any:
    """The number or tuple whose str() this is, or else the text."""
    text = texts([name])[0]
    try:
        if not _LITERAL.fullmatch(text):
            return text
        value = ast.literal_eval(text) if "." in text or "(" in text else int(text)
    except (ValueError, SyntaxError):
        return text
    return value if str(value) == text else text
