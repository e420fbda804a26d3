"""EN 1992-1-1:2004, 6.3: torsion, together with shear and bending."""

from collections.abc import Sequence

import numpy as np

from rcfe import kit
from rcfe.kit import Floats
from rcfe_code_parts.actions import Actions, Mask, Value
from rcfe_code_parts.bending import bending_values, tension_on
from rcfe_code_parts.clauses import Quantity, kilonewton_metres, kilonewtons, only_where, ratio, sentences, worst_of
from rcfe_code_parts.core import Core
from rcfe_code_parts.shift import shifted
from rcfe_code_parts.torsion import negligible_torque
from rcfe_en1992 import formulas
from rcfe_en1992.design import Design
from rcfe_en1992.shear import Shear, on_concrete, on_struts

_BISECTIONS = 14
_STRAY = 0.25  # of T_Rd,c. The code names no torque too small for detailing, so this is the share that ACI 318 has.
_COMPATIBILITY = "Compatibility torque that the analysis has not shed to other members must be carried."
_ONE_ANGLE = "Links, struts and bars share the strut angle that minimises their highest utilisation."
_BOTH_SHEARS = "V_Ed/V_Rd is the root of the sum of its squares along y and z."


def wall_thickness(core: Core) -> float:
    """t_ef of 6.3.2(1): A/u, at least twice the distance to the bars, and at most the real wall."""
    thickness = max(core.area / core.perimeter, 2 * core.bar_depth)
    return min(thickness, core.wall or 0.75 * core.least_dimension)  # bars near the middle must leave a tube


class Torsion:
    """The thin-walled tube of a section, in N and mm. It holds by its concrete alone, or else as a truss."""

    def __init__(self, design: Design, actions: Actions, shears: Sequence[Shear]) -> None:
        self.design, self.actions, self.shears = design, actions, shears
        self.torque = actions.torque
        self.thickness = wall_thickness(design.core)
        self.enclosed, self.perimeter = design.core.loop(self.thickness / 2)
        self.cracking = formulas.wall_torque(design.fctd * self.thickness, self.enclosed)
        self.concrete_shear = on_concrete(shears)
        self.by_concrete = ratio(self.torque, self.cracking) + self.concrete_shear

        self.cot_theta = self._best_cot_theta()
        self.by_bars = design.surface.utilisations(self._with_torsion(self.cot_theta))
        by_truss = np.max([self._links(self.cot_theta), self._struts(self.cot_theta), self.by_bars], axis=0)

        slight = self.torque <= negligible_torque(design.core, design.fctd)
        exempt = slight | design.core.is_solid_rectangle  # (6.31) is for solid, nearly rectangular sections
        self.as_concrete = (self.torque > 0) & exempt & (self.by_concrete <= by_truss)
        self.as_truss = (self.torque > 0) & ~self.as_concrete
        concrete_is_enough = (self.by_concrete <= 1) & (design.core.wall is None)
        by_equilibrium = ~actions.setting.compatibility  # 6.3.1(2) asks only the usual minimum of the other kind
        self.needs_steel: Mask = (self.torque > _STRAY * self.cracking) & ~concrete_is_enough & by_equilibrium

    def clauses(self) -> list[kit.Clause]:
        links = worst_of([self._links_clause(shear) for shear in self.shears])
        truss = [only_where(self.as_truss, clause) for clause in (links, self._struts_clause(), self._bars_clause())]
        return [only_where(self.as_concrete, self._concrete_clause()), *truss]

    def _link_torque(self, cot_theta: Value) -> Value:
        web = self.shears[0].web
        return formulas.wall_torque(web.leg_area / web.spacing * self.design.fywd * cot_theta, self.enclosed)

    def _strut_torque(self, cot_theta: Value) -> Value:
        return formulas.strut_torque(self.shears[0].strut_strength, self.enclosed, self.thickness, cot_theta)

    def _links_of(self, shear: Shear, cot_theta: Value) -> Floats:
        return ratio(self.torque, self._link_torque(cot_theta)) + ratio(shear.web.shear, shear.links(cot_theta))

    def _links(self, cot_theta: Value) -> Floats:
        return np.maximum.reduce([self._links_of(shear, cot_theta) for shear in self.shears])

    def _strut_shear(self, cot_theta: Value) -> Floats:
        return on_struts(self.shears, cot_theta)

    def _struts(self, cot_theta: Value) -> Floats:
        return ratio(self.torque, self._strut_torque(cot_theta)) + self._strut_shear(cot_theta)

    def _tension(self, cot_theta: Value) -> Floats:
        return np.asarray(formulas.torsion_tension(self.torque, self.enclosed, self.perimeter, cot_theta))

    def _with_torsion(self, cot_theta: Value) -> Floats:
        return self._on_bars(self.actions, self._tension(cot_theta), self.shears[0].shift(cot_theta))

    def _on_bars(self, actions: Actions, tension: Floats, arm: Value) -> Floats:
        """(N, My, Mz) with the tension that the struts of both shear and torsion put on the bars."""
        return shifted(actions, arm, np.where(actions.Mz < 0, -1.0, 1.0)) + tension_on(self.design.core, tension)

    def _best_cot_theta(self) -> Floats:
        """Where links and struts balance, or steeper struts if those would ask more of the bars than of the links."""
        surface, links = self.design.surface, self._links(1.0)
        best = np.array(formulas.balanced_cot_theta(links, self._struts(1.0), self.shears[0].greatest_cot_theta))
        rows = np.flatnonzero((self.torque > 0) & (surface.utilisations(self._with_torsion(best)) > links / best))
        if not len(rows):
            return best
        actions, links = self.actions.take(rows), links[rows]
        thrust, arm = self._tension(1.0)[rows], np.broadcast_to(self.shears[0].shift(1.0), best.shape)[rows]
        alone = surface.utilisations(actions.bending)
        low, high = np.ones(len(rows)), best[rows]
        for _ in range(_BISECTIONS):
            middle = (low + high) / 2
            # Thrust that relieves compression is no gain: bending is checked without it too.
            bars = surface.utilisations(self._on_bars(actions, thrust * middle, arm * middle))
            too_flat = (bars > links / middle) & (bars > alone)
            low, high = np.where(too_flat, low, middle), np.where(too_flat, middle, high)
        best[rows] = high
        return best

    def _tube_values(self) -> dict[str, Quantity]:
        return {"T_Ed": kilonewton_metres(self.torque), "A_k": (self.enclosed, "mm²")}

    def _note(self, *remarks: str) -> str:
        declared = _COMPATIBILITY if self.actions.setting.compatibility.any() else ""
        return sentences(*remarks, declared, self.design.core.note, self.design.note)

    def _concrete_clause(self) -> kit.Clause:
        values = self._tube_values() | {
            "T_Rd,c": kilonewton_metres(self.cracking),
            "V_Ed/V_Rd,c": (self.concrete_shear, ""),
            "t_ef": (self.thickness, "mm"),
            "f_ctd": (self.design.fctd, "MPa"),
        }
        rectangular = self.design.core.is_solid_rectangle
        reach = "" if rectangular else "For this shape it is used only where the torque is negligible."
        return kit.Clause(
            "6.3.2(5)",
            "Torsion and shear on concrete alone",
            "T_Ed/T_Rd,c + V_Ed/V_Rd,c ≤ 1; T_Rd,c = 2·A_k·t_ef·f_ctd",
            values,
            self.by_concrete,
            self._note("It replaces the truss where it gives the lower utilisation.", reach, _BOTH_SHEARS),
        )

    def _links_clause(self, shear: Shear) -> kit.Clause:
        values = self._tube_values() | {
            "T_Rd,s": kilonewton_metres(self._link_torque(self.cot_theta)),
            "V_Ed": kilonewtons(shear.web.shear),
            "V_Rd,s": kilonewtons(shear.links(self.cot_theta)),
            "A_t/s": (shear.web.leg_area / shear.web.spacing, "mm²/mm"),
            "f_ywd": (self.design.fywd, "MPa"),
            "cot θ": (self.cot_theta, ""),
        }
        return kit.Clause(
            "6.3.2(2)",
            "Links for torsion and shear",
            "T_Ed/T_Rd,s + V_Ed/V_Rd,s ≤ 1; T_Rd,s = 2·A_k·A_t/s·f_ywd·cot θ",
            values,
            self._links_of(shear, self.cot_theta),
            self._note(_ONE_ANGLE if self.design.body.stirrups else "There are no links."),
        )

    def _struts_clause(self) -> kit.Clause:
        values = self._tube_values() | {
            "T_Rd,max": kilonewton_metres(self._strut_torque(self.cot_theta)),
            "V_Ed/V_Rd,max": (self._strut_shear(self.cot_theta), ""),
            "α_cw·ν·f_cd": (self.shears[0].strut_strength, "MPa"),
            "t_ef": (self.thickness, "mm"),
            "cot θ": (self.cot_theta, ""),
        }
        return kit.Clause(
            "6.3.2(4)",
            "Struts in torsion and shear",
            "T_Ed/T_Rd,max + V_Ed/V_Rd,max ≤ 1; T_Rd,max = 2·α_cw·ν·f_cd·A_k·t_ef / (cot θ + 1/cot θ)",
            values,
            self._struts(self.cot_theta),
            self._note(_BOTH_SHEARS),
        )

    def _bars_clause(self) -> kit.Clause:
        values = self._tube_values() | {
            "N_t": kilonewtons(self._tension(self.cot_theta)),
            "u_k": (self.perimeter, "mm"),
            "cot θ": (self.cot_theta, ""),
            **bending_values(self._with_torsion(self.cot_theta), self.by_bars, "{}_Ed,t", "{}_Rd"),
        }
        return kit.Clause(
            "6.3.2(3)",
            "Bars for torsion and bending",
            "(N_Ed,t, My_Ed,t, Mz_Ed,t) ≤ (N_Rd, My_Rd, Mz_Rd), with the tension N_t = T_Ed·u_k·cot θ / (2·A_k) added",
            values,
            self.by_bars,
            self._note("In a span, Mz_Ed,t also has the shift of 6.2.3(7) at this cot θ."),
        )
