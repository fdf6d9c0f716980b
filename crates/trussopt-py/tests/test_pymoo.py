"""A pymoo problem in place of a function."""

import pytest
from pymoo.constraints.as_penalty import ConstraintsAsPenalty
from pymoo.core.problem import ElementwiseProblem
from pymoo.core.variable import Binary, Choice, Integer, Real
from pymoo.problems import get_problem

import trussopt


@pytest.mark.parametrize("name", ["g7", "g11", "ackley"])
def test_a_vectorized_problem_reaches_its_known_optimum(name):
    problem = get_problem(name)
    result = trussopt.minimize(problem)
    assert result.success
    assert result.fun == pytest.approx(problem.pareto_front().item(), abs=2e-4)


class Whole(ElementwiseProblem):
    def __init__(self):
        super().__init__(n_var=2, n_ieq_constr=1, xl=0, xu=10, vtype=int)

    def _evaluate(self, x, out):
        out["F"] = -3 * x[0] - 2 * x[1]
        out["G"] = 2 * x[0] + x[1] - 13.5


def test_an_elementwise_problem_of_integers():
    assert trussopt.minimize(Whole()).x.tolist() == [2, 9]


class Mixed(ElementwiseProblem):
    def __init__(self):
        metals = Choice(options=["steel", "brass", "tin"])
        super().__init__(vars={"t": Real(bounds=(0, 5)), "n": Integer(bounds=(2, 9)), "on": Binary(), "metal": metals})

    def _evaluate(self, x, out):
        out["F"] = (x["t"] - 1.5) ** 2 + x["n"] + (x["on"] is False) + (x["metal"] != "brass")


def test_mixed_variables_come_back_as_numbers_in_their_order():
    assert trussopt.minimize(Mixed()).x == pytest.approx([1.5, 2, 1, 1], abs=1e-4)


@pytest.mark.parametrize("problem", [get_problem("g6"), get_problem("g11"), Whole()])
def test_a_problem_with_its_constraints_as_a_penalty_gives_the_penalised_objective(problem):
    result = trussopt.minimize(ConstraintsAsPenalty(problem, penalty=1e5), max_evaluations=500)
    objective, inequalities, equalities = problem.evaluate(result.x, return_values_of=["F", "G", "H"])
    violation = inequalities.clip(min=0).sum() + (abs(equalities) - 1e-4).clip(min=0).sum()
    assert result.fun == pytest.approx(objective.item() + 1e5 * violation)


def test_several_objectives_are_refused():
    with pytest.raises(trussopt.InputError, match="2 objectives"):
        trussopt.minimize(get_problem("zdt1"))
