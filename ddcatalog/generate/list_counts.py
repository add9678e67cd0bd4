"""The numbers of block lists, by dynamic programming over the table of families.

A list with C connectors has C + 2 - 2 * blocks more than a spanning tree takes. It is acceptable
when that *spare* is even and not negative, and no part has a *lead*: more connectors than all the
rest. A part is one q1 block, all q2 blocks or all q3 blocks. Two parts cannot both lead, so the
lists in which each one does are counted apart and subtracted. No list is ever made.
"""

from collections import defaultdict
from collections.abc import Iterator
from math import inf

from ddcatalog.core.blocks import FAMILIES, QUOTIENT_ORDER, ROW, Block, BlockList

#: For each (spare, lead), the polynomial that counts the lists so far by their order.
_States = dict[tuple[int, float], int]

#: For each (connectors of a block, quotient), the polynomials for 0, 1, 2, ... such blocks.
_Kinds = dict[tuple[int, str], list[int]]


class _Polynomials:
    """Polynomials cut off at degree `last`, each packed into one integer for quick arithmetic."""

    def __init__(self, blocks: list[Block], last: int) -> None:
        # No coefficient is more than the number of all multisets of these blocks.
        multisets = [1] + [0] * last
        for order in (block.n for block in blocks):
            for n in range(order, last + 1):
                multisets[n] += multisets[n - order]
        self.last = last
        self.width = max(multisets).bit_length()
        self.mask = (1 << self.width * (last + 1)) - 1

    def multisets(self, orders: list[int]) -> list[int]:
        """Entry j counts the multisets of j blocks, given the order of each block to choose."""
        chosen = [1] + [0] * (self.last // min(orders))
        for order in orders:
            for j in range(1, len(chosen)):
                chosen[j] += (chosen[j - 1] << self.width * order) & self.mask
        return chosen

    def coefficients(self, polynomial: int) -> list[int]:
        return [(polynomial >> self.width * n) % (1 << self.width) for n in range(self.last + 1)]


def acceptable_lists(last: int) -> list[int]:
    """The number of acceptable lists of each order from 0 to `last`."""
    blocks = list(_blocks(last))
    ring = _Polynomials(blocks, last)
    orders = defaultdict(list)
    for block in blocks:
        orders[block.connectors, block.family.quotient].append(block.n)
    kinds = {kind: ring.multisets(orders[kind]) for kind in sorted(orders, reverse=True) if kind[0]}

    lists = _complete({(2, inf): 1}, kinds, ring.mask) - 1  # less the empty list
    one_ladder: _States = {(c, c): choices[1] for (c, q), choices in kinds.items() if q == "q1"}
    lists -= _complete(one_ladder, kinds, ring.mask)
    for chain in ("q2", "q3"):
        others = {kind: choices for kind, choices in kinds.items() if kind[1] != chain}
        lists -= _complete(_chains(kinds, chain, ring.mask), others, ring.mask)

    found = ring.coefficients(lists)
    for block in blocks:
        found[block.n] += block.connectors == 0  # a list by itself
    return found


def _chains(kinds: _Kinds, quotient: str, mask: int) -> _States:
    """The multisets of chains of one quotient, each leading by all of its connectors."""
    states: _States = {}
    for i, with_two in enumerate(kinds.get((2, quotient), ())):
        for j, with_one in enumerate(kinds[1, quotient]):
            if (i or j) and (ways := with_two * with_one & mask):
                states[2 - j, 2 * i + j] = ways
    return states


def _complete(states: _States, kinds: _Kinds, mask: int) -> int:
    """Add blocks in every way that keeps the lead and leaves an even spare that is not negative.

    The kinds come by falling number of connectors, so from two down the spare never rises again.
    """
    for (connectors, _), choices in kinds.items():
        grown: _States = defaultdict(int)
        for (spare, lead), ways in states.items():
            for choice in choices:
                if lead <= 0 or (spare < 0 and connectors <= 2):
                    break
                if not (product := ways * choice & mask):
                    break
                grown[spare, lead] += product
                spare, lead = spare + connectors - 2, lead - connectors
        states = grown
    return sum(ways for (spare, _), ways in states.items() if spare % 2 == 0)


def second_factors(last: int) -> list[int]:
    """The number of marked pregraphs of each order that repeat another's uncoloured pregraph.

    By the paper's theorem each is the only pregraph of a list: one block, alone or with a BW(1).
    """
    found = [0] * (last + 1)
    for block in _blocks(last):
        for blocks in (BlockList.of([block]), BlockList.of([block, Block(ROW["BW"])])):
            if not blocks.markable and blocks.acceptable and blocks.n <= last:
                found[blocks.n] += 1
    return found


def _blocks(last: int) -> Iterator[Block]:
    for row, family in enumerate(FAMILIES):
        most = 1 if family.quotient == "q4" else last // QUOTIENT_ORDER[family.quotient]
        for k in range(family.least_k, most + 1):
            yield Block(row, k)
