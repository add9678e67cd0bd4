"""Stage 1: join the connectors of a block list in every way, once for each marked pregraph.

The search starts at a root block and labels connectors in the order in which their blocks are
entered. At each step it joins the first free connector to a later one or to a new block, and
writes that choice into a *record*. A structure is kept only if no other root, and no other
orientation of its blocks, gives a smaller record. Those that tie are its automorphisms.
"""

from libc.stdint cimport uint8_t, uint32_t, uint64_t
from libc.stdlib cimport free, realloc
from libc.string cimport memcpy, memset

from .bits cimport below, bit, lowest_bit
from .model cimport A, B, C, MAX_CONNECTORS, MAX_QUOTIENTS, MAX_VERTICES, NONE, Shape, Symmetry

cdef enum:
    # With at least this many edges to go, it pays to test a structure that is not yet finished.
    EARLY_TEST = 4

# How far a walk through the blocks has come.
cdef struct Progress:
    uint64_t unjoined  # labels of the connectors that are still free
    int step, labels, entered

# The walk that is being compared with the record.
cdef struct Rival:
    uint8_t connector[MAX_CONNECTORS]  # with each label
    uint8_t label[MAX_VERTICES]  # of each connector in an entered block
    uint8_t block[MAX_QUOTIENTS]  # in the order of entering
    const Symmetry* orientation[MAX_QUOTIENTS]

cdef struct Search:
    Layout layout
    Visitor visitor
    Pregraph pregraph
    size_t room  # for this many maps
    int root  # an entry
    bint turnable  # some block can be entered in two orientations
    bint rigid  # there is no rival walk at all
    int known  # steps of the record that a rival is compared with
    int ends[5]  # unjoined connectors, for each letter
    int record[MAX_CONNECTORS]
    uint8_t used[MAX_QUOTIENTS]  # blocks of each entry
    uint8_t block[MAX_QUOTIENTS]  # in the order of entering
    uint8_t connector[MAX_CONNECTORS]  # with each label
    uint64_t twin[MAX_CONNECTORS]  # the bit of an earlier label that would do as well, or 0
    uint8_t mate[MAX_VERTICES]  # of each connector, or NONE
    Rival rival
    bint no_memory


cdef Outcome connect(const Layout* layout, const Visitor* visitor) noexcept nogil:
    cdef Search search
    cdef Progress start = Progress(0, 0, 0, 0)
    cdef Outcome outcome
    search.layout = layout[0]
    search.visitor = visitor[0]
    search.pregraph.layout = layout
    search.pregraph.maps = NULL
    search.pregraph.others = search.room = search.no_memory = 0
    memcpy(search.pregraph.s1, layout.s1, MAX_VERTICES)
    memset(search.mate, NONE, MAX_VERTICES)
    _prepare(&search)
    _enter(&search, &start, search.root, NONE)
    outcome = _extend(&search, start)
    free(search.pregraph.maps)
    return outcome


cdef void _prepare(Search* search) noexcept nogil:
    """Count the connectors, and root where the fewest rival walks start."""
    cdef int entry, i, rivals, fewest = 1 << 30
    cdef const Shape* shape
    memset(search.ends, 0, sizeof(search.ends))
    search.root = 0
    search.turnable = False
    for entry in range(search.layout.entries):
        shape = search.layout.entry[entry].shape
        search.used[entry] = 0
        search.ends[shape.letter - A] += search.layout.entry[entry].count * shape.connectors
        for i in range(shape.connectors):
            search.turnable |= shape.ways[i][1] != NONE
        rivals = search.layout.entry[entry].count * shape.symmetries
        if rivals < fewest:
            fewest = rivals
            search.root = entry
    search.rigid = fewest == 1 and not search.turnable


# The search


cdef inline void _take_in(Progress* at, const Shape* shape, int door) noexcept nogil:
    """Label the connectors of a new block. All are free but the `door`, which a root lacks."""
    at.unjoined |= (below(shape.connectors) & ~(0 if door == NONE else bit(door))) << at.labels
    at.labels += shape.connectors
    at.entered += 1


cdef inline int _enter(Search* search, Progress* at, int entry, int door) noexcept nogil:
    """Enter the next unused block of an entry, and give that block."""
    cdef const Shape* shape = search.layout.entry[entry].shape
    cdef int block = search.layout.first_block[entry] + search.used[entry], i, twin
    for i in range(shape.connectors):
        twin = i if door == NONE else shape.twin[door][i]
        search.connector[at.labels + i] = 4 * block + i
        search.twin[at.labels + i] = bit(at.labels + twin) if twin < i else 0
    search.block[at.entered] = block
    search.used[entry] += 1
    _take_in(at, shape, door)
    return block


cdef inline int _entering(int entry, int door) noexcept nogil:
    """The choice of a new block, as the record has it. A join is recorded as a label."""
    return MAX_CONNECTORS + 4 * entry + door


cdef Outcome _extend(Search* search, Progress at) noexcept nogil:
    """Try every partner for the first free connector."""
    cdef const Layout* layout = &search.layout
    if not at.unjoined:
        return _finish(search)
    if layout.edges - at.step >= EARLY_TEST and _is_beaten(search, at.step):
        return GO_ON
    cdef int first = search.connector[lowest_bit(at.unjoined)]
    cdef Outcome outcome = GO_ON
    at.unjoined &= at.unjoined - 1
    at.step += 1
    # Each block that is not yet entered needs an edge of its own.
    if layout.edges - at.step >= layout.blocks - at.entered:
        outcome = _close_cycle(search, at, first)
    if outcome == GO_ON and at.entered < layout.blocks:
        outcome = _add_block(search, at, first)
    return outcome


cdef inline Outcome _close_cycle(Search* search, Progress at, int first) noexcept nogil:
    cdef uint64_t others = at.unjoined, candidates = at.unjoined
    cdef int label, second
    cdef Outcome outcome = GO_ON
    while candidates and outcome == GO_ON:
        label = lowest_bit(candidates)
        candidates &= candidates - 1
        second = search.connector[label]
        if not search.twin[label] & others and _stay_maximal(search, first, second):
            at.unjoined = others & ~bit(label)
            search.record[at.step - 1] = label
            outcome = _join(search, at, first, second)
    return outcome


cdef inline Outcome _add_block(Search* search, Progress at, int first) noexcept nogil:
    cdef int entry, door, block, letter = search.layout.shape[first >> 2].letter
    cdef const Shape* shape
    cdef Progress grown
    cdef Outcome outcome
    for entry in range(search.layout.entries):
        shape = search.layout.entry[entry].shape
        if search.used[entry] == search.layout.entry[entry].count or _one_chain(letter, shape):
            continue
        for door in range(shape.connectors):
            if shape.orbit[door] == door:
                grown = at
                block = _enter(search, &grown, entry, door)
                search.record[at.step - 1] = _entering(entry, door)
                outcome = _join(search, grown, first, 4 * block + door)
                search.used[entry] -= 1
                if outcome != GO_ON:
                    return outcome
    return GO_ON


cdef inline bint _one_chain(int letter, const Shape* shape) noexcept nogil:
    return letter == shape.letter and (letter == B or letter == C)


cdef inline bint _stay_maximal(const Search* search, int first, int second) noexcept nogil:
    """Whether an edge leaves the blocks as they are, and makes no longer chain or ladder."""
    cdef const Shape* one = search.layout.shape[first >> 2]
    cdef const Shape* other = search.layout.shape[second >> 2]
    cdef int beside = one.rung[first & 3], mate
    if first >> 2 == second >> 2 or _one_chain(one.letter, other):
        return False
    while beside:
        mate = search.mate[(first & ~3) + lowest_bit(beside)]
        if mate >> 2 == second >> 2 and other.rung[second & 3] & bit(mate & 3):
            return False
        beside &= beside - 1
    return True


cdef inline Outcome _join(Search* search, Progress at, int first, int second) noexcept nogil:
    """Add an edge, search on unless that is a dead end, and take the edge away again."""
    cdef const Layout* layout = &search.layout
    cdef int* one = &search.ends[layout.shape[first >> 2].letter - A]
    cdef int* other = &search.ends[layout.shape[second >> 2].letter - A]
    cdef int to_go = layout.edges - at.step
    cdef Outcome outcome = GO_ON
    if to_go and not at.unjoined:
        return GO_ON
    one[0] -= 1
    other[0] -= 1
    # No edge joins two q2 blocks, or two q3 blocks.
    if search.ends[B - A] <= to_go and search.ends[C - A] <= to_go:
        search.mate[first] = second
        search.mate[second] = first
        search.pregraph.s1[layout.vertex[first]] = layout.vertex[second]
        search.pregraph.s1[layout.vertex[second]] = layout.vertex[first]
        outcome = _extend(search, at)
        search.mate[first] = search.mate[second] = NONE
    one[0] += 1
    other[0] += 1
    return outcome


cdef Outcome _finish(Search* search) noexcept nogil:
    search.pregraph.others = 0
    if search.visitor.stop[0]:
        return STOPPED
    if _is_beaten(search, search.layout.edges):
        return NO_MEMORY if search.no_memory else GO_ON
    return search.visitor.visit(search.visitor.context, &search.pregraph)


# The test of canonicity


cdef bint _is_beaten(Search* search, int known) noexcept nogil:
    """Whether a rival walk has a smaller record, as far as the `known` steps can tell."""
    if search.rigid:
        return False
    cdef const Shape* shape = search.layout.entry[search.root].shape
    cdef int root = search.layout.first_block[search.root], block, way
    cdef Progress start = Progress(0, 0, 0, 0), at = start
    cdef bint moved
    search.known = known
    _take_in(&at, shape, NONE)
    for block in range(root + search.used[search.root] - 1, root - 1, -1):
        for way in range(shape.symmetries - 1, -1, -1):
            moved = block != root or way != 0
            if moved or search.turnable:
                _place(&search.rival, &start, block, shape, way)
                if _beats(search, at, bit(block), moved):
                    return True
    return False


cdef inline void _place(
    Rival* rival, const Progress* at, int block, const Shape* shape, int way
) noexcept nogil:
    """Let the rival enter a block in the orientation that a symmetry gives."""
    cdef const Symmetry* symmetry = &shape.symmetry[way]
    cdef int i
    for i in range(shape.connectors):
        rival.connector[at.labels + i] = 4 * block + symmetry.image[i]
        rival.label[4 * block + symmetry.image[i]] = at.labels + i
    rival.block[at.entered] = block
    rival.orientation[at.entered] = symmetry


cdef bint _beats(Search* search, Progress at, uint64_t seen, bint moved) noexcept nogil:
    """Walk on with the rival, which has tied so far. It has `moved` unless it is the identity."""
    cdef Rival* rival = &search.rival
    cdef const Shape* shape
    cdef const uint8_t* ways
    cdef Progress before
    cdef int mate, block, choice, expected
    while at.step < search.known:
        if not at.unjoined:
            return False
        mate = search.mate[rival.connector[lowest_bit(at.unjoined)]]
        if mate == NONE:
            return False
        block = mate >> 2
        expected = search.record[at.step]
        at.unjoined &= at.unjoined - 1
        at.step += 1
        if seen & bit(block):
            choice = rival.label[mate]
            if choice != expected:
                return choice < expected
            at.unjoined &= ~bit(choice)
            continue
        shape = search.layout.shape[block]
        choice = _entering(search.layout.entry_of[block], shape.orbit[mate & 3])
        if choice != expected:
            return choice < expected
        seen |= bit(block)
        before = at
        _take_in(&at, shape, shape.orbit[mate & 3])
        ways = shape.ways[mate & 3]
        if ways[1] != NONE:
            _place(rival, &before, block, shape, ways[1])
            if _beats(search, at, seen, True):
                return True
        _place(rival, &before, block, shape, ways[0])
    if moved and search.known == search.layout.edges:
        search.no_memory = not _keep_automorphism(search)
    return search.no_memory


cdef bint _keep_automorphism(Search* search) noexcept nogil:
    """The rival has tied to the end. False if there is no memory for its map."""
    cdef const Layout* layout = &search.layout
    cdef Pregraph* pregraph = &search.pregraph
    cdef const Symmetry* symmetry
    cdef uint32_t* affine
    cdef int k, i, source, target
    pregraph.others += 1
    if not search.visitor.needs_maps:
        return True
    if pregraph.others > search.room:
        search.room = 2 * pregraph.others + 14
        affine = <uint32_t*>realloc(pregraph.maps, search.room * (1 + layout.bits) * 4)
        if affine == NULL:
            return False
        pregraph.maps = affine
    affine = pregraph.maps + (pregraph.others - 1) * (1 + layout.bits)
    affine[0] = 0
    for k in range(layout.blocks):
        symmetry = search.rival.orientation[k]
        source = layout.first_bit[search.block[k]]
        target = layout.first_bit[search.rival.block[k]]
        affine[0] |= symmetry.offset << target
        for i in range(layout.shape[search.block[k]].bits):
            affine[1 + source + i] = symmetry.columns[i] << target
    return True
