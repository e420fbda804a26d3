"""The frame's own solver, against NumPy's dense one."""

import itertools

import numpy as np
import pytest
from scipy.sparse import coo_array, csr_array, eye_array

from rcfe.members.cholesky import Factored, dissection_of
from rcfe.members.frame_model import assembled


def grid(*sizes):
    number = np.arange(np.prod(sizes)).reshape(sizes)
    along = (np.moveaxis(number, axis, 0) for axis in range(len(sizes)))
    return [pair for nodes in along for pair in zip(nodes[:-1].ravel(), nodes[1:].ravel(), strict=True)]


JOINTS = {
    "one member": [(0, 1)],
    "a long beam": grid(200),
    "a building": grid(6, 5, 7),
    "two buildings": grid(4, 4, 4) + [(first + 64, second + 64) for first, second in grid(3, 5, 4)],
    "members apart": [(2 * member, 2 * member + 1) for member in range(60)],
    "a floor tied to one node": grid(8, 9) + [(node, 72) for node in range(72)],
    "every node joined to every other": list(itertools.combinations(range(25), 2)),
}


def frame(joints, random):
    """How six deformations of each element follow from the freedoms of its two nodes. A tenth of them do not."""
    joints = np.array(joints)
    values = random.normal(size=(len(joints), 6, 2, 6)) * (random.random((len(joints), 6, 2, 6)) > 0.1)
    element, row, end, freedom = np.nonzero(values)
    places = 6 * element + row, 6 * joints[element, end] + freedom
    return coo_array((values[values != 0], places), shape=(6 * len(joints), 6 * joints.max() + 6)).tocsr()


def stiffness(deform, other, random):
    roots = random.normal(size=(deform.shape[0] // 6, 6, 6))
    return csr_array(assembled(deform, roots @ roots.mT) + other)


@pytest.mark.parametrize("joints", JOINTS.values(), ids=JOINTS)
def test_one_order_serves_any_stiffness_and_any_number_of_loads(joints):
    random = np.random.default_rng(0)
    deform = frame(joints, random)
    size = deform.shape[1]
    spring = coo_array(([1.0, -1.0], ([0, 0], [0, size - 1])), shape=(1, size))  # between the two furthest freedoms
    other = csr_array(eye_array(size) + spring.T @ spring)
    dissection = dissection_of(deform, other)
    for shape in ((size,), (size, 1), (size, 3)):
        matrix, loads = stiffness(deform, other, random), random.normal(size=shape)
        given = loads.copy()
        found = Factored(dissection, matrix).solve(loads)
        np.testing.assert_allclose(found, np.linalg.solve(matrix.toarray(), loads), atol=1e-10, strict=True)
        assert np.array_equal(loads, given)


def test_a_matrix_with_a_softening_element_is_solved_too():
    random = np.random.default_rng(1)
    deform = frame(JOINTS["a building"], random)
    size = deform.shape[1]
    other = csr_array(eye_array(size) - coo_array(([1e4], ([7], [7])), shape=(size, size)))
    matrix, loads = stiffness(deform, other, random), random.normal(size=size)
    assert np.linalg.eigvalsh(matrix.toarray())[0] < 0
    found = Factored(dissection_of(deform, other), matrix).solve(loads)
    np.testing.assert_allclose(found, np.linalg.solve(matrix.toarray(), loads), atol=1e-9)
