"""Short codes as numbers. Letters and digits alike are hexadecimal digits, so `hex` undoes it."""

from cpython.bytes cimport PyBytes_AS_STRING, PyBytes_FromStringAndSize
from libc.stdint cimport uint8_t, uint64_t
from libc.string cimport memcpy, memset

from .bits cimport in_every_byte, load_word
from .decode cimport Strings, Text, string_at, strings_of


def pack_codes(codes):
    cdef Strings view = strings_of(codes)
    result = PyBytes_FromStringAndSize(NULL, 8 * view.size)
    cdef char* numbers = PyBytes_AS_STRING(result)
    cdef const uint8_t* end = view.text.data + view.text.size
    cdef uint64_t number
    cdef Py_ssize_t row
    with nogil:
        for row in range(view.size):
            number = _pack(string_at(&view, row), end)
            memcpy(numbers + 8 * row, &number, 8)
    return result


cdef inline uint64_t _pack(Text code, const uint8_t* end) noexcept nogil:
    cdef uint8_t padded[16]
    cdef uint64_t first, second
    if not 0 < code.size <= 16:
        return 0
    if end - code.data < 16:
        memset(padded, 0, 16)
        memcpy(padded, code.data, code.size)
        code.data = padded
    first, second = load_word(code.data), load_word(code.data + 8)
    # What was read beyond the end of the code is shifted out.
    if (_crosses(first) << 32 | _crosses(second)) >> (64 - 4 * code.size):
        return 0
    return (_digits(first) << 32 | _digits(second)) >> (64 - 4 * code.size)


cdef inline uint64_t _digits(uint64_t word) noexcept nogil:
    return _squeeze(word + (word >> 6 & in_every_byte(1)) * 9)


cdef inline uint64_t _crosses(uint64_t word) noexcept nogil:
    """A digit 1 for each X, the only character of a code with both the bits 4 and 6."""
    word = word >> 4 & word >> 6 & in_every_byte(1)
    return _squeeze(word) if word else 0


cdef inline uint64_t _squeeze(uint64_t word) noexcept nogil:
    """The low halves of eight bytes, side by side."""
    word &= in_every_byte(0x0F)
    word = (word | word >> 4) & 0x00FF00FF00FF00FFULL
    word = (word | word >> 8) & 0x0000FFFF0000FFFFULL
    return (word | word >> 16) & 0xFFFFFFFFULL
