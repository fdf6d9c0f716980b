"""The collapse of a plane steel truss in its plane, by a fibre model in OpenSees. In N and m."""

import os
import sys
from itertools import count, pairwise
from typing import Any

import numpy as np
import openseespy.opensees as ops

Json = dict[str, Any]
Array = np.ndarray
# Members end to end, each with whether it points forward.
Bay = list[tuple[int, bool]]

PIECES = 12
HARDENING = 1e-4
GREATEST_FACTOR = 1.6
# A plastic plateau has no peak, so a path also ends at this rotation.
GREATEST_ROTATION = 0.15
# How often a step is halved, and by which algorithm it is then tried.
ATTEMPTS = [(0, "Newton"), (1, "Newton"), (2, "KrylovNewton"), (3, "Newton"), (5, "NewtonLineSearch"), (7, "Newton")]
# The cosine of the sharpest kink in a chord.
STRAIGHT = 0.94


def fibres(section: Json) -> list[tuple[float, float]]:
    """The height above the centroid and the area of each layer."""
    height, wall, area, shape = section["height"], section["thickness"], section["area"], section["shape"]
    width = height if shape == "chs" else section["width"]
    flange = wall if shape in ("chs", "rhs") else section["flange_thickness"]
    inner = height / 2 - flange
    edges = np.r_[-height / 2, -inner - flange / 2, np.linspace(-inner, inner, 13), inner + flange / 2, height / 2]
    depths = np.diff(edges)[:, None]
    y = edges[:-1, None] + depths * (np.arange(50) + 0.5) / 50

    def rounded_box(inset: float, radius: float) -> Array:
        half, radius = height / 2 - inset, max(radius - inset, 0)
        into_corner = np.clip(abs(y) - half + radius, 0, radius)
        return (abs(y) < half) * (width - 2 * inset - 2 * radius + 2 * np.sqrt(radius**2 - into_corner**2))

    if shape in ("chs", "rhs"):
        lost = (2 * wall * (height + width - 2 * wall) - area) / (4 - np.pi)
        radius = height / 2 if shape == "chs" else float(np.clip((lost / wall + wall) / 2, 0, min(height, width) / 2))
        widths = rounded_box(0, radius) - rounded_box(wall, radius)
    else:
        outward = abs(y) if shape == "i" else -y if section["flange"] == "bottom" else y
        widths = np.where(outward > inner, width, wall)
    areas, levels = (widths * depths).sum(1), (widths * y).sum(1) / widths.sum(1)
    return list(zip(levels - levels @ areas / areas.sum(), areas * area / areas.sum(), strict=True))


def chords(job: Json) -> list[list[Bay]]:
    """The straight runs of members, each cut into bays at the nodes that another member or a support holds."""
    nodes, ends = np.array(job["nodes"], float), [member["ends"] for member in job["members"]]
    left = set(range(len(ends)))

    def walked(member: int, is_forward: bool) -> tuple[int, int, Array]:
        start, end = ends[member] if is_forward else ends[member][::-1]
        return start, end, (nodes[end] - nodes[start]) / np.linalg.norm(nodes[end] - nodes[start])

    def extend(run: Bay) -> Bay:
        _, node, heading = walked(*run[-1])
        onward = [(other, ends[other][0] == node) for other in sorted(left) if node in ends[other]]
        best = max(onward, key=lambda step: walked(*step)[2] @ heading, default=None)
        if best is None or walked(*best)[2] @ heading < STRAIGHT:
            return run
        left.remove(best[0])
        return extend([*run, best])

    found = []
    while left:
        left.remove(first := min(left))
        bays: list[Bay] = []
        for step in extend([(member, not way) for member, way in extend([(first, False)])[::-1]]):
            node = walked(*step)[0]
            if not bays or job["fixes"][node] or sum(node in own for own in ends) > 2:
                bays.append([])
            bays[-1].append(step)
        found.append(bays)
    return found


def build(job: Json, case: Json, bays: list[Bay], signs: list[float]) -> list[tuple[list[int], Array]]:
    """Makes the model with each bay bowed to its left times its sign. Returns each bay's nodes and its unit bow."""
    members, nodes, tags = job["members"], np.array(job["nodes"], float), count(len(job["nodes"]))
    places, chains, shapes = dict(enumerate(nodes)), {}, []
    for bay, sign in zip(bays, signs, strict=True):
        walks = [members[index]["ends"][:: 1 if is_forward else -1] for index, is_forward in bay]
        start, span = nodes[walks[0][0]], nodes[walks[-1][1]] - nodes[walks[0][0]]
        bows = {}
        for index, _ in bay:
            first, last = members[index]["ends"]
            loaded = {0, 1, *(round(share, 3) for on, share, _ in case["point_loads"] if on == index)}
            even = (cut / PIECES for cut in range(PIECES))
            cuts = sorted(loaded | {cut for cut in even if min(abs(cut - own) for own in loaded) > 0.3 / PIECES})
            chains[index] = dict(zip(cuts, [first, *(next(tags) for _ in cuts[2:]), last], strict=True))
            for share, node in chains[index].items():
                at = nodes[first] + share * (nodes[last] - nodes[first])
                along = (at - start) @ span / (span @ span)
                bows[node] = (along, np.sin(np.pi * along) * np.array([-span[1], span[0]]))
                if node not in (walks[0][0], walks[-1][1]):
                    places[node] = at + sign * members[index]["bow"] * bows[node][1]
        order = sorted(bows, key=lambda node: bows[node][0])
        weights = np.array([bows[node][1] for node in order])
        # The bay's ends take the rest, so that moving as a whole counts for nothing.
        weights[[0, -1]] = -weights.sum(0) / 2
        shapes.append((order, weights))

    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.geomTransf("Corotational", 1)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    for node, at in places.items():
        ops.node(node, *at)
    turning = {node for own in members for node, is_rigid in zip(own["ends"], own["rigid"], strict=True) if is_rigid}
    for node, fix in enumerate(job["fixes"]):
        ops.fix(node, int("x" in fix), int("y" in fix), int(node not in turning))
    for node, force in case["forces"]:
        ops.load(node, *force, 0)
    for index, share, force in case["point_loads"]:
        ops.load(chains[index][round(share, 3)], *force, 0)
    for index, member in enumerate(members):
        chain, span = chains[index], nodes[member["ends"][1]] - nodes[member["ends"][0]]
        spread = sum((np.array(force) for on, force in case["line_loads"] if on == index), np.zeros(2))
        for low, high in pairwise(chain):
            for share in (low, high):
                ops.load(chain[share], *(spread * np.linalg.norm(span) * (high - low) / 2), 0)
        for share, node, is_rigid in zip([0, 1], member["ends"], member["rigid"], strict=True):
            if not is_rigid:
                chain[share] = next(tags)
                ops.node(chain[share], *places[node])
                ops.equalDOF(node, chain[share], 1, 2)
        # The corner at yield is slightly rounded, since Newton's method cycles on a sharp one when a hinge forms.
        ops.uniaxialMaterial("Steel02", index, member["yield_stress"], job["modulus"], HARDENING, 30, 0.925, 0.15)
        ops.section("Fiber", index)
        for level, area in fibres(member["section"]):
            # A section's y is to the left of its member, which is down if that points to -x.
            ops.fiber(-level if span[0] < 0 else level, 0.0, area, index)
        ops.beamIntegration("Lobatto", index, index, 3)
        for ends in pairwise(chain.values()):
            ops.element("forceBeamColumn", next(tags), *ends, 1, index, "-iter", 30, 1e-10)
    ops.constraints("Plain")
    ops.numberer("RCM")
    ops.system("UmfPack")
    ops.test("NormUnbalance", 1e-6 * min(own["yield_stress"] * own["section"]["area"] for own in members), 15)
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 1e-3)
    ops.analysis("Static")
    if ops.analyze(1):
        raise ArithmeticError("the truss does not carry a thousandth of its loads")
    return shapes


def peak(job: Json, enough: float) -> float:
    """Follows the model that is built, by whichever movement grows fastest, past its peak or to `enough`."""
    nodes = ops.getNodeTags()
    # Displacements count as the rotations that they would give a member.
    length = np.mean(
        [np.linalg.norm(np.subtract(*(job["nodes"][end] for end in own["ends"]))) for own in job["members"]]
    )
    scale = np.array([length, length, 1])

    def state() -> tuple[Array, float]:
        return np.array([ops.nodeDisp(node) for node in nodes]) / scale, ops.getLoadFactor(1)

    def advance(rate: Array, stretch: float) -> bool:
        # A tie that yields hardly turns, so a displacement is tried where a rotation fails.
        leaders = dict.fromkeys(divmod(int(abs(own).argmax()), 3) for own in [rate, rate * [1, 1, 0]])
        for halvings, algorithm in ATTEMPTS:
            ops.algorithm(algorithm)
            for row, axis in leaders:
                increment = stretch / 2**halvings * rate[row, axis] * scale[axis]
                ops.integrator("DisplacementControl", nodes[row], axis + 1, increment)
                if ops.analyze(1) == 0:
                    return True
        return False

    moved, factor = state()
    if not moved.any():
        return enough
    rate, gain, best, step = moved, factor, factor, np.inf
    for _ in range(500):
        if best >= enough or factor < 0.99 * best or abs(moved).max() > GREATEST_ROTATION:
            return min(best, enough)
        # Short steps in both load and movement keep to the path, and do not step over its peak.
        step = min(2 * step, abs(rate).max() * 0.05 / max(abs(gain), 1e-9), max(1.5e-3, 0.15 * abs(moved).max()))
        if not advance(rate, step / abs(rate).max()):
            break
        (now, reached), before = state(), moved
        # A leap in the load has left the path.
        if reached - factor > 0.2:
            break
        moved, rate, gain, factor, best = now, now - before, reached - factor, reached, max(best, reached)
        step = abs(rate).max()
    if gain > 0:
        print(f"fibre: the path was lost at {best:.4f}, while the load still rose", file=sys.stderr)
    return min(best, enough)


def collapse(job: Json) -> list[float]:
    """For each case, the least factor over the patterns of bows at which the truss collapses, up to 1.6."""
    ops.logFile(os.devnull, "-noEcho")
    runs = chords(job)
    bays = [bay for run in runs for bay in run]
    alternating = [(-1.0) ** index for run in runs for index in range(len(run))]
    factors = []
    for case in job["cases"]:
        shapes = build(job, case, bays, [0.0] * len(bays))
        sags = [np.sum(weights * [ops.nodeDisp(node)[:2] for node in order]) for order, weights in shapes]
        least = GREATEST_FACTOR
        for signs in [np.copysign(1, sags).tolist(), alternating, [-sign for sign in alternating]]:
            build(job, case, bays, signs)
            least = peak(job, least)
        factors.append(least)
    return factors
