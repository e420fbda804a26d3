"""A model that stands in several states, one after another: the stages of a script, or the steps of an analysis."""

from abc import abstractmethod
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from rcfe.model.connections import Connections
from rcfe.model.frame import Frame
from rcfe.model.members import Loading, Unchecked


class Steps(Frame):
    """Some steps of an analysis on the members of a frame, each a case.

    is_screened leaves out the analysis of the frame's sway, which costs many times more than the rest of a check.
    """

    def __init__(
        self,
        frame: Frame,
        loadings: Sequence[Loading],
        warnings: Sequence[str],
        unchecked: Sequence[Unchecked],
        is_screened: bool = True,
    ) -> None:
        self.members, self.units, self.up = frame.members, frame.units, frame.up
        self.other_cases = frame.other_cases
        self.warnings, self.unchecked, self.is_screened = warnings, unchecked, is_screened
        self._connections, self._loadings = frame.connections(), loadings

    def loadings(self) -> Sequence[Loading]:
        return self._loadings

    def connections(self) -> Connections | None:
        return self._connections

    def in_full(self, names: Collection[str]) -> Steps:
        """The steps with these names, to be checked with their sway."""
        chosen = [loading for loading in self._loadings if loading.case.name in names]
        return Steps(self, chosen, self.warnings, self.unchecked, is_screened=False)


class Part(NamedTuple):
    """One stage. Each of its frames must be done with before the next is asked for, as they share one solver."""

    name: str
    frames: Iterator[Frame]


class FrameSeries(Frame):
    """As a frame, it has the members of its last state. Its parts may each have other members."""

    @abstractmethod
    def parts(self, live: bool) -> Iterator[Part]:
        """In order. live asks for frames that can be iterated."""
