"""Frames under a spectrum, against closed forms and against OpenSees' own modes."""

import json

import numpy as np
import pytest
from python_calamine import CalamineWorkbook

import rcfe
from opensees_models import BEAM, COLUMN, E, analyse, element, flat, ops, pattern, portal, read, rectangle, start
from rcfe.jobs.earthquake import shake
from rcfe.results.summary import notes

G = 9.80665
POINTS = [(0.0, 0.1), (0.1, 0.25), (0.4, 0.25), (2.0, 0.05)]
HEIGHT, MASS = 3.0, 20.0
STIFFNESS = 12 * E * 0.4**4 / 12 / HEIGHT**3


def in_metres(periods):
    return G * np.interp(periods, *zip(*POINTS, strict=True))


def combined(of_modes, periods):
    """CQC, with 5 % of damping. The first axis is the mode."""
    ratio = np.divide.outer(periods, periods)
    rho = 0.02 * (1 + ratio) * ratio**1.5 / ((1 - ratio**2) ** 2 + 0.01 * ratio * (1 + ratio) ** 2)
    return np.sqrt(np.einsum("i...,ij,j...->...", of_modes, rho, of_modes))


def quake(**options):
    return rcfe.Case("quake", spectrum={"points": POINTS} | options)


def shear_building(storeys=4, mass=MASS, unit=(1, 1), units="kN-m", weight=MASS * G):
    """One column a storey, whose ends cannot turn."""
    force, length = unit
    floors = range(2, storeys + 2)
    start(2, [(0, HEIGHT * k / length) for k in range(storeys + 1)], {1: True} | dict.fromkeys(floors, (0, 0, 1)))
    pattern()
    for node in floors:
        element(node - 1, node - 1, node, b=0.4, h=0.4, unit=unit)
        ops.mass(node, mass * length / force, 0.0, 0.0)
        ops.load(node, 0.0, -weight / force, 0.0)
    analyse()
    return read({COLUMN: ops.getEleTags()}, units=units)


def closed_form(storeys=4):
    """The periods, shares of the mass and storey shears of equal storeys."""
    angles = (2 * np.arange(storeys) + 1) * np.pi / (2 * storeys + 1)
    periods = np.pi / (np.sqrt(STIFFNESS / MASS) * np.sin(angles / 2))
    shapes = np.sin(np.outer(angles, np.arange(1, storeys + 1)))
    factors = shapes.sum(axis=1) / (shapes**2).sum(axis=1)
    loads = MASS * (factors * in_metres(periods))[:, None] * shapes
    shears = np.cumsum(loads[:, ::-1], axis=1)[:, ::-1]
    return periods, factors * shapes.sum(axis=1) / storeys, combined(shears, periods)


def bounds(frame, case):
    """By case: the lowest and highest forces at the first end of each member."""
    with frame.under(case):
        loadings = list(shake(frame).loadings())
    return {
        loading.case.name: np.array(
            [
                [
                    extreme(loading.forces[(loading.member == row) & (loading.x == 0)], axis=0)
                    for row in range(len(frame.members))
                ]
                for extreme in (np.min, np.max)
            ]
        )
        for loading in loadings
    }


@pytest.mark.parametrize(("unit", "units"), [((1, 1), "kN-m"), ((1e-3, 1e-3), "N-mm")])
def test_a_shear_building(unit, units):
    frame, (periods, shares, shears) = shear_building(unit=unit, units=units), closed_form()
    report = rcfe.check(frame, case=quake(q=2))
    (found,) = report.earthquakes
    assert found.mass == pytest.approx({"X": 4 * MASS}) and found.cracked is None
    assert [mode.period for mode in found.elastic.modes] == pytest.approx(periods)
    assert [mode.mass["X"] for mode in found.elastic.modes] == pytest.approx(shares)
    assert found.elastic.base_shear["X"] == pytest.approx(shears[0])
    assert [row.level for row in found.elastic.drifts] == [3, 6, 9, 12]
    assert [row.shear for row in found.elastic.drifts] == pytest.approx(shears)
    assert [row.drift for row in found.elastic.drifts] == pytest.approx(2 * shears / STIFFNESS / HEIGHT)
    assert found.elastic.drifts[0].stability == pytest.approx(2 * 4 * MASS * G / STIFFNESS / HEIGHT)
    assert any("Capacity design" in text for text in report.warnings)
    assert not any("90 %" in text for text in report.warnings)

    low, high = bounds(frame, quake())["quake"]
    assert high[:, 5] == pytest.approx(shears * HEIGHT / 2) and low[:, 5] == pytest.approx(-high[:, 5])
    assert low[:, 0] == pytest.approx(-MASS * G * np.arange(4, 0, -1))


def test_the_verdicts_are_those_of_the_same_shears_applied_statically():
    """Sway and slenderness see only bounds, and must be neither below the static ones nor far above."""
    columns, beams = portal(storeys=3, bays=2, load=30.0, weight=100.0, push=0.0)
    analyse()
    sections = {COLUMN: flat(columns), BEAM: flat(beams)}
    shaken = rcfe.check(read(sections), case=quake(scale=0.6, masses={1: 1}), codes=["EN1992"])
    shears = [row.shear for row in shaken.earthquakes[0].elastic.drifts]
    pattern(3)
    for storey, load in enumerate(-np.diff([*shears, 0])):
        ops.load(3 * storey + 5, load, 0.0, 0.0)
    ops.reset()
    analyse()
    pushed = rcfe.check(read(sections), codes=["EN1992"])
    for own, static in zip(shaken.members[2].verdicts, pushed.members[2].verdicts, strict=True):
        assert own.check == static.check and 1 <= own.utilisation / static.utilisation < 1.06


def test_too_few_modes_are_warned_of():
    report = rcfe.check(shear_building(), case=quake(modes=1))
    assert any(f"only {closed_form()[1][0]:.1%} of the mass" in text for text in report.warnings)


def test_a_drift_q_times_as_large_adds_to_the_forces():
    frame = shear_building(mass=5 * MASS)
    theta = 6 * 20 * MASS * G / STIFFNESS / HEIGHT
    plain, ductile = (bounds(frame, quake(q=q))["quake"][1, 0, 5] for q in (1, 6))
    assert ductile / plain == pytest.approx((1 - theta / 6) / (1 - theta))


def test_masses_from_loads():
    report = rcfe.check(shear_building(mass=0.0), case=quake(masses={1: 1.0}))
    assert [mode.period for mode in report.earthquakes[0].elastic.modes] == pytest.approx(closed_form()[0])
    portal(load=45.0, weight=300.0)
    analyse()
    report = rcfe.check(read(), case=quake(masses={1: 0.5}))
    assert report.earthquakes[0].mass["X"] == pytest.approx(0.5 * (6 * 45 + 600) / G)


@pytest.mark.parametrize(
    ("spectrum", "message"),
    [
        ({"points": POINTS}, "no mass can move along X"),
        ({"points": POINTS, "masses": {7: 1}}, 'no pattern "7"'),
        ({"ag": 0.1, "ground": "A", "directions": "Y", "masses": {1: 1}}, "Y is vertical"),
        (True, "give points, or ag and ground"),
    ],
)
def test_what_cannot_be_shaken(spectrum, message):
    with pytest.raises(rcfe.InputError, match=f'case "quake": .*{message}'):
        rcfe.check(shear_building(mass=0.0), case=rcfe.Case("quake", spectrum=spectrum))


def irregular(diaphragm, storeys=2, kind="elasticBeamColumn"):
    """One bay each way, with unequal columns, so that every mode twists. Elements have masses too."""
    corners = [(0, 0), (6, 0), (6, 4), (0, 4)]
    start(3, [(x, y, 3 * k) for k in range(storeys + 1) for x, y in corners], dict.fromkeys(range(1, 5), True))
    pattern()
    for node in range(5, 4 * storeys + 5):
        side = 0.4 + 0.1 * (node % 4 == 1)
        element(node, node - 4, node, kind, b=side, h=side)
        along = node + 1 if node % 4 else node - 3
        element(100 + node, node, along, vecxz=(0, 0, 1), b=0.6, h=0.3, more=("-mass", 0.5))
        ops.mass(node, 5.0 + node % 3, 5.0 + node % 3, 0.0, 0.0, 0.0, 0.0)
        ops.load(node, 0.0, 0.0, -100.0, 0.0, 0.0, 0.0)
    for storey in range(1, storeys + 1) if diaphragm else ():
        ops.node(90 + storey, 2.0, 1.5, 3.0 * storey)
        ops.fix(90 + storey, 0, 0, 1, 1, 1, 0)
        ops.mass(90 + storey, 15.0, 15.0, 0.0, 0.0, 0.0, 80.0)
        ops.rigidDiaphragm(3, 90 + storey, *range(4 * storey + 1, 4 * storey + 5))
    analyse()
    return read({COLUMN: list(range(5, 4 * storeys + 5))})


def by_opensees(frame, count):
    """The periods, and by direction the CQC of the forces on each member's first end."""
    ops.reset()
    ops.remove("loadPattern", 1)
    periods = 2 * np.pi / np.sqrt(ops.eigen("-fullGenLapack", count))
    ops.modalProperties()
    table = "-Tn", *(t for t, _ in POINTS), "-Sa", *(G * a for _, a in POINTS)
    peaks = []
    for direction in (1, 2):
        forces = []
        for mode in range(1, count + 1):
            ops.responseSpectrumAnalysis(direction, *table, "-mode", mode)
            forces.append([ops.eleResponse(member.id, "localForce")[:6] for member in frame.members])
        peaks.append(combined(np.array(forces), periods))
    return periods, *peaks


@pytest.mark.parametrize(("diaphragm", "kind"), [(False, "forceBeamColumn"), (True, "elasticBeamColumn")])
def test_against_the_modal_forces_of_opensees(diaphragm, kind):
    frame = irregular(diaphragm, kind=kind)
    steady = np.array([frame.forces(member.id, 0) for member in frame.members])
    found = bounds(frame, quake(modes=6)) | bounds(frame, quake(modes=6, combine="SRSS"))
    with frame.under(quake(modes=6)):
        own_periods = shake(frame).response.modes.periods
    periods, along_x, along_y = by_opensees(frame, 6)
    assert own_periods == pytest.approx(periods, rel=1e-6)
    for name, swing in {
        "quake (X + 0.3 Y)": along_x + 0.3 * along_y,
        "quake (Y + 0.3 X)": along_y + 0.3 * along_x,
        "quake": np.hypot(along_x, along_y),
    }.items():
        assert found[name] == pytest.approx(np.array([steady - swing, steady + swing]), rel=1e-4, abs=1e-4)


def test_many_masses_get_enough_modes(monkeypatch):
    frame = shear_building(30, mass=0.5, weight=1.0)
    monkeypatch.setattr("rcfe.solver.modes._DENSE", 0)
    with frame.under(quake(modes=5)):
        assert shake(frame).response.modes.periods == pytest.approx(closed_form(30)[0][:5] * np.sqrt(0.5 / MASS))


def test_the_cracked_period_of_a_cantilever():
    """Its tip load and deflection, integrated from the section's own states, give the period that gave the load."""
    section = rectangle(400, 400, {"top": "4d20", "bottom": "4d20"})
    start(2, [(0, HEIGHT * k / 6) for k in range(7)], {1: True})
    for tag in range(1, 7):
        element(tag, tag, tag + 1, b=0.4, h=0.4)
    ops.mass(7, MASS, 0.0, 0.0)
    pattern()
    ops.load(7, 0.0, -MASS * G, 0.0)
    analyse()
    run = rcfe.iterate(read({section: "1-6"}), case=quake(), bar_slip=False)
    (found,) = run.report.earthquakes
    period, load = found.cracked.modes[0].period, found.cracked.base_shear["X"]
    arms = (np.arange(300) + 0.5) / 300 * HEIGHT
    strains = section.states([(-MASS * G, -load, 0, 0, 0, -load * arm) for arm in arms]).strains
    deflection = HEIGHT * np.mean(np.abs(strains[:, 5]) * arms + np.abs(strains[:, 1]))
    assert run.converged
    assert found.elastic.modes[0].period == pytest.approx(2 * np.pi * np.sqrt(4 * MASS / STIFFNESS))
    assert period == pytest.approx(2 * np.pi * np.sqrt(MASS * deflection / load), rel=0.01)
    assert period > 1.2 * found.elastic.modes[0].period
    assert load == pytest.approx(MASS * in_metres(period))
    assert [(row.level, row.drift) for row in found.cracked.drifts] == [(3, pytest.approx(deflection / 3, rel=0.02))]


def test_what_is_written_of_an_iterated_earthquake(tmp_path):
    columns, beams = portal(storeys=2, load=20.0, weight=100.0, push=0.0)
    analyse()
    frame = read({COLUMN: flat(columns), BEAM: flat(beams)})
    report = rcfe.iterate(frame, case=quake(masses={1: 1.0})).report
    report.write(tmp_path)
    (saved,) = json.loads((tmp_path / "results.json").read_text())["earthquakes"]
    assert saved["cracked"]["modes"][0]["period"] > saved["elastic"]["modes"][0]["period"]
    assert list(rcfe.load_results(tmp_path).earthquakes) == list(report.earthquakes)
    with CalamineWorkbook.from_path(tmp_path / "results.xlsx") as book:
        heading, *rows = book.get_sheet_by_name("Drifts", load_merged_cells=False).to_python()
    assert [row[heading.index("cracked_drift")] for row in rows] == pytest.approx(
        [row["drift"] for row in saved["cracked"]["drifts"]]
    )
    assert "Cracked: period" in dict(notes(report))["Earthquake"][0]
    assert not rcfe.iterate(frame, case=quake(masses={1: 1.0}), max_analyses=2).converged


def test_a_diaphragm_that_no_load_twists_is_still_rigid():
    corners = [(0, 0), (6, 0), (6, 4), (0, 4)]
    points = [*((x, y, z) for z in (0, 3) for x, y in corners), (3, 2, 3)]
    start(3, points, dict.fromkeys(range(1, 5), True) | {9: (0, 0, 1, 1, 1, 0)})
    pattern()
    for node in range(5, 9):
        element(node, node - 4, node, b=0.4, h=0.4)
        ops.load(node, 0.0, 0.0, -100.0, 0.0, 0.0, 0.0)
    ops.load(9, 10.0, 0.0, 0.0, 0.0, 0.0, 0.0)
    ops.mass(9, 30.0, 30.0, 0.0, 0.0, 0.0, 200.0)
    ops.rigidDiaphragm(3, 9, 5, 6, 7, 8)
    ops.constraints("Penalty", 1e12, 1e12)
    ops.analysis("Static", "-noWarnings")
    ops.analyze(1)
    modes = rcfe.check(read({COLUMN: "5-8"}), case=quake(combine="SRSS")).earthquakes[0].elastic.modes
    twisting = STIFFNESS * (3**2 + 2**2) + 4 * 13.75e6 * 0.2 * 0.4**4 / HEIGHT
    expected = 2 * np.pi * np.sqrt([30 / STIFFNESS, 30 / STIFFNESS, 200 / twisting])
    assert [mode.period for mode in modes] == pytest.approx(expected)


def test_the_scripts_own_spectrum_is_checked(tmp_path):
    (tmp_path / "pier.py").write_text(PIER)
    (tmp_path / "pier.toml").write_text(PIER_PROJECT)
    report = rcfe.run(tmp_path / "pier.toml")
    (found,) = report.earthquakes
    period = 2 * np.pi * np.sqrt(4 * MASS / STIFFNESS)
    assert found.case == "shaken" and found.elastic.modes[0].period == pytest.approx(period)
    assert found.elastic.base_shear["X"] == pytest.approx(MASS * (3.0 - period))
    assert report.members[1].case == "shaken"


PIER = """
import openseespy.opensees as ops
ops.model("basic", "-ndm", 2, "-ndf", 3)
ops.node(1, 0, 0)
ops.node(2, 0, 3, "-mass", 20, 0, 0)
ops.fix(1, 1, 1, 1)
ops.geomTransf("Linear", 1)
ops.element("elasticBeamColumn", 1, 1, 2, 0.16, 33e6, 0.4**4 / 12, 1)
ops.timeSeries("Linear", 1)
ops.pattern("Plain", 1, 1)
ops.load(2, 0, -200, 0)
ops.analysis("Static")
ops.analyze(1)
ops.eigen("-fullGenLapack", 1)
ops.modalProperties()
ops.responseSpectrumAnalysis(1, "-Tn", 0.0, 2.0, "-Sa", 3.0, 1.0)
"""
PIER_PROJECT = """
model = { opensees = "pier.py", units = "kN-m", up = "Y" }
cases = { still = { factors = { 1 = 1.35 }, spectrum = false }, shaken = { factors = { 1 = 1.0 } } }
[sections.pier]
type = "rectangular"
b = 400
h = 400
cover = 30
concrete = "C30/37"
steel = "B500"
bars = { top = "4d20", bottom = "4d20" }
stirrups = "d10@150"
members = "1"
"""
