"""Threads change how soon a check ends, and nothing else."""

import threading

import numpy as np
import pytest
from threadpoolctl import threadpool_info, threadpool_limits

import rcfe
from rcfe.mechanics.compiler import over_rows
from rcfe.members.one_thread import one_thread
from rcfe.results.saved import save_results
from rcfe.sections.section import Section
from rcfe_rectangular import Rectangular


def threads(monkeypatch, count):
    monkeypatch.setattr("numba.config.NUMBA_NUM_THREADS", count)
    monkeypatch.setattr("rcfe.jobs.checking.batches.BATCH_ROWS", 100)


def frame_and_cases(beam=None):
    from opensees_models import BEAM, COLUMN, analyse, flat, portal, read

    columns, beams = portal(ndm=3, storeys=2, bays=2, push=30.0)
    analyse()
    factors = np.random.default_rng(0).uniform((0.8, -1), (1.4, 1), (9, 2)).tolist()
    kinds = [{}, {"creep": 1.5}, {"kind": "service"}] * 3
    cases = [rcfe.Case(f"c{n}", factors={1: dead, 2: wind}, **kinds[n]) for n, (dead, wind) in enumerate(factors)]
    return read({COLUMN: flat(columns), beam or BEAM: flat(beams)}), cases


def test_the_results_are_the_same_in_one_thread_and_in_three(tmp_path, monkeypatch):
    frame, cases = frame_and_cases()
    for count in (3, 1, 3):
        threads(monkeypatch, count)
        (tmp_path / str(count)).mkdir(exist_ok=True)
        save_results(rcfe.check(frame, case=cases), tmp_path / str(count))
    assert (tmp_path / "1/results.json").read_bytes() == (tmp_path / "3/results.json").read_bytes()


def test_a_plugin_s_own_states_are_asked_for_in_the_caller_s_thread(monkeypatch):
    seen = set()

    class Watched(Rectangular):
        def states(self, forces):
            seen.add(threading.current_thread())
            return Section.states(self, forces)

    bars = {"top": "3d20", "bottom": "4d20"}
    beam = Watched(b=300, h=600, cover=30, concrete="C30/37", steel="B500", bars=bars, stirrups="d10@150")
    frame, cases = frame_and_cases(beam)
    threads(monkeypatch, 3)
    rcfe.check(frame, case=cases)
    assert seen == {threading.current_thread()}


def test_each_row_is_run_once_and_a_failure_in_any_thread_is_raised(monkeypatch):
    threads(monkeypatch, 3)
    runs = np.zeros(10_001, dtype=int)
    over_rows(lambda rows: np.add(runs[rows], 1, out=runs[rows]), len(runs))
    assert (runs == 1).all()

    has_failed = threading.Event()

    def fail_in_the_pool(rows):
        if threading.current_thread() is threading.main_thread():
            has_failed.wait(30)
        else:
            has_failed.set()
            raise MemoryError

    with pytest.raises(MemoryError):
        over_rows(fail_in_the_pool, len(runs))


def test_blas_has_its_threads_back_when_the_last_of_two_checks_ends():
    def counts():
        return {pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"}

    with threadpool_limits(2, "blas"):
        one_thread.__enter__()
        with one_thread:
            one_thread.__exit__()
            assert counts() == {1}
        assert counts() == {2}
