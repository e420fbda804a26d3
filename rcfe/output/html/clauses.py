"""The clauses behind the verdicts of many members, packed with each verdict's own numbers."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from rcfe.model.arrays import Floats
from rcfe.model.codes import Clause
from rcfe.output.html.packing import Rounded


@dataclass
class ClauseValues:
    """The columns of numbers in the clauses. One that several clauses quote is kept once."""

    columns: list[Rounded] = field(default_factory=list)
    _places: dict[bytes, int] = field(default_factory=dict)

    def keep(self, value: Floats | float) -> float | dict[str, int]:
        if not isinstance(value, np.ndarray):
            return value
        place = self._places.setdefault(value.tobytes(), len(self.columns))
        if place == len(self.columns):
            self.columns.append(Rounded(value))
        return {"column": place}


def packed_clause(clause: Clause, values: ClauseValues) -> dict[str, Any]:
    # Rounding must not turn a failure into a pass.
    utilisation = np.where(clause.utilisation > 1, np.maximum(clause.utilisation, 1.0001), clause.utilisation)
    return {
        **{name: getattr(clause, name) for name in ("reference", "title", "formula", "note", "checked", "detailing")},
        "utilisation": Rounded(utilisation),
        "values": [
            {"symbol": symbol, "value": values.keep(value), "unit": unit}
            for symbol, (value, unit) in clause.values.items()
        ],
    }
