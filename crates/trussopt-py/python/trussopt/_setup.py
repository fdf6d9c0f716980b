"""Checks the arguments that `minimize` and `Optimizer` share, and gives them the form that the native search takes."""

from collections.abc import Iterable, Sequence
from numbers import Integral
from typing import Any

import numpy as np

from ._errors import InputError
from ._native import Search
from ._outputs import copied, refuse_shared_arrays
from ._variables import read_starts, read_variables

# SciPy's users expect an equality to hold to about the square root of the machine's precision.
EQUALITY_TOLERANCE = 1e-8
_MOST_MEMBERS = 1_000_000


def whole_number(value: Any, name: str, least: int, faults: list[str], most: int = 2**64 - 1) -> int:
    """A float such as 1e5 is taken too."""
    is_whole = isinstance(value, Integral) or (isinstance(value, float) and value.is_integer())
    if is_whole and least <= value <= most:
        return int(value)
    faults.append(f"{name} is {value!r}, but must be a whole number from {least} to {most}")
    return least


def read_setup(
    *,
    bounds: Any,
    integrality: Any,
    x0: Any,
    evaluated: Iterable[tuple[Any, Any]],
    solver: str,
    population: int | None,
    seed: int,
    max_evaluations: int,
    inequality_tolerance: Any,
    equality_tolerance: Any,
    has_gradients: bool = False,
    earlier_faults: Iterable[str] = (),
) -> dict[str, Any]:
    """Raises InputError with every fault, those that the caller has found included."""
    faults: list[str] = []
    starts = read_starts(x0, faults)
    earlier = _read_points(evaluated, faults)
    lengths = [len(x) for x in starts[:1]] + [len(x) for x, _ in earlier[:1]]
    if not isinstance(solver, str):
        faults.append(f"solver is {solver!r}, but must be a name such as 'memetic'")
    setup = {
        "variables": read_variables(bounds, integrality, lengths[0] if lengths else None, faults),
        "starts": starts,
        "evaluated": [],
        "solver": solver,
        "population": None if population is None else whole_number(population, "population", 1, faults, _MOST_MEMBERS),
        "seed": whole_number(seed, "seed", 0, faults),
        "budget": whole_number(max_evaluations, "max_evaluations", 1, faults),
        "inequality_tolerance": _tolerance(inequality_tolerance, "inequality_tolerance", faults),
        "equality_tolerance": _tolerance(equality_tolerance, "equality_tolerance", faults),
        "has_gradients": has_gradients,
    }
    faults += earlier_faults
    if faults:
        raise InputError(*faults)
    return setup | {"evaluated": _read_values(earlier, setup)}


def _tolerance(tolerance: Any, name: str, faults: list[str]) -> Any:
    try:
        values = np.asarray(tolerance, dtype=float)
    except (TypeError, ValueError):
        values = np.asarray(np.nan)
    if values.ndim > 1 or not (np.isfinite(values) & (values >= 0)).all():
        faults.append(f"{name} must be a finite number of at least 0, or a list with one for each such constraint")
    return values.tolist()


def _read_points(evaluated: Iterable[tuple[Any, Any]], faults: list[str]) -> list[tuple[list[float], Any]]:
    try:
        if isinstance(evaluated, Sequence):
            refuse_shared_arrays([values for _, values in evaluated], "evaluated")
        return [([float(value) for value in np.atleast_1d(x)], copied(values)) for x, values in evaluated]
    except InputError as error:
        faults.append(str(error))
    except (TypeError, ValueError):
        faults.append("evaluated must be a list of pairs: a point, and its objective or its trussopt.Evaluation")
    return []


def _read_values(earlier: list[tuple[list[float], Any]], setup: dict[str, Any]) -> list[dict[str, Any]]:
    if not earlier:
        return []
    rows = Search.read_values([values for _, values in earlier], setup)
    return [
        {"x": x, "objective": objective, "inequalities": inequalities, "equalities": equalities}
        for (x, _), (objective, inequalities, equalities) in zip(earlier, rows, strict=True)
    ]
