"""Solves with a frame's stiffness matrix, by the multifrontal form of Cholesky's method in a nested dissection order.

SciPy has no sparse Cholesky, and those that others offer need a compiler or another licence. On a building its band
solver does some ten times this work, and its sparse LU is slower still.
"""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np
from scipy.linalg.blas import dsyrk, dtrsm
from scipy.linalg.lapack import dpotrf
from scipy.sparse import csr_array, eye_array, kron
from scipy.sparse.csgraph import breadth_first_order, connected_components, dijkstra
from scipy.sparse.linalg import splu

from rcfe.mechanics.compiler import kernel, step
from rcfe.members.one_thread import one_thread
from rcfe.model.arrays import Bools, Floats, Ints

OWN, COUPLED, VALUES = range(3)  # the columns of Dissection.starts
_UNDIVIDED = 120  # freedoms. A smaller part costs more to cut than to treat as dense


class Dissection:
    """The order in which to eliminate the freedoms of a frame, whatever the stiffness of its elements.

    A front is a group of freedoms that are eliminated together: its own. That couples some later ones, whose places in
    the order are in `coupled`. starts says where each front begins among those two, and among the factor's values.
    parts has, for each front, an array for each one that it separates: where that one's coupled freedoms lie in it.
    """

    def __init__(self, graph: csr_array) -> None:
        """graph joins the freedoms that the stiffness couples."""
        groups = list(_dissected(graph, np.arange(graph.shape[0])))
        self.order = np.concatenate([freedoms for freedoms, _ in groups])
        self.place = np.argsort(self.order)
        self.parts: list[list[Ints]] = []
        graph, stop = graph[self.order], 0
        coupled: list[Ints] = []
        waiting: list[Ints] = []
        for freedoms, count in groups:
            start, stop = stop, stop + len(freedoms)
            parts = [waiting.pop() for _ in range(count)]
            reached = np.concatenate([self.place[graph.indices[graph.indptr[start] : graph.indptr[stop]]], *parts])
            coupled.append(np.unique(reached[reached >= stop]))
            waiting.append(coupled[-1])
            self.parts.append([np.searchsorted(np.r_[start:stop, coupled[-1]], part) for part in parts])
        self.coupled = np.concatenate(coupled)
        size, more = np.array([len(freedoms) for freedoms, _ in groups]), np.array(list(map(len, coupled)))
        self.starts: Ints = np.cumsum(np.vstack([(0, 0, 0), np.column_stack([size, more, size * (size + more)])]), 0)


def dissection_of(deform: csr_array, other: csr_array) -> Dissection:
    """deform gives six deformations of each element from the freedoms. other is all other stiffness, symmetric."""
    reach = kron(eye_array(deform.shape[0] // 6), np.ones((1, 6)), "csr") @ (deform != 0)
    graph = csr_array(reach.T @ reach + (other != 0) + eye_array(deform.shape[1]))
    graph.sort_indices()
    return _dissection_of(*(part.astype(np.int32).tobytes() for part in (graph.indices, graph.indptr)))


@lru_cache(maxsize=2)  # the loop's matrix and the sway's, which are often one, and serve every case
def _dissection_of(indices: bytes, indptr: bytes) -> Dissection:
    columns, starts = (np.frombuffer(part, np.int32).copy() for part in (indices, indptr))
    return Dissection(csr_array((np.ones(len(columns)), columns, starts), shape=(len(starts) - 1,) * 2))


def _dissected(graph: csr_array, freedoms: Ints) -> Iterator[tuple[Ints, int]]:
    """Groups of freedoms, each after the parts that it separates and with the number of those."""
    if len(freedoms) <= _UNDIVIDED or (sides := _two_sides(graph)) is None:
        yield freedoms, 0
        return
    for side in sides:
        yield from _dissected(graph[side][:, side], freedoms[side])
    yield freedoms[~(sides[0] | sides[1])], 2


def _two_sides(graph: csr_array) -> tuple[Bools, Bools] | None:
    """Two sets that do not touch, with few freedoms left between them. None if all are close neighbours."""
    count, part = connected_components(graph, connection="strong")
    if count > 1:
        is_first = part <= min(np.median(part), count - 2)
        return is_first, ~is_first
    far_end = breadth_first_order(graph, 0, return_predecessors=False)[-1]
    level = dijkstra(graph, indices=far_end, unweighted=True).astype(np.int64)
    if level.max() < 2:
        return None
    leads_on = np.maximum.reduceat(level[graph.indices], graph.indptr[:-1]) > level
    between, so_far = np.bincount(level, leads_on)[1:-1], np.cumsum(np.bincount(level))[1:-1]
    cut = 1 + np.argmin(between / ((so_far - between) * (len(level) - so_far)))
    return (level < cut) | ((level == cut) & ~leads_on), level > cut


class Factored:
    """A symmetric stiffness matrix K of the frame that was dissected, ready to solve with."""

    @one_thread
    def __init__(self, dissection: Dissection, matrix: csr_array) -> None:
        self.matrix, self._dissection = matrix, dissection
        self._factor = _upper_factor(dissection, matrix)
        if self._factor is None:  # an element that is not a member may have softened past its peak
            self._indefinite = splu(matrix.tocsc(), "MMD_AT_PLUS_A", 0.0, options={"SymmetricMode": True})

    def solve(self, loads: Floats) -> Floats:
        """For one load vector, or for a column of each."""
        if self._factor is None:
            return self._indefinite.solve(loads)
        dissection = self._dissection
        found = np.array(loads[dissection.order].T, dtype=np.float64, order="C", ndmin=2)
        _substitute(self._factor, dissection.starts, dissection.coupled, found, np.empty(len(loads)))
        return found.T[dissection.place].reshape(loads.shape)


def _upper_factor(dissection: Dissection, matrix: csr_array) -> Floats | None:
    """U in K = UᵀU, or None unless K is positive definite. Each front has two blocks of rows: own, then coupled."""
    rows = matrix[dissection.order]
    entries = rows.indptr.astype(np.int64), dissection.place[rows.indices], rows.data
    factor, position = np.zeros(dissection.starts[-1, VALUES]), np.empty(matrix.shape[0], dtype=np.int64)
    updates: list[Floats] = []
    for start, stop, parts in zip(dissection.starts, dissection.starts[1:], dissection.parts, strict=False):
        size, more, _ = (stop - start).tolist()
        values = factor[start[VALUES] : stop[VALUES]]
        own, across = values[: size**2].reshape(size, size), values[size**2 :].reshape(size, more)
        update = np.zeros((more, more))
        position[dissection.coupled[start[COUPLED] : stop[COUPLED]]] = np.arange(more)
        _add_entries(*entries, start[OWN], position, own, across)
        for places in parts:
            _add_update(updates.pop(), places, own, across, update)
        # To LAPACK, which goes by columns, these are lower triangles. It works in place.
        if size and dpotrf(own.T, lower=True, clean=False, overwrite_a=True)[1]:
            return None
        if size and more:
            dtrsm(1.0, own.T, across.T, side=1, lower=True, trans_a=True, overwrite_b=True)
            dsyrk(-1.0, across.T, 1.0, update.T, lower=True, overwrite_c=True)
        updates.append(update)
    return factor


@kernel
def _add_entries(
    starts: Ints, places: Ints, values: Floats, first: int, position: Ints, own: Floats, across: Floats
) -> None:
    """Those of the matrix in the rows of a front's own freedoms, which begin at `first`."""
    for row in range(len(own)):
        for entry in range(starts[first + row], starts[first + row + 1]):
            column = places[entry] - first
            if column >= len(own):
                across[row, position[places[entry]]] += values[entry]
            elif column >= row:
                own[row, column] += values[entry]


@kernel
def _add_update(update: Floats, places: Ints, own: Floats, across: Floats, coupled: Floats) -> None:
    """What the elimination of an earlier front has left, on its rising places in this one."""
    size, among_own = len(own), 0
    for place in places:
        among_own += place < size
    for row in range(among_own):
        _scatter(update[row, row:among_own], places[row:], 0, own[places[row]])
        _scatter(update[row, among_own:], places[among_own:], size, across[places[row]])
    for row in range(among_own, len(places)):
        _scatter(update[row, row:], places[row:], size, coupled[places[row] - size])


@step
def _scatter(values: Floats, places: Ints, first: int, target: Floats) -> None:
    for index in range(len(values)):
        target[np.uint64(places[index] - first)] += values[index]  # unsigned, so not tested for wrapping round


@kernel
def _substitute(factor: Floats, starts: Ints, coupled: Ints, loads: Floats, work: Floats) -> None:
    """Turn each row of loads into displacements: forwards through the fronts with Uᵀ, and back with U."""
    count = len(starts) - 1
    for turn in range(2 * count):
        front = min(turn, 2 * count - 1 - turn)
        start, stop = starts[front], starts[front + 1]
        values, later = factor[start[VALUES] : stop[VALUES]], coupled[start[COUPLED] : stop[COUPLED]]
        for case in range(len(loads)):
            for index in range(len(later)):
                work[index] = loads[case, later[index]]
            if turn < count:
                _forwards(values, loads[case][start[OWN] : stop[OWN]], work[: len(later)])
                for index in range(len(later)):
                    loads[case, later[index]] = work[index]
            else:
                _backwards(values, loads[case][start[OWN] : stop[OWN]], work[: len(later)])


@step
def _forwards(values: Floats, own: Floats, coupled: Floats) -> None:
    size = len(own)
    for row in range(size):
        own[row] /= values[row * size + row]
        _subtract(values[row * size + row + 1 :], own[row], own[row + 1 :])
        _subtract(values[size * size + row * len(coupled) :], own[row], coupled)


@step
def _backwards(values: Floats, own: Floats, coupled: Floats) -> None:
    size = len(own)
    for row in range(size):
        own[row] -= _dot(values[size * size + row * len(coupled) :], coupled)
    for row in range(size - 1, -1, -1):
        own[row] = (own[row] - _dot(values[row * size + row + 1 :], own[row + 1 :])) / values[row * size + row]


@step
def _subtract(values: Floats, multiple: float, target: Floats) -> None:
    for index in range(len(target)):
        target[index] -= multiple * values[index]


@step
def _dot(values: Floats, other: Floats) -> float:
    total = 0.0
    for index in range(len(other)):
        total += values[index] * other[index]
    return total
