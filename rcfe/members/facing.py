"""Which way a section faces on its member: one rule, from geometry alone, for every source."""

from collections.abc import Sequence

import numpy as np

from rcfe.errors import InputError
from rcfe.model.arrays import Bools, Floats
from rcfe.sections.routing import LOCAL_TOPS, Assignment
from rcfe.wording import named

STEEPEST_BEAM = 0.72  # the sine of its slope, so that a brace at 45° is a beam whatever the round-off
_LEANING = 0.1  # a column that leans more than this has an upper side
_PARALLEL = 1e-3  # the sine of the angle below which two directions are taken as one


def up_vector(up: str | None, is_plane: bool) -> tuple[tuple[float, float, float], list[str]]:
    """The vector, and a warning if it is not the one asked for."""
    name = ("Y" if is_plane else "Z") if up is None else str(up).strip().upper().removeprefix("+")
    if name.removeprefix("-") not in ("X", "Y", "Z"):
        raise InputError(f'up: "{up}" is not an axis of the model. Write "Y" or "Z".')
    if is_plane and name.endswith("Z"):
        return (0.0, 1.0, 0.0), ['The model is plane and has no Z, so Y is taken as up. Write up = "Y".']
    sign = -1.0 if name.startswith("-") else 1.0
    x, y, z = (sign if name.endswith(axis) else 0.0 for axis in "XYZ")
    return (x, y, z), []


def default_tops(axes: Floats, up: Sequence[float] | Floats, deep_along_z: Bools | bool = False) -> Floats:
    """For each member, the cosine and sine of the angle from its local y to the section's y, which is the top.

    axes is members x 3 x 3, with local x, y and z as rows. A beam's top is on the local axis that points most nearly
    up. A column's is on local y, or on z where deep_along_z says that the model has its depth that way. A column
    that leans has its top on the upper side.
    """
    is_column = np.abs(axes[:, 0] @ up) > STEEPEST_BEAM
    rise = axes[:, 1:] @ up
    z_is_higher = np.abs(rise[:, 1]) > np.abs(rise[:, 0]) + 1e-9
    along_z = np.where(is_column, deep_along_z, z_is_higher)
    top = np.column_stack([~along_z, along_z]) * 1.0
    faces_down = (top * rise).sum(axis=1) < -_LEANING
    return np.where(faces_down[:, None], -top, top)


def declared_tops(assignment: Assignment, axes: Floats, ids: Sequence[object]) -> Floats:
    """The same for members whose section has a `top`: a local axis, or a global vector."""
    given, where = assignment.top, f"top of {assignment.name}"
    try:
        if isinstance(given, str):
            return np.tile(LOCAL_TOPS[given.strip().lower().removeprefix("+")], (len(axes), 1))
        vector = np.array(given, dtype=np.float64)
        across = axes[:, 1:] @ (np.r_[vector, 0.0] if vector.shape == (2,) else vector.reshape(3))
    except KeyError, TypeError, ValueError:
        raise InputError(
            f'{where}: {given!r} is not "y", "-y", "z", "-z" or a global vector such as (1, 0, 0).'
        ) from None
    size = np.linalg.norm(across, axis=1)
    is_across = size > _PARALLEL * np.linalg.norm(vector)
    if along := [ids[row] for row in np.flatnonzero(~is_across).tolist()]:
        raise InputError(f"{where}: {given} does not point across {named(along)}.")
    return across / size[:, None]


def section_axes(axes: Floats, top: Floats) -> Floats:
    """The sections' x, y and z in global coordinates, from the members' local axes and their tops."""
    x, y, z = axes.transpose(1, 0, 2)
    cosine, sine = top[:, :1], top[:, 1:]
    return np.stack([x, cosine * y + sine * z, cosine * z - sine * y], axis=1)
