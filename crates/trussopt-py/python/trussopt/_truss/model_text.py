"""A model's dictionary as JSON, with a line for each entry so that a fault's line names its place."""

import json
from collections.abc import Mapping
from typing import Any

from .._errors import InputError


def model_text(fields: Mapping[str, Any]) -> tuple[str, list[str]]:
    """The text, and the place in `fields` of each of its lines, such as `members[3]`."""
    faults: list[str] = []
    lines = [("", "{")]

    def add(place: str, before: str, value: Any, after: str) -> None:
        try:
            lines.append((place, before + json.dumps(value, allow_nan=False, default=_plain) + after))
        except (TypeError, ValueError) as error:
            cause = "has a number that is not finite" if "Out of range" in str(error) else str(error)
            faults.append(f"{place}: {cause}")

    def comma(index: int, count: int) -> str:
        return "," if index + 1 < count else ""

    for position, (key, value) in enumerate(fields.items()):
        name, after = json.dumps(str(key)), comma(position, len(fields))
        if isinstance(value, list | tuple):
            lines.append((str(key), f"{name}: ["))
            for index, entry in enumerate(value):
                add(f"{key}[{index}]", "", entry, comma(index, len(value)))
            lines.append((str(key), f"]{after}"))
        else:
            add(str(key), f"{name}: ", value, after)
    lines.append(("", "}"))
    if faults:
        raise InputError(*faults)
    return "\n".join(text for _, text in lines), [place for place, _ in lines]


def _plain(value: Any) -> Any:
    """NumPy's arrays and numbers, and other mappings than dictionaries."""
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, Mapping):
        return dict(value)
    raise TypeError(f"has a value of type {type(value).__name__}, but a model holds numbers, text, lists and dicts")
