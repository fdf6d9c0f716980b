"""Constraints in SciPy's forms. They are known by their fields, so that SciPy need not be installed."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ._errors import InputError

_DICTIONARY_LIMITS = {"ineq": (0.0, math.inf), "eq": (0.0, 0.0)}
_DICTIONARY_KEYS = ("type", "fun", "jac", "args")


@dataclass(frozen=True)
class Constraint:
    """`lower <= fun(x, *args) <= upper`, where a single limit serves for every value."""

    fun: Callable[..., Any]
    jac: Callable[..., Any] | None
    args: tuple[Any, ...]
    lower: list[float]
    upper: list[float]


@dataclass(frozen=True)
class _Linear:
    matrix: Any
    place: str

    def values(self, x: Any) -> Any:
        if self.matrix.shape[-1] != len(x):
            raise InputError(f"{self.place} has {self.matrix.shape[-1]} columns, but there are {len(x)} variables")
        return self.matrix @ x

    def jacobian(self, x: Any) -> Any:
        return self.matrix


class _BadConstraintError(Exception):
    """Its text continues a sentence about the constraint."""


def read_constraints(constraints: Any, faults: list[str]) -> list[Constraint]:
    """From one constraint, or a list of them."""
    if constraints is None:
        return []
    is_list = isinstance(constraints, Iterable) and not isinstance(constraints, Mapping)
    found = []
    for index, constraint in enumerate(constraints if is_list else [constraints]):
        place = f"constraints[{index}]"
        try:
            is_dictionary = isinstance(constraint, Mapping)
            found.append(_from_dictionary(constraint) if is_dictionary else _from_object(constraint, place))
        except _BadConstraintError as fault:
            faults.append(f"{place} {fault}")
    return found


def _from_dictionary(constraint: Mapping[str, Any]) -> Constraint:
    for key in constraint:
        if key not in _DICTIONARY_KEYS:
            raise _BadConstraintError(f"has the key {key!r}, but the keys are {', '.join(_DICTIONARY_KEYS)}")
    limits = _DICTIONARY_LIMITS.get(str(constraint.get("type")).lower())
    if limits is None:
        raise _BadConstraintError(f"has the type {constraint.get('type')!r}, but needs 'ineq' or 'eq'")
    args = constraint.get("args", ())
    args = tuple(args) if isinstance(args, tuple | list) else (args,)
    return _checked(constraint.get("fun"), constraint.get("jac"), args, *limits)


def _from_object(constraint: Any, place: str) -> Constraint:
    if not (hasattr(constraint, "lb") and hasattr(constraint, "ub")):
        raise _BadConstraintError(
            "must be a dictionary such as {'type': 'ineq', 'fun': at_least_zero}, "
            "a LinearConstraint or a NonlinearConstraint"
        )
    if np.any(getattr(constraint, "keep_feasible", False)):
        raise _BadConstraintError("has keep_feasible, but only the bounds hold at every point that is evaluated")
    if hasattr(constraint, "A"):
        matrix = constraint.A if hasattr(constraint.A, "toarray") else np.atleast_2d(np.asarray(constraint.A))
        linear = _Linear(matrix, place)
        return _checked(linear.values, linear.jacobian, (), constraint.lb, constraint.ub)
    if hasattr(constraint, "fun"):
        return _checked(constraint.fun, getattr(constraint, "jac", None), (), constraint.lb, constraint.ub)
    # A Bounds object, which differential_evolution also takes as a constraint.
    return _checked(np.asarray, _identity, (), constraint.lb, constraint.ub)


def _identity(x: Any) -> Any:
    return np.eye(len(x))


def _checked(fun: Any, jac: Any, args: tuple[Any, ...], lower: Any, upper: Any) -> Constraint:
    if not callable(fun):
        raise _BadConstraintError("needs a function as its 'fun'")
    try:
        lower, upper = np.broadcast_arrays(np.ravel(lower).astype(float), np.ravel(upper).astype(float))
    except (TypeError, ValueError):
        raise _BadConstraintError("needs numbers as its limits, and as many lower as upper ones") from None
    can_be_met = (lower <= upper) & (lower < math.inf) & (upper > -math.inf)
    if not can_be_met.all():
        first = np.argmin(can_be_met)
        raise _BadConstraintError(f"has the limits {lower[first]} and {upper[first]}, between which there is no number")
    # SciPy's names for finite differences, such as "2-point", stand for no gradient.
    return Constraint(fun, jac if callable(jac) else None, args, lower.tolist(), upper.tolist())
