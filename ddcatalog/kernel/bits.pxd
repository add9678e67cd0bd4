# Operations on machine words, in plain C that runs on any processor.
#
# A function that returns `tuned_void` is compiled twice where the compiler can do so: the second
# time for processors with AVX2 and the bit instructions. The loader picks one of the two.

from libc.stdint cimport uint8_t, uint32_t, uint64_t

cdef extern from *:
    """
    #include <string.h>
    #if __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
    #define DD_BIG_ENDIAN(word) __builtin_bswap64(word)
    #else
    #define DD_BIG_ENDIAN(word) (word)
    #endif
    #define DD_BYTES(byte) (0x0101010101010101ULL * (byte))
    #if defined(__x86_64__) && defined(__GLIBC__) && __GNUC__ >= 12 && !defined(DD_PLAIN)
    #define DD_TUNED __attribute__((flatten, target_clones("arch=x86-64-v3", "default")))
    #else
    #define DD_TUNED
    #endif
    """
    ctypedef void tuned_void "DD_TUNED void"
    uint64_t big_endian "DD_BIG_ENDIAN"(uint64_t word) nogil
    uint64_t in_every_byte "DD_BYTES"(int byte) nogil
    int lowest_bit "__builtin_ctzll"(uint64_t word) nogil
    void* copy "memcpy"(void* target, const void* source, size_t size) nogil


cdef inline uint64_t bit(int index) noexcept nogil:
    return (<uint64_t>1) << index


cdef inline uint64_t below(int index) noexcept nogil:
    """The bits under `index`, which is less than 64."""
    return bit(index) - 1


cdef inline int count_bits(uint64_t word) noexcept nogil:
    word -= (word >> 1) & in_every_byte(0x55)
    word = (word & in_every_byte(0x33)) + ((word >> 2) & in_every_byte(0x33))
    return (((word + (word >> 4)) & in_every_byte(0x0F)) * in_every_byte(1)) >> 56


cdef inline void store_four(uint8_t* target, const uint8_t* source, uint32_t add) noexcept nogil:
    """Copy four bytes, and add to each something that does not make it overflow."""
    cdef uint32_t word = 0
    copy(&word, source, 4)
    word += add * 0x01010101U
    copy(target, &word, 4)


cdef inline uint64_t load_word(const uint8_t* source) noexcept nogil:
    """Eight bytes as a number, such that numbers compare as the bytes do."""
    cdef uint64_t word = 0
    copy(&word, source, 8)
    return big_endian(word)


cdef inline void store_word(uint8_t* target, uint64_t word) noexcept nogil:
    word = big_endian(word)
    copy(target, &word, 8)
