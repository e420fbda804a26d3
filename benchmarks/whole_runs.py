"""Whole runs. Each takes a folder to work in, and how often to repeat the runs whose medians are compared."""

import itertools
import json
import os
import runpy
import shutil
import subprocess
import sys
import tomllib
from functools import partial
from pathlib import Path
from unittest.mock import patch

import numpy as np
import pandas as pd
from timing import Row, analyses, as_long, command, duration, interleaved, python, timed, within

import rcfe
from rcfe.output.html import write_html
from rcfe.solver.runtime import opensees

ROOT = Path(__file__).parents[1]
BUILDING = ROOT / "tests" / "data" / "frames" / "building.toml"
TALL = {"STOREYS": "20", "BAYS": "8"}
THOUSAND_SECTIONS = """
import rcfe
common = {"cover": 30, "concrete": "C30/37", "steel": "B500", "bars": {"top": "3d20", "bottom": "4d20"}}
sections = [
    rcfe.section("rectangular", b=b, h=h, stirrups="d10@150", **common)
    for b in range(300, 500, 5) for h in range(500, 750, 10)
]
for section in sections:
    section.strength((-100, 80, 10, 15, 10, 100)), section.state((-100, 80, 10, 15, 10, 100))
"""
SECTION = """
[sections.s{number}]
type = "rectangular"
b = {b}
h = {h}
cover = 30
concrete = "C30/37"
steel = "B500"
bars = {{ top = "3d20", bottom = "4d20" }}
stirrups = "d10@150"
members = [{number}]
"""


def tall(folder, repeats):
    ops, runs = opensees(), []

    def sections():
        tables = tomllib.loads(BUILDING.read_text(encoding="utf-8"))["sections"].values()
        return {rcfe.section(**{key: own[key] for key in own.keys() - {"members"}}): own["members"] for own in tables}

    def linear(size=TALL):
        with patch.dict(os.environ, size):
            runpy.run_path(str(BUILDING.with_suffix(".py")))
        return timed(lambda: (ops.reset(), ops.analyze(1)))

    def iterate():
        runs[:] = [rcfe.iterate(rcfe.from_opensees(units="kN-m", up="Z", sections=sections()))]

    linear({"STOREYS": "2", "BAYS": "1"})
    iterate()  # loads the kernels
    from_start = partial(command, "iterate", BUILDING, "--out", folder / "building", **TALL)
    solve, iterating, whole = interleaved(repeats, linear, lambda: timed(iterate), from_start)
    report = runs[0].report
    saved = json.loads((folder / "building" / "results.json").read_text(encoding="utf-8"))
    yield as_long(f"`rcfe iterate`, {len(report.members):,} elements", whole, "one linear solve", solve, 10)
    yield analyses("Its analyses", saved["iterations"], 7)
    yield as_long("The same in Python, with no start-up or files", iterating, "one linear solve", solve, 10)
    writing = timed(lambda: write_html(report, folder / "report.html"))
    yield within("Writing its report", writing.wall, "the iteration", iterating.wall, 1)
    size = (folder / "report.html").stat().st_size / 1e6
    yield Row("The report's size", f"{size:.1f} MB", "", "", "under 15 MB", size < 15)


def checking(folder, repeats):
    yield from _many_cases(folder, repeats, "check", 100)


def iterating(folder, repeats):
    yield from _many_cases(folder, repeats, "iterate", 24)
    saved = json.loads((folder / "iterate-24" / "results.json").read_text(encoding="utf-8"))
    yield analyses("Their analyses, each", saved["iterations"], 6)


def _many_cases(folder, repeats, job, count):
    """Gravity from 1 to 1.35 times, with wind from -1.5 to 1.5 times. The single case is the first of them."""
    shutil.copy(BUILDING.with_suffix(".py"), folder)
    factors = np.random.default_rng(0).uniform((1.0, -1.5), (1.35, 1.5), (count, 2)).round(3).tolist()
    cases = [f"[cases.c{n}]\nfactors = {{ 1 = {gravity}, 2 = {wind} }}" for n, (gravity, wind) in enumerate(factors)]

    def run(size):
        project = folder / f"{job}-{size}.toml"
        project.write_text("\n".join([BUILDING.read_text(encoding="utf-8"), *cases[:size]]), encoding="utf-8")
        return command(job, project, "--out", project.with_suffix(""))

    run(1)  # compiles the kernels if need be
    one, many = interleaved(repeats, partial(run, 1), partial(run, count))
    yield as_long(f"`rcfe {job}`, {count} cases on 808 elements", many, "one case", one, 6)
    ratio = many.memory / one.memory
    beside = f"one case: {one.memory:.0f} MB"
    yield Row(
        "Their peak memory", f"{many.memory:.0f} MB", beside, f"{ratio:.2f}× as much", "at most 1.5×", ratio <= 1.5
    )


def memory(folder, repeats):
    """A thousand sections in Python, and then in a table with two cases of three stations on each."""
    peak = python("-c", THOUSAND_SECTIONS).memory
    yield Row("A thousand sections, each with its strength and state", f"{peak:.0f} MB", "", "", "400 MB", peak <= 400)
    sizes = enumerate(itertools.product(range(300, 500, 5), range(500, 750, 10)))
    sections = [SECTION.format(number=number, b=b, h=h) for number, (b, h) in sizes]
    stations = itertools.product(range(len(sections)), "ab", (0, 3, 6))
    rows = [f"{member},{case},{x},-100,{80 - 10 * x},10,15,10,{100 + x}\n" for member, case, x in stations]
    (folder / "forces.csv").write_text("member,case,x,N,Vy,Vz,T,My,Mz\n" + "".join(rows), encoding="utf-8")
    for work, head in (("`rcfe check` of a table on them", ""), ("The same with EN 1992", 'codes = ["EN1992"]\n')):
        project = folder / "sections.toml"
        project.write_text(f'{head}[model]\nforces = "forces.csv"\nunits = "kN-m"\n{"".join(sections)}', "utf-8")
        peak = command("check", project, "--out", folder / "sections").memory
        yield Row(work, f"{peak:.0f} MB", "", "", "400 MB", peak <= 400)


def table(folder, repeats):
    """Ten cases of five stations on each member."""
    project = BUILDING.read_text(encoding="utf-8").replace('opensees = "building.py"', 'forces = "forces.csv"')
    (folder / "table.toml").write_text(project, encoding="utf-8")
    measured = []
    for count in (100_000, 1_000_000):
        row = np.arange(count)
        forces = np.random.default_rng(0).normal(size=(count, 6)) * (100, 80, 10, 15, 10, 100)
        places = pd.DataFrame({"member": 100001 + row // 50, "case": row // 5 % 10, "x": 1.5 * (row % 5)})
        places.join(pd.DataFrame(forces.round(3), columns=rcfe.Forces._fields)).to_csv(
            folder / "forces.csv", index=False
        )
        measured.append(command("check", folder / "table.toml", "--out", folder / "table"))
    (short_time, _, short_memory, _), (long_time, _, long_memory, _) = measured
    yield within("A CSV of 1,000,000 rows, file to results", long_time, "100,000 rows", short_time, 12)
    met = long_memory < 1000 and long_memory <= 12 * short_memory
    ratio = f"{long_memory / short_memory:.1f}× as much"
    yield Row(
        "Its peak memory",
        f"{long_memory:.0f} MB",
        f"100,000 rows: {short_memory:.0f} MB",
        ratio,
        "under 1 GB and 12×",
        met,
    )


def start(folder, repeats):
    imports = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "rcfe", "--help"], capture_output=True, text=True, check=True
    )
    light = not any(name in imports.stderr for name in ("numba", "openseespy", "matplotlib"))
    yield Row("`rcfe --help`", duration(command("--help").wall), "", "", "no numba, OpenSees or plots", light)
    example = ("iterate", ROOT / "examples" / "building.toml", "--out", folder / "example")
    first, second = (command(*example, NUMBA_CACHE_DIR=str(folder / "kernels")) for _ in range(2))
    yield Row("The example's first run, compiling", duration(first.wall), "", "", "30 s", first.wall <= 30)
    yield Row("Its second run", duration(second.wall), "", "", "compiles nothing", "compiling" not in second.messages)
