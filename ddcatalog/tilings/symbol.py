"""The Delaney-Dress symbol: a graph with the size of each face and the degree of each vertex."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property
from operator import index

from ddcatalog.core.codes import encode
from ddcatalog.core.errors import InputError
from ddcatalog.core.graph import Graph
from ddcatalog.core.involutions import orbits
from ddcatalog.core.walk import least_walk

from .orbifold import Geometry, Orbifold
from .orbits import Orbit, orbits_of, spread
from .refinement import coarsest_congruence
from .surface import orbifold_of


class Symbol:
    """A tiling together with a group of its symmetries.

    There is one m for each face orbit and each vertex orbit, ordered by least vertex in the
    graph's own labelling. Two symbols are equal when they are isomorphic.

    >>> hexagons = Symbol(Graph.from_code("A0"), [6], [3])
    >>> hexagons.geometry, hexagons.orbifold, hexagons.plane_group, hexagons.minimal
    ('euclidean', '*632', 'p6m', True)
    >>> hexagons.ds
    '<1.1:1:1,1,1:6,3>'
    >>> Symbol(hexagons.graph, [7], [3]).curvature
    Fraction(-1, 42)
    """

    def __init__(
        self, graph: Graph | str, face_sizes: Iterable[int], vertex_degrees: Iterable[int]
    ) -> None:
        self._graph = graph = Graph.from_code(graph) if isinstance(graph, str) else graph
        self._faces = orbits_of(graph.involutions, 0, 1)
        self._vertices = orbits_of(graph.involutions, 1, 2)
        self._face_sizes = _checked(face_sizes, self._faces, "face", "size")
        self._vertex_degrees = _checked(vertex_degrees, self._vertices, "vertex", "degree")

    def __repr__(self) -> str:
        return f"<Symbol {self.ds[1:]}"

    def __eq__(self, other: object) -> bool:
        return self._form == other._form if isinstance(other, Symbol) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._form)

    @property
    def graph(self) -> Graph:
        return self._graph

    @property
    def code(self) -> str:
        """The canonical code of the graph."""
        return self._graph.code

    @property
    def n(self) -> int:
        return self._graph.n

    @property
    def face_sizes(self) -> tuple[int, ...]:
        return self._face_sizes

    @property
    def vertex_degrees(self) -> tuple[int, ...]:
        return self._vertex_degrees

    @property
    def ds(self) -> str:
        """The text that Gavrog and Tegula read, with the label 1.1."""
        images = ([w + 1 for u, w in enumerate(si) if u <= w] for si in self._graph.involutions)
        return f"<1.1:{self.n}:{_lists(images)}:{_lists((self.face_sizes, self.vertex_degrees))}>"

    @cached_property
    def curvature(self) -> Fraction:
        """K = sum(k / v) - n / 2, over the face orbits and the vertex orbits."""
        weight: Counter[int] = Counter()
        sizes = self.face_sizes + self.vertex_degrees
        for orbit, m in zip(self._faces + self._vertices, sizes, strict=True):
            weight[m // orbit.r] += orbit.k
        return sum((Fraction(k, v) for v, k in weight.items()), Fraction(-self.n, 2))

    @property
    def geometry(self) -> Geometry:
        """`spherical`, `euclidean` or `hyperbolic`; `bad` if K > 0 and yet there is no tiling."""
        if self.curvature > 0:
            return self._orbifold.geometry
        return "hyperbolic" if self.curvature else "euclidean"

    @property
    def orbifold(self) -> str:
        """The orbifold of the group, in Conway's notation."""
        return str(self._orbifold)

    @property
    def plane_group(self) -> str | None:
        """The crystallographic name of the group of a Euclidean symbol; otherwise None."""
        return self._orbifold.plane_group

    @property
    def minimal(self) -> bool:
        """Whether the symbol covers no smaller one: no tiling of this shape has more symmetry."""
        return len(set(self._classes)) == self.n

    def canonical(self) -> Symbol:
        """The symbol on the canonical graph. Isomorphic symbols give the same `ds` this way."""
        code, marks = self._form
        graph = Graph.from_code(code)
        mark = dict(zip(_search(graph, 0), marks, strict=True))
        return Symbol(
            graph,
            [mark[face[0]][0] for face in graph.components(0, 1)],
            [mark[vertex[0]][1] for vertex in graph.components(1, 2)],
        )

    @cached_property
    def _orbifold(self) -> Orbifold:
        return orbifold_of(self._graph.involutions, self.face_sizes, self.vertex_degrees)

    @cached_property
    def _marks(self) -> list[tuple[int, int]]:
        size = spread(self._faces, self.face_sizes)
        degree = spread(self._vertices, self.vertex_degrees)
        return [(size[u], degree[u]) for u in range(self.n)]

    @cached_property
    def _classes(self) -> list[int]:
        return coarsest_congruence(self._graph.involutions, self._marks)

    @cached_property
    def _form(self) -> tuple[str, tuple[tuple[int, int], ...]]:
        """The canonical form: the code, and the marks as a search from one root meets them.

        Of the roots that give the code, take one in the least class. Two such roots differ by an
        automorphism of the graph that keeps the classes, and so the marks.
        """
        s = self._graph.involutions
        order, generators = least_walk(*s)
        roots = next(o for o in orbits(range(self.n), *generators) if order[0] in o)
        root = min(roots, key=self._classes.__getitem__)
        return encode(s, root), tuple(self._marks[u] for u in _search(self._graph, root))


def _search(graph: Graph, root: int) -> list[int]:
    """The vertices, breadth first."""
    queue, seen = [root], {root}
    for u in queue:
        for si in graph.involutions:
            if si[u] not in seen:
                seen.add(si[u])
                queue.append(si[u])
    return queue


def _checked(
    values: Iterable[int], partition: list[Orbit], kind: str, noun: str
) -> tuple[int, ...]:
    try:
        sizes = tuple(map(index, values))
    except TypeError:
        raise InputError(f"give a list with the {noun} of each {kind} orbit") from None
    if len(sizes) != len(partition):
        raise InputError(
            f"the graph needs one {noun} for each {kind} orbit, which makes {len(partition)}, "
            f"not {len(sizes)}"
        )
    for place, (orbit, m) in enumerate(zip(partition, sizes, strict=True), 1):
        if m < 1 or m % orbit.r:
            raise InputError(
                f"{kind} orbit {place} has r = {orbit.r}, so its {noun} m must be a positive "
                f"multiple of {orbit.r}, not {m}"
            )
    return sizes


def _lists(rows: Iterable[Iterable[int]]) -> str:
    return ",".join(" ".join(map(str, row)) for row in rows)
