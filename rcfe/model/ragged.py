"""Many short arrays held as one."""

from dataclasses import dataclass

import numpy as np

from rcfe.model.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class Ragged:
    """Arrays of unequal length, end to end."""

    values: np.ndarray
    starts: Ints

    @classmethod
    def of(cls, items: list[Floats], width: int) -> Ragged:
        return cls(np.concatenate([np.empty((0, width)), *items]), np.cumsum([0, *map(len, items)]))

    def __getitem__(self, item: int) -> np.ndarray:
        return self.values[self.starts[item] : self.starts[item + 1]]
