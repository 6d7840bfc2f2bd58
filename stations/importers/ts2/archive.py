"""From a `.json` or `.ts2` file to its JSON value, in bounded time and memory."""

from __future__ import annotations

import bz2
import io
import json
import re
import zipfile
import zlib
from itertools import accumulate

from stations import limits
from stations.errors import InputError, Place, Problem
from stations.importers.source_file import MOST_BYTES, refuse

MEMBER = "simulation.json"
_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"?', re.DOTALL)
_BRACKET = re.compile(r"[\[\]{}]")
_DAMAGE = (zipfile.BadZipFile, zlib.error, OSError, EOFError, ValueError, RuntimeError)


def unpack(data: bytes, file: str) -> object:
    if data.startswith(b"PK") and len(data) <= MOST_BYTES:
        try:
            data = _unzip(data, file)
        except (*_DAMAGE, OverflowError) as error:
            refuse(file, f"the zip archive cannot be read ({error})")
    if len(data) > MOST_BYTES:
        refuse(file, f"the simulation is larger than {MOST_BYTES >> 20} MiB")
    try:
        text = data.decode(json.detect_encoding(data))
    except UnicodeDecodeError:
        text = data.decode("cp1252", errors="replace")
    _check_size(text, file)
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        place = Place(file, error.lineno, error.colno)
        cause = f"this is not JSON ({error.msg.lower()})"
        raise InputError([Problem(place, cause, "Give a TS2 .json or .ts2 file.")]) from None
    except ValueError:
        refuse(file, "a number has too many digits")


def _unzip(data: bytes, file: str) -> bytes:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if MEMBER not in archive.namelist():
            refuse(file, f"the zip archive holds no {MEMBER}")
        info = archive.getinfo(MEMBER)
        if info.flag_bits & 1:
            refuse(file, "the zip archive needs a password")
        if info.compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            with archive.open(info) as member:
                return member.read(MOST_BYTES + 1)
        if info.compress_type != zipfile.ZIP_BZIP2:
            refuse(file, "the zip archive is packed with neither deflate nor bzip2")
        # zipfile puts no bound on what bzip2 unpacks, so take the packed bytes as they are.
        info.compress_type, info.file_size = zipfile.ZIP_STORED, info.compress_size
        del info.CRC
        with archive.open(info) as member:
            packed = member.read(len(data))
        return bz2.BZ2Decompressor().decompress(packed, MOST_BYTES + 1)


def _check_size(text: str, file: str) -> None:
    too_many = f"the simulation holds more than {limits.VALUES:,} values"
    bare, strings = _STRING.subn("", text, count=2 * limits.VALUES)
    if strings == 2 * limits.VALUES or sum(map(bare.count, ",[{")) > limits.VALUES:
        refuse(file, too_many)
    for depth in accumulate(1 if found[0] in "[{" else -1 for found in _BRACKET.finditer(bare)):
        if depth > limits.NESTING:
            refuse(file, f"the simulation is nested more than {limits.NESTING} deep")
        if depth < 0:
            return  # The JSON reader will say where.
