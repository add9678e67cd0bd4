"""Truncated power series that count structures, in whole numbers throughout.

A series is the list of its coefficients. In a *labelled* series, entry n is the number of
structures on n given points, so it is n! times the coefficient of the generating function.
"""

from collections.abc import Mapping
from math import comb

Series = list[int]


def labelled_product(a: Series, b: Series) -> Series:
    """Share out the points between one structure of each kind. As long as `a`."""
    result = [0] * len(a)
    terms = [(j, y) for j, y in enumerate(b) if y]
    for i, x in enumerate(a):
        for j, y in terms if x else ():
            if i + j >= len(a):
                break
            result[i + j] += comb(i + j, i) * x * y
    return result


def labelled_sets(connected: Mapping[int, int], last: int) -> Series:
    """Sets of components, of which there are `connected[d]` on d given points: the exponential.

    >>> labelled_sets({1: 1, 2: 1}, 5)  # involutions
    [1, 1, 2, 4, 10, 26]
    """
    sets = [1]
    for n in range(1, last + 1):
        sets.append(
            sum(comb(n - 1, d - 1) * c * sets[n - d] for d, c in connected.items() if d <= n)
        )
    return sets


def labelled_connected(sets: Series) -> Series:
    """The inverse of `labelled_sets`: the logarithm."""
    connected = [0]
    for n in range(1, len(sets)):
        split = sum(comb(n - 1, d - 1) * connected[d] * sets[n - d] for d in range(1, n))
        connected.append(sets[n] - split)
    return connected


def unlabelled_connected(multisets: Series) -> Series:
    """The inverse Euler transform: from the numbers of all structures to the connected ones.

    >>> unlabelled_connected([1, 1, 2, 4, 11, 34])  # simple graphs
    [0, 1, 1, 2, 6, 21]
    """
    weighted = [0]  # the sum of d * connected[d] over the divisors d of n
    connected = [0]
    for n in range(1, len(multisets)):
        weighted.append(n * multisets[n] - sum(weighted[k] * multisets[n - k] for k in range(1, n)))
        proper = sum(d * connected[d] for d in range(1, n) if n % d == 0)
        connected.append((weighted[n] - proper) // n)
    return connected
