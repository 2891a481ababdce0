"""An index does not show how many ranks have built it."""

import random

import h5py
import pytest


def social_edges(chance):
    return [(v, int(v * chance.random() ** 3)) for v in range(1, 20_000) for _ in range(5)]


def table(chance):
    return "".join(f"v{u} v{v} {chance.randint(1, 9)}\n" for u, v in social_edges(chance))


def triples(chance):
    """A literal is often the first that is heard of its vertex."""
    return "".join(
        f"<urn:{u}> <urn:knows> <urn:{v}> .\n"
        f'<urn:{chance.randrange(30_000)}> <urn:says> "word{chance.randrange(500)}" .\n'
        for u, v in social_edges(chance)
    )


def arrays(index):
    found = {}
    for number, path in enumerate(sorted(index.glob("shard-*"))):
        with h5py.File(path, "r") as shard:
            names = []
            shard.visit(names.append)
            for name in names:
                if isinstance(shard[name], h5py.Dataset):
                    found[number, name] = shard[name][...].tobytes()
    return found


@pytest.mark.parametrize("write, suffix", [(table, ".txt"), (triples, ".nt")])
def test_every_array_is_the_same_on_any_number_of_ranks(build, tmp_path, write, suffix):
    graph = tmp_path / f"graph{suffix}"
    graph.write_text(write(random.Random(1)))
    alone = arrays(build(graph, "--shards", 5))
    assert alone[4, "names/vertex_slots"] and alone[4, "core/head"]
    for ranks in (2, 3):
        together = arrays(build(graph, "--shards", 5, ranks=ranks))
        assert together.keys() == alone.keys()
        assert [name for name in alone if alone[name] != together[name]] == []
