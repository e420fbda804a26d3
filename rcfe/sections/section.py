"""The base class of every section type."""

import inspect
import warnings
from abc import abstractmethod
from collections.abc import Callable, Mapping, Sequence
from copy import deepcopy
from dataclasses import replace
from functools import cached_property, wraps
from itertools import chain, repeat
from typing import TYPE_CHECKING, Any, ClassVar, Self

import numpy as np
from pydantic import BaseModel, ConfigDict, Field, ValidationError

from rcfe.errors import InputError, SectionWarning
from rcfe.mechanics.strength import cautions
from rcfe.model.arrays import Bools, Floats
from rcfe.model.body import Body
from rcfe.model.codes import Clause
from rcfe.model.failure import Curve
from rcfe.model.forces import Forces, ForcesLike, as_rows, one_row
from rcfe.model.geometry import Geometry, check_cells
from rcfe.model.modes import Strengths
from rcfe.model.read_only import UNCHANGEABLE, read_only, read_only_array
from rcfe.model.reinforcement import Bar, says_design
from rcfe.sections import curves
from rcfe.sections.blank import refuse_undesigned, stand_in_bars
from rcfe.sections.fit import check_fit, check_size
from rcfe.sections.layouts import bars_on_faces, bars_round_outline, listed_bars
from rcfe.sections.parameters import (
    ConcreteField,
    LengthOrZero,
    SteelField,
    StirrupsField,
    first_problem,
    located,
    plain_bars,
)

if TYPE_CHECKING:
    from pydantic._internal._model_construction import ModelMetaclass

    from rcfe.mechanics.rigidity import Rigidity
    from rcfe.mechanics.strength.block import Blocks
    from rcfe.mechanics.strength.resistance import Resistance
    from rcfe.model.states import State, States
    from rcfe.sections.strength import Strength

    class _SectionType(ModelMetaclass):
        """Keeps mypy from deriving `__init__` from the fields, which hold a Concrete but also take "C30/37"."""

else:
    _SectionType = type(BaseModel)


class Section(BaseModel, metaclass=_SectionType):
    """A reinforced concrete section, in mm and MPa.

    A plugin subclasses it with a `type` name, its own parameters as fields, `shape` and, if it wishes, `place_bars`.
    To replace the mechanics it overrides `strengths`, or `states` and `forces_at`: all else goes through them.
    It keeps its own copy of its parameters, and cannot be changed.
    """

    model_config = ConfigDict(frozen=True, extra="forbid")
    type: ClassVar[str]

    cover: LengthOrZero = Field(description="clear cover to the stirrups")
    concrete: ConcreteField = Field(description="a grade's name, or fc and gamma")
    steel: SteelField = Field(description="a grade's name, or fy and gamma")
    bars: Any = Field(description="a layout, or a list of (y, z, diameter)")
    stirrups: StirrupsField = Field(default=None, description='such as "d10@150"')
    name: str = Field(default="", description="what results call it")

    def __init__(self, **parameters: Any) -> None:
        if "bars" in parameters:
            with located("bars"):
                parameters["bars"] = plain_bars(parameters["bars"])
        try:
            super().__init__(**parameters)
        except ValidationError as error:
            raise InputError(first_problem(error, self.__class__.model_fields)) from None
        self._seal()
        for text in self.warnings:
            warnings.warn(text, SectionWarning, stacklevel=3)

    @classmethod
    def __pydantic_init_subclass__(cls, **options: Any) -> None:
        """A plugin's own mechanics get their forces as checked numbers in order, whatever form the caller gave."""
        super().__pydantic_init_subclass__(**options)
        for name, read in _OVERRIDABLE.items():
            method = getattr(cls, name)
            if inspect.isfunction(method) and method is not getattr(Section, name) and not hasattr(method, "reads"):
                setattr(cls, name, _reading_by_name(method, read))

    @abstractmethod
    def shape(self) -> Geometry:
        """The concrete: `Geometry.of(outline)`, with holes and cells if it has them."""

    @classmethod
    def parameters_for(cls, geometry: Geometry) -> dict[str, Any] | None:
        """The parameters that would give this type that shape, or None. It lets `rcfe init` read fibre sections.

        A guess will do: the host builds the shape, and drops the type if it is another.
        """
        return None

    def place_bars(self, geometry: Geometry, clear: float) -> list[Bar]:
        """The bars of a layout, about the centroid and `clear` mm from the faces.

        By default a row goes round the first cell, corners first, and a layout by faces goes on that cell's faces.
        """
        by_faces = isinstance(self.bars, Mapping) and "bars" not in self.bars
        return (bars_on_faces if by_faces else bars_round_outline)(self.bars, geometry.cells[0].outline, clear)

    @cached_property
    def body(self) -> Body:
        """The concrete, bars and stirrups in place."""
        geometry = self.shape()
        check_size(geometry)
        check_cells(geometry)
        clear = self.cover + (self.stirrups.d if self.stirrups else 0.0)
        if _is_listed(self.bars):
            bars = listed_bars(self.bars)
        else:
            bars = stand_in_bars(geometry, clear) if says_design(self.bars) else self.place_bars(geometry, clear)
        return Body(geometry, self.cover, self.concrete, self.steel, tuple(bars), self.stirrups)

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """What an engineer should know of the section, whatever its forces."""
        return tuple(check_fit(self.body))

    @property
    def label(self) -> str:
        """Its name, or else its type and size."""
        return self.name or f"{self.type} {self.body.geometry.width:.0f}×{self.body.geometry.depth:.0f}"

    def replace(self, **changes: Any) -> Self:
        """The same section with some parameters changed."""
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", SectionWarning)
            return self.__class__(**{**self._parameters(), **changes})

    def with_creep(self, creep: float) -> Self:
        """The same section with this creep coefficient. Asking again gives the same object."""
        if creep == self.concrete.creep:
            return self
        if creep not in self._crept:
            self._crept[creep] = self.replace(concrete=replace(self.concrete, creep=creep))
        return self._crept[creep]

    def strength(self, forces: ForcesLike, fixed: ForcesLike | None = None) -> "Strength":
        """The factor by which the forces can grow, on top of any fixed ones, and how the section then fails."""
        from rcfe.sections.strength import Strength

        return Strength(self, one_row(forces), _held(fixed))

    def strengths(self, forces: ForcesLike, fixed: ForcesLike | None = None) -> Strengths:
        """Load factors and modes of n x 6 forces. The fixed part is one force set for all, or one for each."""
        return self._resistance.strengths(*_with_fixed(forces, fixed))

    def utilisations(self, forces: ForcesLike, fixed: ForcesLike | None = None) -> Floats:
        return self.strengths(forces, fixed).utilisation

    def strength_warnings(self, forces: ForcesLike, strengths: Strengths) -> dict[str, Bools]:
        """Each warning, and which of the n x 6 forces it is for. Under half the strength, none counts as brittle."""
        return self._cautions(*_with_fixed(forces, None), strengths, cautions.LEAST_BRITTLE)

    def state(self, forces: ForcesLike) -> "State":
        """Strains, stiffness and cracks under the forces."""
        return self.states(one_row(forces))[0]

    def states(self, forces: ForcesLike) -> "States":
        """The same for n x 6 forces: arrays under the same names."""
        refuse_undesigned([self])
        return self._rigidity.states(as_rows(forces))

    def service_state(
        self,
        forces: ForcesLike,
        *,
        earlier: ForcesLike | None = None,
        cracked: bool = False,
        shrinkage: float | None = None,
    ) -> "State":
        """The state with shrinkage, and with the cracks left by `earlier` forces or, if `cracked`, assumed."""
        from rcfe.sections.service import service_state

        return service_state(self, forces, earlier=earlier, cracked=cracked, shrinkage=shrinkage)

    def service_states(
        self,
        forces: ForcesLike,
        *,
        earlier: ForcesLike | None = None,
        cracked: bool = False,
        shrinkage: float | None = None,
    ) -> "States":
        """The same for n x 6 forces. `earlier` is one set, n x 6, or an array k x n x 6 for k cases."""
        from rcfe.sections.service import service_states

        return service_states(self, forces, earlier=earlier, cracked=cracked, shrinkage=shrinkage)

    def forces_at(self, strains: ForcesLike) -> Forces:
        """The forces that give these six strains."""
        return Forces(*self._rigidity.forces_at(one_row(strains, "strains"))[0].tolist())

    def cracking_factors(self, forces: ForcesLike, fixed: ForcesLike | None = None) -> Floats:
        """For n x 6 forces, the load factor at which the first crack forms: infinite if none does."""
        return self._rigidity.cracking_factors(*_with_fixed(forces, fixed))

    def moment_curvature(self, fixed: ForcesLike | None = None, *, hogging: bool = False, points: int = 101) -> Curve:
        """Mz against κz with mean materials, up to the ultimate strain."""
        return curves.moment_curvature(self, _held(fixed), -1 if hogging else 1, points)

    def torque_twist(self, fixed: ForcesLike | None = None, *, points: int = 101) -> Curve:
        """T against the twist with mean materials, up to the design strength."""
        return curves.torque_twist(self, _held(fixed), points)

    def interaction(self, y: str, x: str, fixed: ForcesLike | None = None, *, points: int = 145) -> Curve:
        """The closed failure curve of two forces, such as "T" against "Mz"."""
        return curves.interaction(self, y, x, _held(fixed), points)

    @property
    def gross_stiffness(self) -> Floats:
        """EA, GAy, GAz, GJ, EIy and EIz of the plain concrete with no creep: the base of every stiffness ratio."""
        return read_only_array(self._rigidity.gross_stiffness)

    @property
    def _shares_strength_model(self) -> bool:
        return self.__class__.strengths is Section.strengths

    @property
    def _shares_stiffness_model(self) -> bool:
        return self.__class__.states is Section.states

    def _blocks(self, forces: Floats, fixed: Floats) -> "Blocks | None":
        """The details at failure of n force sets, unless the section has a strength model of its own."""
        from rcfe.mechanics.strength.block import Blocks

        return Blocks(self._resistance, self._resistance.limits(forces, fixed)) if self._shares_strength_model else None

    def _working(self, forces: Floats) -> Sequence[Clause]:
        """The strength model's conditions for n force sets, with their numbers put in."""
        from rcfe.mechanics.strength.working import working

        blocks = self._blocks(forces, np.zeros_like(forces))
        return self.strengths(forces).checks if blocks is None else working(blocks)

    def _cautions(
        self, forces: Floats, fixed: Floats, strengths: Strengths, least_utilisation: float = 0
    ) -> dict[str, Bools]:
        if not self._shares_strength_model:
            return dict(strengths.warnings)
        loaded = strengths.utilisation > least_utilisation
        brittle = np.zeros(len(forces), dtype=np.bool_)
        brittle[loaded] = cautions.is_brittle(
            self._resistance, self.cracking_factors, forces[loaded], fixed[loaded], strengths.load_factor[loaded]
        )
        return {cautions.BRITTLE: brittle, **cautions.about_stirrups(self._resistance, forces, fixed, strengths)}

    @cached_property
    def _resistance(self) -> "Resistance":
        from rcfe.mechanics.strength.resistance import Resistance

        refuse_undesigned([self])
        return Resistance(self.body)

    @cached_property
    def _rigidity(self) -> "Rigidity":
        from rcfe.mechanics.rigidity import Rigidity

        return Rigidity(self.body)

    @cached_property
    def _crept(self) -> dict[float, Self]:
        return {}

    def _parameters(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in self.__class__.model_fields}

    def _seal(self) -> None:
        vars(self).update({name: read_only(value) for name, value in self._parameters().items()})

    def __setattr__(self, name: str, value: Any) -> None:
        if not name.startswith("_"):
            raise InputError(f"{name}: {UNCHANGEABLE}")
        super().__setattr__(name, value)

    # Sections are keys of `sections={...}`, where two that merely look alike must not merge.
    def __hash__(self) -> int:
        return id(self)

    def __eq__(self, other: object) -> bool:
        return self is other

    # Pickles and copies take the parameters alone, never what was computed from them.
    def __getstate__(self) -> dict[Any, Any]:
        return {**super().__getstate__(), "__dict__": self._parameters()}

    def __setstate__(self, state: dict[Any, Any]) -> None:
        super().__setstate__(state)
        self._seal()

    def __deepcopy__(self, memo: dict[int, Any] | None = None) -> Self:
        twin = self.__class__.__new__(self.__class__)
        twin.__setstate__(deepcopy(self.__getstate__(), memo))
        return twin

    def model_copy(self, *, update: Mapping[str, Any] | None = None, deep: bool = False) -> Self:
        return self.replace(**(update or {}))


def _is_listed(bars: object) -> bool:
    """Whether bars are given one by one, and not as a layout or a list of rows."""
    if not isinstance(bars, list | tuple | np.ndarray):
        return False
    return not any(isinstance(bar, str) or (isinstance(bar, Mapping) and "bars" in bar) for bar in bars)


def _held(fixed: ForcesLike | None) -> Floats:
    return np.zeros((1, 6)) if fixed is None else one_row(fixed, "fixed forces")


def _with_fixed(forces: ForcesLike, fixed: ForcesLike | None) -> tuple[Floats, Floats]:
    rows = as_rows(forces)
    if fixed is None:
        return rows, np.zeros_like(rows)
    held = as_rows(fixed, "fixed forces")
    if len(held) not in (1, len(rows)):
        raise InputError(f"there are {len(rows)} force sets but {len(held)} fixed ones.")
    return rows, held if len(held) == len(rows) else np.repeat(held, len(rows), axis=0)


def _reading_by_name(method: Callable[..., Any], read: Callable[[ForcesLike], Floats]) -> Callable[..., Any]:
    """The method, with the forces that it is given read by `read`, and any fixed ones as n x 6."""

    def argument(name: str | None, value: Any) -> Any:
        if name == "fixed" and value is not None:
            return as_rows(value, "fixed forces")
        return read(value) if name in ("forces", "strains") else value

    @wraps(method)
    def reading(section: Section, *given: Any, **named: Any) -> Any:
        names = chain(("forces", "fixed"), repeat(None))
        return method(
            section, *map(argument, names, given, strict=False), **{name: argument(name, named[name]) for name in named}
        )

    vars(reading)["reads"] = read
    return reading


_OVERRIDABLE: dict[str, Callable[[ForcesLike], Floats]] = {
    "strengths": as_rows,
    "states": as_rows,
    "cracking_factors": as_rows,
    "forces_at": lambda strains: one_row(strains, "strains")[0],
}
