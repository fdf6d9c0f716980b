"""The benchmark problems as functions."""

import pickle

import numpy as np
import pytest

from trussopt import Benchmark, Catalog, InputError, minimize


@pytest.mark.parametrize("name", ["g07", "g11", "pressure-vessel", "truss10-discrete", "truss72-continuous"])
def test_the_best_known_point_has_the_best_known_value(name):
    assert name in Benchmark.names()
    benchmark = pickle.loads(pickle.dumps(Benchmark(name)))
    values = benchmark(benchmark.best_known_point)
    assert values.objective == pytest.approx(benchmark.best_known, rel=1e-5)
    assert (values.inequalities <= 1e-6).all()
    assert (abs(values.equalities) <= benchmark.equality_tolerance + 1e-9).all()


@pytest.mark.parametrize("name", ["g05", "truss25-discrete", "truss15-shape"])
def test_columns_give_the_values_of_single_points(name):
    benchmark = Benchmark(name)
    drawn = np.random.default_rng(1).uniform(benchmark.lower, benchmark.upper, (11, len(benchmark.bounds)))
    points = benchmark.nearest(drawn.T)
    together = benchmark(points)
    for index, x in enumerate(points.T):
        alone = benchmark(x)
        assert x.tolist() == benchmark.nearest(drawn[index]).tolist()
        assert alone.objective == together.objective[index]
        assert alone.inequalities.tolist() == together.inequalities[:, index].tolist()
        assert alone.equalities.tolist() == together.equalities[:, index].tolist()


def test_a_value_that_is_not_in_its_list_is_refused():
    benchmark = Benchmark("truss10-discrete")
    assert isinstance(benchmark.bounds[0], Catalog)
    with pytest.raises(InputError, match=r"x\[0\] of truss10-discrete cannot be 1.7"):
        benchmark([1.7] * 10)
    assert benchmark.nearest([1.7] * 10).tolist() == [1.62] * 10
    with pytest.raises(InputError, match=r"the shape \(3,\)"):
        benchmark([1, 2, 3])
    with pytest.raises(InputError, match="there is no problem"):
        Benchmark("g99")


def test_a_truss_is_the_same_problem_as_its_model():
    benchmark = Benchmark("truss10-discrete")
    settings = {"solver": "apm", "max_evaluations": 2000}
    design = benchmark.model.optimize(**settings)
    assert minimize(benchmark, **settings).x.tolist() == [group["area"] for group in design.to_dict()["groups"]]
    assert Benchmark("g07").model is None
