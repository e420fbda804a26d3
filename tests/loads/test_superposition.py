"""Sums of patterns against analyses of each case, and against statics."""

import runpy
import shutil

import numpy as np
import pytest

import rcfe
from rcfe.project.project import read_project
from rcfe.results.merge import BRIEF
from rcfe.solver.superposition import SummedFrame, superposition
from small_projects import SCRIPT_MODEL, SECTION, TABLE_MODEL, opensees_or_skip, results, write_project

# A portal on a spring: 1 dead, 2 a point load on the beam, 3 wind, 4 a load that no action names.
PORTAL = """
import openseespy.opensees as ops
print(file=open(__file__ + ".runs", "a"))
ops.wipe()
ops.model("basic", "-ndm", 2, "-ndf", 3)
for tag, point in enumerate([(0, 0), (0, 4), (6, 4), (6, 0), (6, 0)], 1):
    ops.node(tag, *map(float, point))
ops.fix(1, 1, 1, 1); ops.fix(5, 1, 1, 1); ops.fix(4, 1, 0, 0)
ops.geomTransf("Linear", 1); ops.geomTransf("PDelta", 2)
ops.uniaxialMaterial("Elastic", 1, 1e6); ops.uniaxialMaterial("Elastic", 2, 1e6, 0.0, 2e6)
ops.element("zeroLength", 9, 5, 4, "-mat", 1, "-dir", 2)
for tag, ends in enumerate([(2, 3), (1, 2), (4, 3)], 1):
    ops.element("elasticBeamColumn", tag, *ends, 0.18, 33e6, 0.0054, 1)
ops.timeSeries("Linear", 1)
ops.pattern("Plain", 1, 1); ops.eleLoad("-ele", 1, "-type", "-beamUniform", -20.0)
ops.pattern("Plain", 2, 1); ops.eleLoad("-ele", 1, "-type", "-beamPoint", -40.0, 0.35)
ops.pattern("Plain", 3, 1); ops.load(2, 15.0, 0.0, 0.0)
ops.pattern("Plain", 4, 1); ops.load(3, 0.0, -1.0, 0.0)
ops.constraints("Plain"); ops.numberer("Plain"); ops.system("BandGeneral"); ops.test("NormDispIncr", 1e-12, 20)
ops.algorithm("Newton"); ops.integrator("LoadControl", 1.0); ops.analysis("Static"); ops.analyze(1)
"""
MODEL = SCRIPT_MODEL + SECTION.replace("[1]", "[1, 2, 3]")
ACTIONS = """
[actions]
dead = { kind = "permanent", patterns = [1] }
live = { kind = "imposed", category = "B", patterns = [2] }
wind = { kind = "wind", patterns = [3], reversible = true }
"""


def portal(folder, script=PORTAL, head=""):
    opensees_or_skip()
    return write_project(folder, f'combinations = "EN1990"\n{head}{MODEL}{ACTIONS}', script)


def live(path):
    project = read_project(path)
    runpy.run_path(str(path.with_name("beam.py")))
    return rcfe.from_opensees(units="kN-m", up="Y", sections={project.sections["beam"]: [1, 2, 3]}), project.cases


def verdicts(report):
    """A run that compiles its kernels can differ from the next in the last bit."""
    table = report.members.verdicts
    utilisations = [pytest.approx(value, rel=1e-14, abs=0) for value in table.utilisation]
    return list(zip(table.member, table.check, table.case, utilisations, table.x, strict=True))


def test_a_sum_is_what_the_analysis_of_the_case_gives(tmp_path):
    frame, cases = live(portal(tmp_path))
    sums = superposition(frame, cases)
    for case in cases:
        with frame.under(case):
            (analysed,), summed = frame.loadings(), sums.loading(case)
        for name in ("x", "forces", "displacements"):
            assert getattr(summed, name) == pytest.approx(getattr(analysed, name), abs=1e-8)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("0.0054, 1)", "0.0054, 2)"),
        ('"-mat", 1', '"-mat", 2'),  # stiffer in compression, though no case pulls on it
        ("ops.load(3, 0.0, -1.0, 0.0)", "ops.sp(1, 2, -0.001)"),
    ],
)
def test_a_model_that_is_not_linear_is_not_summed(tmp_path, old, new):
    script = PORTAL.replace(old, new).replace('constraints("Plain")', 'constraints("Transformation")')
    frame, _ = live(
        portal(tmp_path, script.replace("ops.fix(1, 1, 1, 1)", "ops.fix(1, 1, 0, 1)") if "sp" in new else script)
    )
    cases = [rcfe.Case(str(factor), factors={1: factor, 4: 1}) for factor in (1, 1.4)]
    assert superposition(frame, cases) is None
    assert (
        rcfe.check(frame, case=cases).members[1].utilisation == rcfe.check(frame, case=cases[1]).members[1].utilisation
    )


def test_service_combinations_are_held_to_their_own_limits(tmp_path):
    frame, cases = live(portal(tmp_path))
    report = rcfe.check(frame, case=cases)
    limited = [row for row in verdicts(report) if row[1] in ("crack width", "deflection")]
    assert {case.split()[0] for _, _, case, *_ in limited} == {"SLS-qp"}
    alone = rcfe.check(frame, case=next(case for case in cases if case.name == "SLS-qp 1 dead + 0.3 live"))
    after, before = ({v.check: v.value for v in each.members[1].verdicts}["deflection"] for each in (report, alone))
    assert after > 1.02 * before
    assert [case.name for case in report.basis.cases] == [case.name for case in cases]
    assert any("pattern 4 are in no action" in text for text in report.warnings)


def test_a_case_with_no_limits_fails_no_member_for_its_cracks(tmp_path):
    frame, _ = live(portal(tmp_path))
    held, free = (rcfe.Case(kind="service", crack_limit=0.01, limits=limits) for limits in (["crack width"], []))
    assert not rcfe.check(frame, case=held).passed
    report = rcfe.check(frame, case=free)
    report.write(tmp_path / "out")
    assert report.passed
    assert all(member["passed"] for member in results(tmp_path / "out")["members"])


def test_leaving_out_the_states_that_cannot_govern_changes_no_verdict(tmp_path, monkeypatch):
    monkeypatch.setattr("rcfe.jobs.checking.batches.BATCH_ROWS", 100)
    frame, cases = live(portal(tmp_path))
    summed = SummedFrame(superposition(frame, cases), cases)
    whole = rcfe.check(summed, codes=["EN1992"])
    summed.is_brief = True
    brief = rcfe.check(summed, codes=["EN1992"])
    assert verdicts(brief) == verdicts(whole)
    assert set(brief.warnings) - set(whole.warnings) == {BRIEF}
    for member in (1, 2, 3):
        own, full = brief.members[member], whole.members[member]
        assert (own.crack_width, own.warnings) == (full.crack_width, full.warnings)
        assert len(own.modifiers) <= 2
        assert own.modifiers[own.case] == pytest.approx(full.modifiers[own.case])
        assert own.diagram.stiffness == pytest.approx(full.diagram.stiffness)


def test_a_linear_script_runs_once_and_resumes_with_the_same_results(tmp_path):
    path = portal(tmp_path, head='modifiers = "governing"\n')
    report = rcfe.run(path, out=tmp_path / "out", jobs=2)
    first = results(tmp_path / "out")
    bundles = sorted((tmp_path / "out/cases").iterdir())
    assert len(bundles) == 2
    rcfe.run(path, out=tmp_path / "out", resume=True)
    assert (tmp_path / "beam.py.runs").read_text() == "\n"
    assert results(tmp_path / "out") == first
    frame, cases = live(path)
    assert verdicts(report) == verdicts(rcfe.check(frame, case=cases))


def test_a_table_s_load_cases_are_combined_with_the_share_that_their_sizes_give(tmp_path):
    loads = {"dead": -500, "live": -300}
    rows = [f"1,{name},{x},{load},0,0,0,0,0\n" for name, load in loads.items() for x in (0, 3)]
    (tmp_path / "forces.csv").write_text("member,case,x,N,Vy,Vz,T,My,Mz\n" + "".join(rows))
    actions = '[actions]\ndead.kind = "permanent"\nlive = { kind = "imposed", category = "A" }\n'
    report = rcfe.run(write_project(tmp_path, f'combinations = "EN1990"\n{TABLE_MODEL}{SECTION}{actions}'))
    member = report.members[1]
    case = next(case for case in report.basis.cases if case.name == member.case)
    assert (case.name, member.forces.N) == ("ULS 1.35 dead + 1.5 live", pytest.approx(-1125))
    assert case.sustained == np.round((500 + 0.3 * 300) / 1125, 3)


def test_cases_start_from_their_neighbours_whatever_the_order_the_workers_or_an_interruption(tmp_path):
    opensees_or_skip()
    factors = np.random.default_rng(0).uniform((1.0, 0.5, -1.5), (1.35, 1.5, 1.5), (11, 3)).round(2).tolist()
    cases = [f"[cases.c{n}]\nfactors = {{ 1 = {a}, 2 = {b}, 3 = {c} }}\n" for n, (a, b, c) in enumerate(factors)]

    def found(report):
        runs = {run.case: [pytest.approx(change, rel=1e-9) for change in run.history] for run in report.iterations}
        return runs, verdicts(report)

    path = write_project(tmp_path, MODEL + "".join(cases), PORTAL)
    first = rcfe.run(path, iterate=True, out=tmp_path / "out")
    names = [f"c{n}" for n in range(len(cases))]
    assert [run.case for run in first.iterations] == list(first.members[1].modifiers) == names
    one, _ = (tmp_path / "out/cases").iterdir()
    shutil.rmtree(one)
    assert found(rcfe.run(path, iterate=True, out=tmp_path / "out", resume=True)) == found(first)
    fewer = write_project(tmp_path, MODEL + "".join(cases[1:]), PORTAL)
    resumed = rcfe.run(fewer, iterate=True, out=tmp_path / "out", resume=True)
    assert found(resumed) == found(rcfe.run(fewer, iterate=True))
    backwards = write_project(tmp_path, MODEL + "".join(reversed(cases)), PORTAL)
    assert found(rcfe.run(backwards, iterate=True, jobs=2)) == found(first)

    frame, each = live(path)
    alone = [rcfe.iterate(frame, case=case) for case in each]
    assert sum(run.analyses for run in first.iterations) < sum(run.analyses for run in alone)
    for member in (1, 2, 3):
        highest = max(run.report.members[member].utilisation for run in alone)
        assert first.members[member].utilisation == pytest.approx(highest, rel=0.005)
