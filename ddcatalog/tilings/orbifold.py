"""Two-dimensional orbifolds in Conway's notation."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from ddcatalog.core.errors import UsageError, excerpt

Geometry = Literal["spherical", "euclidean", "hyperbolic", "bad"]

#: The crystallographic names of the plane groups: the short one, then the full one if it differs.
PLANE_GROUPS = {
    "o": ("p1",),
    "xx": ("pg", "p1g1"),
    "*x": ("cm", "c1m1"),
    "**": ("pm", "p1m1"),
    "2222": ("p2", "p211"),
    "22x": ("pgg", "p2gg"),
    "22*": ("pmg", "p2mg"),
    "2*22": ("cmm", "c2mm"),
    "*2222": ("pmm", "p2mm"),
    "442": ("p4",),
    "4*2": ("p4g", "p4gm"),
    "*442": ("p4m", "p4mm"),
    "333": ("p3",),
    "3*3": ("p31m",),
    "*333": ("p3m1",),
    "632": ("p6",),
    "*632": ("p6m", "p6mm"),
}
_CONWAY = {name: conway for conway, names in PLANE_GROUPS.items() for name in names}

_PRINTED = str.maketrans(
    "\N{MULTIPLICATION SIGN}\N{RING OPERATOR}\N{WHITE CIRCLE}\N{ASTERISK OPERATOR}", "xoo*"
)
_SIGN = re.compile(r"[ox*1-9]|\([1-9][0-9]{0,17}\)")


@dataclass(frozen=True)
class Orbifold:
    """An orbifold in normal form, so that equal orbifolds compare equal. `of` makes one.

    >>> orbifold = Orbifold.parse("*236")
    >>> str(orbifold), orbifold.plane_group, orbifold == Orbifold.parse("p6m")
    ('*632', 'p6m', True)
    >>> Orbifold.parse("23(12)").euler_characteristic
    Fraction(-1, 12)
    """

    handles: int
    cones: tuple[int, ...]
    #: For each boundary component, the orders of its corners in cyclic order.
    boundaries: tuple[tuple[int, ...], ...]
    cross_caps: int

    @classmethod
    def of(
        cls,
        handles: int,
        cones: Iterable[int],
        boundaries: Iterable[Iterable[int]],
        cross_caps: int,
    ) -> Orbifold:
        """The normal form: no point of order 1, and greater orders first wherever there is choice.

        An orientable surface orients all its boundary components at once, and they must be given
        so. Beside a cross-cap each can be reversed alone, and a handle is two more cross-caps.
        """
        cycles = [[order for order in cycle if order > 1] for cycle in boundaries]
        forwards = [_greatest_rotation(cycle) for cycle in cycles]
        backwards = [_greatest_rotation(cycle[::-1]) for cycle in cycles]
        if cross_caps:
            handles, cross_caps = 0, cross_caps + 2 * handles
            forwards = backwards = list(map(max, forwards, backwards))
        return cls(
            handles,
            tuple(sorted((order for order in cones if order > 1), reverse=True)),
            tuple(max(sorted(forwards, reverse=True), sorted(backwards, reverse=True))),
            cross_caps,
        )

    @classmethod
    def parse(cls, text: str) -> Orbifold:
        """Read a crystallographic name, or Conway's signs in any order.

        The numbers that follow a `*` are its corners, and all others are cones.
        """
        plain = "".join(text.lower().translate(_PRINTED).split())
        plain = _CONWAY.get(plain, plain)
        signs = _SIGN.findall(plain)
        if not signs or "".join(signs) != plain:
            raise UsageError(
                f"orbifold: {excerpt(text)} is neither Conway's notation, such as '*632', 22x or "
                "'(12)32', nor the name of a plane group, such as p6m"
            )
        cones: list[int] = []
        boundaries: list[list[int]] = []
        points = cones
        for sign in signs:
            if sign == "*":
                boundaries.append(points := [])
            elif sign in "ox":
                points = cones
            else:
                points.append(int(sign.strip("()")))
        return cls.of(signs.count("o"), cones, boundaries, signs.count("x"))

    def __str__(self) -> str:
        mirrors = "".join("*" + _written(corners) for corners in self.boundaries)
        return "o" * self.handles + _written(self.cones) + mirrors + "x" * self.cross_caps or "1"

    @property
    def corners(self) -> tuple[int, ...]:
        return tuple(order for cycle in self.boundaries for order in cycle)

    @property
    def euler_characteristic(self) -> Fraction:
        """2, less the cost of each sign in the name."""
        return (
            Fraction(2 - 2 * self.handles - len(self.boundaries) - self.cross_caps)
            - sum(Fraction(order - 1, order) for order in self.cones)
            - sum(Fraction(order - 1, 2 * order) for order in self.corners)
        )

    @property
    def good(self) -> bool:
        """False for a teardrop, a spindle and their mirrored halves, which no surface covers."""
        if self.handles or self.cross_caps or len(self.boundaries) + bool(self.cones) > 1:
            return True
        points = self.cones + self.corners
        return len(points) != 1 and (len(points) != 2 or points[0] == points[1])

    @property
    def geometry(self) -> Geometry:
        euler = self.euler_characteristic
        if euler > 0:
            return "spherical" if self.good else "bad"
        return "hyperbolic" if euler else "euclidean"

    @property
    def plane_group(self) -> str | None:
        names = PLANE_GROUPS.get(str(self))
        return names[0] if names else None


def _written(orders: Iterable[int]) -> str:
    return "".join(str(order) if order < 10 else f"({order})" for order in orders)


def _greatest_rotation(cycle: Sequence[int]) -> tuple[int, ...]:
    """In linear time: where two starts first differ, every start that the lesser passed loses."""
    twice = (*cycle, *cycle)
    best, rival, agreed = 0, 1, 0
    while rival < len(cycle) and agreed < len(cycle):
        if twice[best + agreed] == twice[rival + agreed]:
            agreed += 1
        elif twice[best + agreed] > twice[rival + agreed]:
            rival, agreed = rival + agreed + 1, 0
        else:
            best = max(best + agreed + 1, rival)
            rival, agreed = best + 1, 0
    return twice[best : best + len(cycle)]
