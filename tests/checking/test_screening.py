"""Stations that are skipped as unable to govern, against the full search at every one of them."""

import numpy as np
import pytest

import rcfe
from rcfe.jobs.checking.one_section import strength_at_stations
from rcfe.jobs.checking.screening import cannot_matter
from rcfe.mechanics.strength.cautions import BRITTLE, FAR_APART
from rcfe.results.saved import save_results
from strength_sections import beam, every_shape, random_forces

SECTIONS = every_shape() | {
    "too little steel": beam(bars={"top": "2d8", "bottom": "2d8"}),
    "too few stirrups": beam(stirrups="d6@450"),
    "heavy stirrups": beam(stirrups="d10@50"),
}


@pytest.mark.parametrize("section", SECTIONS.values(), ids=SECTIONS)
def test_a_skipped_station_is_under_the_highest_and_draws_no_warning(section):
    random, relieved = np.random.default_rng(1), random_forces(section, 3000, seed=2)
    whole = relieved.copy()
    whole[::2, 1] *= 3
    found = strength_at_stations(section, whole, relieved)
    highest = found.utilisation * random.choice([0.3, 0.9, 0.999, 1.0, 1.002, 1.02, 1.3, 3], len(whole))
    is_warned = np.any(list(section.strength_warnings(relieved, found.strengths).values()), axis=0)
    may_be_skipped = (found.utilisation < np.minimum(highest, 1)) & ~is_warned

    is_skipped = cannot_matter(section, whole, relieved, highest)
    assert not (is_skipped & ~may_be_skipped).any()
    assert is_skipped.sum() > 0.4 * may_be_skipped.sum()


def frame_and_cases():
    """Two bays and two storeys, with a zoned beam, a brittle one, one with too few stirrups and one that may fail."""
    from plane_frames import Plane, ops, rectangle

    plane, column = Plane(), rectangle(400, 400, "3d20")
    for x in (0, 6, 12):
        plane.line((x, 0), (x, 6), column, pieces=2)
        plane.fix((x, 0), 1, 1, 1)
    plane.line((0, 3), (6, 3), rectangle(300, 600, "4d20"), load=25)
    plane.line((6, 3), (12, 3), rectangle(300, 600, "4d20", stirrups="d8@500"), load=20)
    plane.line((0, 6), (6, 6), rectangle(400, 700, "2d10"), load=6)
    plane.line((6, 6), (8, 6), rectangle(300, 500, "4d16", "2d12"), load=30)
    plane.line((8, 6), (12, 6), rectangle(300, 500, "3d16"), load=30)
    ops.pattern("Plain", 2, 1)
    plane.load((0, 6), 40, 0, 0)
    factors = np.random.default_rng(3).uniform((0.6, -1.5), (1.4, 1.5), (30, 2)).tolist()
    kinds = [{}, {}, {"kind": "service", "limits": []}, {}, {"term": "short"}] * 6
    cases = [rcfe.Case(f"c{n}", factors={1: dead, 2: wind}, **kinds[n]) for n, (dead, wind) in enumerate(factors)]
    return plane.frame(), cases


@pytest.mark.parametrize("rows", [100, 700, 40_000])
@pytest.mark.parametrize("options", [{}, {"codes": ["EN1992"], "verdict": "codes"}], ids=["alone", "codes"])
def test_skipping_changes_no_byte_of_the_results(tmp_path, monkeypatch, rows, options):
    frame, cases = frame_and_cases()
    monkeypatch.setattr("rcfe.jobs.checking.batches.BATCH_ROWS", rows)
    skipped = []

    def counted(*given):
        skipped.extend(found := cannot_matter(*given))
        return found

    for name, screen in {"some": counted, "none": lambda section, whole, *more: np.zeros(len(whole), bool)}.items():
        monkeypatch.setattr("rcfe.jobs.checking.section_checks.cannot_matter", screen)
        report = rcfe.check(frame, case=cases, **options)
        (tmp_path / name).mkdir()
        save_results(report, tmp_path / name)
    assert np.mean(skipped) > 0.5
    assert {BRITTLE, FAR_APART} <= set(report.members.warnings)
    assert (tmp_path / "some/results.json").read_bytes() == (tmp_path / "none/results.json").read_bytes()
    assert (tmp_path / "some/diagrams.npz").read_bytes() == (tmp_path / "none/diagrams.npz").read_bytes()
