"""The first format. Like every migration it stands alone, and never changes once released."""

from alembic import op

revision = "0001"
down_revision = None

LIST_ID = "place of the block list among the acceptable lists of all orders, from 0"
GRAPHS = {
    "code": "canonical code",
    "n": "order: the number of vertices",
    "block_list": "the blocks, by family and then by parameter",
    "pregraph": "the marked pregraph: the first code among its colourings",
    "aut_size": "size of the colour-preserving automorphism group",
    "q1": "squares of colours 0 and 2",
    "q2": "pairs of vertices joined by both colours 0 and 2",
    "q3_0": "pairs joined by colour 2, with semi-edges of colour 0",
    "q3_2": "pairs joined by colour 0, with semi-edges of colour 2",
    "q4": "vertices with semi-edges of both colours 0 and 2",
    "colour_type": "the numbers of quotients as text, zeros left out",
    "semi_edges_0": "semi-edges of colour 0",
    "semi_edges_1": "semi-edges of colour 1",
    "semi_edges_2": "semi-edges of colour 2",
    "vertex_orbits": "components under s1 and s2",
    "edge_orbits": "components under s0 and s2",
    "face_orbits": "components under s0 and s1",
    "petrie_orbits": "components under s0 s2 and s1",
    "schlafli_p": "order of the permutation s0 s1",
    "schlafli_q": "order of the permutation s1 s2",
    "bipartite": "two-colourable when semi-edges are ignored",
    "orientable": "bipartite and without semi-edges",
    "self_dual": "isomorphic to (s2, s1, s0)",
    "self_petrie": "isomorphic to (s0 s2, s1, s2)",
}
PREGRAPHS = {
    "pregraph": GRAPHS["pregraph"],
    "n": GRAPHS["n"],
    "block_list": GRAPHS["block_list"],
    "aut_size": "number of vertex permutations that keep the marking",
    "colourings": "number of graphs on it",
    "markable": "true for exactly one marked pregraph of each uncoloured one",
}
LISTS = {
    "block_list": GRAPHS["block_list"],
    "n": GRAPHS["n"],
    "blocks": "the family, k and count of each kind of block",
    "pregraphs": "number of marked pregraphs with these blocks",
    "graphs": "number of graphs with these blocks",
}
ORDERS = {
    "n": GRAPHS["n"],
    "complete": "all its graphs are stored; until then it has no rows in the other relations",
    "graphs": "number of graphs stored so far",
    "expected": "number of graphs by formula",
    "version": "the version of ddcatalog that built it",
}

TABLES = """
CREATE TABLE stored_orders (
    n BIGINT, complete BOOLEAN, graphs BIGINT, expected BIGINT, version VARCHAR
);
CREATE TABLE stored_lists (
    list_id INTEGER USING COMPRESSION rle, n BIGINT, block_list VARCHAR,
    q1 BIGINT, q2 BIGINT, q3 BIGINT, q4 BIGINT, semi_edges_1 BIGINT, colour_types VARCHAR[],
    markable BOOLEAN, pregraphs BIGINT, graphs BIGINT
);
CREATE TABLE stored_pregraphs (
    list_id INTEGER USING COMPRESSION rle,
    short_name UBIGINT USING COMPRESSION bitpacking,
    long_name VARCHAR,
    aut_size BIGINT USING COMPRESSION bitpacking,
    colourings BIGINT USING COMPRESSION bitpacking
);
CREATE TABLE common_graphs (
    list_id INTEGER USING COMPRESSION rle,
    code UBIGINT USING COMPRESSION bitpacking,
    pregraph UBIGINT USING COMPRESSION rle,
    invariants INTEGER USING COMPRESSION bitpacking
);
CREATE TABLE other_graphs (
    list_id INTEGER USING COMPRESSION rle, pregraph VARCHAR, petrie_orbits INTEGER,
    bipartite BOOLEAN, code VARCHAR, aut_size INTEGER, q3_0 INTEGER, vertex_orbits INTEGER,
    face_orbits INTEGER, schlafli_p INTEGER, schlafli_q INTEGER, self_dual BOOLEAN,
    self_petrie BOOLEAN
);
"""

COMPLETE = """
WHERE stored_lists.n IN (SELECT stored_orders.n FROM stored_orders WHERE stored_orders.complete)
"""
VIEWS = f"""
CREATE VIEW graph_rows AS
SELECT
    stored_lists.list_id,
    CAST(code AS VARCHAR) AS code,
    CAST(n AS BIGINT) AS n,
    CAST(block_list AS VARCHAR) AS block_list,
    CAST(pregraph AS VARCHAR) AS pregraph,
    CAST(aut_size AS BIGINT) AS aut_size,
    CAST(q1 AS BIGINT) AS q1,
    CAST(q2 AS BIGINT) AS q2,
    CAST(q3_0 AS BIGINT) AS q3_0,
    CAST(q3 - q3_0 AS BIGINT) AS q3_2,
    CAST(q4 AS BIGINT) AS q4,
    CAST(colour_types[q3_0 + 1] AS VARCHAR) AS colour_type,
    CAST(q4 + 2 * q3_0 AS BIGINT) AS semi_edges_0,
    CAST(semi_edges_1 AS BIGINT) AS semi_edges_1,
    CAST(q4 + 2 * (q3 - q3_0) AS BIGINT) AS semi_edges_2,
    CAST(vertex_orbits AS BIGINT) AS vertex_orbits,
    CAST(q1 + q2 + q3 + q4 AS BIGINT) AS edge_orbits,
    CAST(face_orbits AS BIGINT) AS face_orbits,
    CAST(petrie_orbits AS BIGINT) AS petrie_orbits,
    CAST(schlafli_p AS BIGINT) AS schlafli_p,
    CAST(schlafli_q AS BIGINT) AS schlafli_q,
    CAST(bipartite AS BOOLEAN) AS bipartite,
    CAST(bipartite AND q3 + q4 + semi_edges_1 = 0 AS BOOLEAN) AS orientable,
    CAST(self_dual AS BOOLEAN) AS self_dual,
    CAST(self_petrie AS BOOLEAN) AS self_petrie
FROM (
    SELECT
        common_graphs.list_id AS list_id,
        CAST(hex(pregraph) AS VARCHAR) AS pregraph,
        CAST(((invariants >> 10) & 7) + 1 AS INTEGER) AS petrie_orbits,
        CAST((invariants >> 0) & 1 AS BOOLEAN) AS bipartite,
        CAST(hex(code) AS VARCHAR) AS code,
        CAST(1 AS INTEGER) AS aut_size,
        CAST((invariants >> 1) & 7 AS INTEGER) AS q3_0,
        CAST(((invariants >> 4) & 7) + 1 AS INTEGER) AS vertex_orbits,
        CAST(((invariants >> 7) & 7) + 1 AS INTEGER) AS face_orbits,
        CAST(((invariants >> 13) & 511) + 1 AS INTEGER) AS schlafli_p,
        CAST(((invariants >> 22) & 511) + 1 AS INTEGER) AS schlafli_q,
        CAST(false AS BOOLEAN) AS self_dual,
        CAST(false AS BOOLEAN) AS self_petrie
    FROM common_graphs
    UNION ALL
    SELECT * FROM other_graphs
) AS stored_graphs
JOIN stored_lists ON stored_graphs.list_id = stored_lists.list_id {COMPLETE};

CREATE VIEW pregraph_rows AS
SELECT
    stored_lists.list_id, coalesce(long_name, hex(short_name)) AS pregraph, stored_lists.n,
    stored_lists.block_list, stored_pregraphs.aut_size, stored_pregraphs.colourings,
    stored_lists.markable
FROM stored_pregraphs
JOIN stored_lists ON stored_pregraphs.list_id = stored_lists.list_id {COMPLETE};

CREATE VIEW list_rows AS
SELECT
    stored_lists.list_id, stored_lists.block_list, stored_lists.n,
    [
        struct_pack(
            family := regexp_extract(entry, 'x([A-Z]+4?)', 1),
            k := coalesce(TRY_CAST(regexp_extract(entry, '[(]([0-9]+)', 1) AS BIGINT), 1),
            count := CAST(split_part(entry, 'x', 1) AS BIGINT)
        )
        FOR entry IN string_split(block_list, ', ')
    ] AS blocks,
    stored_lists.pregraphs, stored_lists.graphs
FROM stored_lists {COMPLETE};

CREATE VIEW graphs AS SELECT {", ".join(GRAPHS)} FROM graph_rows;
CREATE VIEW pregraphs AS SELECT {", ".join(PREGRAPHS)} FROM pregraph_rows;
CREATE VIEW block_lists AS SELECT {", ".join(LISTS)} FROM list_rows;
CREATE VIEW orders AS SELECT {", ".join(ORDERS)} FROM stored_orders;
"""


def _of_graphs(names: str) -> dict[str, str]:
    return {"list_id": LIST_ID} | {name: GRAPHS[name] for name in names.split()}


COMMENTS = {
    "stored_orders": ORDERS,
    "stored_lists": {
        **_of_graphs("n block_list q1 q2 q4 semi_edges_1"),
        "q3": "q3_0 + q3_2",
        "colour_types": "the colour type for each q3_0 from 0 to q3",
        "markable": "markable, for all its pregraphs",
        "pregraphs": LISTS["pregraphs"],
        "graphs": LISTS["graphs"],
    },
    "stored_pregraphs": {
        "list_id": LIST_ID,
        "short_name": "the name as a hexadecimal number, or 0",
        "long_name": "the name, if it is no such number",
        "aut_size": PREGRAPHS["aut_size"],
        "colourings": PREGRAPHS["colourings"],
    },
    "common_graphs": {
        "list_id": LIST_ID,
        "code": "the code as a hexadecimal number",
        "pregraph": "the pregraph's name as a hexadecimal number",
        "invariants": "bit fields, which graph_rows takes apart",
    },
    "other_graphs": _of_graphs(
        "pregraph petrie_orbits bipartite code aut_size q3_0 vertex_orbits face_orbits "
        "schlafli_p schlafli_q self_dual self_petrie"
    ),
    "graph_rows": {"list_id": LIST_ID, **GRAPHS},
    "pregraph_rows": {"list_id": LIST_ID, **PREGRAPHS},
    "list_rows": {"list_id": LIST_ID, **LISTS},
    "graphs": GRAPHS,
    "pregraphs": PREGRAPHS,
    "block_lists": LISTS,
    "orders": ORDERS,
    "alembic_version": {"version_num": "the format of this file"},
}


def upgrade() -> None:
    # SQLAlchemy cannot say COMPRESSION or VIEW to Alembic, so the statements are written out.
    statements = [TABLES, VIEWS]
    for relation, comments in COMMENTS.items():
        for column, comment in comments.items():
            quoted = comment.replace("'", "''")
            statements.append(f"COMMENT ON COLUMN {relation}.{column} IS '{quoted}';")
    op.get_bind().exec_driver_sql("\n".join(statements))
