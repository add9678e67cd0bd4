"""Maps for the tests, as lists of faces, and the same as files."""

import struct


def prism(k):
    sides = [[i, (i + 1) % k, k + (i + 1) % k, k + i] for i in range(k)]
    return [list(range(k))[::-1], list(range(k, 2 * k)), *sides]


def antiprism(k):
    up = [[i, (i + 1) % k, k + i] for i in range(k)]
    down = [[(i + 1) % k, k + (i + 1) % k, k + i] for i in range(k)]
    return [list(range(k))[::-1], list(range(k, 2 * k)), *up, *down]


def torus(size, shift):
    """Squares on the torus whose lattice has the steps 1 and `shift` among `size` vertices."""
    return [[(v + step) % size for step in (0, 1, 1 + shift, shift)] for v in range(size)]


def off(faces):
    vertices = max(map(max, faces)) + 1
    lines = ["OFF", f"{vertices} {len(faces)} 0", *["0.5 -1 2e-3"] * vertices]
    lines += [" ".join(map(str, [len(face), *face])) for face in faces]
    return "".join(f"{line}\n" for line in lines).encode()


def planar_record(faces, byte_order=None):
    """The faces must all run the same way round. `byte_order`, < or >, asks for two bytes."""
    after = {(f[i - 1], f[i - 2]): f[i] for f in faces for i in range(len(f))}
    entries = [max(map(max, faces)) + 1]
    for v in range(entries[0]):
        around = [next(w for u, w in after if u == v)]
        while after[v, around[-1]] != around[0]:
            around.append(after[v, around[-1]])
        entries += [w + 1 for w in around] + [0]
    return struct.pack(f"{byte_order}x{len(entries)}H", *entries) if byte_order else bytes(entries)
