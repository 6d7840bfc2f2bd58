"""JSON Schemas for editors, made from the same records that the readers use."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from stations import units
from stations.kinds import KINDS
from stations.reading.fields import (
    FORMAT,
    FieldType,
    Flag,
    ListOf,
    MapOf,
    Number,
    OneOf,
    Quantity,
    Record,
    Ref,
    When,
)
from stations.schema import LEVER, STATION
from stations.timetable import Days

Schema = dict[str, Any]
# An editor's YAML takes `1`, `no` or `06:30` for a number or a boolean, where we keep the text.
_SCALAR: Schema = {"type": ["string", "number", "boolean"]}
_NOTHING: Schema = {"type": "null"}
_QUANTITIES: dict[object, Schema] = {
    units.duration: {
        "type": "string",
        "pattern": r"^([\d.]+ ?(h|min|m|s) ?)+$",
        "examples": ["90s"],
    },
    units.length: {
        "type": "string",
        "pattern": r"^[\d.]+ ?(m|km|cm|mm|ft|in|yds?|yards?|ch|chains?|mi)$",
        "examples": ["120m"],
    },
    units.speed: {
        "type": "string",
        "pattern": r"^[\d.]+ ?(km/h|mph|c?m/s|kn)$",
        "examples": ["40km/h"],
    },
    units.clock_time: {"type": ["string", "number"], "pattern": r"^\d[\d:.h]*( ?[aApP][. mM]+)?$"},
}


def _mapping(values: Schema) -> Schema:
    return {"type": ["object", "null"], "additionalProperties": values}


def schema_of(field: FieldType[Any]) -> Schema:
    if isinstance(field, Record):
        found: Schema = {
            "type": ["object", "null"],
            "properties": {name: schema_of(part) for name, part in field.fields.items()},
            "additionalProperties": False,
        }
        required = [name for name, part in field.fields.items() if part.required]
        return found | ({"required": required} if required else {})
    if isinstance(field, ListOf):
        item = schema_of(field.item)
        return {"anyOf": [{"type": "array", "items": item}, item, _NOTHING]}
    if isinstance(field, Days):
        return {"type": ["array", "string", "null"], "examples": ["mon-fri"]}
    if isinstance(field, MapOf):
        return _mapping(schema_of(field.item))
    if isinstance(field, OneOf):
        return {"enum": list(field.choices)}
    if isinstance(field, Flag):
        return {"enum": [True, False, "yes", "no", "on", "off"]}
    if isinstance(field, Number):
        return {"type": ["integer", "string"], "minimum": field.least, "pattern": r"^\d+$"}
    if isinstance(field, Quantity):
        return _QUANTITIES.get(field.parse, _SCALAR)
    if isinstance(field, Ref):
        return _SCALAR | {"description": f"The id of a {' or '.join(field.kinds) or 'device'}"}
    if isinstance(field, When):
        return {"type": "string", "description": "A condition, as: span is seated and A is stop"}
    return _SCALAR


def file_schema(title: str, record: Record[Any], raw: Mapping[str, Schema] | None = None) -> Schema:
    """`raw` describes the keys that the record leaves to a reader of their own."""
    schema = schema_of(record)
    schema["properties"] |= {"format": {"enum": [FORMAT, str(FORMAT)]}, **(raw or {})}
    schema |= {"type": "object", "required": ["format", *schema.get("required", ())]}
    return {"$schema": "http://json-schema.org/draft-07/schema#", "title": title, **schema}


def _device() -> Schema:
    """A device that is drawn need not say its kind, and its options may be spread over entries."""
    cases = []
    drawn: dict[str, bool] = {}
    for name, kind in KINDS.items():
        options = schema_of(Record(kind))["properties"]
        drawn |= dict.fromkeys(options if kind.drawn else (), True)
        named = {"properties": {"kind": {"const": name}}, "required": ["kind"], "type": "object"}
        cases.append({"if": named, "then": {"properties": options, "additionalProperties": False}})
    return {
        "type": ["object", "null"],
        "properties": {"kind": {"enum": list(KINDS)}},
        "allOf": cases,
        "if": {"required": ["kind"]},
        "else": {"properties": drawn, "additionalProperties": False},
    }


def station_schema() -> Schema:
    raw = {
        "drawing": {"type": "string", "description": "The track plan, as a block after '|'"},
        "lengths": _mapping(_QUANTITIES[units.length]),
        "timetable": {"anyOf": [schema_of(STATION.fields["timetable"]), {"type": "string"}]},
        "devices": _mapping(_device()),
        "rules": _mapping(schema_of(When())),
        "levers": _mapping({"anyOf": [schema_of(LEVER), schema_of(LEVER.fields["works"])]}),
    }
    return file_schema("Leverframe station", STATION, raw)
