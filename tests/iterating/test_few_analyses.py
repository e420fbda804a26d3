"""The short cuts of the loop change how soon it ends, and not where."""

import numpy as np
import pytest

import rcfe
from opensees_models import BEAM, COLUMN, analyse, flat, ops, portal, portal_frame, read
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
