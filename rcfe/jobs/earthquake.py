"""Adds the response to a spectrum, with both signs, to the forces of a live frame."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace

import numpy as np

from rcfe.errors import InputError
from rcfe.jobs.shaking.response import LARGE_THETA, PeakResponse
from rcfe.loads.spectra import across_directions
from rcfe.members.drifts import StoreyColumns
from rcfe.members.stations import pieces_of, stations
from rcfe.model.arrays import Floats
from rcfe.model.cases import Case
from rcfe.model.columns import corners
from rcfe.model.frame import Frame
from rcfe.model.members import Loading
from rcfe.model.spectrum import AXES, Earthquake, Spectrum
from rcfe.results.merge import merge
from rcfe.results.report import Report
from rcfe.solver.linear_model import LinearModel
from rcfe.solver.live import LiveFrame
from rcfe.solver.masses import masses_of_loads, own_masses
from rcfe.solver.modes import FEWEST, Masses
from rcfe.solver.nodes import Nodes
from rcfe.solver.other_stiffness import other_stiffness
from rcfe.wording import named

LEAST_MASS = 0.9
NOT_CHECKED = (
    "In the earthquake only the members' strength and stability are checked. Capacity design, ductile detailing, "
    "joints and limits on drift are not, and no accidental torsion is added."
)
_TRACE = 1e-3  # of the largest swing of a force, or of a moment, at a station. Less is taken only where it adds


def spectrum_of(frame: Frame, case: Case) -> Spectrum | None:
    """The earthquake that acts in the case: its own, or that of the frame's script."""
    scripts: Spectrum | None = getattr(frame, "spectrum", None)
    if not case.spectrum:
        return scripts if case.spectrum is None and case.kind == "ultimate" else None
    given: Spectrum = case.spectrum
    if given.points is not None or given.ag is not None:
        return given
    if scripts is None:
        raise _error(case, "give points, or ag and ground. No script runs responseSpectrumAnalysis on this model.")
    try:
        return replace(given, points=scripts.points, modes=given.modes or scripts.modes)
    except InputError as error:
        raise _error(case, str(error)) from None


def shake(frame: LiveFrame) -> Shaking | None:
    """The frame's response on its own stiffness, if the case that it holds has an earthquake."""
    if (spectrum := spectrum_of(frame, frame.case)) is None:
        return None
    try:
        return Shaking(frame, spectrum)
    except InputError as error:
        raise _error(frame.case, str(error)) from None


def refuse_unshaken(case: Case) -> None:
    """For the case of forces that are about to be checked."""
    if case.spectrum:
        raise _error(case, "these forces are given, so there is no model whose modes could be found.")


class Shaking:
    """axes says of each shaken axis whether it is horizontal. response is that on the stiffness last taken."""

    def __init__(self, frame: LiveFrame, spectrum: Spectrum) -> None:
        self.frame, self.spectrum = frame, spectrum
        if (model := frame.linear_model()) is None:
            raise InputError("this source has no masses to shake.")
        model.live.refuse_if_replaced()
        up, nodes = np.array(frame.up), Nodes(model.live.ops, model.live.beams.units)
        if unread := other_stiffness(model.live, nodes, len(frame.members))[1]:
            raise InputError(f"OpenSees does not give the stiffness of {named(unread)}, so the modes are not known.")
        self._masses = Masses(model, self._lumped(model, nodes, up))
        self.axes = {axis: not up[AXES.index(axis)] for axis in self._shaken(model, up)}
        self._columns = StoreyColumns(model.connections, up, self._masses.lumped[:, :3].max(axis=1))
        self.response = self._elastic = self._respond(model.own_stiffness, FEWEST)

    def take(self, flexibility: Floats) -> None:
        """Find the response again, with this flexibility in the members that are iterated."""
        self.response = self._respond(self._masses.model.stiffness_from(flexibility), self.response.modes.sought)

    def loadings(self) -> Iterator[Loading]:
        """Every max/min permutation about the frame's present forces, as a case for each leading direction."""
        frame, (steady,) = self.frame, self.frame.loadings()
        places, forces = stations(frame.statics, frame.basic, pieces_of(frame.statics, frame.members))
        peaks = {axis: self.response.peaks(axis, frame.statics, places) for axis in self.axes}
        for name, swing in across_directions(peaks, self.spectrum.combine).items():
            larger = forces + np.copysign(swing, forces)
            is_trace = swing <= _TRACE * swing.reshape(-1, 2, 3).max(axis=2).repeat(3, axis=1)
            row, permutations = corners(*(np.where(is_trace, larger, forces + sense * swing) for sense in (-1, 1)))
            title = f"{steady.case.name} ({name})" if name else steady.case.name
            case = replace(steady.case, name=title, spectrum=False)  # it is in the forces now
            yield replace(
                steady, case=case, member=steady.member[row], x=steady.x[row], forces=permutations, envelope=True
            )

    def checked(self, check: Callable[[Loading], Report]) -> Report:
        """The report on those loadings, with the modes and drifts, and what the user should know of them."""
        report = merge(map(check, self.loadings()))
        name, last = self.frame.case.name, self.response.vibration()
        mass = {axis: self._masses.total.item(AXES.index(axis)) for axis in self.axes}
        is_elastic = self.response is self._elastic
        earthquake = Earthquake(name, self.spectrum, mass, self._elastic.vibration(), None if is_elastic else last)
        warnings = [NOT_CHECKED]
        for axis, share in last.participation.items():
            if share < LEAST_MASS:
                warnings.append(
                    f"{name}: only {share:.1%} of the mass takes part along {axis}, which is under 90 %, so the "
                    "forces are too low. Take more modes."
                )
            if (theta := self.response.theta(axis)) > LARGE_THETA:
                warnings.append(
                    f"{name}: θ reaches {theta:.2f} along {axis}. The forces are amplified by 1 / (1 - θ), but "
                    "above 0.2 that is too rough, and EN 1998 allows no more than 0.3."
                )
        return replace(report, earthquakes=(earthquake,), warnings=(*report.warnings, *warnings))

    def _respond(self, stiffness: Floats, fewest: int) -> PeakResponse:
        modes = self._masses.modes(stiffness, [AXES.index(axis) for axis in self.axes], self.spectrum.modes, fewest)
        return PeakResponse(self.spectrum, self.axes, self._masses, modes, self._columns)

    def _asked(self) -> tuple[str, ...]:
        """The directions that the spectrum names, if any."""
        points = self.spectrum.points
        return tuple(self.spectrum.directions or (sorted(points) if isinstance(points, Mapping) else ()))

    def _lumped(self, model: LinearModel, nodes: Nodes, up: Floats) -> Floats:
        lumped = own_masses(nodes)
        if self.spectrum.masses:
            acts = (up == 0) | np.isin(AXES, self._asked())
            lumped[:, :3] += np.outer(masses_of_loads(model.live, nodes, self.spectrum.masses, up), acts)
        return lumped

    def _shaken(self, model: LinearModel, up: Floats) -> list[str]:
        can_move = ~model.connections.fixed[:, :3].all(axis=0)
        shaken = list(self._asked() or np.array(AXES)[(up == 0) & can_move].tolist())
        for axis in shaken:
            if up[AXES.index(axis)] and self.spectrum.ag is not None:
                raise InputError(f"directions: {axis} is vertical, and ag gives a horizontal spectrum. Give points.")
        lacking = [axis for axis in shaken if not self._masses.total[AXES.index(axis)]]
        if lacking or not shaken:
            raise InputError(
                f"no mass can move along {lacking[0] if shaken else 'a horizontal axis'}. Give the model masses, or "
                "take them from its load patterns, as in masses = {1 = 1.0, 2 = 0.3}, or give other directions."
            )
        return shaken


def _error(case: Case, cause: str) -> InputError:
    return InputError(f'the spectrum of case "{case.name}": {cause}')
