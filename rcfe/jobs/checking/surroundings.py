"""The whole frame in the load cases of a batch: its forces along every line, and its sway."""

import numpy as np

from rcfe.jobs.checking.batches import Batch
from rcfe.jobs.checking.subject import Subject
from rcfe.members.along import MOMENTS, Along
from rcfe.members.profile import Profile
from rcfe.members.slenderness import effective_creep
from rcfe.members.sway import Sway, sway
from rcfe.model.arrays import Floats, Ints
from rcfe.model.columns import changes, largest_of_each, rows_by_key
from rcfe.model.forces import N


class Surroundings:
    """sways is by the position of the case in the batch, for the ultimate cases that have one."""

    def __init__(self, subject: Subject, whole: Batch) -> None:
        self._subject, self.whole, runs = subject, whole, whole.runs
        self.profile = Profile(whole.stations, subject.roster.measured[runs.member], runs.envelope)
        self.along = Along(subject.structure.lines, self.profile, runs.case, runs.member)
        self.sways: dict[int, Sway] = {}
        for number, case in enumerate(whole.cases):
            if case.kind == "ultimate" and (model := subject.frame_model) is not None:
                creep = effective_creep(case, subject.creep)[0]
                given = self.along, number, creep, runs.displacements, whole.others[number]
                if found := sway(subject.structure, model, lambda: subject.laws, *given):
                    self.sways[number] = found

    def added(self, case: Ints, run: Ints, segment: Ints, s: Floats, forces: Floats) -> Floats:
        """3 x n x 6: what sway adds to forces in the line's planes, for three choices of the way that the frame leans.

        They are the worst for each run as a whole, the worst at each station, and the one that most reverses its
        moments. The last is NaN where none does so by much.
        """
        for_run, worst, reversing = found = np.zeros((3, *forces.shape))
        reversing[:] = np.nan
        for number, rows in rows_by_key(case):
            if number not in self.sways:
                continue
            options, each = self.sways[number].at(segment[rows], s[rows]), np.arange(len(rows))
            shares = (forces[rows] + options) / self.resistances(segment[rows])
            severity = np.einsum("lnf,lnf->ln", shares, shares)
            chosen = np.argmax(severity, axis=0)
            own_run = np.cumsum(changes(run[rows])) - 1
            for_run[rows] = options[chosen[largest_of_each(own_run, severity.max(axis=0))][own_run], each]
            worst[rows] = options[chosen, each]
            against = -shares[..., MOMENTS] * np.sign(shares[chosen, each, MOMENTS])
            reversed_by = np.maximum(against[..., 0], against[..., 1])
            matters = reversed_by.max(axis=0) > 0.03
            reversing[rows[matters]] = options[np.argmax(reversed_by[:, matters], axis=0), each[matters]]
        return found

    def resistances(self, segment: Ints) -> Floats:
        """Rough ones, to weigh one force against another. Shear and torque are left out."""
        structure = self._subject.structure
        sizes, section = structure.roster.sizes, structure.section[segment]
        found = np.full((len(segment), 6), np.inf)
        found[:, N] = sizes.squash[section]
        found[:, MOMENTS] = 0.15 * found[:, [N]] * structure.lines.by_plane(sizes.extent[section], segment)
        return found
