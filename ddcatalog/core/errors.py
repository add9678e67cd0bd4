"""The errors that a user can cause. Each message names the cause and says what to do."""


class DDCatalogError(Exception):
    """A fault in the data or the surroundings. A command exits with status 1."""


class InputError(DDCatalogError, ValueError):
    """A code, graph or file that is not what it should be."""


class UsageError(DDCatalogError, ValueError):
    """A wrong call, such as an unknown column or a bad range. A command exits with status 2."""


def excerpt(text: str, width: int = 40) -> str:
    """Quote a user's text for a message: short, and with control characters spelled out."""
    return repr(text if len(text) <= width else text[: width - 3] + "...")
