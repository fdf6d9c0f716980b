"""Outputs that are masked, or that stand in an array which is filled again, never pass an infeasible point."""

import array
import multiprocessing
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import NonlinearConstraint

from trussopt import Evaluation, InputError, Optimizer, minimize

BOX = [(0, 5)] * 2
BUFFER = np.zeros(1)


def cost(x):
    return (x[0] - 1) ** 2 + (x[1] - 2.5) ** 2


def filled(value, buffer=BUFFER):
    buffer[0] = value
    return buffer


def below_two(x):
    return filled(2 - x[1])


def simulate(x):
    return Evaluation(cost(x), filled(x[1] - 2))


def eager_map(function, points):
    return [function(x) for x in points]


def assert_is_on_the_limit(result):
    assert result.success
    assert result.x == pytest.approx([1, 2], abs=1e-4)
    assert result.fun == cost(result.x)


@pytest.mark.parametrize("open_pool", [multiprocessing.get_context("spawn").Pool, ThreadPoolExecutor])
def test_a_pool_may_call_a_function_that_reuses_its_array(open_pool):
    with open_pool(1) as pool:
        limit = {"type": "ineq", "fun": below_two}
        assert_is_on_the_limit(minimize(cost, BOX, limit, max_evaluations=1500, workers=pool.map))


@pytest.mark.parametrize("buffer", [np.zeros(1), [0.0], array.array("d", [0]), pd.Series([0.0]), np.ma.zeros(1)])
@pytest.mark.parametrize("workers", [1, eager_map])
def test_the_objective_and_a_constraint_may_share_any_container(buffer, workers):
    limit = NonlinearConstraint(lambda x: filled(x[1], buffer), -np.inf, 2)
    result = minimize(lambda x: filled(cost(x), buffer), BOX, limit, max_evaluations=1500, workers=workers)
    assert_is_on_the_limit(result)


def test_an_evaluation_may_hold_a_reused_array():
    assert_is_on_the_limit(minimize(simulate, BOX, max_evaluations=1500, workers=eager_map))


def test_gradients_may_share_an_array():
    shared = np.zeros(2)

    def slopes(*values):
        shared[:] = values
        return shared

    def solve(give):
        limit = {"type": "ineq", "fun": below_two, "jac": lambda x: give(0, -1)}
        return minimize(lambda x: (cost(x), give(2 * x[0] - 2, 2 * x[1] - 5)), BOX, limit, jac=True)

    result = solve(slopes)
    assert_is_on_the_limit(result)
    assert result.nfev == solve(lambda *values: values).nfev


def test_a_reused_array_is_told_through_a_generator_and_refused_in_a_list():
    optimizer = Optimizer(BOX, max_evaluations=1500)
    with pytest.raises(InputError, match=r"values\[0\] and values\[1\] hold the same array"):
        optimizer.tell([simulate([1, 1]), simulate([1, 3])])
    with pytest.raises(InputError, match=r"evaluated\[0\] and evaluated\[1\] hold the same array"):
        Optimizer(BOX, evaluated=[(x, simulate(x)) for x in ([1, 2.5], [1, 1])])
    while not optimizer.finished:
        optimizer.tell(simulate(x) for x in optimizer.ask())
    assert_is_on_the_limit(optimizer.result)


def test_one_evaluation_may_be_told_for_every_point_that_fails():
    failed = Evaluation(9.0, [1.0])
    optimizer = Optimizer(BOX, solver="apm-generational")
    optimizer.tell([failed for _ in optimizer.ask()])
    assert optimizer.result.maxcv == 1


def log(x):
    """Masked where x is not positive."""
    return np.ma.log(np.ma.array(x))


@pytest.mark.parametrize("vectorized", [False, True])
@pytest.mark.parametrize(
    ("fun", "limit"),
    [
        (lambda x: x[0], {"type": "ineq", "fun": lambda x: log(x)[0]}),
        (lambda x: x[0], NonlinearConstraint(log, 0, np.inf)),
        (lambda x: x[0], {"type": "eq", "fun": lambda x: [log(x)[0]]}),
        (lambda x: x[0], {"type": "ineq", "fun": lambda x: np.ma.array((x <= 0) | (x >= 1), mask=x <= 0)}),
        (lambda x: Evaluation(x[0], -log(x)), None),
        (lambda x: 1 + log(x)[0] ** 2, None),
    ],
)
def test_a_masked_value_makes_a_point_infeasible(fun, limit, vectorized):
    result = minimize(fun, [(-5, 5)], limit, max_evaluations=1500, vectorized=vectorized)
    assert result.success
    assert result.x == pytest.approx([1], abs=1e-3)


def test_a_masked_value_that_is_told_makes_a_point_infeasible():
    optimizer = Optimizer([(-5, 5)], max_evaluations=500, evaluated=[([-4], Evaluation(-4, np.ma.masked))])
    while not optimizer.finished:
        optimizer.tell([Evaluation(x[0], -log(x)[0]) for x in optimizer.ask()])
    assert optimizer.result.x == pytest.approx([1], abs=1e-3)


def test_false_beside_nan_in_a_vectorized_list_is_still_a_failure():
    limit = {"type": "ineq", "fun": lambda x: [value >= 1 if value < 4 else np.nan for value in x[0]]}
    result = minimize(lambda x: x[0], [(-5, 5)], limit, solver="apm-generational", max_evaluations=500, vectorized=True)
    assert 1 <= result.x[0] < 1.5
