"""From a block list to its marked pregraphs, by the principle of closed structures.

A partial pregraph is *closed* when every isomorphism between two of its extensions is one of its
own automorphisms. The blocks with no connections are closed, and connecting a whole orbit of
deficient vertices keeps that so. The step numbers are those of the paper's algorithm.
"""

from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from ddcatalog.core.blocks import BlockList
from ddcatalog.core.involutions import Involutions, Permutation

from .partial import PartialPregraph
from .union_find import representatives


class MarkedPregraph(NamedTuple):
    """One of its colourings, and the group of vertex permutations that keep the marking."""

    s: Involutions
    aut_size: int
    generators: list[Permutation]


def marked_pregraphs(block_list: BlockList) -> Iterator[MarkedPregraph]:
    """One of each isomorphism class of marked pregraphs that have this block partition."""
    blocks = PartialPregraph.of(block_list)
    if not blocks.has_finished_part():
        for pregraph in _extend_closed(blocks):
            yield MarkedPregraph(pregraph.s, pregraph.group.size, pregraph.group.generators)


def _extend_closed(closed: PartialPregraph) -> Iterator[PartialPregraph]:
    """Step 2: the complete extensions of a closed partial pregraph, up to isomorphism."""
    if not closed.deficient:  # (a)
        yield closed
        return
    orbits = closed.deficient_orbits()  # (b)
    if len(orbits) == len(closed.deficient):  # (c): the group acts trivially on them
        yield from _all_completions(closed)
        return
    smallest_orbit = min(orbits, key=len)  # (d)
    for extension in _connect_orbit(closed, closed, smallest_orbit):
        yield from _extend_closed(extension)


def _all_completions(partial: PartialPregraph) -> Iterator[PartialPregraph]:
    """Step 2 (c): add the remaining connections in all valid ways. No two are isomorphic."""
    if not partial.deficient:
        yield partial
        return
    x, *others = sorted(partial.deficient)
    for y in others:
        if extension := partial.valid_extension(x, y):
            yield from _all_completions(extension)


def _connect_orbit(
    closed: PartialPregraph, partial: PartialPregraph, orbit: frozenset[int]
) -> Iterator[PartialPregraph]:
    """Step 2 (d): connect all of an orbit of `closed`, by McKay's canonical construction path."""
    if orbit.isdisjoint(partial.deficient):
        yield partial
        return
    for x, y in _orbits_of_pairs(partial, orbit):
        extension = partial.valid_extension(x, y)
        if extension and _is_canonical(closed, extension, orbit, (x, y)):
            yield from _connect_orbit(closed, extension, orbit)


def _orbits_of_pairs(partial: PartialPregraph, orbit: frozenset[int]) -> list[tuple[int, int]]:
    """One pair from each orbit of the unordered pairs of deficient vertices that meet `orbit`."""
    pairs = [p for p in combinations(sorted(partial.deficient), 2) if not orbit.isdisjoint(p)]
    number = {frozenset(pair): i for i, pair in enumerate(pairs)}
    images = ([number[frozenset((g[x], g[y]))] for x, y in pairs] for g in partial.group.generators)
    return [pairs[i] for i in representatives(len(pairs), images)]


def _is_canonical(
    closed: PartialPregraph, extension: PartialPregraph, orbit: frozenset[int], new: tuple[int, int]
) -> bool:
    """Whether the new connection is, up to symmetry, the least of those that meet `orbit`.

    A vertex has the label (x1, x2). x1 names its orbit in `closed`, which no isomorphism between
    extensions changes, and x2 is its label in a canonical labelling of the extension.
    """
    connections = [(v, extension.s[1][v]) for v in orbit - extension.deficient]

    def labels(x: list[int], connection: tuple[int, int]) -> list[int]:
        return sorted(x[v] for v in connection)

    x1 = closed.group.orbit
    if any(labels(x1, connection) < labels(x1, new) for connection in connections):
        return False  # without the cost of a canonical labelling
    x2 = extension.canonical_labels()
    least = min(connections, key=lambda c: (labels(x1, c), labels(x2, c)))
    # A vertex lies in one connection only, so the orbits of its ends tell a connection's orbit.
    return labels(extension.group.orbit, least) == labels(extension.group.orbit, new)
