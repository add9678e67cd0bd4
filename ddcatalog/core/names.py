"""The usual names of the smallest symmetry types: 1, 2, and 2_I with semi-edges in colours I."""

from itertools import combinations

from .codes import canonical_code


def _two_orbit_code(colours: tuple[int, ...]) -> str:
    s0, s1, s2 = ((0, 1) if i in colours else (1, 0) for i in range(3))
    return canonical_code((s0, s1, s2))


CODE_OF_NAME = {"1": canonical_code(((0,), (0,), (0,)))} | {
    f"2_{''.join(map(str, colours))}".rstrip("_"): _two_orbit_code(colours)
    for size in range(3)
    for colours in combinations(range(3), size)
}
NAME_OF_CODE = {code: name for name, code in CODE_OF_NAME.items()}


def resolve(text: str) -> str:
    """The code that a name such as `2_01` or `2_{0,1}` stands for; any other text as it is."""
    order, _, colours = text.partition("_")
    digits = "".join(sorted(c for c in colours if c not in "{}, "))
    return CODE_OF_NAME.get(f"{order}_{digits}".rstrip("_"), text)
