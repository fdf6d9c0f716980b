"""Small problems with known answers. They stand at the top of a module so that other processes can import them."""

import math
from pathlib import Path

import numpy as np

import trussopt

REPOSITORY = Path(__file__).parents[3]
EXAMPLES = REPOSITORY / "data/examples"

DISC_BOUNDS = [(-2, 2), (-2, 2)]
DISC_OPTIMUM = [-math.sqrt(0.5)] * 2
IN_DISC = {"type": "ineq", "fun": lambda x: 1 - x[0] * x[0] - x[1] * x[1]}


def total(x):
    return x[0] + x[1]


def total_in_disc(x):
    return trussopt.Evaluation(x[0] + x[1], [x[0] * x[0] + x[1] * x[1] - 1])


def bowl(x):
    return float(np.sum((x - 3) ** 2))


class Recorded:
    """A function that keeps its points and values, and raises `error` in place of its call number `failing`."""

    def __init__(self, function, failing=None, error=None):
        self.function, self.failing, self.error = function, failing, error
        self.points, self.values = [], []

    def __call__(self, x):
        if len(self.points) + 1 == self.failing:
            raise self.error
        self.points.append(x.tolist())
        self.values.append(self.function(x))
        return self.values[-1]


def facts(result):
    """What two equal searches have in common."""
    return result.x.tolist(), result.fun, result.nfev, result.stop_reason
