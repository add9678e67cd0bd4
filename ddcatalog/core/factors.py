"""The factors of an uncoloured cubic pregraph whose components are quotients of C4.

A pregraph is given by the three neighbours of each vertex; across a semi-edge a vertex is its own
neighbour. Once the edge outside the factor is known at one vertex, the quotient of that vertex is
forced, and with it the edge outside the factor at the next. So there are at most three factors to
try, each in linear time.
"""

from collections.abc import Sequence

from .involutions import Involutions

Neighbours = Sequence[Sequence[int]]


def factors(neighbours: Neighbours) -> list[Involutions]:
    """One colouring for each factor of a connected pregraph. Some may be isomorphic.

    The barbed path on two vertices is one q3, or two q4:

    >>> factors([[0, 0, 1], [0, 1, 1]])
    [((1, 0), (0, 1), (0, 1)), ((0, 1), (1, 0), (0, 1))]
    """
    found = (factor_without(neighbours, w) for w in sorted(set(neighbours[0])))
    return [s for s in found if s]


def factor_without(neighbours: Neighbours, outside: int) -> Involutions | None:
    """A colouring in which s1 sends vertex 0 to `outside`, if there is one."""
    s0, s1, s2 = ([-1] * len(neighbours) for _ in range(3))
    pending = [(0, outside)]
    for v, w in pending:
        if s1[v] < 0:
            for u, (a, b) in _quotient(neighbours, v, w).items():
                rest = _without(neighbours[u], a, b)
                if s1[u] >= 0 or len(rest) != 1:
                    return None
                s0[u], s1[u], s2[u] = a, rest[0], b
                pending.append((s1[u], u))
        if s1[v] != w:
            return None
    return tuple(s0), tuple(s1), tuple(s2)


def _quotient(neighbours: Neighbours, v: int, outside: int) -> dict[int, tuple[int, int]]:
    """s0 and s2 on the only quotient that could hold v and its two other edges."""
    a, b = sorted(_without(neighbours[v], outside), key=lambda u: u == v)
    if a == b:
        return {v: (a, a), a: (v, v)}
    if b == v:
        return {v: (a, v), a: (v, a)}
    # If a and b had two more common neighbours, the one not chosen would get two edges of colour 1.
    for c in neighbours[a]:
        if c in neighbours[b] and c not in (v, a, b):
            return {v: (a, b), a: (v, c), b: (c, v), c: (b, a)}
    return {}


def _without(ends: Sequence[int], *taken: int) -> list[int]:
    rest = list(ends)
    for w in taken:
        if w in rest:
            rest.remove(w)
    return rest
