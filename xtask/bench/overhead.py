"""What an optimiser spends on each point of g07 outside the problem's own Python functions."""

import time

import numpy as np
from scipy.optimize import NonlinearConstraint, differential_evolution

import trussopt

BOUNDS = [(-10, 10)] * 10
# SciPy's default population has 15 members for each variable.
SCIPY_POPULATION = 150


def objective(x):
    x1, x2, x3, x4, x5, x6, x7, x8, x9, x10 = x.tolist()
    first = x1**2 + x2**2 + x1 * x2 - 14 * x1 - 16 * x2 + (x3 - 10) ** 2 + 4 * (x4 - 5) ** 2 + (x5 - 3) ** 2
    return first + 2 * (x6 - 1) ** 2 + 5 * x7**2 + 7 * (x8 - 11) ** 2 + 2 * (x9 - 10) ** 2 + (x10 - 7) ** 2 + 45


def inequalities(x):
    x1, x2, x3, x4, x5, x6, x7, x8, x9, x10 = x.tolist()
    return np.array(
        [
            4 * x1 + 5 * x2 - 3 * x7 + 9 * x8 - 105,
            10 * x1 - 8 * x2 - 17 * x7 + 2 * x8,
            -8 * x1 + 2 * x2 + 5 * x9 - 2 * x10 - 12,
            3 * (x1 - 2) ** 2 + 4 * (x2 - 3) ** 2 + 2 * x3**2 - 7 * x4 - 120,
            5 * x1**2 + 8 * x2 + (x3 - 6) ** 2 - 2 * x4 - 40,
            x1**2 + 2 * (x2 - 2) ** 2 - 2 * x1 * x2 + 14 * x5 - 6 * x6,
            0.5 * (x1 - 8) ** 2 + 2 * (x2 - 4) ** 2 + 3 * x5**2 - x6 - 30,
            -3 * x1 + 6 * x2 + 12 * (x9 - 8) ** 2 - 7 * x10,
        ]
    )


class Timed:
    def __init__(self, function):
        self.function, self.calls, self.seconds = function, 0, 0.0

    def __call__(self, x):
        started = time.perf_counter()
        value = self.function(x)
        self.calls += 1
        self.seconds += time.perf_counter() - started
        return value


def overhead(job):
    """Seconds for each point. Points are counted by the constraint, as SciPy skips the objective at infeasible ones."""
    fun, limits = Timed(objective), Timed(inequalities)
    constraint = NonlinearConstraint(limits, -np.inf, 0)
    solver, evaluations = job["solver"], job["evaluations"]
    seed = 0
    started = time.perf_counter()
    while limits.calls < evaluations:
        seed += 1
        if solver == "scipy":
            generations = evaluations // SCIPY_POPULATION
            differential_evolution(fun, BOUNDS, constraints=constraint, maxiter=generations, polish=False, rng=seed)
        else:
            trussopt.minimize(fun, BOUNDS, constraint, solver=solver, max_evaluations=evaluations, seed=seed)
    seconds = (time.perf_counter() - started - fun.seconds - limits.seconds) / limits.calls
    x = np.array(job["x"])
    return {"seconds": seconds, "setting": solver, "values": [objective(x), *inequalities(x)]}
