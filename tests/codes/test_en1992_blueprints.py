"""EN 1992 against the formulas of Blueprints."""

import math
from importlib import import_module

import pytest
from pytest import approx

import rcfe
from code_clauses import beam, clauses
from rcfe_en1992 import EN1992
from rcfe_en1992.formulas import chord_factor

pytest.importorskip("blueprints")

CODE = EN1992()
LEG, FYD = math.pi * 25, 500 / 1.15
CHAPTERS = {"6": "chapter_6_ultimate_limit_state", "9": "chapter_9_detailling_and_specific_rules"}


def formula(number, name):
    chapter = f"blueprints.codes.eurocode.en_1992_1_1_2004.{CHAPTERS[number[0]]}"
    return getattr(import_module(f"{chapter}.formula_{number}"), name)


def degrees(clause):
    return math.degrees(math.atan(1 / clause["cot θ"]))


@pytest.mark.parametrize(("fck", "axial"), [(20, 0), (30, -400), (60, 100)])
def test_shear(fck, axial):
    found = clauses(CODE, beam(concrete={"fc": fck, "gamma": 1.5}), N=axial, Vy=200, Mz=50)["Shear along y"]
    k = formula("6_2", "Form6Dot2aSub1ThicknessFactor")(550)
    rho = formula("6_2", "Form6Dot2aSub2RebarRatio")(400 * math.pi, 300, 550)
    least = formula("6_3n", "Form6Dot3nShearCapacityWithoutRebar")(k, fck)
    nu = formula("6_6n", "Form6Dot6nStrengthReductionFactor")(fck)
    if axial <= 0:  # Blueprints refuses tension
        concrete = formula("6_2", "Form6Dot2ShearResistance")(0.12, k, rho, fck, 0.15, -axial / 180, 300, 550, least)
        assert found["V_Rd,c"] * 1e3 == approx(concrete)
    links = formula("6_8", "Form6Dot8ShearResistance")(2 * LEG, 150, 495, FYD, degrees(found))
    struts = formula("6_9", "Form6Dot9MaximumShearResistance")(300, 495, fck / 1.5, nu, 1, degrees(found))
    assert (found["V_Rd,s"] * 1e3, found["V_Rd,max"] * 1e3) == approx((links, struts))


@pytest.mark.parametrize("stress", [2, 7, 15])
def test_chord_factor(stress):
    assert chord_factor(stress, 20) == approx(
        formula("6_11abcn", "Form6Dot11abcnCompressionChordCoefficient")(stress, 20)
    )


@pytest.mark.parametrize(("spacing", "shear", "passes"), [(150, 100, True), (50, 300, True), (50, 420, False)])
def test_torsion_with_shear(spacing, shear, passes):
    section = beam(stirrups=f"d10@{spacing}", bars={"top": "4d20", "bottom": "4d20", "side": "3d20"})
    found = clauses(CODE, section, T=50, Vy=shear)
    struts, links = found["Struts in torsion and shear"], found["Links for torsion and shear"]
    theta, enclosed, nu = degrees(struts), 200 * 500, 0.6 * (1 - 30 / 250)

    torque = formula("6_30", "Form6Dot30DesignTorsionalResistanceMoment")(nu, 1, 20, enclosed, 100, theta)
    crushing = formula("6_9", "Form6Dot9MaximumShearResistance")(300, 495, 20, nu, 1, theta)
    assert struts.utilisation == approx(50e6 / torque + shear * 1e3 / crushing)
    holds = formula("6_29", "Form6Dot29CheckTorsionShearResistance")(50e6, shear * 1e3, torque, crushing)
    assert bool(holds) == (struts.utilisation <= 1) == passes

    flow = formula("6_26", "Form6Dot26ShearStressInWall")(50e6, enclosed)
    in_wall = formula("6_27", "Form6Dot27ShearForceInWall")(flow, 500)
    one_leg = formula("6_8", "Form6Dot8ShearResistance")
    expected = in_wall / one_leg(LEG, spacing, 500, FYD, theta) + shear * 500 / one_leg(LEG, spacing, 495, FYD, theta)
    assert links.utilisation == approx(expected)

    bars = formula("6_28", "Form6Dot28RequiredCrossSectionalArea")(1400, FYD, 50e6, enclosed, theta)
    assert found["Bars for torsion and bending"].utilisation == approx(bars / section.body.bar_areas.sum(), rel=1e-3)


@pytest.mark.parametrize("torque", [10, 14])
def test_torsion_on_concrete_alone(torque):
    found = clauses(CODE, beam(stirrups=None, cover=40), T=torque, Vy=50, Mz=20)  # the four bars are in tension
    concrete = found["Torsion and shear on concrete alone"]
    arguments = torque, concrete["T_Rd,c"], 50, found["Shear along y"]["V_Rd,c"]
    holds = formula("6_31", "Form6Dot31CheckTorsionShearResistanceRectangular")(*arguments)
    assert bool(holds) == (concrete.utilisation <= 1) == (torque == 10)


def test_detailing():
    found = clauses(CODE, beam(b=900, stirrups=rcfe.Stirrups(10, 200, legs_y=3)), Vy=400, Mz=50)
    least = formula("9_5n", "Form9Dot5nMinimumShearReinforcementRatio")(30, 500)
    provided = formula("9_4", "Form9Dot4ShearReinforcementRatio")(3 * LEG, 200, 900, 90)
    along = formula("9_6n", "Form9Dot6nMaximumDistanceShearReinforcement")(550, 90)
    across = formula("9_8n", "Form9Dot8nMaximumTransverseDistanceLegsSeriesShearLinks")(550)
    assert found["Minimum links"].utilisation == approx(least / provided)
    assert found["Link spacing"].utilisation == approx(200 / along)
    assert found["Spacing of legs across the web"].utilisation == approx(415 / across)
