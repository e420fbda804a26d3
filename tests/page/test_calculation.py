"""The page as a calculation to hand in: its working, what it leaves out, its title block, and on paper."""

import hashlib
import re
from dataclasses import replace
from datetime import date

import meshio
import numpy as np
import pytest

import rcfe
from closed_form import SERVICE, ULTIMATE, Given, loading, member, simply_supported
from drawn_frames import MARKUP, beam, portal, table_report
from rcfe import Forces, kit, plots
from rcfe.jobs.explaining.explain import explain
from rcfe.model.descriptions import bars_text, size_text
from rcfe.model.results import Storey
from rcfe.model.spectrum import Drift, Earthquake, Mode, Spectrum, Vibration
from rcfe.output.figures.diagrams import diagram_figure
from rcfe.output.vtu import write_vtu
from rcfe.results.extent import Extent
from rcfe.results.not_checked import left_out
from rcfe.results.schedule import Mark, MarkZone, Schedule
from rcfe.results.summary import notes, worst_table

PROJECT = """
[model]
forces = "f.csv"
units = "kN-m"
[sections.beam]
type = "rectangular"
b = 300
h = 600
cover = 30
concrete = "C30/37"
steel = "B500"
bars = { top = "2d16", bottom = "4d20" }
stirrups = "d10@150"
members = "all"
"""
ENVELOPE = "member,case,step,x,N,Vy,Vz,T,My,Mz\n" + "".join(
    f"1,E,{step},{x},0,{shear},0,0,0,{moment}\n"
    for step, shear, moment in (("Max", 20, 150), ("Min", -30, -60))
    for x in (0, 6)
)


class Office(kit.DesignCode):
    """It allows 400 kN·m, has no rule for torsion, and calls a hogging member ill detailed."""

    name, title = "office", "Office rules"

    def check(self, section, forces):
        return [
            kit.Clause("1", "Bending", "M ≤ 400", {"M": (forces[:, 5], "kN·m")}, np.abs(forces[:, 5]) / 400),
            kit.Clause("2", "Spacing", "", {}, np.where(forces[:, 5] < 0, np.inf, 0.5), detailing=True),
            kit.Clause("3", "Torsion", "", {}, np.where(forces[:, 3] != 0, np.inf, 0.0), "No rule.", checked=False),
        ]


def text(page, selector="#sheet"):
    return page.locator(selector).inner_text().replace("\xa0", " ")


def clauses_of(report, check):
    """The clauses of the worst member's check by title, each as its values for that member."""
    extent = Extent(report.members)
    found = explain(report, extent).workings
    verdict = extent.verdicts.check.tolist().index(check)
    working, row = found.groups[found.group[verdict]], found.row[verdict]
    assert working.agrees[row]
    applying = [clause for clause in working.clauses if clause.utilisation[row] != 0]
    rows = working.agrees.shape
    return {c.title: {key: np.broadcast_to(v, rows)[row] for key, (v, _) in c.values.items()} for c in applying}


def project(tmp_path, more=""):
    (tmp_path / "f.csv").write_text(ENVELOPE)
    (tmp_path / "p.toml").write_text(PROJECT + more)
    return rcfe.run(tmp_path / "p.toml")


def test_crack_width_and_deflection_show_their_working(show):
    report = rcfe.check(Given([member(1, beam())], [loading(SERVICE, simply_supported(30))]))
    crack, deflection = (
        clauses_of(report, "crack width")["Normal crack"],
        clauses_of(report, "deflection")["Deflection"],
    )
    assert crack["σ_s"] == pytest.approx(135e6 / (0.9 * 550 * 1257), rel=0.08)  # M / (z·As)
    assert crack["s_r"] * crack["ε_m"] / 1e3 == pytest.approx(report.members[1].crack_width)
    assert (deflection["L"], deflection["δ_lim"]) == pytest.approx((6000, 24))
    sheet = text(show(report))
    assert "6000 mm / 250 = 24 mm" in sheet and "Normal crack" in sheet and sheet.count(": governs") == 1


def test_a_slender_column_shows_its_moments_and_is_drawn_under_them(show):
    column = rcfe.declare(beam(h=300), effective_length=7.0)
    report = table_report([Forces(N=-500, Mz=20, My=-8)], column)
    found, worst = clauses_of(report, "slenderness"), report.members[1]
    assert found["Slenderness"]["λ_z"] == pytest.approx(7000 / (300 / 12**0.5))
    about_y, about_z = found["Design moment about y"], found["Design moment about z"]
    assert (about_y["M_0,y"], about_z["M_0,z"]) == pytest.approx((-8, 20))
    assert abs(about_y["M_i,y"]) + abs(about_z["M_i,z"]) == pytest.approx(500 * 7 / 400)
    assert abs(worst.forces.My) + worst.forces.Mz > 8 + 20 + 500 * 7 / 400
    page = show(report)
    assert "Slenderness: governs" in text(page) and "Effective length 7.00 m" in text(page)
    demand = re.search(r"Demand: (M[yz]) = (\S+)", text(page))
    assert float(demand[2].replace("−", "-")) == pytest.approx(getattr(worst.forces, demand[1]), abs=0.051)
    assert "slenderness check" in plots.sheet(report, 1).subfigs[0].get_suptitle()


def test_the_strength_working_quotes_the_design_forces_and_one_clause_governs(show):
    report = table_report([Forces(Vy=60, T=40, Mz=30)], beam(stirrups="d6@200"))
    across = clauses_of(report, "strength")["Stirrups, dowels and interlock"]
    assert (across["T"], across["Vy"]) == pytest.approx((40, 60))
    ratio = 40 / (across["T_sw"] + across["T_b"]) + 60 / (across["Vy_sw"] + across["Vy_b"])
    assert ratio == pytest.approx(report.members[1].utilisation, rel=0.01)
    assert show(report).locator("#sheet .clauses tr.governs").count() == 1


@pytest.mark.parametrize(
    ("bars", "words"),
    [
        ({"top": "4d25", "bottom": "3d20"}, "4Ø25 top, 3Ø20 bottom"),
        ({"top": "2d25+1d16", "bottom": "2d20", "side": "2d12"}, "2Ø25 + 1Ø16 top, 2Ø20 bottom, 2Ø12 each side"),
        ([(-250, -100, 20), (-250, 100, 20), (-200, -100, 20), (-200, 100, 20)], "4Ø20 bottom"),
    ],
)
def test_bars_read_by_face(bars, words):
    assert bars_text(beam(bars=bars).body) == words


def test_a_circle_reads_as_its_diameter():
    body = rcfe.section("circular", d=600, cover=35, concrete="C30/37", steel="B500", bars="12d20").body
    assert (size_text(body.geometry), bars_text(body)) == ("Ø600", "12Ø20")


def test_an_envelope_in_which_several_forces_vary_keeps_both_bounds(tmp_path):
    moment, shear = diagram_figure(project(tmp_path).members.diagrams).panels[:2]
    assert np.array(moment.traces[0].lines).tolist() == [[150, 150], [-60, -60]]
    assert np.array(shear.traces[0].lines).tolist() == [[20, 20], [-30, -30]]


def test_a_code_that_leaves_something_out_gets_no_number_and_no_tick(show):
    page = show(table_report([Forces(T=10, Mz=140)], codes=[Office()]))
    row = page.locator("#sheet tr", has_text="office").first.inner_text()
    assert "outside" in row and "✓" not in row and "0.350" not in row
    assert "outside" in text(page, "#member-rows") and "0.350" not in text(page, "#member-rows")
    assert "1 member outside the rules of office" in text(page, "#verdict")


def test_detailing_stands_apart_from_overloads_and_below_them(show):
    report = table_report([Forces(Mz=-20), Forces(Mz=330), Forces(Mz=50)], codes=[Office()])
    page = show(report)
    rows = page.locator("#member-rows tr").all_inner_texts()
    assert [row.split()[0] for row in rows] == ["2", "1", "3"] and "✕ detailing" in rows[1]
    assert "∞" not in text(page, "main")
    assert "Member 1: office: Spacing, 2" in text(page, "#attention")
    assert re.search(r"Failing\s+Detailing.*\s3\s+1\s+1\s", text(page, "#basis .sections"), re.S)
    assert re.search(rf"Failing\s+1\s+Detailing\s+1.*{report.members[2].utilisation:.3f}", text(page, "#verdict"), re.S)


def test_the_terminal_and_the_mesh_tell_detailing_from_an_overload(tmp_path):
    report = portal(codes=[Office()])
    hogging = table_report([Forces(Mz=-20)], codes=[Office()])
    assert worst_table(hogging)[1][0][2] == "detailing"
    assert dict(notes(hogging))["Detailing not met"] == ["Member 1: office: Spacing, 2"]
    write_vtu(report, tmp_path / "results.vtu")
    assert meshio.read(tmp_path / "results.vtu").cell_data["result"][0].tolist() == [0, 3, 0]


def test_the_mesh_gives_a_failure_of_detailing_no_utilisation(tmp_path):
    class Fussy(Office):
        def check(self, section, forces):
            return [kit.Clause("2", "Spacing", "", {}, np.full(len(forces), 5.0), detailing=True)]

    write_vtu(portal(codes=[Fussy()]), tmp_path / "results.vtu")
    cells = meshio.read(tmp_path / "results.vtu").cell_data
    assert cells["result"][0].tolist() == [2, 3, 2]
    assert np.isnan(cells["utilisation"][0]).tolist() == [True, False, True]


def test_where_the_codes_decide_the_page_says_so_and_advice_fails_nothing(show):
    rows = [(0, x, Forces(Mz=330)) for x in (0, 6)]
    report = rcfe.check(Given([member(1, beam())], [loading(ULTIMATE, rows)]), codes=[Office()], verdict="codes")
    page = show(report)
    assert "Decided by office." in text(page, "#verdict.passes")
    assert f"({report.members[1].verdicts[0].utilisation:.3f})" in text(page, "#member-rows")
    assert "strength check is not met" in text(page, "#attention")


def test_past_failure_there_is_no_crack_width(show):
    page = show(table_report([Forces(Mz=500)], case=SERVICE))
    assert "none past failure" in text(page) and "NaN" not in page.locator("main").inner_html()


def test_what_a_run_leaves_out():
    assert left_out(table_report([Forces(Mz=50)], codes=[Office()])) == ["crack width and deflection (no service case)"]
    assert left_out(table_report([Forces(Mz=50)], case=replace(SERVICE, limits=["crack width"]))) == [
        "strength (no ultimate case)",
        "deflection (no case limits it)",
        "minimum reinforcement and detailing (no design code)",
    ]


def test_the_title_block_and_the_checksums_are_saved_and_shown(show, tmp_path):
    report = project(tmp_path, f"[report]\njob = '{MARKUP.replace(chr(39), '')}</style>'\nengineer = 'E'\nrevision = 2")
    digests = {name: hashlib.sha256((tmp_path / name).read_bytes()).hexdigest() for name in ("p.toml", "f.csv")}
    report.write(tmp_path / "out")
    saved = rcfe.load_results(tmp_path / "out")
    assert saved.basis.inputs == digests and saved.basis.title_block["revision"] == "2"
    assert str(date.today()) not in (tmp_path / "out" / "results.json").read_text()
    page = show(saved)
    assert re.search(r"</style>\s+Revision\s+2\s+Engineer\s+E\s+Date\s+\d{4}-", text(page, ".title-block"))
    assert digests["f.csv"] in text(page, "#inputs") and page.locator("img").count() == 0


@pytest.mark.parametrize(
    ("table", "message"), [("enginer = 'E'", "Did you mean"), ("revision = 1.10", "revision: it should be text")]
)
def test_a_wrong_title_block_is_refused(tmp_path, table, message):
    with pytest.raises(rcfe.InputError, match=rf"\[report\].*{message}"):
        project(tmp_path, f"[report]\n{table}")


def with_everything():
    """The portal, as if it had been designed, swayed and shaken."""

    def mark(name, role, members):
        zone = MarkZone(1, 0.0, 6.0, "beam", {"top": "2d16", "stirrups": "d10@150"}, {"top": 402.0}, {"top": 380.0})
        return Mark(name, role, len(members), members, 120.0 * len(members), (zone,))

    def response(period):
        return Vibration([Mode(period, {"X": 0.93})], {"X": 0.93}, {"X": 81.0}, [Drift(6.0, "X", 0.004, 81.0, 0.05)])

    return replace(
        portal(codes=["en1992"]),
        schedule=Schedule((mark("C1", "column", ("left", "right")), mark("B1", "beam", ("top",))), 360.0, 3.24),
        storeys=[Storey("ULS", 6.0, "X", 0.07), Storey("wind", 6.0, "X", 0.12)],
        earthquakes=[Earthquake("quake", Spectrum(ag=0.2, ground="B"), {"X": 55.0}, response(0.41), response(0.66))],
    )


def test_the_schedule_the_sway_and_the_modes_are_shown_and_the_page_fits_a_phone(show):
    page = show(with_everything())
    assert re.search(r"C1\s+column\s+2\s+6.00\s+120\s+240\s+left", text(page, "#schedule"))
    assert re.search(r"2Ø16\s+380 / 402", text(page, "#marks")) and "Laps" in text(page, "#schedule")
    assert page.locator("#marks .elevation").count() == page.locator("#marks .cuts svg").count() == 2
    assert re.search(r"6.00\s+0.120\s+wind", text(page, "#sway"))
    assert re.search(r"1\s+0.410\s+93.0\s+0.660", text(page, "#earthquakes"))
    page.set_viewport_size({"width": 390, "height": 844})
    assert page.evaluate("document.documentElement.scrollWidth") == 390
    for table in ("#worst", "#member-rows", "#sheet"):
        box = page.locator(f"{table} .utilisation b").first.bounding_box()
        assert box["x"] + box["width"] <= 390, table


def test_the_sheets_to_print_are_the_worst_of_each_mark_or_those_ticked(show):
    page = show(with_everything())

    def printed():
        page.evaluate("dispatchEvent(new Event('beforeprint'))")
        found = page.locator(".sheet:visible h2").all_inner_texts()
        page.evaluate("dispatchEvent(new Event('afterprint'))")
        return [heading.removeprefix("Member ") for heading in found]

    assert printed() == ["top"]
    page.get_by_label("Print the sheet of member right").check()
    assert printed() == ["right"] and "#member" not in page.url
    page.get_by_label("Print the sheet of member right").uncheck()
    page.get_by_label("Sheets to print").select_option("marks")
    assert printed() == ["left", "top"]
