"""The solvers that the outside suites compare. Each searches until it gives up, or the problem raises `Ended`."""

import cma
import numpy as np
import scipy.optimize

import trussopt

# As in our package.
EQUALITY_TOLERANCE = 1e-8


class Ended(Exception):
    """The budget is spent, or the problem is solved."""


class Task:
    """A problem that counts each point once, however many of its functions are asked for there.

    `values(x)` gives the objective, the inequalities (at most 0) and the equalities. It may raise `Ended`.
    """

    def __init__(self, values, lower, upper, budget, x0=None, integers=0):
        self.values, self.lower, self.upper, self.x0, self.integers = values, lower, upper, x0, integers
        self.budget = budget
        self.spent = 0
        self.recent = {}

    def __call__(self, x):
        x = np.clip(x, self.lower, self.upper)
        x[: self.integers] = np.round(x[: self.integers])
        key = x.tobytes()
        if key not in self.recent:
            if self.spent == self.budget:
                raise Ended
            self.spent += 1
            # SLSQP takes the differences of each function in turn, at the same points.
            if len(self.recent) > 2 * len(x) + 2:
                del self.recent[next(iter(self.recent))]
            self.recent[key] = self.values(x)
        return self.recent[key]

    def box(self):
        """The bounds or, where one is missing, twice the start's size from it."""
        if self.x0 is None:
            return self.lower, self.upper
        x0 = np.clip(self.x0, self.lower, self.upper)
        reach = 2 * np.maximum(1, abs(x0))
        lower = np.where(np.isfinite(self.lower), self.lower, x0 - reach)
        return lower, np.where(np.isfinite(self.upper), self.upper, x0 + reach)

    def starts(self, random):
        if self.x0 is not None:
            yield np.clip(self.x0, self.lower, self.upper)
        # Each start costs an evaluation, unless the variables are all fixed.
        for _ in range(self.budget):
            yield random.uniform(*self.box())


def memetic(task, seed):
    trussopt.minimize(
        lambda x: trussopt.Evaluation(*task(x)),
        scipy.optimize.Bounds(task.lower, task.upper),
        integrality=np.arange(len(task.lower)) < task.integers,
        x0=task.x0,
        seed=seed,
        max_evaluations=task.budget,
    )


def pycma(task, seed):
    """IPOP-CMA-ES, with pycma's own handling of integers and its augmented Lagrangian."""

    def limits(x):
        _, inequalities, equalities = task(x)
        return np.concatenate([inequalities, equalities - EQUALITY_TOLERANCE, -equalities - EQUALITY_TOLERANCE])

    lower, upper = task.box()
    for restart, start in enumerate(task.starts(np.random.default_rng(seed))):
        options = {
            "bounds": [task.lower, task.upper],
            "CMA_stds": upper - lower,
            "integer_variables": list(range(task.integers)),
            "popsize_factor": 2**restart,
            "seed": 1000 * seed + restart,
            "verbose": -9,
        }
        strategy = cma.CMAEvolutionStrategy(start, 0.2, options)
        is_constrained = len(limits(start)) > 0
        fitness = cma.ConstrainedFitnessAL(lambda x: task(x)[0], limits, logging=0) if is_constrained else None
        if is_constrained:
            # A Lagrangian need not fall from one generation to the next.
            strategy.opts.set({"tolstagnation": 0})
        while not strategy.stop():
            points = strategy.ask()
            strategy.tell(points, [fitness(x) if fitness else task(x)[0] for x in points])
            if fitness:
                fitness.update(strategy)


def slsqp(task, seed):
    """With finite differences and a tolerance near rounding, from one random point after another."""
    bounds = scipy.optimize.Bounds(task.lower, task.upper)
    for start in task.starts(np.random.default_rng(seed)):
        _, inequalities, equalities = task(start)
        constraints = [{"type": "ineq", "fun": lambda x: -task(x)[1]}] if len(inequalities) else []
        constraints += [{"type": "eq", "fun": lambda x: task(x)[2]}] if len(equalities) else []
        options = {"ftol": 1e-14, "maxiter": 500}
        scipy.optimize.minimize(
            lambda x: task(x)[0], start, method="SLSQP", bounds=bounds, constraints=constraints, options=options
        )


SOLVERS = {"memetic": memetic, "pycma": pycma, "SLSQP": slsqp}
