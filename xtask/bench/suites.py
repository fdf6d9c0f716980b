"""Runs each solver on COCO's suites, and on the Hock-Schittkowski problems as S2MPJ states them."""

import contextlib
import multiprocessing
import re
import warnings

import cocoex
import numpy as np
from optiprofiler.problem_libs.s2mpj import s2mpj_load, s2mpj_select
from suite_solvers import SOLVERS, Ended, Task

NONE = np.empty(0)
# A Hock-Schittkowski problem is solved by a point that violates nothing by more than `VIOLATION`, and whose objective
# is within `GAP` of the best known. That is relative where the objective is above 1 in size.
VIOLATION = 1e-6
GAP = 1e-5
# The best known is the least that any solver finds within this, since `VIOLATION` may be worth more than `GAP`.
STRICT_VIOLATION = 1e-8


def run(solver, task, seed):
    with contextlib.suppress(Ended), warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
        SOLVERS[solver](task, seed)


def hits_final_target(job, function, instance, solver):
    options = f"dimensions:{job['dimension']} function_indices:{function}"
    suite = cocoex.Suite(job["suite"], f"instances:{instance}", options)
    problem = suite[0]

    def values(x):
        inequalities = problem.constraint(x) if problem.number_of_constraints else NONE
        objective = problem(x)
        if problem.final_target_hit:
            raise Ended
        return objective, inequalities, NONE

    integers = problem.number_of_integer_variables
    task = Task(values, problem.lower_bounds, problem.upper_bounds, job["budget"], integers=integers)
    run(solver, task, seed=100 * instance + function)
    return bool(problem.final_target_hit)


def coco(job):
    functions = range(1, 1 + len(cocoex.Suite(job["suite"], "instances:1", f"dimensions:{job['dimension']}")))
    with multiprocessing.Pool() as pool:

        def begin(function, solver):
            runs = [(job, function, instance, solver) for instance in job["instances"]]
            return pool.starmap_async(hits_final_target, runs)

        begun = [(f"f{function}", {solver: begin(function, solver) for solver in SOLVERS}) for function in functions]
        problems = [(name, {solver: sum(hits.get()) for solver, hits in runs.items()}) for name, runs in begun]
    return {"runs": len(job["instances"]), "problems": problems}


def least_objectives(job, name, solver):
    """The least objective found within each of the two violations."""
    problem = s2mpj_load(name)
    least = {VIOLATION: np.inf, STRICT_VIOLATION: np.inf}

    def values(x):
        objective = problem.fun(x)
        inequalities = np.concatenate([problem.aub @ x - problem.bub, problem.cub(x)])
        equalities = np.concatenate([problem.aeq @ x - problem.beq, problem.ceq(x)])
        violation = np.concatenate([[0], inequalities, abs(equalities)]).max()
        for allowed in least:
            if np.isfinite(objective) and violation <= allowed:
                least[allowed] = min(least[allowed], objective)
        return objective, inequalities, equalities

    run(solver, Task(values, problem.xl, problem.xu, job["budget_per_variable"] * problem.n, x0=problem.x0), seed=1)
    return least


def solved_by(job, name):
    found = {solver: least_objectives(job, name, solver) for solver in SOLVERS}
    best = min(least[STRICT_VIOLATION] for least in found.values())
    target = best + GAP * max(1, abs(best))
    return name, {solver: int(least[VIOLATION] < target) for solver, least in found.items()}


def hock_schittkowski(job):
    names = [name for name in s2mpj_select({"ptype": "ubln", "maxdim": 20}) if re.fullmatch(r"HS\d+", name)]
    names.sort(key=lambda name: int(name[2:]))
    with multiprocessing.Pool() as pool:
        return {"runs": 1, "problems": pool.starmap(solved_by, [(job, name) for name in names], chunksize=1)}
