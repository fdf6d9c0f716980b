"""Minimises a function in one call."""

import warnings
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from numpy.typing import ArrayLike

from ._constraints import Constraint, read_constraints
from ._errors import InputError, keep_with
from ._functions import Functions
from ._native import Search
from ._problems import read_problem
from ._result import Result, result_so_far
from ._scipy import also_as_method, stop_test
from ._setup import read_setup, whole_number
from ._workers import Evaluate, Map, evaluator

_MOST_WORKERS = 4096


@also_as_method
def minimize(
    fun: Any,
    bounds: Any = None,
    constraints: Any = (),
    integrality: ArrayLike | None = None,
    x0: ArrayLike | None = None,
    seed: int = 1,
    max_evaluations: int = 100_000,
    *,
    args: Any = (),
    jac: Callable[..., Any] | bool | str | None = None,
    callback: Callable[..., Any] | None = None,
    solver: str = "memetic",
    population: int | None = None,
    evaluated: Iterable[tuple[ArrayLike, Any]] = (),
    inequality_tolerance: ArrayLike = 0.0,
    equality_tolerance: ArrayLike | None = None,
    vectorized: bool = False,
    workers: int | Map = 1,
) -> Result:
    """Finds the least `fun(x, *args)` within the bounds and the constraints.

    It also serves as `method=` in `scipy.optimize.minimize`, whose `options` are then these keywords.

    Args:
        fun: Returns the objective, or an `Evaluation` with constraints too. A pymoo problem or a `Benchmark` may stand
            here, and brings its own bounds.
        bounds: A `scipy.optimize.Bounds`, or for each variable a pair (lower, upper), a `Catalog` or `Categories`. A
            bound may be None or infinite. With `x0` they may be left out.
        constraints: One or a list of SciPy's: dictionaries, whose "ineq" means at least 0, `LinearConstraint` and
            `NonlinearConstraint`. A function that returns a bool passes if it is True.
        integrality: Whether the variables are integers, for all or for each.
        x0: A point or a list of points, which are moved to the nearest allowed ones and evaluated first.
        seed: The same seed gives the same result, with any `workers`.
        max_evaluations: The most points to evaluate. The gradients at a point count as one more.
        args: Further arguments of `fun` and `jac`.
        jac: Returns the gradient in the form of `fun`'s own result, or is True if `fun` returns both as a pair.
            Gradients are used only if every constraint has them too.
        callback: Called after each batch of points, as `callback(intermediate_result)` with the `Result` so far or
            as `callback(x)`. It stops the search by returning True, and no other value, or by raising StopIteration.
        solver: "memetic", or the name of another, such as "apm" or "al".
        population: That of a solver that has one. The default is 100 for a genetic one, and otherwise its usual size.
        evaluated: Pairs of a point and its objective or `Evaluation` from earlier, which cost nothing.
        inequality_tolerance: How far an inequality may be exceeded, for all or for each in `Result.inequalities`.
        equality_tolerance: The same for the equalities. By default it is 1e-8, or a `Benchmark`'s own.
        vectorized: Whether the functions take S points at once, as the columns of an array, and return the shape (S,)
            or (M, S). `jac` still takes one point.
        workers: A number of processes, -1 for one on each processor, or a function like `map`.

    Returns:
        The best feasible point ever evaluated or, with `success` False, the one that violates its constraints least.

    Raises:
        InputError: With every fault in the arguments.
        BaseException: Whatever the functions raise, and KeyboardInterrupt. Its attribute `trussopt_result` is the
            `Result` so far, or None if nothing was evaluated.
    """
    faults: list[str] = []
    problem = read_problem(fun)
    listed = read_constraints(constraints, faults)
    _check_calls(problem.fun, jac, callback, vectorized, workers, faults)
    if not callable(workers):
        workers = -1 if workers == -1 else whole_number(workers, "workers", 1, faults, _MOST_WORKERS)
    setup = read_setup(
        bounds=problem.bounds if bounds is None else bounds,
        integrality=problem.integrality if integrality is None else integrality,
        x0=x0,
        evaluated=evaluated,
        solver=solver,
        population=population,
        seed=seed,
        max_evaluations=max_evaluations,
        inequality_tolerance=inequality_tolerance,
        equality_tolerance=problem.equality_tolerance if equality_tolerance is None else equality_tolerance,
        has_gradients=_has_all_gradients(jac, listed),
        earlier_faults=faults,
    )
    search = Search(setup, [(constraint.lower, constraint.upper) for constraint in listed])
    functions = Functions(problem.fun, jac, args if isinstance(args, tuple) else (args,), listed)
    wants_to_stop = None if callback is None else stop_test(callback, setup["budget"])
    try:
        with evaluator(functions, workers, vectorized or (problem.can_be_vectorized and not listed)) as evaluate:
            stop_reason = _run(search, functions, evaluate, wants_to_stop)
    except BaseException as error:
        result = result_so_far(search, "interrupted" if isinstance(error, KeyboardInterrupt) else "error")
        keep_with(error, result, f"fun = {result.fun} at x = {result.x}, maxcv = {result.maxcv}" if result else "")
        raise
    result = result_so_far(search, stop_reason)
    if result is None:
        raise InputError(f"the solver {solver!r} found nothing to evaluate")
    return result


def _run(
    search: Search, functions: Functions, evaluate: Evaluate, wants_to_stop: Callable[[Result], bool] | None
) -> str | None:
    """Returns why it ended."""
    record = search.record
    while True:
        points, wants_gradients = search.ask()
        if not points:
            return search.stop_reason()
        if wants_gradients:
            search.tell_gradients(functions.gradients(points[0]))
            continue
        evaluate(points, record)
        search.end_batch()
        if wants_to_stop and (result := result_so_far(search, None)) and wants_to_stop(result):
            return "callback"


def _check_calls(fun: Any, jac: Any, callback: Any, vectorized: bool, workers: Any, faults: list[str]) -> None:
    if not callable(fun):
        faults.append("fun must be a function, a pymoo problem or a trussopt.Benchmark")
    if not (jac is None or callable(jac) or isinstance(jac, bool | str)):
        faults.append("jac must be a function, or True if fun returns its gradient too")
    if not (callback is None or callable(callback)):
        faults.append("callback must be a function")
    if vectorized and workers != 1:
        faults.append("vectorized functions take a whole batch at once, so they cannot have workers")
    if vectorized and jac is True:
        faults.append("a vectorized fun cannot return its gradient; give jac as a function of one point")


def _has_all_gradients(jac: Any, constraints: Sequence[Constraint]) -> bool:
    """Finite differences for one function cost as many points as for all, so some gradients save none."""
    if not (jac is True or callable(jac)):
        return False
    lacking = [f"constraints[{index}]" for index, constraint in enumerate(constraints) if constraint.jac is None]
    if lacking:
        warnings.warn(f"jac is not used, since there is none for {', '.join(lacking)}", RuntimeWarning, stacklevel=4)
    return not lacking
