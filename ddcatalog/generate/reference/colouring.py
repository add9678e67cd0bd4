"""From a marked pregraph to its Delaney-Dress graphs, by the orbits of binary vectors.

Only the quotients of type q1 and q3 can be coloured in two ways; they are the set U. A vector is an
integer, with bit i for quotient i. The bit of a q1 is 0 when its matching m(u) has colour 0, and
the bit of a q3 is 0 when its semi-edges have colour 0.
"""

from collections.abc import Iterator
from typing import NamedTuple

from ddcatalog.core.errors import UsageError
from ddcatalog.core.involutions import Involutions, Permutation, orbits

from .connecting import MarkedPregraph
from .union_find import representatives

#: Union-find holds every vector at once, which takes about 200 MB for this many bits.
_MOST_BITS = 22


class _Uncoloured(NamedTuple):
    """A quotient in U, with the edges that get colour 0 when its bit is 0, and the other edges."""

    matching: dict[int, int]
    rest: dict[int, int]


def colourings(pregraph: MarkedPregraph) -> Iterator[Involutions]:
    """One of each isomorphism class of Delaney-Dress graphs on a marked pregraph."""
    uncoloured = list(_uncoloured_quotients(pregraph.s))
    if len(uncoloured) > _MOST_BITS:
        raise UsageError(
            f"the reference engine colours at most {_MOST_BITS} quotients of type q1 or q3, "
            f"not {len(uncoloured)}; use the kernel"
        )
    actions = (_action_on_vectors(sigma, uncoloured) for sigma in pregraph.generators)
    for vector in representatives(1 << len(uncoloured), actions):
        yield _colour(pregraph.s, uncoloured, vector)


def _uncoloured_quotients(s: Involutions) -> Iterator[_Uncoloured]:
    for vertices in orbits(s[0], s[2]):
        one, other = ({v: si[v] for v in vertices} for si in (s[0], s[2]))
        if one != other:
            semi_edges = other[vertices[0]] == vertices[0]
            yield _Uncoloured(other, one) if semi_edges else _Uncoloured(one, other)


def _action_on_vectors(sigma: Permutation, uncoloured: list[_Uncoloured]) -> Iterator[int]:
    """The image of each vector in turn under an automorphism."""
    label = {v: i for i, u in enumerate(uncoloured) for v in u.matching}
    moves = []
    for u in uncoloured:
        v, w = next(iter(u.matching.items()))  # one edge of m(u) decides
        target = label[sigma[v]]
        moves.append((target, uncoloured[target].matching[sigma[v]] != sigma[w]))
    for vector in range(1 << len(uncoloured)):
        yield sum(((vector >> i & 1) ^ flip) << target for i, (target, flip) in enumerate(moves))


def _colour(s: Involutions, uncoloured: list[_Uncoloured], vector: int) -> Involutions:
    s0, s2 = list(s[0]), list(s[2])
    for i, u in enumerate(uncoloured):
        zero, two = (u.rest, u.matching) if vector >> i & 1 else (u.matching, u.rest)
        for v in zero:
            s0[v], s2[v] = zero[v], two[v]
    return tuple(s0), s[1], tuple(s2)
