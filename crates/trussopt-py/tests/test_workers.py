"""Other processes give the same result as this one, and an exception loses nothing."""

import multiprocessing
import os
import traceback
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor, ThreadPoolExecutor

import pytest
from dask.distributed import Client

from problems import DISC_BOUNDS, Recorded, facts, total, total_in_disc
from trussopt import minimize

SPAWN = multiprocessing.get_context("spawn")


@pytest.fixture(scope="module", params=["number", "threads", "executor", "pool", "dask"])
def workers(request):
    if request.param == "number":
        yield 2
        return
    open_pool = {
        "threads": lambda: ThreadPoolExecutor(2),
        "executor": lambda: ProcessPoolExecutor(2, SPAWN),
        "pool": lambda: SPAWN.Pool(2),
        "dask": lambda: Client(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None),
    }[request.param]
    with open_pool() as pool:
        yield pool.map


@pytest.mark.parametrize("solver", ["memetic", "al"])
def test_the_result_is_that_of_one_process(workers, solver):
    settings = {"solver": solver, "max_evaluations": 150, "population": 20}
    alone = minimize(total_in_disc, DISC_BOUNDS, **settings)
    assert facts(minimize(total_in_disc, DISC_BOUNDS, workers=workers, **settings)) == facts(alone)


class PickyError(Exception):
    """It cannot be unpickled."""

    def __init__(self, first, second):
        super().__init__(f"{first} {second}")


def fails_at_zero(x):
    return total(x) + 0 / float(x[0])


def fails_unpicklably(x):
    raise PickyError("no", "mesh")


def crashes(x):
    os._exit(1)


def test_an_exception_comes_with_its_traceback_and_the_rest_of_its_batch(workers):
    with pytest.raises(ZeroDivisionError) as caught:
        minimize(fails_at_zero, DISC_BOUNDS, x0=[[1, 1], [0, 0], [-1, -1]], workers=workers)
    assert "in fails_at_zero" in "".join(traceback.format_exception(caught.value))
    assert facts(caught.value.trussopt_result) == ([-1, -1], -2, 2, "error")


def test_an_exception_that_cannot_be_pickled_keeps_its_text():
    with pytest.raises(RuntimeError, match="PickyError: no mesh"):
        minimize(fails_unpicklably, DISC_BOUNDS, workers=2)


def test_a_worker_that_crashes_ends_the_search():
    with pytest.raises(BrokenExecutor):
        minimize(crashes, DISC_BOUNDS, workers=2)


@pytest.mark.parametrize("error", [OSError("no licence"), StopIteration(), KeyboardInterrupt()])
def test_an_exception_in_the_middle_of_a_batch_keeps_the_best_point(error):
    objective = Recorded(total, failing=60, error=error)
    with pytest.raises(type(error)) as caught:
        minimize(objective, DISC_BOUNDS, solver="apm", population=100)
    assert caught.value is error
    assert caught.traceback[-1].path.name == "problems.py"
    result = error.trussopt_result
    assert (result.fun, result.nfev) == (min(objective.values), 59)
    assert result.stop_reason == ("interrupted" if isinstance(error, KeyboardInterrupt) else "error")
    assert str(result.fun) in error.__notes__[0]


def test_an_exception_at_the_first_point_has_no_result():
    with pytest.raises(ZeroDivisionError) as caught:
        minimize(fails_at_zero, x0=[0, 0])
    assert caught.value.trussopt_result is None
