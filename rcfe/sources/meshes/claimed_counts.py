"""Holds the counts in a mesh's headers to the limits, before meshio takes memory for them."""

import base64
import binascii
import math
import re
import struct
from collections.abc import Iterator
from pathlib import Path

from rcfe.errors import InputError
from rcfe.sources.limits import MAX_MESH_VALUES, check_size, claimed

_DIGITS = rb"(\d{1,400})"
_VTK = rb"POINTS|CELLS|CELL_TYPES|LINES|POINT_DATA|CELL_DATA"
_OTHER_FORMATS = rb"Vertices|Edges|Triangles|Quadrilaterals|Tetrahedra|Hexahedra|OFF|element \w+|NPOIN|NELEM|points"
_KEYWORD_AND_COUNT = re.compile(rb"(?mi)^[ \t]*(%s|%s)[\s=]+%s" % (_VTK, _OTHER_FORMATS, _DIGITS))
_XML_COUNT = re.compile(rb"""(NumberOf[A-Z]\w{1,20}|NodesPerElement)\s*=\s*["']\s*%s""" % _DIGITS)
_VTK_LIST_SIZE = re.compile(rb"(?mi)^(?:CELLS|LINES)\s+\d+\s+%s" % _DIGITS)
_VTK_TYPES = rb"bit|char|short|int|long|float|double|unsigned_|vtk"
_VTK_ARRAY = re.compile(rb"(?mi)^\S+[ \t]+%s[ \t]+%s[ \t]+(?:%s)" % (_DIGITS, _DIGITS, _VTK_TYPES))
_VTK_SCALARS = re.compile(rb"(?mi)^SCALARS[ \t]+\S+[ \t]+\w+[ \t]+%s" % _DIGITS)
_SIDES = rb"((?:[ \t]*\d{1,400}){1,8})"
_VTK_GRID = re.compile(rb"(?mi)^DIMENSIONS[ \t]+%s" % _SIDES)
_DIMENSIONS = re.compile(rb"""(?i)Dimensions\s*=\s*["']%s""" % _SIDES)
_INLINE_BINARY = re.compile(rb"""<DataArray[^<>]*format=["']binary["'][^<>]*>\s*([A-Za-z0-9+/=]+)""")
_APPENDED = re.compile(rb"""<AppendedData[^<>]*encoding=["'](\w+)["'][^<>]*>\s*_""")
_OFFSET = re.compile(rb"""offset=["']\s*(\d{1,18})""")
_HDF_FILE = re.compile(rb">\s*([^<>]{1,1000}\.h5):")
_HDF_MARK = b"\x89HDF"


def check_claimed_counts(path: Path) -> None:
    content = path.read_bytes()
    if content.startswith(_HDF_MARK):
        _check_hdf(path)
        return
    for word, count in (*_KEYWORD_AND_COUNT.findall(content), *_XML_COUNT.findall(content)):
        claimed(f"{path.name}: {word.decode()}", int(count), "items")
    for sides in _VTK_GRID.findall(content):
        claimed(f"{path.name}: its grid", math.prod(map(int, sides.split())), "points")
    sizes = [int(size) for size in (*_VTK_LIST_SIZE.findall(content), *_VTK_SCALARS.findall(content))]
    sizes += [int(components) * int(rows) for components, rows in _VTK_ARRAY.findall(content)]
    sizes += [math.prod(map(int, sides.split())) for sides in _DIMENSIONS.findall(content)]
    claimed(f"{path.name}: an array", max(sizes, default=0), "values", MAX_MESH_VALUES)
    if b"compressor=" in content[:4096]:
        check_size(path, sum(_unpacked_sizes(content)), "unpacks to")
    for name in set(_HDF_FILE.findall(content)) if path.suffix.lower() in (".xdmf", ".xmf") else ():
        arrays = path.parent / name.decode(errors="replace")
        if not arrays.is_file():
            raise InputError(f"{path.name}: its arrays lie in {arrays}, and there is no such file.")
        _check_hdf(arrays)


def _unpacked_sizes(content: bytes) -> Iterator[int]:
    """Each compressed array of a VTU starts with its number of blocks, and the unpacked size of one."""
    header = struct.Struct("<2Q" if b"UInt64" in content[: content.find(b"<Unstructured")] else "<2I")
    starts = [(match.start(1), True) for match in _INLINE_BINARY.finditer(content)]
    if appended := _APPENDED.search(content):
        offsets = _OFFSET.findall(content, 0, appended.start())
        starts += [(appended.end() + int(offset), appended[1] == b"base64") for offset in offsets]
    if b"BigEndian" in content[:4096]:
        header = struct.Struct(header.format.replace("<", ">"))
    for start, is_base64 in starts:
        text = content[start : start + header.size * 3 // 2]
        try:
            blocks, block_size = header.unpack_from(base64.b64decode(text) if is_base64 else text)
        except binascii.Error, struct.error:
            continue  # meshio will say what is wrong
        yield blocks * block_size


def _check_hdf(path: Path) -> None:
    """An HDF5 array may be far larger than its file."""
    import h5py

    sizes = [0]

    def note(name: str, item: object) -> None:
        if isinstance(item, h5py.Dataset):
            place = f"{path.name}: the array {name}"
            sizes.append(claimed(place, math.prod(item.shape or ()), "values", MAX_MESH_VALUES) * item.dtype.itemsize)

    try:
        with h5py.File(path, "r") as file:
            file.visititems(note)
    except (OSError, RuntimeError, KeyError, TypeError) as error:
        raise InputError(f"{path.name}: the file is damaged ({error}). Export the mesh again.") from None
    check_size(path, sum(sizes), "unpacks to")
