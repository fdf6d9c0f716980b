"""The Python peers. Each function takes a job from `call.py`."""

import time


def build(ops, job, system, numberer):
    ops.wipe()
    dimension = len(job["nodes"][0])
    ops.model("basic", "-ndm", dimension, "-ndf", dimension)
    for node, (at, fix) in enumerate(zip(job["nodes"], job["fixes"], strict=True), 1):
        ops.node(node, *at)
        if fix:
            ops.fix(node, *[int(axis in fix) for axis in "xyz"[:dimension]])
    ops.uniaxialMaterial("Elastic", 1, job["modulus"])
    for member, (start, end, group) in enumerate(job["members"], 1):
        ops.element("Truss", member, start + 1, end + 1, job["designs"][0][group], 1)
    # Case k acts at time k alone.
    count = len(job["cases"])
    for case, loads in enumerate(job["cases"], 1):
        ops.timeSeries("Path", case, "-dt", 1.0, "-values", *[float(step == case) for step in range(count + 2)])
        ops.pattern("Plain", case, case)
        for node, force in loads:
            ops.load(node + 1, *force[:dimension])
    ops.constraints("Plain")
    ops.numberer(numberer)
    ops.system(system)
    ops.integrator("LoadControl", 1.0)
    ops.algorithm("Linear", "-factorOnce")
    ops.analysis("Static")


def stresses(ops, job, design):
    found = []
    for _ in job["cases"]:
        ops.analyze(1)
        found += [ops.basicForce(member)[0] / design[group] for member, (_, _, group) in enumerate(job["members"], 1)]
    return found


def opensees_updated(job):
    """Seconds for each design, with areas updated in place and one factorisation for all cases."""
    import openseespy.opensees as ops

    results = []
    for system in ["BandSPD", "ProfileSPD", "BandGeneral"]:
        build(ops, job, system, "RCM")
        for group in range(len(job["designs"][0])):
            ops.parameter(group + 1)
        for member, (_, _, group) in enumerate(job["members"], 1):
            ops.addToParameter(group + 1, "element", member, "A")
        done, started = 0, time.perf_counter()
        while time.perf_counter() - started < job["seconds"]:
            for design in job["designs"]:
                for group, area in enumerate(design, 1):
                    ops.updateParameter(group, area)
                ops.setTime(0.0)
                ops.algorithm("Linear", "-factorOnce")
                last = stresses(ops, job, design)
            done += len(job["designs"])
        results.append({"seconds": (time.perf_counter() - started) / done, "setting": system, "values": last})
    return min(results, key=lambda result: result["seconds"])


def opensees_once(job):
    """Seconds to build a model from memory and analyse it."""
    import openseespy.opensees as ops

    started = time.perf_counter()
    build(ops, job, *job["setting"].split())
    found = stresses(ops, job, job["designs"][0])
    return {"seconds": time.perf_counter() - started, "setting": job["setting"], "values": found}


def scipy_modes(job):
    """Seconds for the lowest modes from the assembled matrices, to no more digits than must agree."""
    from scipy.sparse import csc_matrix
    from scipy.sparse.linalg import eigsh

    stiffness, mass = (csc_matrix(tuple(job[name])) for name in ["stiffness", "mass"])

    def lowest():
        return eigsh(stiffness, job["modes"], mass, sigma=0, tol=job["tolerance"])[0]

    values = lowest()
    done, started = 0, time.perf_counter()
    while time.perf_counter() - started < job["seconds"]:
        lowest()
        done += 1
    return {"seconds": (time.perf_counter() - started) / done, "setting": "", "values": sorted(values.tolist())}


def pymoo_ga(job):
    """Seconds for each evaluation of the GA on its own vectorised g07."""
    import numpy
    from pymoo.algorithms.soo.nonconvex.ga import GA
    from pymoo.optimize import minimize
    from pymoo.problems import get_problem

    problem = get_problem("g7")
    started = time.perf_counter()
    result = minimize(problem, GA(pop_size=100, eliminate_duplicates=False), ("n_evals", job["evaluations"]), seed=1)
    seconds = (time.perf_counter() - started) / result.algorithm.evaluator.n_eval
    return {"seconds": seconds, "setting": "", "values": [float(problem.evaluate(numpy.array(job["x"]))[0][0])]}
