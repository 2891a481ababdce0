"""An open index, and the questions that it answers."""

from __future__ import annotations

import json
import math
from array import array
from collections.abc import Iterable
from threading import get_ident, main_thread
from typing import Any, overload

from . import _native
from ._errors import INTERRUPTED
from ._naming import NO_VERTEX, Naming
from ._question import Question, as_list, keyword_name, prize_table
from ._rounding import shortened_number
from ._session import Session, pass_on
from ._tree import Tree, split_trees

QUERY_OPTIONS = frozenset(
    "avoid forest match memory method preload simd skip_unknown time_limit tree_cost".split()
)
_OPTIONS_WITH_VERTICES = frozenset(("avoid", "skip_unknown"))
_SIZE_T = "L"  # on Linux


def _negligible(tree: Tree) -> float:
    """Rounding prizes by this much deserves no warning."""
    return 1e-9 * (tree.objective or min([abs(p) for p in tree.prizes.values()], default=0.0))


class Index:
    """An indexed graph, from `stein.build` or `stein.open`.

    It closes at the end of a ``with`` block, or when it is collected. Calls release the GIL.
    Threads that share one index take turns, and those with one each run in parallel.
    """

    def __init__(self, session: Session, naming: Naming, defaults: dict[str, Any]) -> None:
        self._session, self._naming, self._defaults = session, naming, defaults

    @overload
    def query(
        self, terminals: Iterable[Any] | None = ..., prizes: Any = ..., *, top: int, **options: Any
    ) -> list[Tree]:
        ...

    @overload
    def query(
        self,
        terminals: Iterable[Any] | None = ...,
        prizes: Any = ...,
        *,
        top: None = ...,
        **options: Any,
    ) -> Tree:
        ...

    def query(
        self,
        terminals: Iterable[Any] | None = None,
        prizes: Any = None,
        *,
        top: int | None = None,
        **options: Any,
    ) -> Tree | list[Tree]:
        """Find the cheapest tree that holds the terminals.

        Parameters
        ----------
        terminals
            Vertices. An item that is a list or a set is a group, of which the tree touches at
            least one member.
        prizes
            A mapping from vertices, or frozensets as groups, to numbers; or an array, if the
            vertices are its positions. The tree then minimises its cost plus the prizes that it
            misses. A negative prize is the cost of using that vertex.
        top
            Return a list of up to this many trees, the cheapest first.
        time_limit : float
            After so many seconds, return the best tree so far, with a `Tree.lower_bound`.
        avoid : iterable
            Vertices that the tree must not use.
        forest : bool
            Give a tree in each component that has a terminal.
        tree_cost : float
            Allow several trees, each at this cost.
        skip_unknown : bool
            Leave out what is not in the graph, and list it in `Tree.unknown`.
        method, memory, preload, simd
            As for ``stein query``.

        Raises
        ------
        UnknownVertexError
            A vertex is not in the graph.
        NoTreeError
            The terminals lie in different components.
        Error, MemoryError
            No `time_limit` is given, and an optimum is out of reach.
        """
        return self._answer(0, terminals, prizes, top, options)

    @overload
    def search(
        self, keywords: Iterable[str] | None = ..., prizes: Any = ..., *, top: int, **options: Any
    ) -> list[Tree]:
        ...

    @overload
    def search(
        self,
        keywords: Iterable[str] | None = ...,
        prizes: Any = ...,
        *,
        top: None = ...,
        **options: Any,
    ) -> Tree:
        ...

    def search(
        self,
        keywords: Iterable[str] | None = None,
        prizes: Any = None,
        *,
        top: int | None = None,
        **options: Any,
    ) -> Tree | list[Tree]:
        """Find the cheapest tree that touches a match of each keyword.

        A keyword matches a vertex if its words stand side by side in the vertex's name or in one of
        its texts, without regard to case or accents. `prizes` maps keywords to numbers.
        ``match="best"`` keeps only each keyword's closest matches. All else is as for `query`.
        """
        return self._answer(_native.SEARCH, keywords, prizes, top, options)

    def info(self) -> dict[str, Any]:
        """The sizes, the width, the core and the shards, as ``stein info --json`` gives them."""
        session = self._session
        with session.lock:
            session.require_open()
            session.configure({"format": "json"})
            session.check(_native.session_describe(session.address))
            text = session.take_messages()[-1][1]
            facts: dict[str, Any] = json.loads(session.comm.bcast(text) if session.comm else text)
        return facts

    def verify(self) -> None:
        """Check every checksum and the tree decomposition. Raises `Error` if they are damaged."""
        with self._session.lock:
            self._call(_native.session_verify, 0, self._defaults)

    def close(self) -> None:
        """Free the index. Its trees stay valid. Closing twice does no harm."""
        with self._session.lock:
            self._session.close()

    @property
    def closed(self) -> bool:
        """Whether `close` has been called."""
        return not self._session.address

    def __enter__(self) -> Index:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __reduce__(self) -> Any:
        raise TypeError("an index cannot be pickled or copied; build it with a path, and open that")

    def __repr__(self) -> str:
        if self.closed or self._session.comm is not None:  # info() would be collective
            return f"<stein.Index, {'closed' if self.closed else 'across MPI ranks'}>"
        return "<stein.Index of {vertices:,} vertices and {edges:,} edges>".format(**self.info())

    def _call(self, function: Any, flags: int, options: dict[str, Any], *arguments: Any) -> None:
        """The caller holds the lock."""
        session = self._session
        if get_ident() == main_thread().ident:
            flags |= _native.HEED_CTRL_C
        while True:
            session.require_open()
            session.configure(options)
            status = function(session.address, flags, *arguments)
            if status == _native.OK:
                return
            # If the program's handler of Ctrl-C has raised nothing, it wants the call to go on.
            if session.comm is not None or session.message() != INTERRUPTED:
                session.check(status)

    def _answer(
        self, flags: int, items: Any, prizes: Any, top: int | None, options: dict[str, Any]
    ) -> Tree | list[Tree]:
        """Most queries are a few vertices, and take microseconds. Those go the shortest way."""
        session, naming = self._session, self._naming
        listed = [] if items is None else as_list(items, "keywords" if flags else "terminals")
        if session.comm is not None and isinstance(items, (set, frozenset)):
            listed.sort(key=str)
        if options or self._defaults:
            for option in options.keys() - QUERY_OPTIONS:
                function = "search" if flags else "query"
                raise TypeError(f"{function}() got an unexpected keyword argument {option!r}")
            options = self._defaults | options
            if options.get("time_limit") == math.inf:
                del options["time_limit"]
            if isinstance(options.get("tree_cost"), float):
                options["tree_cost"] = shortened_number(options["tree_cost"])
        if prizes is not None or top is not None or not _OPTIONS_WITH_VERTICES.isdisjoint(options):
            return self._answer_in_full(flags, listed, prizes, top, options)
        try:
            words = b"\0".join(map(keyword_name if flags else naming.name, listed))
        except (KeyError, TypeError):
            words = b""
        if not words:
            return self._answer_in_full(flags, listed, prizes, top, options)

        count = len(listed)
        with session.lock:
            self._call(_native.session_ask, flags, options, count, count, words, None, None)
            packed = session.packed_trees()
            messages = session.fields.message_bytes and session.take_messages()
        tree = Tree(packed, naming, None if flags else listed[0])
        if messages:
            pass_on(messages, lambda: _negligible(tree))
        return tree

    def _answer_in_full(
        self, flags: int, items: list[Any], prizes: Any, top: int | None, options: dict[str, Any]
    ) -> Tree | list[Tree]:
        session, naming, is_search = self._session, self._naming, flags == _native.SEARCH
        name = keyword_name if is_search else naming.name
        question = Question(bool(options.get("skip_unknown")))
        question.add(name, items, "the keyword" if is_search else "the terminal")
        amounts = None
        if prizes is not None:
            keys, values = prize_table(prizes, takes_array=not is_search)
            question.add(name, keys, "the prized vertex")
            amounts = array("d", [math.inf] * len(items) + values).tobytes()
        example = None if is_search else question.example
        options = options | {"top": top}
        if options.get("avoid") is not None:
            options["avoid"] = [
                word
                for item in as_list(options["avoid"], "avoid")
                for word in question.words_for(naming.name, item, "the avoided vertex")
            ]
        sizes = None if is_search else array(_SIZE_T, question.sizes).tobytes()
        words = (len(question.sizes), len(question.words), b"\0".join(question.words))

        with session.lock:
            self._call(_native.session_ask, flags, options, *words, sizes, amounts)
            packed, messages = session.packed_trees(), session.take_messages()
        trees = [Tree(part, naming, example) for part in split_trees(packed)]
        for tree in trees:
            tree.missed = question.as_given(tree._words.missed)
            found = [word for word in tree._words.unknown if word != NO_VERTEX]
            tree.unknown = question.unknown + question.as_given(found)
        pass_on(messages, lambda: _negligible(trees[0]))
        return trees[0] if top is None else trees
