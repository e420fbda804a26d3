"""Builds a mesh, with the supports and loads of the project file, into an OpenSees model, and analyses it."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from rcfe.errors import AnalysisError, InputError
from rcfe.host.source import ModelRequest
from rcfe.model.arrays import Floats, Ints
from rcfe.model.cases import Case
from rcfe.model.frame import Frame
from rcfe.model.members import Member
from rcfe.model.units import Units
from rcfe.sections.routing import Assignment, Routing, Selector
from rcfe.solver.element_roles import ElementRoles
from rcfe.solver.opensees_frame import OpenSeesFrame
from rcfe.solver.runtime import opensees
from rcfe.sources.meshes.applied_loads import Loads, factors_of_case, loads_by_pattern
from rcfe.sources.meshes.mesh import Mesh, NodeId
from rcfe.sources.meshes.options import FREEDOMS, MeshOptions, Support, entries
from rcfe.sources.meshes.placement import Placement, place
from rcfe.sources.meshes.rigid_motions import check_supports, unmerged_nodes
from rcfe.sources.meshes.selection import chosen_nodes
from rcfe.sources.properties import difference_warnings
from rcfe.wording import counted, listed


class _MeshFrame(OpenSeesFrame):
    """The model's patterns are numbered from 1, in the order of load_names."""

    is_users = False

    def __init__(self, roles: ElementRoles, up: str, case: Case, loads: Mapping[str, Loads]) -> None:
        self.load_names, self._is_loaded = list(loads), [part.is_loaded for part in loads.values()]
        super().__init__(roles, up, case, None)

    def _take(self, case: Case) -> dict[int, float]:
        factors = factors_of_case(case, self.load_names, self._is_loaded)
        self.case = case
        return dict(enumerate(factors, start=1))


def analysed_frame(mesh: Mesh, request: ModelRequest, options: MeshOptions) -> Frame:
    """The model is in kN and m. Its nodes and elements are numbered from 1, and its members keep the mesh's ids."""
    case = request.cases[0] if request.cases else Case()
    placement = place(mesh, request, options)
    warnings = [*placement.warnings, *request.routing.finish()]
    end_nodes = dict.fromkeys(node for cell in mesh.lines for node in cell.nodes[:2])
    nodes = {node: row for row, node in enumerate(end_nodes)}
    points = mesh.points(nodes) * placement.units.length
    joints = np.array([[nodes[node] for node in line.cell.nodes[:2]] for line in placement.lines])
    _check_lines(mesh, placement, nodes)
    if request.up is None and np.ptp(points[:, 2]) == 0 and np.ptp(points[:, 1]) > 0:
        raise InputError(
            f'[model] up is missing, and {mesh.name} lies flat in XY. Write "Y" for a frame, "Z" for a floor.'
        )
    members = [line.member() for line in placement.lines]
    warnings += _size_warnings(mesh, placement, members)
    fixed = _supports(mesh, nodes, options)
    check_supports(points, joints, [member.id for member in members], fixed)
    loads = loads_by_pattern(mesh, placement, nodes, options)
    factors_of_case(case, list(loads), [part.is_loaded for part in loads.values()])

    ops = opensees()
    _build(ops, points, joints, members, fixed)
    ops.timeSeries("Linear", 1)
    for tag, of_pattern in enumerate(loads.values(), start=1):
        ops.pattern("Plain", tag, 1)
        _load(ops, members, of_pattern)
    _analyse(ops)
    frame = _MeshFrame(_element_roles(ops, members), placement.up, case, loads)
    frame.units = placement.units.name
    frame.unchecked = [*frame.unchecked, *placement.others]
    frame.warnings = [*warnings, *_left_out(mesh, placement, list(nodes), points), *frame.warnings]
    return frame


def _check_lines(mesh: Mesh, placement: Placement, nodes: Mapping[NodeId, int]) -> None:
    if bare := [line.cell.id for line in placement.lines if line.assignment is None]:
        raise InputError(
            f"[sections] members: rcfe analyses {mesh.name}, so every line needs a section for its stiffness. "
            f"These have none: {listed(bare)}."
        )
    seen: dict[frozenset[NodeId], object] = {}
    for cell in mesh.lines:
        if (first := seen.setdefault(frozenset(cell.nodes[:2]), cell.id)) != cell.id:
            raise InputError(f"{mesh.name}: the elements {first} and {cell.id} join the same two nodes. Remove one.")
        if any(node in nodes for node in cell.nodes[2:]):
            raise InputError(f"{mesh.name}: a line ends at a middle node of element {cell.id}. Use two-node lines.")


def _size_warnings(mesh: Mesh, placement: Placement, members: Sequence[Member]) -> list[str]:
    uses = []
    for line, member in zip(placement.lines, members, strict=True):
        if line.defined:
            is_turned = abs(np.asarray(member.axes)[1] @ line.axes[1]) < np.sqrt(0.5)
            uses.append((line.defined, member.zones[len(member.zones) // 2].section, bool(is_turned)))
    return difference_warnings(dict.fromkeys(uses), mesh.name)


def _supports(mesh: Mesh, nodes: Mapping[NodeId, int], options: MeshOptions) -> dict[int, set[str]]:
    fixed: dict[int, set[str]] = defaultdict(set)
    for where, support in entries(Support, "supports", options.supports):
        for node in chosen_nodes(where, mesh, list(nodes), support.nodes, support.at):
            fixed[nodes[node]].update(support.fix)
    return fixed


def _build(ops: Any, points: Floats, joints: Ints, members: Sequence[Member], fixed: Mapping[int, set[str]]) -> None:
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    for tag, point in enumerate(points.tolist(), start=1):
        ops.node(tag, *point)
    for row, freedoms in fixed.items():
        ops.fix(row + 1, *(int(freedom in freedoms) for freedom in FREEDOMS))
    for tag, (member, ends) in enumerate(zip(members, (joints + 1).tolist(), strict=True), start=1):
        ops.geomTransf("Linear", tag, *np.asarray(member.axes)[2].tolist())
        ops.element("elasticBeamColumn", tag, *ends, *_properties(member), tag)


def _properties(member: Member) -> list[float]:
    """A, E, G, J, Iy and Iz that give the gross stiffnesses, with the zones in series."""
    compliance = sum((zone.end - zone.start) / zone.section.gross_stiffness for zone in member.zones)
    EA, _, _, GJ, EIy, EIz = (1 / np.asarray(compliance)).tolist()
    E = 1e3 * member.zones[0].section.concrete.E
    G = E / 2.4
    return [EA / E, E, G, GJ / G, EIy / E, EIz / E]


def _load(ops: Any, members: Sequence[Member], loads: Loads) -> None:
    for row in np.flatnonzero(loads.nodal.any(axis=1)).tolist():
        ops.load(row + 1, *loads.nodal[row].tolist())
    for row in np.flatnonzero(loads.uniform.any(axis=1)).tolist():
        along, across_y, across_z = (np.asarray(members[row].axes) @ loads.uniform[row]).tolist()
        ops.eleLoad("-ele", row + 1, "-type", "-beamUniform", across_y, across_z, along)
    for row, position, force in loads.points:
        along, across_y, across_z = (np.asarray(members[row].axes) @ force).tolist()
        ops.eleLoad("-ele", row + 1, "-type", "-beamPoint", across_y, across_z, position, along)


def _analyse(ops: Any) -> None:
    ops.constraints("Plain")
    ops.numberer("RCM")
    ops.system("UmfPack")
    ops.algorithm("Linear")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    if ops.analyze(1) != 0:
        raise AnalysisError("OpenSees could not solve the frame built from the mesh. Is it close to a mechanism?")


def _element_roles(ops: Any, members: Sequence[Member]) -> ElementRoles:
    """The same sections for the model's elements, whose local y is already the top of the section."""
    groups = {zones: f"\0{index}" for index, zones in enumerate(dict.fromkeys(member.zones for member in members))}
    assignments = [Assignment(zones[0].section.label, zones, Selector([name]), "y") for zones, name in groups.items()]
    names = {tag: (member.id, (groups[member.zones],)) for tag, member in enumerate(members, start=1)}
    return ElementRoles(ops, Routing(assignments), Units.parse("kN-m"), names)


def _left_out(mesh: Mesh, placement: Placement, nodes: Sequence[NodeId], points: Floats) -> list[str]:
    warnings = []
    if placement.others:
        warnings.append(
            f"The analysis of {mesh.name} has only its lines: the stiffness and weight of "
            f"{counted(len(placement.others), 'other cell')} are left out."
        )
    if mesh.unread:
        warnings.append(
            f"The analysis has rigid joints, and the supports and loads of the project file. It does not follow "
            f"these in {mesh.name}: {', '.join(sorted(mesh.unread))}."
        )
    if pairs := sorted(unmerged_nodes(points).tolist()):
        apart = listed([f"{nodes[first]} and {nodes[second]}" for first, second in pairs])
        warnings.append(f"Nodes of {mesh.name} lie at one place but are not joined: {apart}.")
    return warnings
