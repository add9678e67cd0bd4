"""Orbits by union-find, for pairs of deficient vertices and for colouring vectors alike."""

from collections.abc import Iterable


def representatives(size: int, generators: Iterable[Iterable[int]]) -> list[int]:
    """The least of each orbit on the numbers below `size`. A generator is the list of its images.

    >>> representatives(5, [[1, 0, 2, 3, 4], [0, 4, 2, 3, 1]])
    [0, 2, 3]
    """
    parent = list(range(size))

    def find(x: int) -> int:
        while parent[x] != x:
            parent[x] = parent[parent[x]]
            x = parent[x]
        return x

    for images in generators:
        for x, image in enumerate(images):
            least, other = sorted((find(x), find(image)))
            parent[other] = least
    return [x for x in range(size) if parent[x] == x]
