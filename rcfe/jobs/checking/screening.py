"""Finds what cannot govern, so that with many cases it need not be worked out. No result depends on this."""

import numpy as np

from rcfe.mechanics.strength import cautions
from rcfe.model.arrays import Bools, Floats
from rcfe.model.modes import Strengths
from rcfe.results.tables import Verdicts
from rcfe.sections.section import Section


class WorstSoFar:
    """By member, over the batches of one check. strength is the highest utilisation of it in an ultimate case."""

    def __init__(self, members: int) -> None:
        self.strength, self._rank = np.zeros(members), np.full(members, -np.inf)

    def may_govern(self, verdicts: Verdicts) -> Bools:
        """Which of a batch's verdicts are the worst that their members have had so far."""
        np.maximum.at(self._rank, verdicts.member, verdicts.rank)
        return verdicts.rank >= self._rank[verdicts.member]


def cannot_matter(section: Section, whole: Floats, relieved: Floats, highest: Floats) -> Bools:
    """The stations that are sure to pass, to stay under these utilisations, and to draw no warning.

    The forces are as for `strength_at_stations`. Nothing is sure of a plugin's own strength or warnings.
    """
    if not section._shares_strength_model or type(section).strength_warnings is not Section.strength_warnings:
        return np.zeros(len(whole), dtype=bool)
    resistance, highest = section._resistance, np.minimum(highest, 1.0)
    tried = np.minimum(highest, cautions.LEAST_BRITTLE)
    is_sure, most = resistance.carries(relieved / tried[:, None])
    most /= tried

    rows = np.flatnonzero(~is_sure & (tried < highest))
    is_carried, most[rows] = resistance.carries(relieved[rows] / highest[rows, None])
    most[rows] /= highest[rows]
    rows = rows[is_carried]
    is_sure[rows] = cautions.surely_ductile(resistance, relieved[rows], section.cracking_factors)

    # These warnings only come on as the load factor rises.
    at_most = Strengths(most, np.zeros(len(most), dtype=np.int64))
    for applies in cautions.about_stirrups(resistance, relieved, np.zeros(relieved.shape), at_most).values():
        is_sure &= ~applies
    near = np.flatnonzero(is_sure & (relieved != whole).any(axis=1))
    is_sure[near] = resistance.strut_utilisations(whole[near]) < 0.999 * highest[near]
    return is_sure
