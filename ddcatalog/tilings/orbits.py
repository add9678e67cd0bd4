"""The orbits of two colours, which stand for the faces, the edges and the vertices of a tiling."""

from collections.abc import Iterable
from typing import NamedTuple

from ddcatalog.core.involutions import Involutions, orbits

#: Every face of a listed symbol has at least this size, and every vertex at least this degree.
LEAST_M = 3


class Orbit(NamedTuple):
    """A path that ends in two semi-edges (k = 1) or a cycle (k = 2). It has r k vertices."""

    vertices: list[int]
    r: int
    k: int


def orbits_of(s: Involutions, i: int, j: int) -> list[Orbit]:
    """The orbits of the colours i and j, by least vertex.

    >>> orbits_of(((0, 2, 1), (1, 0, 2), (0, 1, 2)), 1, 2)
    [Orbit(vertices=[0, 1], r=2, k=1), Orbit(vertices=[2], r=1, k=1)]
    """
    a, b = s[i], s[j]
    found = []
    for vertices in orbits(a, b):
        k = 1 if any(a[u] == u or b[u] == u for u in vertices) else 2
        found.append(Orbit(vertices, len(vertices) // k, k))
    return found


def spread(partition: list[Orbit], values: Iterable[int]) -> dict[int, int]:
    """For each vertex, the value of its orbit."""
    return {u: x for orbit, x in zip(partition, values, strict=True) for u in orbit.vertices}
