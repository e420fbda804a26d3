"""Compiles every kernel into the cache before the tests, so that the test workers do not each do it."""

from concurrent.futures import ProcessPoolExecutor

import numpy as np
from scipy.sparse import diags_array

import rcfe
from rcfe.members.cholesky import Factored, dissection_of
from rcfe.sections.design_laws import DesignLaws

MATERIALS = {"cover": 30, "concrete": "C30/37", "steel": "B500"}
COLUMN = rcfe.section(
    "rectangular", b=300, h=300, bars={"top": "2d20", "bottom": "2d20"}, stirrups="d8@150", **MATERIALS
)
FORCES = rcfe.Forces(Vy=10, Mz=10)


def strength():
    COLUMN.strength(FORCES)
    COLUMN._resistance.strut_utilisations([FORCES])
    COLUMN._resistance.carries(np.array([FORCES], dtype=float))


def stiffness():
    COLUMN.service_state(FORCES, earlier=rcfe.Forces(Mz=50))
    COLUMN.cracking_factors([FORCES])


def stability():
    laws, section, zero = DesignLaws([COLUMN]), np.zeros((1, 3), dtype=np.int64), np.zeros(1)
    laws.curvatures(section[:, 0], zero, np.zeros((1, 2)), zero)
    laws.bend(section, np.tile(np.eye(2), (1, 3, 1, 1)), zero, np.zeros((1, 3, 2)), np.ones((1, 2)), zero)
    matrix = diags_array([-1.0, 4.0, -1.0], offsets=(-1, 0, 1), shape=(600, 600), format="csr")
    Factored(dissection_of(matrix, matrix), matrix).solve(np.ones(600))


if __name__ == "__main__":
    with ProcessPoolExecutor() as pool:
        for task in [pool.submit(work) for work in (stiffness, strength, stability)]:
            task.result()
