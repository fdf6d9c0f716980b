"""The Optimizer, and its pickles."""

import math
import pickle

import pytest

from problems import DISC_BOUNDS, REPOSITORY, Recorded, facts, total_in_disc
from trussopt import Evaluation, InputError, Optimizer, minimize

SAMPLES = REPOSITORY / "tests/formats"


def mixed(x):
    """The problem of the stored samples. Its least value is 4, at (0.5, 2, 1.5, 1)."""
    return Evaluation(x[0] + x[1] + x[2] + abs(x[3] - 1), [1 - x[0] * x[1], 0.5 - x[0], 1.75 - x[1]])


def finish(optimizer, function):
    while not optimizer.finished:
        optimizer.tell(function(x) for x in optimizer.ask())
    return optimizer.result


def copied(optimizer):
    return pickle.loads(pickle.dumps(optimizer))


@pytest.mark.parametrize("solver", ["memetic", "apm", "al"])
def test_pickled_at_every_turn_it_ends_as_minimize_does(solver):
    settings = {"solver": solver, "max_evaluations": 400, "population": 20, "x0": [0.5, 0.5], "seed": 3}
    optimizer = copied(Optimizer(DISC_BOUNDS, **settings))
    assert optimizer.result is None
    while len(points := optimizer.ask()):
        optimizer = copied(optimizer)
        optimizer.tell([total_in_disc(x) for x in points])
        optimizer = copied(optimizer)
    assert optimizer.finished
    assert optimizer.ask().shape == (0, 2)
    assert facts(optimizer.result) == facts(minimize(total_in_disc, DISC_BOUNDS, **settings))


def test_a_wrong_answer_changes_nothing():
    optimizer = Optimizer(DISC_BOUNDS, x0=[[0, 0], [1, 1]], max_evaluations=300)
    with pytest.raises(InputError, match="call `ask`"):
        optimizer.tell([1, 2])
    points = optimizer.ask()
    for values, fault in [
        ([1], "2 points were asked for, but 1 values"),
        ([-9, "2"], r"values\[1\] gave a value of type str"),
        ([-9, Evaluation(1, [2])], r"values\[1\] has 1 inequalities"),
    ]:
        with pytest.raises(InputError, match=fault):
            optimizer.tell(values)
    assert optimizer.ask().tolist() == points.tolist()
    unbroken = minimize(total_in_disc, DISC_BOUNDS, x0=points, max_evaluations=300)
    assert facts(finish(optimizer, total_in_disc)) == facts(unbroken)


@pytest.mark.parametrize("x0", [[[1, 1], [-1, 0]], [1, 1]])
def test_a_bare_nan_marks_a_failure_whatever_the_constraints(x0):
    def fragile(x):
        return math.nan if x[0] > 0 else total_in_disc(x)

    settings = {"x0": x0, "max_evaluations": 2000}
    result = finish(Optimizer(DISC_BOUNDS, **settings), fragile)
    assert result.fun == pytest.approx(-math.sqrt(2), abs=1e-4)
    assert facts(result) == facts(minimize(fragile, DISC_BOUNDS, **settings))
    counted = Recorded(fragile)
    assert minimize(counted, DISC_BOUNDS, x0=x0, solver="apm", max_evaluations=150).nfev == len(counted.points) == 150


@pytest.mark.parametrize("solver", ["memetic", "apm"])
def test_the_stored_samples_go_on(solver):
    stored = (SAMPLES / f"python-optimizer-1-{solver}.pickle").read_bytes()
    optimizer = pickle.loads(stored)
    before = optimizer.result
    assert before.nfev >= 30
    assert before.fun == mixed(before.x).objective
    result = finish(optimizer, mixed)
    assert before.nfev < result.nfev <= 3000 + 20
    assert result.fun <= before.fun
    assert result.fun == pytest.approx(4, abs=0.02)


def test_a_later_or_damaged_pickle_is_refused():
    state = Optimizer(DISC_BOUNDS).__getstate__()
    for changed, fault in [({"version": 2}, "format version 2"), ({"search": state["search"][:50]}, "damaged")]:
        with pytest.raises(InputError, match=fault):
            Optimizer.__new__(Optimizer).__setstate__(state | changed)
