"""Stage 3: the canonical code of each colouring.

A walk is held as a *key*: a byte for each step, a position as itself and a letter in ASCII, so that
keys compare as codes do. Recolouring a q3 changes nothing in a walk but one letter, from C to D.
So one walk from each root serves up to 64 colourings, which differ in the `shared` lowest bits.
"""

from libc.stdint cimport uint32_t
from libc.string cimport memcmp, memcpy, memset

from .bits cimport below, bit, count_bits, in_every_byte, load_word, lowest_bit, store_word
from .model cimport C, D, MAX_QUOTIENTS, MAX_VERTICES, Layout, corners

cdef enum:
    MAX_SHARED = 6
    MAX_STEPS = 56

# How a quotient is queued from one of its corners. Each word is four bytes, for one addition.
cdef struct Turn:
    uint32_t corner  # at each place
    uint32_t place  # of each corner

# For a square as it is laid out, which also serves smaller quotients, and for a recoloured one.
cdef Turn TURNS[2][4]

cdef struct Walker:
    const uint8_t* s1
    int steps, roots, shared
    uint8_t root[MAX_VERTICES]
    uint8_t letter[MAX_QUOTIENTS]
    uint8_t size[MAX_QUOTIENTS]
    uint8_t recoloured[MAX_QUOTIENTS]
    uint8_t entered_at[MAX_QUOTIENTS]  # the step, in the last walk
    uint8_t walk[MAX_STEPS]  # the last walk, with the shared q3s as C
    uint8_t bound[MAX_STEPS]  # no canonical walk of these colourings is greater


cdef void _fill_turns() noexcept:
    cdef uint8_t corner[4]
    cdef uint8_t place[4]
    for recoloured, flips in enumerate(((0, 1, 2, 3), (0, 2, 1, 3))):
        for start in range(4):
            for i in range(4):
                corner[i] = start ^ flips[i]
                place[corner[i]] = i
            memcpy(&TURNS[recoloured][start].corner, corner, 4)
            memcpy(&TURNS[recoloured][start].place, place, 4)


_fill_turns()


cdef void find_keys(const Pregraph* pregraph, const Chunk* chunk, Keys* keys) noexcept nogil:
    cdef const Layout* layout = pregraph.layout
    cdef Walker walker
    cdef int first = 0, end
    _prepare(&walker, pregraph)
    keys.count = chunk.count
    keys.steps = layout.steps
    keys.words = max(2, (layout.steps + 7) // 8)
    while first < chunk.count:
        end = first + 1
        while end < chunk.count and not (chunk.vector[first] ^ chunk.vector[end]) >> walker.shared:
            end += 1
        _colour(&walker, layout, chunk.vector[first])
        _find_least(&walker, layout, &chunk.vector[first], end - first, keys, first)
        first = end


cdef void _prepare(Walker* walker, const Pregraph* pregraph) noexcept nogil:
    """Keep as roots only the vertices whose first two steps can be the least."""
    cdef const Layout* layout = pregraph.layout
    cdef int quotient, v, w, rank, least = 1 << 16
    walker.s1 = &pregraph.s1[0]
    walker.steps = layout.steps
    walker.shared = min(layout.q3, <int>MAX_SHARED)
    memset(walker.walk, 0, MAX_STEPS)
    memset(walker.recoloured, 0, MAX_QUOTIENTS)
    memcpy(walker.letter, layout.letter, MAX_QUOTIENTS)
    for quotient in range(layout.quotients):
        walker.size[quotient] = corners(layout.letter[quotient])
        if layout.letter[quotient] > least >> 8:
            continue
        for v in range(4 * quotient, 4 * quotient + walker.size[quotient]):
            w = pregraph.s1[v]
            # The positions 1 and 2, like the letters C and D, depend on the colouring.
            rank = layout.letter[quotient] << 8
            if layout.letter[quotient] != C:
                rank += (v ^ w) - (v ^ w == 2) if w >> 2 == quotient else layout.letter[w >> 2]
            if rank < least:
                least = rank
                walker.roots = 0
            walker.root[walker.roots] = v
            walker.roots += rank == least


cdef inline void _colour(Walker* walker, const Layout* layout, uint32_t vector) noexcept nogil:
    cdef int i
    for i in range(walker.shared, layout.q3):
        walker.letter[layout.quotient_of_bit[i]] = C + (vector >> i & 1)
    for i in range(layout.q3, layout.bits):
        walker.recoloured[layout.quotient_of_bit[i]] = vector >> i & 1


cdef inline void _find_least(
    Walker* walker, const Layout* layout, const uint32_t* vector, int count, Keys* keys, int first
) noexcept nogil:
    """The keys of `count` colourings that differ only in the shared bits."""
    cdef uint64_t* least = &keys.word[first * keys.words]
    cdef int i, k
    cdef bint lower
    memset(walker.bound, 255, MAX_STEPS)
    for i in range(walker.roots):
        if not _walk(walker, walker.root[i]):
            continue
        if keys.words == 2:  # the usual case, for the compiler to unroll
            lower = _offer(walker, layout, vector, count, least, 2, i == 0)
        else:
            lower = _offer(walker, layout, vector, count, least, keys.words, i == 0)
        if lower and walker.roots > 1:
            memcpy(walker.bound, walker.walk, MAX_STEPS)
            for k in range(walker.shared):
                walker.bound[walker.entered_at[layout.quotient_of_bit[k]]] = D
            # The next colouring is much like this one, so its best root is tried first.
            walker.root[0], walker.root[i] = walker.root[i], walker.root[0]


cdef inline bint _walk(Walker* walker, int root) noexcept nogil:
    """Walk from a root. False as soon as the walk passes the bound."""
    cdef uint8_t queue[MAX_VERTICES]  # the vertex with each label
    cdef uint8_t label[MAX_VERTICES]
    cdef uint64_t waiting = 0  # the labels that are still in the queue
    cdef uint64_t entered = 0, mine
    cdef int labels = 0, step = 0, w = root, quotient, value
    cdef bint tied = True
    cdef uint32_t word
    cdef const Turn* turn
    while True:
        quotient = w >> 2
        if entered & bit(quotient):
            mine = bit(label[w])
            value = count_bits(waiting & (mine - 1))
            waiting &= (waiting - 1) & ~mine
        else:
            value = walker.letter[quotient]
            turn = &TURNS[walker.recoloured[quotient]][w & 3]
            word = turn.corner + <uint32_t>in_every_byte(4 * quotient)
            memcpy(&queue[labels], &word, 4)
            word = turn.place + <uint32_t>in_every_byte(labels)
            memcpy(&label[4 * quotient], &word, 4)
            waiting &= waiting - 1
            waiting |= (below(walker.size[quotient]) - (step != 0)) << labels
            labels += walker.size[quotient]
            entered |= bit(quotient)
            walker.entered_at[quotient] = step
        if tied:
            if value > walker.bound[step]:
                return False
            tied = value == walker.bound[step]
        walker.walk[step] = value
        step += 1
        if step == walker.steps:
            return True
        w = walker.s1[queue[lowest_bit(waiting)]]


cdef inline bint _offer(
    const Walker* walker,
    const Layout* layout,
    const uint32_t* vector,
    int count,
    uint64_t* least,
    int words,
    bint first,
) noexcept nogil:
    """Let the last walk take over wherever it is the least. True if it is so anywhere."""
    cdef uint64_t variant[(1 << MAX_SHARED) * MAX_WORDS]
    cdef uint64_t change[MAX_WORDS]
    cdef const uint64_t* key
    cdef int i, k, w, step
    cdef bint lower = False
    for w in range(words):
        variant[w] = load_word(&walker.walk[8 * w])
    for k in range(walker.shared):
        step = walker.entered_at[layout.quotient_of_bit[k]]
        for w in range(words):
            change[w] = <uint64_t>(w == step >> 3) << (56 - 8 * (step & 7))
        for i in range(1 << k):
            for w in range(words):
                variant[((1 << k) + i) * words + w] = variant[i * words + w] + change[w]
    for i in range(count):
        key = &variant[(vector[i] & below(walker.shared)) * words]
        if first or _precedes(key, &least[i * words], words):
            lower = True
            for w in range(words):
                least[i * words + w] = key[w]
    return lower


cdef inline bint _precedes(const uint64_t* one, const uint64_t* other, int words) noexcept nogil:
    cdef int w
    for w in range(words - 1):
        if one[w] != other[w]:
            return one[w] < other[w]
    return one[words - 1] < other[words - 1]


# From keys to text


cdef inline uint64_t _wide(uint64_t word) noexcept nogil:
    """A bit in each byte that is a position of 10 or more."""
    return (word + in_every_byte(0x40 - 10)) & ~word & in_every_byte(0x40)


cdef inline int _write(const uint64_t* key, int steps, int words, uint8_t* text) noexcept nogil:
    """Write one code, and give its length."""
    cdef uint64_t wide = 0
    cdef int w
    for w in range(words):
        wide |= _wide(key[w])
        store_word(&text[8 * w], key[w] + ((~key[w] & in_every_byte(0x40)) >> 2) * 3)
    return _write_wide(key, steps, text) if wide else steps


cdef int _write_wide(const uint64_t* key, int steps, uint8_t* text) noexcept nogil:
    cdef int step, value, length = 0
    for step in range(steps):
        value = key[step >> 3] >> (56 - 8 * (step & 7)) & 255
        if 10 <= value < 0x40:
            text[length] = text[length + 3] = c"X"
            text[length + 1] = c"0" + value // 10
            text[length + 2] = c"0" + value % 10
            length += 4
        else:
            text[length] = c"0" + value if value < 10 else value
            length += 1
    return length


cdef void write_codes(const Keys* keys, uint8_t* text, int32_t* offsets) noexcept nogil:
    """Append to an Arrow array of strings, whose last offset so far is `offsets[0]`."""
    cdef int i, end = offsets[0], steps = keys.steps, words = keys.words
    for i in range(keys.count):
        if words == 2:
            end += _write(&keys.word[2 * i], steps, 2, &text[end])
        else:
            end += _write(&keys.word[words * i], steps, words, &text[end])
        offsets[i + 1] = end


cdef int write_first(const Keys* keys, uint8_t* text) noexcept nogil:
    """Write the first code in byte order, in which an X follows every letter; give its length."""
    cdef uint64_t key[MAX_WORDS]
    cdef uint64_t least[MAX_WORDS]
    cdef int i, w, first = 0
    for i in range(keys.count):
        for w in range(keys.words):
            key[w] = keys.word[i * keys.words + w]
            key[w] |= _wide(key[w]) << 1
        if i == 0 or _precedes(key, least, keys.words):
            memcpy(least, key, sizeof(key))
            first = i
    return _write(&keys.word[first * keys.words], keys.steps, keys.words, text)


cdef int write_name(
    const Pregraph* pregraph, Chunk* chunk, Keys* keys, uint8_t* text
) noexcept nogil:
    """Write a pregraph's name without coding all its colourings. `chunk` and `keys` are scratch.

    Turning a D into a C lowers every walk. So the least code, step by step, has no D, and it is
    also the first in byte order unless an X comes into the comparison.
    """
    cdef bint wide = False
    cdef int length = _first_of(pregraph, pregraph.layout.q3, chunk, keys, text, &wide)
    if wide and pregraph.layout.q3:
        length = _first_of(pregraph, 0, chunk, keys, text, &wide)
    return length


cdef int _first_of(
    const Pregraph* pregraph, int unset, Chunk* chunk, Keys* keys, uint8_t* text, bint* wide
) noexcept nogil:
    """The first code among the vectors whose `unset` lowest bits are 0."""
    cdef uint8_t code[MAX_TEXT]
    cdef uint64_t total = bit(pregraph.layout.bits - unset), done = 0
    cdef int i, size, length = 0
    while done < total:
        chunk.count = min(total, <uint64_t>CHUNK)
        for i in range(chunk.count):
            chunk.vector[i] = (done + i) << unset
        find_keys(pregraph, chunk, keys)
        for i in range(keys.count * keys.words):
            wide[0] |= _wide(keys.word[i]) != 0
        size = write_first(keys, code)
        if done == 0 or memcmp(code, text, min(size, length)) < 0:
            memcpy(text, code, size)
            length = size
        done += chunk.count
    return length
