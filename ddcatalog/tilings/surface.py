"""The orbifold of a symbol, read off the surface that its triangles make.

Each vertex of the graph is a triangle with sides 0, 1 and 2. An edge glues two sides, a semi-edge
leaves a side on the boundary, and an orbit of two colours is a point where triangles meet.
"""

from collections.abc import Iterator, Mapping, Sequence

from ddcatalog.core.involutions import Involutions, is_bipartite, semi_edges

from .orbifold import Orbifold
from .orbits import orbits_of, spread


def orbifold_of(
    s: Involutions, face_sizes: Sequence[int], vertex_degrees: Sequence[int]
) -> Orbifold:
    """The orbifold that has a point of order v = m / r for each orbit.

    The genus comes from counting cells and owes nothing to the curvature, so each checks the other.
    """
    faces, edges, vertices = orbits_of(s, 0, 1), orbits_of(s, 0, 2), orbits_of(s, 1, 2)
    cones: list[int] = []
    order_opposite = []
    for points, m in ((vertices, vertex_degrees), (edges, [2] * len(edges)), (faces, face_sizes)):
        orders = [size // point.r for point, size in zip(points, m, strict=True)]
        cones += (order for point, order in zip(points, orders, strict=True) if point.k == 2)
        order_opposite.append(spread(points, orders))
    boundaries = list(_boundaries(s, order_opposite))
    triangles = len(s[0])
    sides = (3 * triangles + sum(map(semi_edges, s))) // 2
    euler = len(faces) + len(edges) + len(vertices) - sides + triangles
    lack = 2 - len(boundaries) - euler
    if is_bipartite(s):
        return Orbifold.of(lack // 2, cones, boundaries, 0)
    return Orbifold.of(0, cones, boundaries, lack)


def _boundaries(s: Involutions, order_opposite: Sequence[Mapping[int, int]]) -> Iterator[list[int]]:
    """The orders of the points along each boundary, all the same way round if there is one."""
    passed: set[tuple[int, int]] = set()
    for start, turn in _turns(s).items():
        for colour in range(3):
            u, side, towards = start, colour, (colour + turn) % 3
            corners = []
            while s[side][u] == u and (u, side) not in passed:
                passed.add((u, side))
                third = 3 - side - towards
                corners.append(order_opposite[third][u])
                while s[towards][u] != u:  # round the point, as far as the next boundary side
                    u, side, towards = s[towards][u], towards, side
                side, towards = towards, third
            if corners:
                yield corners


def _turns(s: Involutions) -> dict[int, int]:
    """1 or -1 for each triangle, opposite across every edge if the graph is bipartite."""
    turn = {0: 1}
    queue = [0]
    for u in queue:
        for si in s:
            if si[u] not in turn:
                turn[si[u]] = -turn[u]
                queue.append(si[u])
    return turn
