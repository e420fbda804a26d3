"""Packs the page's data as one gzipped block in base 64, which `scripts/data.js` opens.

The block is the length of a JSON document, that document, and then the bytes of the arrays that it names. Base 64
holds no character that HTML reads, so no name from a user's file can end the element that it lies in.
"""

import base64
import json
import math
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, fields, is_dataclass
from typing import Any

import numpy as np

from rcfe.model.arrays import Floats
from rcfe.model.ragged import Ragged

_SMALL = 256  # arrays up to this size are written as JSON lists
_GZIP = 16 + zlib.MAX_WBITS
_encode = json.JSONEncoder(separators=(",", ":"), allow_nan=False).encode


@dataclass(frozen=True, eq=False)
class Rounded:
    """Numbers that need only about five digits, and so take three bytes each."""

    values: Floats


def pack(document: Any) -> str:
    """Dataclasses become objects. Arrays of numbers become flat, and arrays of text a list and an index into it.

    An iterator becomes a list. Where only dicts lead to it, its items are never in memory together.
    """
    blocks, packer = _Blocks(), zlib.compressobj(2, wbits=_GZIP)
    text = [piece.encode() for piece in blocks.pieces(document)]
    parts = [sum(map(len, text)).to_bytes(4, "little"), *text, *blocks.parts]
    return base64.b64encode(b"".join([*map(packer.compress, parts), packer.flush()])).decode()


class _Blocks:
    def __init__(self) -> None:
        self.parts: list[bytes] = []
        self._size = 0

    def pieces(self, value: Any) -> Iterator[str]:
        """Its JSON, in order."""
        if isinstance(value, dict):
            yield "{"
            for number, (key, item) in enumerate(value.items()):
                yield f"{',' if number else ''}{_encode(str(key))}:"
                yield from self.pieces(item)
            yield "}"
        elif isinstance(value, Iterator):
            yield "["
            for number, item in enumerate(value):
                yield f"{',' if number else ''}{_encode(self.plain(item))}"
            yield "]"
        else:
            yield _encode(self.plain(value))

    def plain(self, value: Any) -> Any:
        if isinstance(value, str | int | None):
            return value
        if isinstance(value, float):
            return value if math.isfinite(value) else {"$": "number", "text": _SPECIAL[str(float(value))]}
        if isinstance(value, Rounded):
            return self._array(np.asarray(value.values, dtype=np.float64).ravel(), rounded=True)
        if isinstance(value, Ragged) and value.values.dtype.kind == "f":
            return self.plain({"values": Rounded(value.values), "starts": value.starts})
        if isinstance(value, np.ndarray):
            return self._array(value.ravel())
        if isinstance(value, np.generic):
            return self.plain(value.item())
        if is_dataclass(value):
            return {field.name: self.plain(getattr(value, field.name)) for field in fields(value)}
        if isinstance(value, dict):
            return {key: self.plain(item) for key, item in value.items()}
        return [self.plain(item) for item in value]

    def _array(self, values: np.ndarray, rounded: bool = False) -> Any:
        if values.dtype == object:
            names: dict[object, int] = {}
            index = np.array([names.setdefault(text, len(names)) for text in values.tolist()], dtype=np.int64)
            return {"$": "texts", "names": [str(name) for name in names], "index": self._array(index)}
        if values.dtype.kind != "f":
            return (
                values.astype(np.int64).tolist() if len(values) <= _SMALL else self._block("i4", values.astype("<i4"))
            )
        if not rounded:
            return self._block(f"f{values.itemsize}", values.astype(f"<f{values.itemsize}"))
        with np.errstate(over="ignore"):
            single = values.astype("<f4")
        return self._block(
            "f4", np.where(np.isfinite(single), (single.view("<u4") + 0x80) & 0xFFFFFF00, single.view("<u4"))
        )

    def _block(self, kind: str, values: np.ndarray) -> dict[str, Any]:
        """All the first bytes, then all the second ones, and so on: like bytes together compress better."""
        self.parts.append(values.view(np.uint8).reshape(-1, values.itemsize).T.tobytes())
        self._size += values.nbytes
        return {"$": kind, "start": self._size - values.nbytes, "count": len(values)}


_SPECIAL = {"nan": "NaN", "inf": "Infinity", "-inf": "-Infinity"}
