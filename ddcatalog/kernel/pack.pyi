import pyarrow as pa

def pack_codes(codes: pa.Array) -> bytes:
    """A 64-bit number for each code: 0 if it has an X or more than 16 characters."""
