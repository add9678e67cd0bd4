"""The columns of `graphs`: what each is called, what it holds and what it means."""

from typing import Literal, NamedTuple


class Column(NamedTuple):
    kind: Literal["text", "number", "flag"]
    meaning: str


GRAPH_COLUMNS = {
    "code": Column("text", "canonical code"),
    "n": Column("number", "order: the number of vertices"),
    "block_list": Column("text", "the blocks, by family and then by parameter"),
    "pregraph": Column("text", "the marked pregraph: the first code among its colourings"),
    "aut_size": Column("number", "size of the colour-preserving automorphism group"),
    "q1": Column("number", "squares of colours 0 and 2"),
    "q2": Column("number", "pairs of vertices joined by both colours 0 and 2"),
    "q3_0": Column("number", "pairs joined by colour 2, with semi-edges of colour 0"),
    "q3_2": Column("number", "pairs joined by colour 0, with semi-edges of colour 2"),
    "q4": Column("number", "vertices with semi-edges of both colours 0 and 2"),
    "colour_type": Column("text", "the numbers of quotients as text, zeros left out"),
    "semi_edges_0": Column("number", "semi-edges of colour 0"),
    "semi_edges_1": Column("number", "semi-edges of colour 1"),
    "semi_edges_2": Column("number", "semi-edges of colour 2"),
    "vertex_orbits": Column("number", "components under s1 and s2"),
    "edge_orbits": Column("number", "components under s0 and s2"),
    "face_orbits": Column("number", "components under s0 and s1"),
    "petrie_orbits": Column("number", "components under s0 s2 and s1"),
    "schlafli_p": Column("number", "order of the permutation s0 s1"),
    "schlafli_q": Column("number", "order of the permutation s1 s2"),
    "bipartite": Column("flag", "two-colourable when semi-edges are ignored"),
    "orientable": Column("flag", "bipartite and without semi-edges"),
    "self_dual": Column("flag", "isomorphic to (s2, s1, s0)"),
    "self_petrie": Column("flag", "isomorphic to (s0 s2, s1, s2)"),
}

#: The kinds of quotient, in the order of `colour_type`, with their letters in a code.
QUOTIENT_LETTERS = {"q1": "E", "q2": "B", "q3_0": "D", "q3_2": "C", "q4": "A"}

#: Columns that a table can carry on request: lists of images, with vertices counted from 1.
PERMUTATION_COLUMNS = ("s0", "s1", "s2")


def colour_type(*counts: int) -> str:
    """The numbers of q1, q2, q3_0, q3_2 and q4 as text.

    >>> colour_type(1, 0, 0, 0, 2)
    '1xq1 2xq4'
    """
    return " ".join(f"{k}x{name}" for name, k in zip(QUOTIENT_LETTERS, counts, strict=True) if k)
