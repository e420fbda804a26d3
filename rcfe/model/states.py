"""Strains, stiffness and cracks of a section: `States` under many force sets, `State` under one.

Forces are in kN and kN·m, strains per metre, stresses in MPa, and crack sizes in mm.
"""

import operator
from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from typing import Any, Self, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rcfe.model.arrays import Bools, Floats, Ints
from rcfe.model.forces import MZ, VY, Forces, N, T, as_rows

STIFFNESSES = ("EA", "GAy", "GAz", "GJ", "EIy", "EIz")
PAPER_ORDER = [MZ, T, N, VY]
# A force that does less than this share of the work has too little strain of its own to be divided by.
MINOR_SHARE = 0.05


class Stage(StrEnum):
    UNCRACKED = "uncracked"
    NORMAL_CRACKS = "normal cracks"
    SPATIAL_CRACKS = "spatial cracks"


STAGES = tuple(Stage)
_STAGE_ARRAY = np.array(STAGES, dtype=object)


class _Detail[Value]:
    """An array of `States` that its details work out when it is first asked for."""

    def __init__(self, default: float | bool | None = None) -> None:
        self.default = default

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, states: States, owner: type | None = None) -> Value:
        if states is None:
            return self
        if hasattr(type(states.details), self.name) or hasattr(states.details, self.name):
            return getattr(states.details, self.name)
        if self.default is None:
            raise AttributeError(f"the mechanics of this section do not give {self.name}.")
        return cast(Value, np.full(len(states), self.default))


class _Row[Value]:
    """One row of the array of the same name in `States`."""

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, state: State, owner: type | None = None) -> Value:
        if state is None:
            return self
        value = getattr(state._states, self.name)[state._index]
        return value.item() if isinstance(value, np.generic) else value


@dataclass(frozen=True, eq=False, repr=False)
class States:
    """Arrays with one row for each of n force sets, under the names that `State` explains.

    `details` is any object with arrays for cracks and stresses as attributes. Without them nothing is cracked.
    """

    forces: Floats
    strains: Floats
    compliance: Floats
    flexibility: Floats
    uncracked_compliance: Floats
    stage_index: Ints
    converged: Bools
    details: Any = None
    shrinkage_strains: Floats | None = None

    crack_width = _Detail[Floats](0.0)
    crack_spacing = _Detail[Floats](0.0)
    crack_slip = _Detail[Floats](0.0)
    exceeded = _Detail[Bools](False)
    psi_s = _Detail[Floats](1.0)
    crack_level = _Detail[Ints]()
    level_spacing = _Detail[Floats]()
    normal_crack_width = _Detail[Floats]()
    normal_crack_spacing = _Detail[Floats]()
    normal_crack_slip = _Detail[Floats]()
    spatial_crack_width = _Detail[Floats]()
    spatial_crack_spacing = _Detail[Floats]()
    spatial_crack_slip = _Detail[Floats]()
    stage_weights = _Detail[Floats]()
    initial_strains = _Detail[Floats]()
    bar_stresses = _Detail[Floats]()
    bar_stress = _Detail[Floats]()
    stirrup_stress = _Detail[Floats]()
    steel_strain = _Detail[Floats]()
    strain_intensity = _Detail[Floats]()
    ultimate_strain = _Detail[Floats]()
    omega_sigma = _Detail[Floats]()
    omega_epsilon = _Detail[Floats]()
    omega_tau = _Detail[Floats]()
    omega_gamma = _Detail[Floats]()

    @classmethod
    def elastic(cls, forces: ArrayLike, stiffness: ArrayLike) -> Self:
        """The states of a section that never cracks, from its six stiffnesses or its 6 x 6 matrix."""
        rows, matrix = as_rows(forces), np.asarray(stiffness, dtype=np.float64)
        compliance = np.linalg.inv(np.diag(matrix) if matrix.ndim == 1 else matrix).astype(np.float64)
        each = np.tile(compliance, (len(rows), 1, 1))
        return cls(rows, rows @ compliance, each, each, compliance, np.zeros(len(rows), int), np.ones(len(rows), bool))

    def __len__(self) -> int:
        return len(self.forces)

    def __getitem__(self, index: int) -> State:
        return State(self, range(len(self.forces))[operator.index(index)])

    def __iter__(self) -> Iterator[State]:
        return (State(self, index) for index in range(len(self)))

    def __repr__(self) -> str:
        counts = np.bincount(self.stage_index, minlength=len(STAGES))
        return f"States({', '.join(f'{stage}: {count}' for stage, count in zip(STAGES, counts, strict=True))})"

    @property
    def stage(self) -> NDArray[np.object_]:
        return _STAGE_ARRAY[self.stage_index]

    @cached_property
    def total_strains(self) -> Floats:
        """n x 6: what the forces, prestress and any shrinkage do together. Deflection follows from these."""
        total = self.strains + getattr(self.details, "initial_strains", 0.0)
        return total if self.shrinkage_strains is None else total + self.shrinkage_strains

    @cached_property
    def matrix(self) -> Floats:
        return _symmetric_inverse(self.compliance)

    @cached_property
    def paper_matrix(self) -> Floats:
        return self.matrix[:, PAPER_ORDER][:, :, PAPER_ORDER]

    @cached_property
    def paper_inverse(self) -> Floats:
        return _symmetric_inverse(self.paper_matrix)

    @cached_property
    def stiffness(self) -> Floats:
        """n x 6: each force over its own strain, or the stiffness against it alone where it is next to nothing."""
        alone, uncracked = self.compliance.diagonal(axis1=1, axis2=2), self.uncracked_compliance.diagonal()
        # What the other forces would add to this strain in the uncracked section is no loss of stiffness.
        own_strain = self.strains - self.forces @ self.uncracked_compliance + uncracked * self.forces
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            work = (self.forces * self.strains).sum(axis=1, keepdims=True)
            weight = np.minimum(alone * self.forces**2 / (MINOR_SHARE * work), 1.0)
            ratio = np.minimum(np.maximum(own_strain / self.forces, np.minimum(uncracked, alone)), 2 * alone)
            return 1.0 / np.where(weight > 0, alone + weight * (ratio - alone), alone)

    @property
    def EA(self) -> Floats:
        return self.stiffness[:, 0]

    @property
    def GAy(self) -> Floats:
        return self.stiffness[:, 1]

    @property
    def GAz(self) -> Floats:
        return self.stiffness[:, 2]

    @property
    def GJ(self) -> Floats:
        return self.stiffness[:, 3]

    @property
    def EIy(self) -> Floats:
        return self.stiffness[:, 4]

    @property
    def EIz(self) -> Floats:
        return self.stiffness[:, 5]


class State:
    """The section under one force set."""

    __slots__ = ("_index", "_states")

    strains = _Row[Floats]()  # ε0, γy, γz, θ, κy, κz: means along the member, counted from initial_strains
    initial_strains = _Row[Floats]()  # what prestress alone does
    total_strains = _Row[Floats]()  # both together, and from `service_state` those of shrinkage too
    matrix = _Row[Floats]()  # secant, symmetric and positive definite: matrix @ strains == forces
    compliance = _Row[Floats]()  # its inverse
    flexibility = _Row[Floats]()  # tangent: d strains / d forces, made symmetric and positive definite
    paper_matrix = _Row[Floats]()  # the block of matrix for Mz, T, N, Vy: the papers' D
    paper_inverse = _Row[Floats]()
    stiffness = _Row[Floats]()  # the next six in one array, in kN and kN·m²
    EA = _Row[float]()
    GAy = _Row[float]()
    GAz = _Row[float]()
    GJ = _Row[float]()
    EIy = _Row[float]()
    EIz = _Row[float]()

    stage = _Row[Stage]()
    stage_weights = _Row[Floats]()  # the share of each of the three stages in the strains
    psi_s = _Row[float]()  # the mean strain of the most stretched bar over its strain at a crack
    converged = _Row[bool]()

    crack_width = _Row[float]()  # of the wider kind of crack; 0 if there is none
    crack_spacing = _Row[float]()  # of the same kind, once all its cracks have formed
    crack_slip = _Row[float]()
    crack_level = _Row[int]()  # 0 with no cracks, then 1 to 3 as new ones form between the old
    level_spacing = _Row[float]()  # the spacing at that level
    normal_crack_width = _Row[float]()
    normal_crack_spacing = _Row[float]()
    normal_crack_slip = _Row[float]()
    spatial_crack_width = _Row[float]()
    spatial_crack_spacing = _Row[float]()
    spatial_crack_slip = _Row[float]()

    bar_stresses = _Row[Floats]()  # of every bar at a crack, prestress included
    bar_stress = _Row[float]()  # the greatest of them
    stirrup_stress = _Row[float]()  # the greatest at a spatial crack
    steel_strain = _Row[float]()  # ε_s: the greatest stretch of any bar or stirrup
    strain_intensity = _Row[float]()  # ε_i: the greatest shortening of the concrete, in any direction
    ultimate_strain = _Row[float]()  # ε_bu: the limit on it
    exceeded = _Row[bool]()  # whether concrete or steel is past its ultimate strain

    omega_sigma = _Row[float]()  # how full the diagram of stress in the compressed zone is: mean over peak
    omega_epsilon = _Row[float]()  # the same for strain
    omega_tau = _Row[float]()  # and for shear stress and shear strain in torsion
    omega_gamma = _Row[float]()

    def __init__(self, states: States, index: int) -> None:
        self._states, self._index = states, index

    @property
    def forces(self) -> Forces:
        return Forces(*self._states.forces[self._index].tolist())

    def __repr__(self) -> str:
        stiffnesses = ", ".join(f"{name}={value:.0f}" for name, value in zip(STIFFNESSES, self.stiffness, strict=True))
        if self.exceeded:
            return f"State({self.stage}, past ultimate strain, {stiffnesses})"
        return f"State({self.stage}, {stiffnesses}, crack_width={self.crack_width:.2f})"


def _symmetric_inverse(matrices: Floats) -> Floats:
    inverse = np.linalg.inv(matrices)
    return (inverse + inverse.transpose(0, 2, 1)) / 2
