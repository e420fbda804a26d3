"""What the sway of a frame adds to one ultimate case, and whether the frame stands under it."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from rcfe.members.along import MOMENTS, SHEARS, Along
from rcfe.members.frame_model import END_MOMENTS, FrameModel
from rcfe.members.sampling import sample
from rcfe.members.second_order import STATIONS, UNSTABLE, ModelState, SecondOrder, Settled, Stiffness
from rcfe.members.structure import Structure
from rcfe.model.arrays import Floats, Ints
from rcfe.model.connections import OtherResponse
from rcfe.model.forces import N, T
from rcfe.sections.design_laws import DesignLaws

BASIC_INCLINATION = 1 / 200  # EN 1992 5.2(5)
NOTICEABLE, SLENDER = 0.1, 0.3  # of the buckling load. Past the second, the frame's limit load is searched for
VERY_SLENDER = 0.5  # past this, a large frame too is analysed leaning against its own sway
_FURTHEST, _HALVINGS = 2.0, 7
SMALL_FRAME = 300  # pieces. A larger one is not searched, as that costs some hundred analyses


@dataclass(frozen=True, eq=False)
class Sway:
    """added is leans x pieces x 6: the basic forces to add if the frame leans each way. It has every piece.

    ratio is the load over the buckling load, and utilisation the load over the limit load where that was searched for.
    swaying holds the segments that lead the buckling. storeys has rows of level, axis and stability index.
    """

    model: FrameModel
    added: Floats
    ratio: float
    utilisation: float
    inclination: float
    swaying: Ints
    storeys: list[tuple[float, str, float]]

    def at(self, segment: Ints, s: Floats) -> Floats:
        """leans x n x 6 forces in the line's planes."""
        piece = self.model.pieces.of[segment]
        (start, _), length = self.model.pieces.s[piece].T, self.model.pieces.length[piece]
        basic = self.added.take(piece, axis=1)
        ends = basic[..., END_MOMENTS].reshape(len(basic), -1, 2, 2)
        rise = (ends[..., 1] - ends[..., 0]) / length[:, None]
        forces = np.empty(basic.shape)
        forces[..., N], forces[..., T] = basic[..., 0], basic[..., 1]
        forces[..., SHEARS], forces[..., MOMENTS] = -rise, ends[..., 0] + rise * (s - start)[:, None]
        return forces

    @property
    def magnifier(self) -> float:
        """What multiplies the swing of an envelope, which has no sway of its own to analyse."""
        return 1 / (1 - min(self.ratio, UNSTABLE))


def sway(
    structure: Structure,
    model: FrameModel,
    laws: Callable[[], DesignLaws],
    along: Along,
    case: int,
    creep: Floats,
    moved: Floats | None,
    others: OtherResponse | None,
) -> Sway | None:
    """None if nothing that can move is in compression. creep is by section, and moved by run."""
    lines, pieces, rows = structure.lines, model.pieces, model.rows
    if not len(rows) or not model.drift.nnz:
        return None
    span = structure.spans.of[model.first]
    faces = structure.spans.s[span] + structure.faces[span] * (1, -1)
    s = np.clip(pieces.s[rows, :1] + np.outer(model.length, STATIONS), faces[:, :1], faces[:, 1:])
    samples = sample(
        structure, along, pieces, rows, np.full(len(rows), case), np.clip(s, *np.hsplit(pieces.s[rows], 2)), moved
    )
    state = _model_state(structure, model, along, case, moved, others)
    thrust = np.nan_to_num(-samples.low[:, :, N].mean(axis=1))
    if max(thrust.max(), -state.other_axial.min(initial=0)) < 1e-3:
        return None

    storeys = _Storeys(model, structure, thrust)
    leans = structure.roster.declared(lambda declared: declared.imperfection is not False, bool)[
        lines.member[model.first]
    ]
    analysis = SecondOrder(structure, model, laws(), samples, creep, state, storeys.inclination * leans)
    outcome = _Limit(analysis)
    added = np.zeros((len(outcome.added), len(pieces), 6))
    added[:, rows] = outcome.added
    work = (analysis.thrusts(1.0) * outcome.stiffness.mode**2).reshape(-1, 2).sum(axis=1)[: len(rows)]
    leading = rows[(work >= 0.2 * work.max()) & (work > 0)] if work.max() > 0 else rows[np.argsort(-thrust)[:1]]
    return Sway(
        model=model,
        added=added,
        ratio=outcome.stiffness.ratio,
        utilisation=outcome.utilisation,
        inclination=storeys.inclination * bool(leans.any()),
        swaying=np.flatnonzero(np.isin(pieces.of, leading)),
        storeys=storeys.indices(analysis, outcome.stiffness),
    )


def _model_state(
    structure: Structure, model: FrameModel, along: Along, case: int, moved: Floats | None, others: OtherResponse | None
) -> ModelState:
    connections = structure.network.connections
    counted = np.r_[structure.second_order[structure.lines.member[model.first]], connections.other_bars.second_order]
    if others is not None:
        return ModelState(others.displacements.ravel(), others.axial, counted)
    displacements = None
    run = along.run_of(case, np.arange(len(connections.nodes)))
    if moved is not None and not np.isnan(moved[run[run >= 0]]).any():
        displacements = np.zeros((len(connections.points), 6))
        displacements[connections.nodes[run >= 0]] = moved[run[run >= 0]]
    return ModelState(
        None if displacements is None else displacements.ravel(), np.zeros(len(connections.other_bars)), counted
    )


class _Limit:
    """Analyses the frame leaning each way. A stocky one is settled only for the leans that go with its own sway."""

    def __init__(self, analysis: SecondOrder) -> None:
        self._analysis, first = analysis, analysis.curvatures(1.0)
        stiffness = Stiffness(analysis, 1.0, first)
        count = len(first.carried)
        is_column = np.abs(analysis.unit_lean).reshape(-1, 2 * len(analysis.horizontal)).max(axis=1)[:count] > 0.5
        self._watched = (analysis.thrusts(1.0)[: 2 * count : 2] > 0) & first.carried
        is_small = count <= SMALL_FRAME
        # A large, slender frame whose columns are crushed fails as it is, and is not analysed further.
        vital = is_column if not is_small and stiffness.ratio > SLENDER else None
        own_sway = stiffness.factored.solve(analysis.loads(1.0, first, stiffness.basic)[0])
        signs = np.where(own_sway @ stiffness.lean_loads < 0, -1.0, 1.0)
        found = {
            (lean, sign): analysis.settle(1.0, first, stiffness, lean, sign, vital) for lean, sign in enumerate(signs)
        }
        stands, ratio = (
            all(each.stands for each in found.values()),
            max(each.stiffness.ratio for each in found.values()),
        )
        if is_small:
            # With sections far past their strength, the limit load would tell nothing more.
            is_sound = bool(first.carried.all() or analysis.curvatures(0.9).carried.all())
            each_way = (ratio > SLENDER or not stands) and is_sound
        else:
            each_way = stands and ratio > VERY_SLENDER
        for (lean, sign), settled in list(found.items()):
            mirrored = settled._replace(added=settled.added - 2 * settled.of_lean)
            found[lean, -sign] = analysis.settle(1.0, first, stiffness, lean, -sign, vital) if each_way else mirrored

        self.stiffness = stiffness
        self.utilisation = max(each.stiffness.ratio for each in found.values())
        self.added = [each.added for each in found.values()]
        if is_small and each_way:
            self._search(found)
        elif not all(each.stands for each in found.values()):
            self.utilisation = max(self.utilisation / UNSTABLE, 1.01)

    def _search(self, found: dict[tuple[int, float], Settled]) -> None:
        """Bisects on the level of all the loads. Only a lean that fails at the lowest limit so far is searched."""
        limit = _FURTHEST
        for position, (way, settled) in sorted(enumerate(found.items()), key=lambda item: self._holds(item[1][1])):
            if not settled.stands:
                self.added[position] = np.zeros(settled.added.shape)
            low, high = (1.0, limit) if self._holds(settled) else (0.0, min(limit, 1.0))
            if high <= low or (high != 1.0 and self._holds(self._at(high, *way))):
                continue
            for _ in range(_HALVINGS):
                middle = (low + high) / 2
                if self._holds(trial := self._at(middle, *way)):
                    low = middle
                    if not settled.stands:
                        self.added[position] = trial.added / middle
                else:
                    high = middle
            limit = (low + high) / 2
        self.utilisation = 1 / limit if limit < _FURTHEST else min(self.utilisation, 1 / limit)

    def _at(self, level: float, lean: int, sign: float) -> Settled:
        first = self._analysis.curvatures(level)
        return self._analysis.settle(level, first, Stiffness(self._analysis, level, first), lean, sign)

    def _holds(self, settled: Settled) -> bool:
        return settled.stands and bool(settled.carried[self._watched].all())


class _Storeys:
    """Each level at which a column ends, with the columns that pass just below it."""

    def __init__(self, model: FrameModel, structure: Structure, thrust: Floats) -> None:
        self._columns = np.flatnonzero(structure.lines.steep[model.first] & (thrust > 0))
        bottom, top = np.sort(model.chord_ends[self._columns] @ structure.network.up, axis=1).round(2).T
        self._levels = np.unique(top)
        self._thrusts = ((bottom < self._levels[:, None]) & (self._levels[:, None] <= top)) * thrust[self._columns]
        self.inclination = BASIC_INCLINATION
        if len(self._columns):
            lowest = self._thrusts[self._thrusts.sum(axis=1).argmax()]
            count = np.count_nonzero(lowest >= 0.5 * lowest[lowest > 0].mean()) if lowest.any() else 1
            for_height = np.clip(2 / np.sqrt(max(top.max() - bottom.min(), 1.0)), 2 / 3, 1.0)
            self.inclination *= float(for_height * np.sqrt((1 + 1 / count) / 2))

    def indices(self, analysis: SecondOrder, stiffness: Stiffness) -> list[tuple[float, str, float]]:
        """ΣP·Δ / (V·h) under side loads in proportion to the weights. For a lean of one radian, V is ΣP."""
        drifts = (stiffness.lean_drifts * analysis.unit_lean).reshape(-1, 2, len(analysis.horizontal)).sum(axis=1)
        indices = self._thrusts @ drifts[self._columns] / (self._thrusts.sum(axis=1, keepdims=True) + 1e-300)
        axes = ["XYZ"[np.argmax(direction)] for direction in analysis.horizontal]
        return [
            (level, axis, max(index, 0.0))
            for level, row in zip(self._levels.tolist(), indices.tolist(), strict=True)
            for axis, index in zip(axes, row, strict=True)
        ]
