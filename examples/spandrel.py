"""A spandrel beam sheds torque as it cracks.

A joist frames into the middle of a spandrel, and twists it as it sags. By the elastic analysis the spandrel fails.
But it loses far more of its stiffness by cracking than the joist does, so the joist takes the load to its own span.

    python examples/spandrel.py
    rcfe iterate examples/spandrel.toml --out results
"""

import openseespy.opensees as ops

import rcfe

E, G = 33e6, 13.75e6  # kN/m²


def build():
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    for tag, point in enumerate([(0, 0, 0), (2.5, 0, 0), (5, 0, 0), (2.5, 8, 0)], 1):
        ops.node(tag, *point)
    ops.fix(1, 1, 1, 1, 1, 1, 1)
    ops.fix(3, 1, 1, 1, 1, 1, 1)
    ops.fix(4, 1, 0, 1, 0, 1, 0)
    ops.geomTransf("Linear", 1, 0, -1, 0)
    ops.geomTransf("Linear", 2, 1, 0, 0)
    ops.element("elasticBeamColumn", 1, 1, 2, 0.21, E, G, 0.00545, 0.00214, 0.0063, 1)  # the spandrel, in two halves
    ops.element("elasticBeamColumn", 2, 2, 3, 0.21, E, G, 0.00545, 0.00214, 0.0063, 1)
    ops.element("elasticBeamColumn", 3, 2, 4, 0.18, E, G, 0.00371, 0.00135, 0.0054, 2)  # the joist
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.eleLoad("-ele", 3, "-type", "-beamUniform", -40.0, 0.0)
    ops.constraints("Plain")
    ops.numberer("RCM")
    ops.system("BandGeneral")
    ops.algorithm("Linear")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    ops.analyze(1)


def findings(frame, report):
    return {
        "torque in the spandrel, kN m": abs(frame.forces(1, 0.5).T),
        "moment in the joist's span, kN m": frame.forces(3, 0.5).Mz,
        "twist of the spandrel, mrad": 1e3 * abs(ops.nodeDisp(2, 4)),
        "utilisation of the spandrel": report.members[1].utilisation,
        "utilisation of the joist": report.members[3].utilisation,
    }


if __name__ == "__main__":
    build()
    common = {"h": 600, "cover": 30, "concrete": "C30/37", "steel": "B500"}
    spandrel = rcfe.section(
        "rectangular", b=350, bars={"top": "3d20", "bottom": "3d20", "side": "1d12"}, stirrups="d8@150", **common
    )
    joist = rcfe.section("rectangular", b=300, bars={"top": "3d16", "bottom": "4d25"}, stirrups="d10@200", **common)
    frame = rcfe.from_opensees(units="kN-m", up="Z", sections={spandrel: [1, 2], joist: [3]})

    elastic = findings(frame, rcfe.check(frame))
    run = rcfe.iterate(frame)
    cracked = findings(frame, run.report)

    print(f"{'':34}{'elastic':>9}{'cracked':>9}")
    for name in elastic:
        print(f"{name:34}{elastic[name]:9.2f}{cracked[name]:9.2f}")
    print(f"After {run.analyses} analyses. {run.report.verdict}")
