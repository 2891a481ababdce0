"""Checks the arguments of a query, and spells them as the library takes them."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

from ._errors import UnknownVertexError
from ._graphs import as_floats, as_objects
from ._naming import NO_VERTEX, Texts, texts
from ._rounding import shortened

_TEXTS = Texts()


def as_list(items: Any, what: str) -> list[Any]:
    if type(items) is list:
        return items
    if isinstance(items, (str, bytes)) or not hasattr(items, "__iter__"):
        raise TypeError(f"{what} must be a list or another iterable, such as [{items!r}]")
    return as_objects(items)


def keyword_name(keyword: Any) -> bytes:
    if not isinstance(keyword, str):
        raise TypeError(f"a keyword must be a string, not {keyword!r}")
    return _TEXTS.name(keyword)


def prize_table(prizes: Any, takes_array: bool) -> tuple[list[Any], list[float]]:
    if hasattr(prizes, "items"):
        pairs = list(prizes.items())
        keys = [key for key, _ in pairs]
        values = as_floats([value for _, value in pairs], "the prizes")
    elif takes_array and hasattr(prizes, "__len__"):
        floats = as_floats(prizes, "the prizes")
        keys = floats.nonzero()[0].tolist()
        values = floats[keys]
    else:
        raise TypeError(f"prizes must be a mapping to numbers, not {type(prizes).__name__}")
    for key, value in zip(keys, values.tolist()):
        if not value > -math.inf:
            raise ValueError(f"the prize of {key!r} is {value}; give a number")
    return keys, shortened(values).tolist()


class Question:
    """Terminals, groups and prizes as the library takes them, and as the caller gave them."""

    def __init__(self, skips_unknown: bool) -> None:
        self.skips_unknown = skips_unknown
        self.words: list[bytes] = []
        self.sizes: list[int] = []
        self.given: dict[bytes, Any] = {}  # by the words with which an answer lists it
        self.unknown: list[Any] = []
        self.example: Any = None

    def _name(self, name: Callable[[Any], bytes], vertex: Any, role: str) -> bytes:
        try:
            word = name(vertex)
        except KeyError:
            if not self.skips_unknown:
                message = f"{role} {vertex!r} is not in the graph (skip_unknown=True leaves it out)"
                raise UnknownVertexError(message) from None
            self.unknown.append(vertex)
            return NO_VERTEX
        self.given.setdefault(word, vertex)
        if self.example is None:
            self.example = vertex
        return word

    def words_for(self, name: Callable[[Any], bytes], item: Any, role: str) -> list[bytes]:
        """A list, a set or an array is a group. So is a frozenset, unless it is a vertex."""
        is_group = isinstance(item, (list, set)) or getattr(item, "ndim", 0) > 0
        if isinstance(item, frozenset):
            try:
                name(item)
            except KeyError:
                is_group = True
        if not is_group or name is keyword_name:
            return [self._name(name, item, role)]
        # A set's order may differ from rank to rank.
        members = as_list(item, "a group")
        members = sorted(members, key=str) if isinstance(item, (set, frozenset)) else members
        words = [self._name(name, member, role) for member in members]
        self.given.setdefault(b",".join(words), item)
        return words

    def add(self, name: Callable[[Any], bytes], items: list[Any], role: str) -> None:
        for item in items:
            words = self.words_for(name, item, role)
            self.words += words
            self.sizes.append(len(words))

    def as_given(self, words: list[bytes]) -> list[Any]:
        return [self.given.get(word, text) for word, text in zip(words, texts(words))]
