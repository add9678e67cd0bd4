cimport cython


@cython.final
cdef class _Walker:
    cdef int n, queued
    cdef int[::1] s0, s1, s2, label, queue, least

    cdef void push(self, int v) noexcept

    @cython.locals(a=int, b=int)
    cdef int enter(self, int v) noexcept

    @cython.locals(head=int, verdict=int, written=int, w=int, step=int)
    cdef int walk(self, int root) noexcept


@cython.locals(walker=_Walker, best=int[::1], i=int)
cpdef tuple least_walk(s0, s1, s2)
