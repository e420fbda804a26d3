"""A section in service: with the cracks that earlier loads left, and with shrinkage."""

from dataclasses import replace
from types import SimpleNamespace
from typing import TYPE_CHECKING

import numpy as np

from rcfe.errors import InputError
from rcfe.model.arrays import Bools, Floats
from rcfe.model.forces import MY, MZ, ForcesLike, N, as_rows, one_row
from rcfe.model.materials import shrinkage_strain
from rcfe.model.states import State, States
from rcfe.sections.blank import refuse_undesigned

if TYPE_CHECKING:
    from rcfe.sections.section import Section


def service_state(
    section: "Section",
    forces: ForcesLike,
    *,
    earlier: ForcesLike | None = None,
    cracked: bool = False,
    shrinkage: float | None = None,
) -> State:
    """The same as `service_states` for one force set. `earlier` is one set or several."""
    history = None if earlier is None else as_rows(earlier, "earlier forces")[:, None]
    return service_states(section, one_row(forces), earlier=history, cracked=cracked, shrinkage=shrinkage)[0]


def service_states(
    section: "Section",
    forces: ForcesLike,
    *,
    earlier: ForcesLike | None = None,
    cracked: bool = False,
    shrinkage: float | None = None,
) -> States:
    """The states under n x 6 forces. Their `total_strains` hold the camber from prestress, and shrinkage.

    earlier: forces that the section has carried before, whose cracks stay: one set, n x 6, or an array k x n x 6.
    cracked: take it as cracked wherever the forces stretch it.
    shrinkage: the free strain. By default `shrinkage_of(section)`.
    """
    from rcfe.mechanics.rigidity.shrinkage import shrinkage_strains

    if not isinstance(cracked, bool | np.bool_):
        raise InputError(f"cracked: write True or False, not {cracked!r}. Forces that cracked it go in `earlier`.")
    refuse_undesigned([section])
    rows = as_rows(forces)
    history = _history(earlier, len(rows))
    strain = shrinkage_of(section) if shrinkage is None else shrinkage_strain(shrinkage)
    if section._shares_stiffness_model:
        rigidity = section._rigidity
        states = rigidity.states(rows, rigidity.old_cracks(rows, history, cracked))
    elif len(history) or cracked:
        states = _unloaded_along_secants(section, rows, history, cracked)
    else:
        states = section.states(rows)
    if not strain:
        return states
    compliance = getattr(states.details, "total_compliance", states.compliance)
    return replace(states, shrinkage_strains=shrinkage_strains(section.body, compliance, strain))


def shrinkage_of(section: "Section") -> float:
    """The shrinkage of its concrete. If none is given: an estimate by EN 1992 under creep, and otherwise none."""
    from rcfe.mechanics.rigidity.shrinkage import estimated_shrinkage

    concrete = section.concrete
    return concrete.sustained * estimated_shrinkage(section.body) if concrete.shrinkage is None else concrete.shrinkage


def past_failure(section: "Section", states: States) -> Bools:
    """Which states cannot be real, so that their crack widths mean nothing.

    They are past an ultimate strain, or cracked and past the strength by more than any partial factor explains.
    """
    failed = np.array(states.exceeded, dtype=bool)
    doubtful = ~failed & (states.crack_width > 0)
    if doubtful.any():
        body = section.body
        margin = max(body.concrete.gamma, *(steel.gamma for steel in (body.stirrup_steel, *body.bar_steels)))
        failed[doubtful] = section.utilisations(states.forces[doubtful]) > margin
    return failed


def _history(earlier: ForcesLike | None, count: int) -> Floats:
    """Earlier forces as k x n x 6."""
    if earlier is None:
        return np.zeros((0, count, 6))
    listed = list(earlier) if isinstance(earlier, np.ndarray) and earlier.ndim == 3 else [earlier]
    cases = [as_rows(case, "earlier forces") for case in listed]
    history = np.empty((len(cases), count, 6))
    for index, case in enumerate(cases):
        if len(case) not in (1, count):
            raise InputError(f"there are {count} force sets but {len(case)} earlier ones.")
        history[index] = case
    return history


def _unloaded_along_secants(section: "Section", forces: Floats, history: Floats, cracked: bool) -> States:
    """For mechanics that know of no history: load them as far as the earlier forces went, and unload in a line."""
    plane = np.where(np.isin(np.arange(6), (N, MY, MZ)), forces, 0.0)
    scaled = forces / section.gross_stiffness
    work = (forces * scaled).sum(axis=1)
    # The multiple of the forces that comes nearest to each earlier set.
    reached = np.einsum("kni,ni->kn", history, scaled) / np.where(work > 0, work, np.inf)
    factor = reached.max(axis=0, initial=1.0)
    if cracked:
        cracking = section.cracking_factors(plane)
        factor = np.maximum(factor, np.sqrt(2) * np.where(cracking <= 10, cracking, 0.0))  # where ζ = 1/2
    now, loaded = section.states(forces), section.states(forces * factor[:, None])
    details = SimpleNamespace(
        crack_width=np.maximum(now.crack_width, loaded.crack_width / factor),
        crack_spacing=loaded.crack_spacing,
        exceeded=now.exceeded,
        initial_strains=now.total_strains - now.strains,
    )
    return replace(loaded, forces=forces, strains=loaded.strains / factor[:, None], details=details)
