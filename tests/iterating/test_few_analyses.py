"""The short cuts of the loop change how soon it ends, and not where."""

import numpy as np
import pytest

import rcfe
from opensees_models import (
    BEAM,
    COLUMN,
    KINDS,
    analyse,
    element,
    flat,
    ops,
    pattern,
    portal,
    portal_frame,
    read,
    start,
    uniform,
)
from rcfe.solver.linear_model import LinearModel

SIZE = {"ndm": 3, "storeys": 2, "bays": 2, "push": 30.0}


def converged(frame, **options):
    run = rcfe.iterate(frame, **options)
    assert run.converged
    return run, frame.basic.copy()


def assert_near(forces, expected):
    assert np.abs(forces - expected)[:, 1:].max() < 0.002 * np.abs(expected[:, 1:]).max()


def test_opensees_alone_finds_the_same_forces_in_more_analyses(monkeypatch):
    frame = portal_frame(**SIZE)
    quick, forces = converged(frame)
    monkeypatch.setattr(LinearModel, "can_stand_in", False)
    assert quick.analyses < converged(frame)[0].analyses
    assert_near(forces, converged(frame, tolerance=1e-5)[1])


def test_opensees_has_the_last_word_if_our_model_lacks_a_spring(monkeypatch):
    columns, beams = portal(**SIZE)
    ops.node(99, *ops.nodeCoord(9))
    ops.fix(99, *[1] * 6)
    ops.uniaxialMaterial("Elastic", 1, 5e3)
    ops.element("zeroLength", 99, 99, 9, "-mat", 1, "-dir", 1)
    analyse()
    sections = {COLUMN: flat(columns), BEAM: flat(beams)}
    frame = read(sections)
    expected = converged(frame, tolerance=1e-5)[1]
    frame.restore()
    monkeypatch.setattr("rcfe.solver.connections.other_stiffness", lambda *_: (None, []))
    assert_near(converged(read(sections))[1], expected)


def test_a_start_from_an_earlier_solution():
    frame = portal_frame(**SIZE)
    cold, forces = converged(frame)
    warm, again = converged(portal_frame(**SIZE), start=cold.solution)
    assert warm.analyses <= 3 < cold.analyses
    assert_near(again, forces)

    other = {"ndm": 3, "storeys": 3, "bays": 1, "push": -20.0}
    assert_near(converged(portal_frame(**other), start=cold.solution)[1], converged(portal_frame(**other))[1])
    with pytest.raises(rcfe.InputError, match="start: give the solution"):
        rcfe.iterate(portal_frame(), start=cold)


def test_a_start_between_two_solutions():
    frame = portal_frame(**SIZE)
    low, middle, high = (rcfe.Case(factors={1: factor}) for factor in (0.8, 1.0, 1.2))
    cold, forces = converged(frame, case=middle)
    warm, again = converged(frame, case=middle, start=[converged(frame, case=case)[0].solution for case in (low, high)])
    assert warm.analyses < cold.analyses
    assert_near(again, forces)


def test_a_case_that_was_just_read_is_not_solved_again_unless_the_model_has_moved(monkeypatch):
    frame, solves, solve = portal_frame(**SIZE), [], ops.analyze
    case = rcfe.Case(factors={1: 1.2})
    expected = converged(frame, case=case)[1]
    monkeypatch.setattr(ops, "analyze", lambda steps: solves.append(steps) or solve(steps))
    for move, count in ((lambda: None, 1), (ops.reset, 2)):
        frame.start(case)
        move()
        solves.clear()
        np.testing.assert_allclose(converged(frame, case=case)[1], expected, atol=1e-6)
        assert len(solves) == count


def test_an_elastic_frame_is_not_solved_again_to_begin_with(monkeypatch):
    frame, solves, solve = portal_frame(**SIZE), [], ops.analyze
    monkeypatch.setattr(ops, "analyze", lambda steps: solves.append(steps) or solve(steps))
    converged(frame)
    assert len(solves) == 1


def hinged_and_offset(kind):
    """A propped cantilever with a hinge at its prop and a rigid zone at its root, twisted by a load beside it."""
    start(3, [(0, 0, 0), (3, 0, 0), (6, 0, 0), (3, 1, 0)], {1: True, 3: True})
    element(1, 1, 2, kind, offsets=(0.3, 0, 0, 0, 0, 0) if kind != "ElasticTimoshenkoBeam" else ())
    element(2, 2, 3, more=("-releasez", 2))
    element(3, 2, 4, kind, vecxz=(1, 0, 0))
    pattern()
    uniform([1, 2], 30.0)
    ops.load(4, 0.0, 5.0, -40.0, 0.0, 0.0, 0.0)
    analyse()
    return read()


FRAMES = {"plane": lambda kind: portal_frame(2, kind, bays=2), "space": lambda kind: portal_frame(kind=kind, **SIZE)}


@pytest.mark.parametrize("options", [{}, {"stiffness_only": True}, {"elongation": True}], ids=str)
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("build", [*FRAMES.values(), hinged_and_offset], ids=[*FRAMES, "hinged"])
def test_a_plain_frame_that_nobody_goes_on_with_gets_opensees_answer_without_it(monkeypatch, build, kind, options):
    theirs = build(kind)
    expected = rcfe.iterate(theirs, **options)
    ours = build(kind)
    ours.is_users = False
    monkeypatch.setattr(ops, "analyze", lambda steps: pytest.fail("OpenSees was asked"))
    found = rcfe.iterate(ours, **options)
    assert (found.converged, found.analyses, ours.cracked) == (True, expected.analyses, True)
    np.testing.assert_allclose(ours.basic, theirs.basic, atol=1e-4)
    np.testing.assert_allclose(ours.displacements, theirs.displacements, atol=1e-8)
    np.testing.assert_allclose(ours.others.displacements, theirs.others.displacements, atol=1e-8)


def tied():
    ops.equalDOF(3, 4, 1)


def on_a_spring():
    ops.node(99, *ops.nodeCoord(4))
    ops.fix(99, 1, 1, 1)
    ops.uniaxialMaterial("Elastic", 1, 5e3)
    ops.element("zeroLength", 99, 99, 4, "-mat", 1, "-dir", 1)


@pytest.mark.parametrize(
    ("geometry", "change"),
    [("PDelta", list), ("Linear", tied), ("Linear", on_a_spring), ("Linear", lambda: element(9, 1, 4, b=0.1, h=0.1))],
    ids=["second order", "a tie", "a spring", "a beam that is no member"],
)
def test_opensees_has_the_last_word_on_any_other_frame(geometry, change):
    columns, beams = portal(geometry=geometry)
    change()
    analyse()
    frame = read({COLUMN: flat(columns), BEAM: flat(beams)})
    frame.is_users, elastic = False, ops.nodeDisp(4, 1)
    converged(frame)
    assert frame.others.displacements[3, 0] == ops.nodeDisp(4, 1) > 1.2 * elastic


def test_opensees_has_the_last_word_if_our_forces_are_out_of_balance(monkeypatch):
    expected = converged(portal_frame())[1]
    frame = portal_frame()
    frame.is_users = False
    monkeypatch.setattr("rcfe.solver.linear_model._GROUND", 1e-5)
    assert_near(converged(frame)[1], expected)
    assert frame.others.displacements[3, 0] == ops.nodeDisp(4, 1)
