"""Bounds, integrality and starting points in SciPy's forms, and the kinds of variable that it lacks."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from numbers import Integral
from typing import Any

import numpy as np

# Up to here a float holds every integer, and every difference of two.
_LARGEST_INTEGER = 2**51


@dataclass(frozen=True, init=False)
class Catalog:
    """In place of a pair of bounds: a variable that takes one of these numbers."""

    __module__ = "trussopt"

    values: tuple[float, ...]

    def __init__(self, values: Iterable[float]) -> None:
        object.__setattr__(self, "values", tuple(values))


@dataclass(frozen=True)
class Categories:
    """In place of a pair of bounds: a choice among `count` things that have no order. Its values are 0, 1, 2, ..."""

    __module__ = "trussopt"

    count: int


def read_starts(x0: Any, faults: list[str]) -> list[list[float]]:
    """One point or several, as a list of points."""
    if x0 is None:
        return []
    try:
        starts = np.atleast_2d(np.asarray(x0, dtype=float))
    except (TypeError, ValueError):
        starts = None
    if starts is None or starts.ndim != 2 or starts.size == 0:
        faults.append("x0 must be a point, or a list of points of one length")
        return []
    if not np.isfinite(starts).all():
        faults.append("x0 has a value that is not a finite number")
    points: list[list[float]] = starts.tolist()
    return points


def read_variables(bounds: Any, integrality: Any, length: int | None, faults: list[str]) -> list[dict[str, Any]]:
    """The domain of each variable. `length` is that of a point, if one has been given."""
    try:
        entries = _entries(bounds, length)
    except (TypeError, ValueError):
        faults.append("bounds must be a list with a (lower, upper) pair for each variable, or a scipy.optimize.Bounds")
        return []
    if not entries:
        faults.append("there are no variables: give bounds, or x0")
    elif length not in (None, len(entries)):
        faults.append(f"bounds has {len(entries)} variables, but the points that were given have {length}")
    try:
        flags = np.broadcast_to(np.asarray(False if integrality is None else integrality, dtype=float), len(entries))
        if not np.isin(flags, (0, 1)).all():
            raise ValueError
    except (TypeError, ValueError):
        faults.append(f"integrality must be True or False, for all {len(entries)} variables or for each")
        flags = np.zeros(len(entries))

    domains = []
    for index, (entry, is_integer) in enumerate(zip(entries, flags, strict=True)):
        try:
            domains.append(_domain(entry, bool(is_integer)))
        except _BadEntryError as fault:
            faults.append(f"bounds[{index}] {fault}")
    return domains


def _entries(bounds: Any, length: int | None) -> list[Any]:
    if bounds is None:
        return [(None, None)] * (length or 0)
    if hasattr(bounds, "lb") and hasattr(bounds, "ub"):
        entries = list(zip(*np.broadcast_arrays(np.atleast_1d(bounds.lb), bounds.ub), strict=True))
    else:
        entries = list(bounds)
    # As in SciPy, a single pair serves for every variable.
    return entries * length if length and len(entries) == 1 else entries


class _BadEntryError(Exception):
    """Its text continues a sentence about an entry of the bounds."""


def _domain(entry: Any, is_integer: bool) -> dict[str, Any]:
    if isinstance(entry, Catalog):
        return {"values": _catalog_values(entry)}
    if isinstance(entry, Categories):
        if not (isinstance(entry.count, Integral) and 1 <= entry.count <= _LARGEST_INTEGER):
            raise _BadEntryError(f"has {entry.count!r} categories, but needs a whole number of at least 1")
        return {"count": int(entry.count)}
    lower, upper = _pair(entry)
    if not is_integer:
        return {"lower": lower, "upper": upper}
    least = math.ceil(max(lower, -_LARGEST_INTEGER))
    greatest = math.floor(min(upper, _LARGEST_INTEGER))
    if least > greatest:
        raise _BadEntryError(f"has no integer from {lower} to {upper} that lies within ±2**51")
    return {"least": least, "greatest": greatest}


def _catalog_values(catalog: Catalog) -> list[float]:
    try:
        values = [float(value) for value in catalog.values]
    except (TypeError, ValueError):
        raise _BadEntryError("has a catalogue of other things than numbers; use trussopt.Categories for them") from None
    if not values or not all(map(math.isfinite, values)):
        raise _BadEntryError("needs a catalogue of one or more finite numbers")
    return values


def _pair(entry: Any) -> tuple[float, float]:
    try:
        lower, upper = entry
        lower = -math.inf if lower is None else float(lower)
        upper = math.inf if upper is None else float(upper)
    except (TypeError, ValueError):
        raise _BadEntryError(f"is {entry!r}, but must be a (lower, upper) pair, a Catalog or Categories") from None
    if lower > upper:
        raise _BadEntryError(f"has its lower bound {lower} above its upper bound {upper}")
    if not (lower < math.inf and upper > -math.inf):
        raise _BadEntryError(f"has the bounds {lower} and {upper}, between which there is no number")
    return lower, upper
