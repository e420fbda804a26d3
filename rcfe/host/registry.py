"""Finds the installed plugins, and routes names to what they provide."""

import inspect
import re
from collections.abc import Callable, Iterable
from functools import cache, cached_property
from importlib.metadata import EntryPoint, entry_points
from typing import TYPE_CHECKING, Any

import pluggy

from rcfe.errors import InputError, suggestion
from rcfe.host import hookspecs

if TYPE_CHECKING:
    from rcfe.host.source import Source
    from rcfe.model.codes import DesignCode
    from rcfe.sections.section import Section


HOOKS = tuple(name for name in vars(hookspecs) if name.startswith("rcfe_"))
_CATALOGUES = ("sections", "codes", "sources")


class Catalogue[Item]:
    """What the plugins provide through one hook. claims holds, by name, each item with the plugin that provides it.

    Names are matched in any letter case, with or without spaces and hyphens, and by their aliases.
    """

    def __init__(self, kind: str, load_problems: list[str]) -> None:
        self.kind = kind
        self.claims: dict[str, list[tuple[str, Item]]] = {}
        self._hook_problems: list[str] = []
        self._load_problems = load_problems
        self._names: dict[str, str] = {}
        self._aliases: dict[str, list[str]] = {}

    def add(self, plugin: str, name: str, item: Item) -> None:
        name = self._names.setdefault(_plain(name), name)
        claims = self.claims.setdefault(name, [])
        if not any(item is claimed for _, claimed in claims):
            claims.append((plugin, item))
        for alias in getattr(item, "aliases", ()):
            if name not in (names := self._aliases.setdefault(_plain(alias), [])):
                names.append(name)

    def refuse(self, plugin: str, cause: str) -> None:
        self._hook_problems.append(f'The plugin "{plugin}" {cause}')

    def get(self, name: str) -> Item:
        claims = self._claims_on(name)
        if len(claims) == 1:
            return claims[0][1]
        if claims:
            raise InputError(f"the {self._conflict(name, claims)}")
        faults = "".join(f" {problem}" for problem in (*self._load_problems, *self._hook_problems))
        raise InputError(f'unknown {self.kind} "{name}". {suggestion(str(name), self.claims)}{faults}')

    def __contains__(self, name: str) -> bool:
        return len(self._claims_on(name)) == 1

    @property
    def problems(self) -> list[str]:
        contested = [f"The {self._conflict(name, claims)}" for name, claims in self.claims.items() if len(claims) > 1]
        return self._hook_problems + contested

    def _claims_on(self, name: str) -> list[tuple[str, Item]]:
        key = _plain(name)
        names = [self._names[key]] if key in self._names else self._aliases.get(key, [])
        return [claim for found in names for claim in self.claims[found]]

    def _conflict(self, name: str, claims: list[tuple[str, Item]]) -> str:
        plugins = " and ".join(f'"{plugin}"' for plugin, _ in claims)
        return f'{self.kind} "{name}" is claimed by the plugins {plugins}, so it cannot be used. Remove one of them.'


class Host:
    """The loaded plugins. One that is broken is listed in `problems` and stops no other."""

    def __init__(self, entries: Iterable[EntryPoint] | None = None) -> None:
        self.manager = pluggy.PluginManager("rcfe")
        self.manager.add_hookspecs(hookspecs)
        self._load_problems: list[str] = []
        found = list(entry_points(group="rcfe") if entries is None else entries)
        # Where two distributions use one name, rcfe's own keeps it, whatever the order of sys.path.
        for entry in sorted(found, key=lambda entry: getattr(entry.dist, "name", "") != "rcfe"):
            try:
                self.register(entry.load(), entry.name if not self.manager.has_plugin(entry.name) else entry.value)
            except (Exception, SystemExit) as error:
                self._load_problems.append(f'The plugin "{entry.name}" ({entry.value}) failed to load: {_told(error)}')

    def register(self, plugin: object, name: str) -> None:
        if self.manager.is_registered(plugin):
            return
        try:
            self.manager.register(plugin, name)
        except pluggy.PluginValidationError:
            self.manager.unregister(name=name)
            raise
        self._load_problems += [f'The plugin "{name}" {cause}' for cause in self._hook_mistakes(plugin)]
        self._forget()

    def unregister(self, name: str) -> None:
        self.manager.unregister(name=name)
        self._load_problems[:] = [text for text in self._load_problems if not text.startswith(f'The plugin "{name}" ')]
        self._forget()

    @property
    def problems(self) -> list[str]:
        return self._load_problems + [text for name in _CATALOGUES for text in getattr(self, name).problems]

    @cached_property
    def sections(self) -> "Catalogue[type[Section]]":
        from rcfe.sections.section import Section

        def is_section_type(item: object) -> bool:
            return isinstance(item, type) and issubclass(item, Section)

        return self._collect("rcfe_section_types", "section type", "a subclass of kit.Section", is_section_type, "type")

    @cached_property
    def codes(self) -> "Catalogue[DesignCode]":
        from rcfe.model.codes import DesignCode

        expected = "an instance of a kit.DesignCode"
        return self._collect(
            "rcfe_design_codes", "design code", expected, DesignCode.__instancecheck__, "name", "title"
        )

    @cached_property
    def sources(self) -> "Catalogue[Source]":
        from rcfe.host.source import Source

        return self._collect("rcfe_sources", "source", "an instance of a kit.Source", Source.__instancecheck__, "key")

    def _collect(self, hook: str, kind: str, expected: str, fits: Callable[[Any], bool], *names: str) -> Catalogue[Any]:
        """Calls each plugin's hook by itself. `names` are the texts that an item must have, its name first."""
        catalogue: Catalogue[Any] = Catalogue(kind, self._load_problems)
        for implementation in getattr(self.manager.hook, hook).get_hookimpls():
            plugin = implementation.plugin_name
            try:
                given = implementation.function()
                items = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else None
            except (Exception, SystemExit) as error:
                catalogue.refuse(plugin, f"failed in {hook}: {_told(error)}")
                continue
            if items is None:
                catalogue.refuse(plugin, f"must return a list from {hook}, but returned {given!r:.80}.")
            for item in items or ():
                if not fits(item):
                    catalogue.refuse(plugin, f"gave {item!r:.80} from {hook}, which is not {expected}.")
                elif lacks := _lacks(item, names):
                    catalogue.refuse(plugin, f"gave the {kind} {getattr(item, '__name__', type(item).__name__)}{lacks}")
                else:
                    catalogue.add(plugin, getattr(item, names[0]), item)
        return catalogue

    def _hook_mistakes(self, plugin: object) -> list[str]:
        marked = [caller.name for caller in self.manager.get_hookcallers(plugin) or ()]
        unmarked = [name for name in HOOKS if name not in marked and inspect.isroutine(getattr(plugin, name, None))]
        mistakes = [f'has an unknown hook "{name}". {suggestion(name, HOOKS)}' for name in marked if name not in HOOKS]
        mistakes += [f"has {name} without @rcfe.hookimpl above it, so it is not called." for name in unmarked]
        return mistakes if marked or unmarked else [f"implements no hook. The hooks are {', '.join(HOOKS)}."]

    def _forget(self) -> None:
        for name in _CATALOGUES:
            vars(self).pop(name, None)


@cache
def host() -> Host:
    return Host()


def section(type: str, **parameters: Any) -> "Section":
    """A section of an installed type. `rcfe plugins` lists the types and their parameters."""
    if not isinstance(type, str):
        raise InputError(f"type: {type!r:.80} is not a type's name. Write rcfe.section(name, key=value, ...).")
    return host().sections.get(type)(**parameters)


def register_plugin(plugin: object, name: str | None = None) -> None:
    """Add a plugin to this process without installing it: a module, or any object that has hooks.

    It takes the place of one registered under the same name, so a notebook's cell can be run again.
    """
    name = name or getattr(plugin, "__name__", type(plugin).__name__)
    if host().manager.has_plugin(name):
        host().unregister(name)
    earlier = set(host().problems)
    try:
        host().register(plugin, name)
    except pluggy.PluginValidationError as error:
        raise InputError(f'The plugin "{name}" failed to load: {_told(error)}') from None
    if problems := [text for text in host().problems if text not in earlier]:
        host().unregister(name)
        raise InputError(" ".join(problems))


def _lacks(item: object, names: Iterable[str]) -> str:
    """The end of a sentence on what is wrong with an item, if anything is."""
    for name in names:
        if not (isinstance(value := getattr(item, name, None), str) and value):
            return f", which has no text for `{name}`."
    if inspect.isabstract(item):
        return f", which does not define {', '.join(sorted(item.__abstractmethods__))}."  # type: ignore[attr-defined]
    if isinstance(item, type) and (ignored := _ignored_override(item)):
        return ", which overrides `{}`. Checks do not call that: override `{}` instead.".format(*ignored)
    aliases = getattr(item, "aliases", ())
    return "" if isinstance(aliases, tuple | list) else ", whose `aliases` are not a tuple of texts."


def _ignored_override(section_type: type) -> tuple[str, str] | None:
    """A method that the type replaces in vain, with the one that checks call. They would pass on rcfe's own model."""
    from rcfe.sections.section import Section

    def replaces(name: str) -> bool:
        return getattr(section_type, name) is not getattr(Section, name)

    pairs = (("strength", "strengths"), ("utilisations", "strengths"), ("state", "states"))
    return next(((given, used) for given, used in pairs if replaces(given) and not replaces(used)), None)


def _plain(name: object) -> str:
    return re.sub(r"[\s_-]", "", str(name)).casefold()


def _told(error: BaseException) -> str:
    return f"{type(error).__name__}: {' '.join(str(error).split()).rstrip('.')}."
