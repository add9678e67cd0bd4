# From the bytes of a code to its graph, and from an Arrow array to the bytes of its strings.
# Everything here is inline, so there is no module to import, and is safe on any bytes.

from cpython.buffer cimport PyBUF_SIMPLE, PyBuffer_Release, PyObject_GetBuffer
from libc.stdint cimport int32_t, int64_t, uint32_t, uint64_t
from libc.string cimport memcpy, memset


cdef extern from * nogil:
    int lowest_bit "__builtin_ctzll"(unsigned long long bits)


cdef enum:
    # A set of vertices is one 64-bit word.
    MAX_ORDER = 64
    # The length of an array over the vertices. Four entries can be written from any vertex on.
    PADDED = 68


cdef struct Flags:
    # A graph on the vertices 0 to n - 1. The entries from n on mean nothing.
    int n
    unsigned char s0[PADDED]
    unsigned char s1[PADDED]
    unsigned char s2[PADDED]
    unsigned char letter[PADDED]    # of the quotient that holds each vertex


cdef struct Text:
    # Borrowed bytes. A size of -1 stands for a null.
    const unsigned char *data
    Py_ssize_t size


cdef struct Strings:
    # A view on an Arrow string array, valid for as long as that array lives.
    Py_ssize_t size
    Py_ssize_t first    # where a slice begins in `offsets` and `valid`
    bint wide           # whether an offset has 64 bits
    Text valid          # one bit for each string; empty if none is null
    Text offsets
    Text text


# Codes

cdef inline bint decode(Text code, Flags *graph) noexcept nogil:
    """Fill in the graph of any walk in capitals. False if it is none, or has over 64 vertices."""
    # Vertices are numbered as they queue, so the queue is a set, and its head the lowest bit.
    cdef uint64_t queue, rest
    cdef Py_ssize_t at = 1
    cdef int v, w, position
    graph.n = 0
    if code.size < 1:
        return False
    queue = _enter(graph, code.data[0])
    while queue and at < code.size:
        v = lowest_bit(queue)
        if c'A' <= code.data[at] <= c'E':
            rest = _enter(graph, code.data[at])
            queue |= rest
            at += 1
        else:
            position = _read_position(code, &at)
            rest = queue
            while position:
                rest &= rest - 1
                position -= 1
        if not rest:
            return False
        w = lowest_bit(rest)
        graph.s1[v], graph.s1[w] = w, v
        queue &= ~(<uint64_t>1 << v | <uint64_t>1 << w)
    return graph.n > 0 and not queue and at == code.size


cdef inline int quotient_size(unsigned char letter) noexcept nogil:
    """The number of vertices for a letter from A to E."""
    return (<const unsigned char *>b"\1\2\2\2\4")[letter - c'A']


cdef inline uint64_t _enter(Flags *graph, unsigned char letter) noexcept nogil:
    """Add a quotient and return its vertices: none if that is no letter or there is no room."""
    cdef int start = graph.n
    if not c'A' <= letter <= c'E' or start + quotient_size(letter) > MAX_ORDER:
        return 0
    # Four entries for each letter. Those beyond its quotient are overwritten by the next one.
    cdef int row = 4 * (letter - c'A')
    cdef const char *s0 = b"0000" b"1000" b"1000" b"0100" b"1032"
    cdef const char *s2 = b"0000" b"1000" b"0100" b"1000" b"2301"
    _store_four(graph.s0 + start, s0 + row, start)
    _store_four(graph.s2 + start, s2 + row, start)
    memset(graph.letter + start, letter, 4)
    graph.n = start + quotient_size(letter)
    return ((<uint64_t>1 << quotient_size(letter)) - 1) << start


cdef inline void _store_four(unsigned char *out, const char *digits, int start) noexcept nogil:
    """Store `start` plus each of four digits. No byte carries, so one word does for all."""
    cdef uint32_t word
    memcpy(&word, digits, 4)
    word += <uint32_t>(start - c'0') * <uint32_t>0x01010101
    memcpy(out, &word, 4)


cdef inline int _read_position(Text code, Py_ssize_t *at) noexcept nogil:
    """Read `7` or `X12X` and move past it. Anything else gives a position that no queue has."""
    cdef const unsigned char *c = code.data + at[0]
    if c'0' <= c[0] <= c'9':
        at[0] += 1
        return c[0] - c'0'
    if at[0] + 4 <= code.size and c[0] == c[3] == c'X':
        if c'1' <= c[1] <= c'9' and c'0' <= c[2] <= c'9':
            at[0] += 4
            return 10 * (c[1] - c'0') + c[2] - c'0'
    return MAX_ORDER


# Arrow

cdef inline Text bytes_of(object buffer) except *:
    """The bytes of an Arrow buffer, which stay in place while its array lives. None is empty."""
    cdef Py_buffer view
    cdef Text found = Text(<const unsigned char *>b"", 0)
    if buffer is not None:
        PyObject_GetBuffer(buffer, &view, PyBUF_SIMPLE)
        if view.len:
            found = Text(<const unsigned char *>view.buf, view.len)
        PyBuffer_Release(&view)
    return found


cdef inline bint bit_at(Text bits, Py_ssize_t i) noexcept nogil:
    return bits.data[i >> 3] >> (i & 7) & 1


cdef inline Strings strings_of(object array) except *:
    """View a pyarrow `string` or `large_string` array. The caller keeps the array alive."""
    cdef Strings view
    kind = str(getattr(array, "type", None))
    if kind not in ("string", "large_string") or not hasattr(array, "buffers"):
        raise TypeError(f"expected an Arrow array of strings, not {type(array).__name__} of {kind}")
    valid, offsets, text = array.buffers()
    view.size, view.first, view.wide = len(array), array.offset, kind == "large_string"
    view.valid, view.offsets, view.text = bytes_of(valid), bytes_of(offsets), bytes_of(text)
    cdef Py_ssize_t end = view.first + view.size
    if view.size and (
        view.offsets.size // (8 if view.wide else 4) <= end or 0 < 8 * view.valid.size < end
    ):
        raise ValueError("the buffers of the Arrow array are shorter than the array")
    return view


cdef inline int64_t _offset_at(const Strings *view, Py_ssize_t i) noexcept nogil:
    cdef int64_t wide
    cdef int32_t narrow
    if view.wide:
        memcpy(&wide, view.offsets.data + 8 * i, 8)
        return wide
    memcpy(&narrow, view.offsets.data + 4 * i, 4)
    return narrow


cdef inline Text string_at(const Strings *view, Py_ssize_t row) noexcept nogil:
    """The string in a row below `view.size`. One that lies outside the array counts as null."""
    cdef Py_ssize_t i = view.first + row
    cdef int64_t start = _offset_at(view, i), end = _offset_at(view, i + 1)
    if not 0 <= start <= end <= view.text.size or (view.valid.size and not bit_at(view.valid, i)):
        return Text(view.text.data, -1)
    return Text(view.text.data + start, end - start)
