"""The benchmark problems, for running other algorithms on them."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InputError
from ._evaluation import Evaluation
from ._native import Benchmark as NativeBenchmark
from ._truss.model import Model
from ._variables import Catalog


class Benchmark:
    """A named problem, such as "g07", "welded-beam" or "truss72-continuous", which is called as a function.

    Attributes:
        name: Its name.
        bounds: For each variable a pair (lower, upper) or a `Catalog`, as `minimize` takes them.
        integrality: Whether each variable is an integer.
        lower: The least value of each variable.
        upper: The greatest.
        equality_tolerance: How far from 0 an equality may be.
        max_evaluations: The budget of one run in its protocol.
        population: That of the genetic algorithm in its protocol.
        best_known: The best known objective, or None if it has no feasible point.
        best_known_point: The point that has it, if known. In CEC 2006 it may miss feasibility by rounding.
    """

    __module__ = "trussopt"

    def __init__(self, name: str) -> None:
        self._native = NativeBenchmark(str(name))
        variables = self._native.variables()
        point = self._native.best_known_point()
        self.name = self._native.name()
        self.bounds: list[tuple[float, float] | Catalog] = [
            pair if values is None else Catalog(values) for pair, _, values in variables
        ]
        self.integrality = [is_integer for _, is_integer, _ in variables]
        self.lower: NDArray[np.float64] = np.array([lower for (lower, _), _, _ in variables])
        self.upper: NDArray[np.float64] = np.array([upper for (_, upper), _, _ in variables])
        self.equality_tolerance = self._native.equality_tolerance()
        self.max_evaluations = self._native.max_evaluations()
        self.population = self._native.population()
        self.best_known = self._native.best_known()
        self.best_known_point: NDArray[np.float64] | None = None if point is None else np.array(point)

    @staticmethod
    def names() -> list[str]:
        """Those of all the benchmarks."""
        return NativeBenchmark.names()

    @property
    def model(self) -> Model | None:
        """Its model, if it is a truss."""
        native = self._native.model()
        return None if native is None else Model._of(native)

    def __call__(self, x: ArrayLike) -> Evaluation:
        """The values at a point or, several times faster for a truss, at each column of an array.

        Raises:
            InputError: If a variable has a value that it is not allowed.
        """
        points = self._points(x)
        objectives, inequalities, equalities = self._native.evaluate(points.T.ravel())
        if points.ndim == 1:
            return Evaluation(objectives.item(), inequalities, equalities)
        count = points.shape[1]
        return Evaluation(objectives, inequalities.reshape(count, -1).T, equalities.reshape(count, -1).T)

    def nearest(self, x: ArrayLike) -> NDArray[np.float64]:
        """The point, or each column, with every variable at its nearest allowed value."""
        points = self._points(x).T
        if np.isnan(points).any():
            raise InputError("x has a value that is not a number")
        return self._native.nearest(points.ravel()).reshape(points.shape).T

    def _points(self, x: ArrayLike) -> NDArray[np.float64]:
        count = len(self.bounds)
        try:
            points = np.asarray(x, dtype=np.float64)
        except (TypeError, ValueError) as error:
            raise InputError(f"x must be an array of numbers: {error}") from None
        if points.ndim not in (1, 2) or len(points) != count or points.size == 0:
            raise InputError(f"x has the shape {points.shape}, but {self.name} needs ({count},) or ({count}, S)")
        return points

    def __reduce__(self) -> tuple[Any, ...]:
        return Benchmark, (self.name,)

    def __repr__(self) -> str:
        return f"Benchmark({self.name!r})"
