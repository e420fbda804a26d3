"""Shows that a section carries some forces, at a tenth of the cost of finding its limit.

The limit is the best of many tubes, so one tube that carries the forces is proof. The strength surface need not be
convex. All that is assumed, as in the search itself, is that the utilisation rises along a ray.
"""

from rcfe.mechanics.compiler import kernel
from rcfe.mechanics.strength.normal import normal_utilisation
from rcfe.mechanics.strength.records import KernelSection, Records
from rcfe.mechanics.strength.search import scaled_row
from rcfe.mechanics.strength.spatial import place_tube, spatial_utilisation
from rcfe.model.arrays import Bools, Floats

MARGIN = 1e-3  # by which the forces must be carried, far above the tolerance of the search
FILLS = (0.0, 0.75, 0.4)  # the tubes that are tried: the thinnest suits bending and shear, and a thick one torsion


@kernel
def try_tubes(
    model: KernelSection, forces: Floats, normal: Floats, carried: Bools, flows: Records, limits: Records
) -> None:
    """Fill in each row's utilisation at section I–I, and set `carried` where that and a tube both carry it."""
    limit = limits[0]
    for fill in FILLS:
        place_tube(model, fill, flows, limit)
        if fill == 0:
            limit.first_offset_y, limit.first_offset_z = limit.offset_y, limit.offset_z
        for index in range(len(forces)):
            six = scaled_row(forces, index, 1 - MARGIN)
            if fill == 0:
                normal[index] = normal_utilisation(model, six, limit)
            if normal[index] < 1 and not carried[index]:
                carried[index] = spatial_utilisation(model, six, flows, limit) < 1
