"""Rows of the catalogue computed by the plain Python of the core, and the digest as documented."""

import hashlib
import struct

import pyarrow as pa

from ddcatalog.core import codes, marked
from ddcatalog.core.graph import Graph

NUMBERS = """n aut_size q1 q2 q3_0 q3_2 q4 semi_edges_0 semi_edges_1 semi_edges_2 vertex_orbits
edge_orbits face_orbits petrie_orbits schlafli_p schlafli_q bipartite orientable self_dual
self_petrie""".split()  # noqa: SIM905
TEXTS = ["block_list", "pregraph", "colour_type", "code"]


def graph_row(code, pregraph):
    graph = Graph.from_code(code)
    columns = [*NUMBERS, "block_list", "colour_type", "code"]
    return {name: getattr(graph, name) for name in columns} | {"pregraph": pregraph, "list_id": 0}


def pregraph_row(name, colourings):
    graph = Graph.from_code(name)
    return {
        "pregraph": name,
        "n": graph.n,
        "block_list": graph.block_list,
        "aut_size": sum(1 for _ in marked.automorphisms(codes.decode(name))),
        "colourings": colourings,
        "list_id": 0,
    }


def batch(rows):
    return pa.RecordBatch.from_pylist(rows)


def siphash(message, rounds=(1, 3), key=(0, 0)):
    """The 128-bit SipHash of a message of whole words, as a little-endian number."""
    start = struct.unpack(">4Q", b"somepseudorandomlygeneratedbytes")
    v = [x ^ k for x, k in zip(start, key * 2, strict=True)]
    v[1] ^= 0xEE

    def mix(times):
        for a, b, bits, turn in [
            (0, 1, 13, 1),
            (2, 3, 16, 0),
            (0, 3, 21, 0),
            (2, 1, 17, 1),
        ] * times:
            v[a] = (v[a] + v[b]) % 2**64
            v[b] = (v[b] << bits | v[b] >> 64 - bits) % 2**64 ^ v[a]
            v[a] = (v[a] << 32 | v[a] >> 32) % 2**64 if turn else v[a]
        return v[0] ^ v[1] ^ v[2] ^ v[3]

    for (word,) in [*struct.iter_unpack("<Q", message), (len(message) % 256 << 56,)]:
        v[3] ^= word
        mix(rounds[0])
        v[0] ^= word
    v[2] ^= 0xEE
    low = mix(rounds[1])
    v[1] ^= 0xDD
    return mix(rounds[1]) << 64 | low


def hash_sum(rows):
    total = 0
    for row in rows:
        texts = b"".join(row[name].encode() + bytes(8 - len(row[name]) % 8) for name in TEXTS)
        total += siphash(texts + struct.pack("<20I", *(row[name] for name in NUMBERS)))
    return total % 2**128


def digest(rows):
    orders = {n: [row for row in rows if row["n"] == n] for n in sorted({row["n"] for row in rows})}
    text = "".join(f"{n} {len(some)} {hash_sum(some):032x}\n" for n, some in orders.items())
    return "sha256:" + hashlib.sha256(text.encode()).hexdigest()
