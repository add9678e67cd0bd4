"""The reference engine: the method of Van Cleemput's *Generation of Delaney-Dress graphs*.

It is written to be read beside the paper, and it rejects isomorphs with nauty alone.

>>> from ddcatalog.core.blocks import BlockList
>>> found = marked_pregraphs(BlockList.parse("1xH(1), 4xQ4"))
>>> [(pregraph.aut_size, len(list(colourings(pregraph)))) for pregraph in found]
[(8, 1)]
"""

from .colouring import colourings
from .connecting import MarkedPregraph, marked_pregraphs

__all__ = ["MarkedPregraph", "colourings", "marked_pregraphs"]
