"""The problems of SciPy's documentation, and its conventions."""

import numpy as np
import pytest
from scipy import optimize, sparse
from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint, rosen, rosen_der

import trussopt
from problems import DISC_BOUNDS, IN_DISC, bowl, total


def through_scipy(fun, x0, **keywords):
    return optimize.minimize(fun, x0, method=trussopt.minimize, **keywords)


def directly(fun, x0, **keywords):
    return trussopt.minimize(fun, x0=x0, **keywords)


either_way = pytest.mark.parametrize("minimize", [directly, through_scipy])


@pytest.mark.parametrize(
    "limit",
    [
        LinearConstraint([[1, 1]], -np.inf, 1.9),
        LinearConstraint(sparse.csr_array([[1.0, 1.0]]), ub=1.9),
        NonlinearConstraint(lambda x: np.array(x[0] + x[1]), -np.inf, 1.9),
    ],
)
def test_the_constrained_example_of_differential_evolution(limit):
    result = trussopt.minimize(rosen, Bounds([0.0, 0.0], [2.0, 2.0]), constraints=limit)
    on_the_limit = optimize.minimize_scalar(lambda t: rosen([t, 1.9 - t]), bracket=(0.9, 1.0), tol=1e-12)
    assert result.success
    assert result.x.sum() <= 1.9
    assert result.x == pytest.approx([0.96632622, 0.93367155], abs=1e-5)
    assert result.fun == pytest.approx(on_the_limit.fun, abs=1e-8)


@either_way
def test_the_slsqp_example_of_the_reference(minimize):
    rows = [(1, -2, 2), (-1, -2, 6), (-1, 2, 2)]
    limits = tuple({"type": "ineq", "fun": lambda x, a, b, c: a * x[0] + b * x[1] + c, "args": row} for row in rows)
    result = minimize(
        lambda x: (x[0] - 1) ** 2 + (x[1] - 2.5) ** 2, (2, 0), bounds=((0, None), (0, None)), constraints=limits
    )
    assert result.success
    assert result.x == pytest.approx([1.4, 1.7], abs=1e-5)


@either_way
@pytest.mark.parametrize("jac", [rosen_der, None])
def test_the_slsqp_example_of_the_tutorial(minimize, jac):
    line = {"type": "eq", "fun": lambda x: np.array([2 * x[0] + x[1] - 1]), "jac": lambda x: np.array([2.0, 1.0])}
    region = {
        "type": "ineq",
        "fun": lambda x: 1 - np.array([x[0] + 2 * x[1], x[0] ** 2 + x[1], x[0] ** 2 - x[1]]),
        "jac": lambda x: -np.array([[1, 2], [2 * x[0], 1], [2 * x[0], -1]]),
    }
    result = minimize(rosen, [0.5, 0], jac=jac, bounds=Bounds([0, -0.5], [1, 2]), constraints=[line, region])
    assert result.success
    assert result.x == pytest.approx([0.41494475, 0.1701105], abs=1e-5)
    assert result.fun == pytest.approx(0.3427175748, abs=1e-7)
    assert (result.njev > 0) == (jac is not None)


@either_way
def test_the_same_problem_with_constraint_objects(minimize):
    linear = LinearConstraint([[1, 2], [2, 1]], [-np.inf, 1], [1, 1])
    curved = NonlinearConstraint(
        lambda x: [x[0] ** 2 + x[1], x[0] ** 2 - x[1]], -np.inf, 1, jac=lambda x: [[2 * x[0], 1], [2 * x[0], -1]]
    )
    result = minimize(
        lambda x: (rosen(x), rosen_der(x)), [0.5, 0], jac=True, bounds=[(0, 1), (-0.5, 2)], constraints=[linear, curved]
    )
    assert result.x == pytest.approx([0.41494475, 0.1701105], abs=1e-5)
    assert (len(result.inequalities), len(result.equalities)) == (3, 1)
    assert result.njev > 0


def test_as_a_method_it_takes_its_keywords_as_options_and_names_the_others():
    options = {"solver": "al", "max_evaluations": 300, "seed": 4}
    with pytest.warns(optimize.OptimizeWarning, match="does not use ftol"):
        result = through_scipy(total, [0, 0], bounds=DISC_BOUNDS, constraints=IN_DISC, options=options | {"ftol": 1e-9})
    assert isinstance(result, optimize.OptimizeResult)
    assert (result.nfev, result.status) == (300, 0)
    assert result.fun == trussopt.minimize(total, DISC_BOUNDS, IN_DISC, x0=[0, 0], **options)["fun"]


def test_a_single_bound_serves_for_every_variable_of_x0():
    for bounds in [Bounds(-1, 2), [(-1, 2)]]:
        assert trussopt.minimize(bowl, bounds, x0=[0, 0, 0]).x == pytest.approx([2, 2, 2])


def test_args_reach_the_objective_but_not_the_constraints():
    result = trussopt.minimize(lambda x, sign: sign * x[0], [(-5, 5)], NonlinearConstraint(abs, 0, 2), args=-1)
    assert result.x == pytest.approx([2], abs=1e-6)


def stop_by_exception(intermediate_result):
    if intermediate_result.nfev >= 300:
        raise StopIteration


@pytest.mark.parametrize(
    "callback",
    [
        stop_by_exception,
        lambda intermediate_result: intermediate_result.nfev >= 300,
        lambda x, state: state.nfev >= 300,
        lambda x, convergence: convergence >= 0.03,
    ],
)
def test_a_callback_stops_the_search(callback):
    result = trussopt.minimize(total, DISC_BOUNDS, solver="apm", max_evaluations=10_000, callback=callback)
    assert (result.stop_reason, result.success) == ("callback", True)
    assert 300 <= result.nfev < 400


@either_way
@pytest.mark.parametrize("answer", [1, 14, "logged", [0], np.ones(2)])
def test_no_other_answer_of_a_callback_than_true_stops_the_search(minimize, answer):
    result = minimize(lambda x: (x[0] - 1) ** 2, [4], bounds=[(0, 5)], callback=lambda x: answer)
    assert result.success
    assert result.x == pytest.approx([1], abs=1e-5)


@pytest.mark.parametrize("callback", [stop_by_exception, lambda x: x[0] < 9])
def test_as_a_method_a_search_that_its_callback_stops_is_no_success(callback):
    result = through_scipy(total, [0, 0], bounds=DISC_BOUNDS, callback=callback, options={"solver": "apm"})
    assert (result.success, result.status, result.maxcv) == (False, 99, 0)


def test_a_plain_callback_is_shown_the_best_point():
    seen = []
    result = trussopt.minimize(total, DISC_BOUNDS, callback=seen.append)
    assert seen[-1].tolist() == result.x.tolist()
    assert [total(x) for x in seen] == sorted(map(total, seen), reverse=True)
