"""Hopcroft's partition refinement, which finds the smallest quotient of a symbol."""

from collections import defaultdict
from collections.abc import Sequence

from ddcatalog.core.involutions import Involutions


def coarsest_congruence(s: Involutions, marks: Sequence[tuple[int, int]]) -> list[int]:
    """The class of each vertex in the coarsest partition that keeps the marks and respects s.

    It takes time n log n. No choice here looks at a vertex's own number, so an isomorphism keeps
    the numbers of the classes.

    >>> path = (1, 0, 3, 2), (0, 2, 1, 3), (0, 1, 2, 3)
    >>> coarsest_congruence(path, [(4, 4)] * 4)
    [0, 0, 0, 0]
    >>> len(set(coarsest_congruence(path, [(4, 3), (4, 4), (4, 4), (4, 4)])))
    4
    """
    rank = {mark: i for i, mark in enumerate(sorted(set(marks)))}
    home = [rank[mark] for mark in marks]
    classes: list[set[int]] = [set() for _ in rank]
    for u, i in enumerate(home):
        classes[i].add(u)
    splitters = list(range(len(classes)))
    while splitters and len(classes) < len(home):
        splitter = list(classes[splitters.pop()])
        for si in s:
            reached: defaultdict[int, set[int]] = defaultdict(set)
            for u in splitter:
                reached[home[si[u]]].add(si[u])
            for i, part in sorted(reached.items()):
                if len(part) < len(classes[i]):
                    classes[i] -= part
                    smaller, classes[i] = sorted((part, classes[i]), key=len)
                    for u in smaller:
                        home[u] = len(classes)
                    splitters.append(len(classes))
                    classes.append(smaller)
    return home
