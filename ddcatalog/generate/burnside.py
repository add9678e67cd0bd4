"""The numbers of graphs and of marked pregraphs, by Burnside's lemma.

Either is a connected pair of an involution s1 and a factor: a set of quotients of C4, coloured or
not. Connected or not, the classes on n vertices number 1 / n! of the triples (permutation,
involution that it keeps, factor that it keeps). The triples are counted one cycle length at a time.

Each function takes the last order wanted, and returns a list indexed by order.
"""

from functools import cache, reduce
from math import factorial, gcd

from .series import (
    Series,
    labelled_connected,
    labelled_product,
    labelled_sets,
    unlabelled_connected,
)


def graphs(last: int) -> Series:
    """Delaney-Dress graphs. A permutation that keeps colours has one cycle length on each."""
    return _classes([_coloured_triples(length, last) for length in range(1, last + 1)])


def rooted_graphs(last: int) -> Series:
    """Graphs with one vertex chosen, each of which can be labelled in (n - 1)! ways."""
    actions = zip(_involutions(1, last), _coloured_factors(1, last), strict=True)
    labelled = labelled_connected([a * b for a, b in actions])
    return [0] + [labelled[n] // factorial(n - 1) for n in range(1, last + 1)]


def marked_pregraphs(last: int) -> Series:
    """Marked pregraphs. Reflecting a square in a diagonal ties a cycle length to its double."""
    return _classes([_marked_triples(odd, last) for odd in range(1, last + 1, 2)])


def _classes(independent: list[Series]) -> Series:
    triples = reduce(labelled_product, independent)
    return unlabelled_connected([x // factorial(n) for n, x in enumerate(triples)])


# Entry m of each of the next three series is the number of structures that are kept by a given
# permutation with m cycles of one length. A component may lie on 1, 2 or 4 of the cycles.


def _involutions(length: int, last: int) -> Series:
    """The homomorphisms from C2 into the wreath product of C_length by S_m."""
    return labelled_sets({1: gcd(2, length), 2: length}, last // length)


def _coloured_factors(length: int, last: int) -> Series:
    """The homomorphisms from C2 x C2 into that wreath product."""
    two = gcd(2, length)
    return labelled_sets({1: two * two, 2: 3 * two * length, 4: 6 * length**3}, last // length)


def _marked_factors(length: int, last: int) -> Series:
    """Uncoloured factors, from the cycle indices of q4, q2, q3 and the dihedral group on q1."""
    even = length % 2 == 0
    on_one = 1 + 2 * even + (length % 4 == 0)
    on_two = 2 * length + 3 * even * length // 2
    return labelled_sets({1: on_one, 2: on_two, 4: 3 * length**3}, last // length)


def _coloured_triples(length: int, last: int) -> Series:
    """The labelled series of the triples in which every cycle has this length."""
    triples = [0] * (last + 1)
    kept = zip(_involutions(length, last), _coloured_factors(length, last), strict=True)
    for m, (involutions, factors) in enumerate(kept):
        permutations = factorial(length * m) // (length**m * factorial(m))
        triples[length * m] = permutations * involutions * factors
    return triples


def _marked_triples(odd: int, last: int) -> Series:
    """The labelled series of the triples in which every cycle has length `odd` times a power of 2.

    A *tie* is a set of L squares that lies on two cycles of length L and one of length 2 L.
    """

    @cache
    def from_length(length: int, tied: int) -> Series:
        # Cycles of this length or more, when `tied` of this length belong to ties counted already.
        room = last - 2 * length * tied
        if length > last:
            return [1] + [0] * room
        involutions, factors = _involutions(length, last), _marked_factors(length, last)
        terms = []
        for ties in range(room // (4 * length) + 1):
            triples = [0] * (room + 1)
            for m, n in enumerate(range(4 * length * ties, room + 1, length)):
                symmetries = length**m * factorial(m) * (4 * length) ** ties * factorial(ties)
                ways = factorial(n) // symmetries
                triples[n] = ways * factors[m] * involutions[tied + 2 * ties + m]
            terms.append(labelled_product(triples, from_length(2 * length, ties)))
        return [sum(column) for column in zip(*terms, strict=True)]

    return from_length(odd, 0)
