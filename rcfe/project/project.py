"""A project file, read and checked."""

import hashlib
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from rcfe.errors import InputError, suggestion
from rcfe.host.codes import Code, deciding, design_codes
from rcfe.host.registry import host
from rcfe.host.source import ModelRequest, Source, numbered_key
from rcfe.loads.combining import combinations
from rcfe.model.cases import Case
from rcfe.model.declared import Declared
from rcfe.project.keys import in_table, respelt, with_file
from rcfe.project.schema import FORMAT, CaseTable, LoopOptions, ModelTable, TopLevel
from rcfe.project.sections import read_sections
from rcfe.project.title_block import title_block
from rcfe.project.toml import read_toml
from rcfe.sections.routing import Assignment, Routing
from rcfe.sections.section import Section

_MANY_CASES = 50


@dataclass(frozen=True)
class ModelEntry:
    """The [model] table. file is the value of the source's key, as it was written."""

    key: str
    file: str
    units: str | None
    up: str | None
    options: Mapping[str, Any]

    @property
    def source(self) -> Source:
        return host().sources.get(self.key)


@dataclass(frozen=True)
class Project:
    """path is absolute. digest stands for all that the file says but its title and a case's own keys.

    design is the [design] table, unread. keeps_forces leaves the forces in the report, for the designer.
    is_brief keeps, of the cases that are summed, only the modifiers of those that govern.
    """

    path: Path
    title: str
    codes: tuple[Code, ...]
    model: ModelEntry | None
    sections: Mapping[str, Section]
    assignments: Sequence[Assignment]
    cases: tuple[Case, ...]
    loop_options: Mapping[str, Any]
    digest: str
    verdict: str
    design: Any = None
    title_block: Mapping[str, str] = field(default_factory=dict)
    is_brief: bool = False
    keeps_forces: bool = False

    @property
    def folder(self) -> Path:
        return self.path.parent

    @property
    def source(self) -> Source:
        return self._model.source

    def request(self, cases: Sequence[Case] | None = None) -> ModelRequest:
        """What the source is asked for: all the cases, or only those given."""
        model, routing = self._model, Routing(self.assignments)
        cases = self.cases if cases is None else cases
        return ModelRequest(self.folder / model.file, self.folder, routing, model.units, model.up, model.options, cases)

    def files(self) -> dict[str, Path]:
        """The files that [model] names, by key. The source's own must exist."""
        model = self._model
        path = self.folder / model.file
        if not os.path.exists(path):  # noqa: PTH110, as Path.exists raises on a name that is too long
            raise self.error(f"[model] {model.key}: {_no_such_file(model.file, path)}")
        others = {key: self.folder / value for key, value in model.options.items() if isinstance(value, str)}
        return {model.key: path} | {key: other for key, other in others.items() if os.path.isfile(other)}  # noqa: PTH113

    def file_name(self, key: str) -> str:
        return self._model.file if key == self._model.key else self._model.options[key]

    def moved_to(self, folder: Path, file_names: Mapping[str, str]) -> Project:
        """The same project with its files in another folder, under these names."""
        options = {**self._model.options, **file_names}
        model = replace(self._model, file=options.pop(self._model.key), options=options)
        return replace(self, path=folder / self.path.name, model=model)

    def error(self, message: object) -> InputError:
        return InputError(with_file(self.path.name, str(message)))

    @property
    def _model(self) -> ModelEntry:
        if self.model is None:
            raise self.error(f"[model] is missing. It names the model: {_source_keys()}")
        return self.model


def read_project(path: str | os.PathLike[str]) -> Project:
    """Raises InputError, naming the file, the table, the key and the cause."""
    path = Path(path)
    document = read_toml(path)
    try:
        return project_of(path.absolute(), document)
    except InputError as error:
        raise InputError(f"{path.name}, {error}") from None


def project_of(path: Path, document: Mapping[str, Any]) -> Project:
    version = respelt(document).get("format")
    if isinstance(version, int | float) and version > FORMAT:
        raise InputError(f"format: this rcfe reads format {FORMAT}, and the file is in format {version}. Upgrade rcfe.")
    top = TopLevel.read(document)
    with in_table("model"):
        table = ModelTable.read({} if top.model is None else top.model)
        model = None if top.model is None else _model(table)
        model_codes = _codes(table.codes)
    codes = _codes([*top.codes, *model_codes])
    verdict, cases = deciding(top.verdict, bool(codes)), _with_combinations(_cases(top.cases), top)
    with in_table("structure"):
        for_all = Declared.of(respelt(top.structure))
    sections, assignments = read_sections(top.sections, for_all)
    if not sections:
        raise InputError("[sections] is missing. Give each section a table, such as [sections.girder].")
    with in_table("iterate"):
        loop_options = LoopOptions.read(top.iterate).model_dump(exclude_none=True)
    is_many = top.combinations is not None and len(cases) > _MANY_CASES
    is_brief = is_many if top.modifiers is None else top.modifiers == "governing"
    said = (is_brief, codes, model, top.sections, loop_options, verdict, top.structure, _seen_by_each_other(cases))
    digest = hashlib.sha256(repr(said).encode()).hexdigest()
    return Project(
        path,
        top.title,
        codes,
        model,
        sections,
        assignments,
        cases,
        loop_options,
        digest,
        verdict,
        top.design,
        title_block(top.report),
        is_brief,
    )


def _model(table: ModelTable) -> ModelEntry:
    sources, options = host().sources, dict(table.model_extra or {})
    given = {key: sources.get(key) for key in options if key in sources.claims}
    if not given:
        faults = "".join(f" {problem}" for problem in host().problems)
        for key in options:
            raise InputError(f"{key}: unknown key. {suggestion(key, [*sources.claims, 'units', 'up'])}{faults}")
        raise InputError(f"names no model. Give {_source_keys()}{faults}")
    leading = [key for key, source in given.items() if set(given) <= {key, *source.takes}]
    if not leading:
        raise InputError(f"{' and '.join(given)} cannot both be given: a project has one model.")
    for key, source in given.items():
        lists_files = source.reads_several and isinstance(options[key], list) and options[key]
        for number, name in enumerate(options[key] if lists_files else [options[key]], start=1):
            if not isinstance(name, str) or not name.strip():
                raise InputError(f"{key}: it should be the name of a file, in quotes, not {name!r}.")
            options[numbered_key(key, number)] = name.strip().replace("\\", "/")
    return ModelEntry(leading[0], options.pop(leading[0]), table.units, table.up, options)


def _source_keys() -> str:
    return " or ".join(f'{key} = "FILE"' for key in host().sources.claims) + "."


def _no_such_file(given: str, path: Path) -> str:
    if not given.isprintable():
        return f"there is no file {given!r}. Write a path with / between its folders."
    neighbours = [other.name for other in path.parent.glob("*")] if os.path.isdir(path.parent) else []  # noqa: PTH112
    hint = suggestion(path.name, neighbours)
    return f"there is no file {path}. {hint if hint.startswith('Did') else 'Paths start from the project file.'}"


def _codes(given: Sequence[Any]) -> tuple[Code, ...]:
    """Each code once, as its name or as a table of its name and parameters."""
    try:
        for item in given:
            if not isinstance(item, str | Mapping):
                raise InputError(f'{item!r} is neither a name nor a table such as {{ name = "EN1992", annex = "UK" }}.')
        codes = design_codes(given).values()
    except InputError as error:
        raise InputError(f"codes: {error}") from None
    return tuple({"name": code.name, **code.configuration} if code.configuration else code.name for code in codes)


def _seen_by_each_other(cases: Sequence[Case]) -> list[Case]:
    """Cracks stay, so the result of one service case depends on the others."""
    service = [case for case in cases if case.kind == "service"]
    return service if len(service) > 1 else []


def _with_combinations(declared: tuple[Case, ...], top: TopLevel) -> tuple[Case, ...]:
    if top.combinations is None:
        if top.actions:
            raise InputError(
                '[actions] need a standard to combine them. Write combinations = "EN1990", "ACI318" or "SP20" at the '
                "top of the file."
            )
        return declared
    combined = combinations(top.combinations, top.actions)
    if taken := {case.name for case in declared} & {case.name for case in combined}:
        raise InputError(f"[cases.{min(taken)}]: a combination has this name already.")
    return (*combined, *declared)


def _cases(tables: object) -> tuple[Case, ...]:
    if not isinstance(tables, Mapping) or not all(isinstance(table, Mapping) for table in tables.values()):
        raise InputError("[cases] must hold one named table for each load case, such as [cases.wind].")
    return tuple(_case(name, table) for name, table in tables.items())


def _case(name: str, table: object) -> Case:
    with in_table(f"cases.{name}"):
        if not name.strip():
            raise InputError("needs a name.")
        given = CaseTable.read(table).model_dump(exclude_none=True)
        case = Case(name, **given)
        for key in ("limits", "crack_limit", "deflection_limit"):
            if key in given and case.kind != "service":
                raise InputError(f'{key}: only a service case has limits. Write kind = "service".')
        return case
