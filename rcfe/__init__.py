"""Strength and cracked stiffness of reinforced concrete frames by the spatial-crack model.

The public interface is the names below and the modules `rcfe.kit`, `rcfe.plots` and `rcfe.testing`.
Each name is imported on first use, so that the command line starts without numba or OpenSees.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from rcfe.version import __version__ as __version__

if TYPE_CHECKING:
    from rcfe.errors import AnalysisError as AnalysisError
    from rcfe.errors import InputError as InputError
    from rcfe.host.hookspecs import hookimpl as hookimpl
    from rcfe.host.registry import register_plugin as register_plugin
    from rcfe.host.registry import section as section
    from rcfe.jobs.check import check as check
    from rcfe.jobs.design import design as design
    from rcfe.jobs.designing.section import design_section as design_section
    from rcfe.jobs.iterate import iterate as iterate
    from rcfe.loads.combining import combinations as combinations
    from rcfe.model.cases import Case as Case
    from rcfe.model.forces import Forces as Forces
    from rcfe.model.materials import Concrete as Concrete
    from rcfe.model.materials import Steel as Steel
    from rcfe.model.reinforcement import Bar as Bar
    from rcfe.model.reinforcement import Stirrups as Stirrups
    from rcfe.model.spectrum import Spectrum as Spectrum
    from rcfe.model.states import Stage as Stage
    from rcfe.results.load import load_results as load_results
    from rcfe.runner.design import design_project as design_project
    from rcfe.runner.run import run as run
    from rcfe.sections.routing import Zones as Zones
    from rcfe.sections.routing import declare as declare
    from rcfe.solver.opening import from_opensees as from_opensees

_HOMES = {
    "AnalysisError": "rcfe.errors",
    "Bar": "rcfe.model.reinforcement",
    "Case": "rcfe.model.cases",
    "Concrete": "rcfe.model.materials",
    "Forces": "rcfe.model.forces",
    "InputError": "rcfe.errors",
    "Spectrum": "rcfe.model.spectrum",
    "Stage": "rcfe.model.states",
    "Steel": "rcfe.model.materials",
    "Stirrups": "rcfe.model.reinforcement",
    "Zones": "rcfe.sections.routing",
    "check": "rcfe.jobs.check",
    "combinations": "rcfe.loads.combining",
    "declare": "rcfe.sections.routing",
    "design": "rcfe.jobs.design",
    "design_project": "rcfe.runner.design",
    "design_section": "rcfe.jobs.designing.section",
    "from_opensees": "rcfe.solver.opening",
    "hookimpl": "rcfe.host.hookspecs",
    "iterate": "rcfe.jobs.iterate",
    "run": "rcfe.runner.run",
    "load_results": "rcfe.results.load",
    "register_plugin": "rcfe.host.registry",
    "section": "rcfe.host.registry",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name in ("kit", "plots", "testing"):
        return import_module(f"rcfe.{name}")
    if name not in _HOMES:
        raise AttributeError(f"module 'rcfe' has no attribute {name!r}")
    value = globals()[name] = getattr(import_module(_HOMES[name]), name)
    return value


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
