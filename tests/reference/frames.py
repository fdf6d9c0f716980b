"""Writes `opensees/frames.json`: seeded random structures of bars and beams, with their results. In N and m.

A plane structure is solved in space, held out of its plane.
"""

import json
import os
from collections.abc import Iterator
from itertools import combinations, pairwise
from pathlib import Path
from typing import Any

import numpy as np
import openseespy.opensees as ops
from scipy.linalg import eigh

Json = dict[str, Any]
Array = np.ndarray
PIECES = 16
# Corotational pieces do not bow, so 16 of them would miss the moments by up to 0.7%.
COROTATIONAL_PIECES = 64
DENSITY = 7850
# A forked end is held by a spring this much stiffer than the member, whose J makes up for it exactly.
FORK = 1000


def padded(vector: list[float]) -> Array:
    return np.array([*vector, 0.0][:3], float)


def frame(model: Json, member: Json) -> tuple[float, Array]:
    """A member's length, and its axes x, y and z as rows. A bar has only x."""
    start, end = (padded(model["nodes"][node]) for node in member["ends"])
    length = float(np.linalg.norm(end - start))
    x, z = (end - start) / length, padded(member["beam"]["web"] if member["beam"] else [0, 0])
    return length, np.array([x, np.cross(z, x), z])


def rigid_nodes(model: Json) -> set[int]:
    beams = (zip(member["ends"], member["beam"]["ends"], strict=True) for member in model["members"] if member["beam"])
    return {node for ends in beams for node, end in ends if end == "rigid"}


def held(model: Json) -> Array:
    """Which of each node's six movements are no unknowns."""
    fixed = np.zeros((len(model["nodes"]), 6), bool)
    fixed[:, 2:5] = len(model["nodes"][0]) == 2
    fixed[[node for node in range(len(fixed)) if node not in rigid_nodes(model)], 3:] = True
    for first, name in [(0, "held"), (3, "held_rotations")]:
        for node, axes in model[name]:
            fixed[node, [first + "xyz".index(axis) for axis in axes]] = True
    return fixed


def forks(beam: Json) -> list[bool]:
    """The ends held against twisting. A beam between two balls needs one, which then takes no torque."""
    return [True, False] if beam["ends"] == ["hinged"] * 2 else [end == "forked" for end in beam["ends"]]


def solve(model: Json, factor: float = 1.0, pieces: int = 0) -> tuple[Json, float]:
    """The results of OpenSees and the greatest rotation. They are linear unless the beams are cut into `pieces`."""
    size, fixed, settled = len(model["nodes"][0]), held(model), dict(model["settlements"])
    tags = iter(range(len(fixed), 10**6))
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    ops.timeSeries("Linear", 1, "-factor", factor)
    ops.pattern("Plain", 1, 1)

    def add_node(tag: int, at: Array, fixes: Array, moved: list[float] | None = None) -> int:
        ops.node(tag, *at)
        for axis in np.flatnonzero(fixes).tolist():
            ops.sp(tag, axis + 1, padded(moved)[axis] if moved and axis < 3 else 0.0)
        return tag

    def add_bar(ends: list[int], area: float, member: Json, strain: float) -> int:
        elastic, tag, modulus = next(tags), next(tags), member["modulus"]
        ops.uniaxialMaterial("Elastic", elastic, modulus, 0.0, modulus * (1e-16 if member["tension_only"] else 1))
        ops.uniaxialMaterial("InitStrainMaterial", tag, elastic, -strain)
        ops.element("corotTruss" if pieces else "Truss", tag, *ends, area, tag)
        return tag

    def add_beam(index: int, member: Json, strain: float) -> list[Any]:
        beam, (length, axes), shear_modulus = member["beam"], frame(model, member), member["modulus"] / 2.6
        height, width, torsion = beam["inertia"]
        points = [(share, force) for on, share, force in model["point_loads"] if on == index]
        spread = sum((padded(force) for on, force in model["line_loads"] if on == index), np.zeros(3))
        cuts = sorted({*np.linspace(0, 1, (pieces or 2) + 1).round(12).tolist(), *(share for share, _ in points)})
        start, in_plane = padded(model["nodes"][member["ends"][0]]), np.array([0, 0, 1, 1, 1, 0]) * (size == 2)
        nodes = {share: add_node(next(tags), start + share * length * axes[0], in_plane) for share in cuts[1:-1]}
        for share, node, end, is_forked in zip([0, 1], member["ends"], beam["ends"], forks(beam), strict=True):
            at, nodes[share] = padded(model["nodes"][node]), node
            if end != "rigid":
                nodes[share] = add_node(next(tags), at, np.r_[fixed[node, :3], in_plane[3:]], settled.get(node))
                if free := (np.flatnonzero(~fixed[node, :3]) + 1).tolist():
                    ops.equalDOF(node, nodes[share], *free)
            if is_forked and size == 3:
                tag, orientation = add_node(next(tags), at, np.ones(6)), ["-orient", *axes[0], *axes[1]]
                ops.uniaxialMaterial("Elastic", tag, FORK * shear_modulus * torsion / length)
                ops.element("zeroLength", tag, tag, nodes[share], "-mat", tag, "-dir", 4, *orientation)
        for share, force in points:
            ops.load(nodes[share], *padded(force), 0, 0, 0)
        ops.geomTransf("Corotational" if pieces else "Linear", index, *axes[2])
        # This beam takes no strain, so a bar beside it has half its area and twice the strain.
        half, torsion = member["area"] / 2, torsion / (1 - sum(forks(beam)) / FORK)
        stations = []
        for low, high in pairwise(cuts):
            ends, tag, lumped = [nodes[low], nodes[high]], next(tags), spread * (high - low) * length / 2
            section = [half, member["modulus"], shear_modulus, torsion, height, width]
            ops.element("elasticBeamColumn", tag, *ends, *section, index)
            bar = add_bar(ends, half, member, 2 * strain)
            if pieces:
                for node in ends:
                    ops.load(node, *lumped, 0, 0, 0)
            else:
                ops.eleLoad("-ele", tag, "-type", "-beamUniform", *(axes @ spread)[[1, 2, 0]])
            along = factor * (lumped @ axes[0]) if pieces else 0.0
            stations += [(tag, bar, ends[0], 0, along)] if low in (0, 0.5) else []
        return [*stations, (tag, bar, ends[1], 1, -along)]

    def station(tag: int, bar: int, node: int, side: int, lumped: float) -> Json:
        forces = np.reshape(ops.eleResponse(tag, "localForce"), (2, 6))
        axial, along_y, along_z, torque, about_y, about_z = forces[side] * (2 * side - 1)
        found = {"axial": axial + ops.basicForce(bar)[0] + lumped, "moments": [-about_y, about_z]}
        rest = {"shears": [-along_z, -along_y], "torque": torque, "displacement": ops.nodeDisp(node)[:size]}
        return found if pieces else found | rest

    for node, at in enumerate(model["nodes"]):
        add_node(node, padded(at), fixed[node], settled.get(node))
    for node, force in model["forces"]:
        ops.load(node, *padded(force), 0, 0, 0)
    for node, moment in model["moments"]:
        ops.load(node, *[0, 0, 0, 0, 0, *moment][-6:])
    made = []
    for index, member in enumerate(model["members"]):
        strain = factor * member["expansion"] * dict(model["temperatures"]).get(index, 0.0)
        is_beam = member["beam"] is not None
        made.append(
            add_beam(index, member, strain) if is_beam else add_bar(member["ends"], member["area"], member, strain)
        )
    ops.constraints("Transformation")
    ops.numberer("RCM")
    ops.system("UmfPack")
    ops.test("NormDispIncr", 1e-9, 50)
    ops.algorithm("Newton")
    # A settlement at once would kink the short piece beside it.
    steps = 16 if pieces else 1
    ops.integrator("LoadControl", 1 / steps)
    ops.analysis("Static")
    if ops.analyze(steps):
        raise ArithmeticError("no equilibrium")
    moved = [ops.nodeDisp(node) for node in range(len(fixed))]
    result: Json = {"displacements": [own[:size] for own in moved]}
    if not pieces:
        first = 3 if size == 3 else 5
        result["rotations"] = [own[first:] if node in rigid_nodes(model) else None for node, own in enumerate(moved)]
    result["members"] = [
        [station(*one) for one in own] if isinstance(own, list) else [{"axial": ops.basicForce(own)[0]}] for own in made
    ]
    turns = [np.linalg.norm(ops.nodeDisp(node)[3:]) for node in ops.getNodeTags()]
    for member in model["members"]:
        (length, axes), (start, end) = frame(model, member), (np.array(moved[node][:3]) for node in member["ends"])
        turns.append(np.linalg.norm(np.cross(axes[0], end - start)) / length)
    return result, float(max(turns))


def beam_matrices(member: Json, length: float, pieces: int) -> Array:
    """Stiffness, geometric stiffness for a unit force, and mass, in the beam's axes with six movements at each cut."""
    h, modulus, area = length / pieces, member["modulus"], member["area"]
    height, width, torsion = member["beam"]["inertia"]
    piece, rod = np.zeros((3, 12, 12)), np.array([[1, -1], [-1, 1]]) / h
    piece[0, ::6, ::6], piece[0, 3::6, 3::6] = modulus * area * rod, modulus / 2.6 * torsion * rod
    piece[2, ::6, ::6] = DENSITY * area * h / 6 * np.array([[2, 1], [1, 2]])
    bending = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]]) / h**3
    bowing = np.array([[36, 3, -36, 3], [3, 4, -3, -1], [-36, -3, 36, -3], [3, -1, -3, 4]]) / (30 * h)
    mass = np.array([[156, 22, 54, -13], [22, 4, 13, -3], [54, 13, 156, -22], [-13, -3, -22, 4]]) * h / 420
    for dofs, inertia, turn in [([1, 5, 7, 11], width, h), ([2, 4, 8, 10], height, -h)]:
        for whole, part in zip(piece, [modulus * inertia * bending, bowing, DENSITY * area * mass], strict=True):
            whole[np.ix_(dofs, dofs)] = part * np.outer([1, turn, 1, turn], [1, turn, 1, turn])
    matrices = np.zeros((3, 6 * pieces + 6, 6 * pieces + 6))
    for first in range(0, 6 * pieces, 6):
        matrices[:, first : first + 12, first : first + 12] += piece
    return matrices


def parts(model: Json, pieces: int) -> tuple[list[tuple[Array, Array, Array]], Array]:
    """Each member's dofs, the turn from them to its own axes and its three matrices; and which dofs are held."""
    fixed, found = held(model).ravel().tolist(), []
    for member in model["members"]:
        (length, axes), beam = frame(model, member), member["beam"]
        if not beam:
            along, rod = np.outer(axes[0], axes[0]), np.array([[1, -1], [-1, 1]]) / length
            stiffness = member["modulus"] * member["area"] * np.kron(rod, along)
            mass = DENSITY * member["area"] * length / 6 * np.kron([[2, 1], [1, 2]], np.eye(3))
            dofs = np.add.outer(6 * np.array(member["ends"]), range(3)).ravel()
            found.append((dofs, np.eye(6), np.array([stiffness, np.kron(rod, np.eye(3) - along), mass])))
            continue
        dofs, turn = len(fixed) + np.arange(6 * pieces + 6), np.eye(6 * pieces + 6)
        own = np.tile([False, True, False, True, False, True], pieces + 1) & (len(model["nodes"][0]) == 2)
        for first, node, end, is_forked in zip([0, 6 * pieces], member["ends"], beam["ends"], forks(beam), strict=True):
            own[first + 3] |= is_forked
            for offset in [0, 3] if end == "rigid" else [0]:
                shared = slice(first + offset, first + offset + 3)
                dofs[shared], turn[shared, shared], own[shared] = 6 * node + offset + np.arange(3), axes, True
        fixed += own.tolist()
        found.append((dofs, turn, beam_matrices(member, length, pieces)))
    return found, np.array(fixed)


def assembled(model: Json, pieces: int, which: int, weights: list[float]) -> Array:
    """The weighted sum of one of the three matrices of each member."""
    found, fixed = parts(model, pieces)
    whole = np.zeros((len(fixed), len(fixed)))
    for (dofs, turn, matrices), weight in zip(found, weights, strict=True):
        whole[np.ix_(dofs, dofs)] += weight * turn.T @ matrices[which] @ turn
    return whole[np.ix_(~fixed, ~fixed)]


def stretch_forces(model: Json, result: Json, factor: float = 1.0) -> list[float]:
    """Each member's mean axial force, or the compression that a slack one would have."""
    forces = []
    for index, member in enumerate(model["members"]):
        (length, axes), (start, end) = frame(model, member), (result["displacements"][node] for node in member["ends"])
        free = factor * member["expansion"] * dict(model["temperatures"]).get(index, 0.0)
        forces.append(member["modulus"] * member["area"] * (axes[0] @ (padded(end) - padded(start)) / length - free))
    return forces


def buckling_factor(model: Json, pieces: int) -> float:
    """Slack members have neither force nor stiffness."""
    forces = stretch_forces(model, model["linear"])
    taut = [float(force > 0 or not own["tension_only"]) for force, own in zip(forces, model["members"], strict=True)]
    softening = assembled(model, pieces, 1, [-force * share for force, share in zip(forces, taut, strict=True)])
    return float(1 / eigh(softening, assembled(model, pieces, 0, taut), eigvals_only=True)[-1])


def imbalance(model: Json) -> float:
    """The greatest force or moment that the linear results leave over at a node, as a share of the greatest load."""
    left = np.zeros((len(model["nodes"]), 6))
    for node, force in model["forces"]:
        left[node, :3] += padded(force)
    for node, moment in model["moments"]:
        left[node, -len(moment) :] += moment
    greatest = abs(left).max()
    for member, stations in zip(model["members"], model["linear"]["members"], strict=True):
        axes = frame(model, member)[1]
        for side, (node, at) in enumerate(zip(member["ends"], [stations[0], stations[-1]], strict=True)):
            shears, moments = at.get("shears", [0, 0]), at.get("moments", [0, 0])
            left[node, :3] += (1 - 2 * side) * np.array([at["axial"], -shears[1], -shears[0]]) @ axes
            if member["beam"] and member["beam"]["ends"][side] == "rigid":
                left[node, 3:] += (1 - 2 * side) * np.array([at["torque"], -moments[0], moments[1]]) @ axes
    return float(abs(left[~held(model)]).max() / greatest)


def draw(rng: np.random.Generator, size: int, count: int, has_strains: bool, has_ties: bool) -> Json:
    def number(low: float, high: float) -> float:
        return float(f"{rng.uniform(low, high):.3g}")

    def vector(greatest: float, length: int = size) -> list[float]:
        return [number(-greatest, greatest) for _ in range(length)]

    def some(items: Any, share: float) -> list[Any]:
        return [item for item in items if rng.random() < share]

    def apart(pair: tuple[int, ...]) -> float:
        return float(np.linalg.norm(np.subtract(*(nodes[node] for node in pair))))

    nodes: list[list[float]] = []
    while len(nodes) < count:
        nodes.append(rng.uniform(0, 7 if size == 2 else 5, size).round(2).tolist())
        if any(apart((other, -1)) < 1.5 for other in range(len(nodes) - 1)):
            nodes.pop()
    # Each node hangs on the nearest before it, so the spare members may go slack without leaving play.
    pairs = [
        pair for node in range(count) for pair in sorted(((other, node) for other in range(node)), key=apart)[:size]
    ]
    spare = sorted(set(combinations(range(count), 2)) - set(pairs), key=apart)[: 3 if has_ties else 1]
    model: Json = {"nodes": nodes, "held": [], "held_rotations": [], "members": []}
    for pair in pairs + spare:
        is_tie = has_ties and pair in spare
        member: Json = {"ends": rng.permutation(pair).tolist(), "modulus": number(1.9e11, 2.1e11)}
        member |= {"area": number(1e-4, 3e-4) if is_tie else number(6e-4, 15e-4), "expansion": number(1e-5, 1.4e-5)}
        member |= {"tension_only": is_tie, "beam": None}
        if not is_tie and rng.random() < (0.65 if size == 2 else 0.5):
            x = frame(model, member)[1][0]
            web = np.cross(x, rng.normal(size=3) * [size == 3, size == 3, 1])
            ends = rng.choice(["rigid", "hinged", "forked"], 2, p=[0.6, 0.2, 0.2] if size == 3 else [0.65, 0.35, 0])
            inertia = [number(2e-7, 6e-7), number(2e-7, 6e-7), number(3e-7, 8e-7)]
            member["beam"] = {
                "ends": ends.tolist(),
                "inertia": inertia,
                "web": (web / np.linalg.norm(web))[:size].tolist(),
            }
        model["members"].append(member)
    rigid, axes = sorted(rigid_nodes(model)), "xyz"[:size]
    beams = [index for index, member in enumerate(model["members"]) if member["beam"]]
    supports = rng.permutation(count)[:size].tolist()
    model["held"] = [
        [node, axes if node == supports[0] else "".join(some(axes[:-1], 0.6)) + axes[-1]] for node in supports
    ]
    turns = ([node, "".join(some("xyz" if size == 3 else "z", 0.6))] for node in supports if node in rigid)
    model["held_rotations"] = [own for own in turns if own[1]]
    model["forces"] = [[node, vector(2e4)] for node in range(count) if node != supports[0]]
    model["moments"] = [[node, vector(60, 2 * size - 3)] for node in some(rigid, 0.4)]
    model["line_loads"] = [[index, vector(50)] for index in some(beams, 0.6)]
    shares = [cut / 16 for cut in range(1, 16) if cut != 8]
    model["point_loads"] = [[index, float(rng.choice(shares)), vector(120)] for index in some(beams * 2, 0.25)]
    settled = ([node, [number(-1e-3, 1e-3) if axis in own else 0.0 for axis in axes]] for node, own in model["held"])
    model["settlements"] = some(settled, 0.7 * has_strains)
    model["temperatures"] = [[index, number(-10, 10)] for index in some(range(len(pairs + spare)), 0.4 * has_strains)]
    return model


def completed(model: Json, share: float) -> bool:
    """Adds the results, and tells whether the model is stable and makes a telling test."""
    members = model["members"]
    everything, ties = [1.0] * len(members), np.array([member["tension_only"] for member in members])
    stiffnesses = np.linalg.eigvalsh(assembled(model, 1, 0, (~ties).tolist()))
    is_varied = model["line_loads"] and model["point_loads"] and (~ties & [not own["beam"] for own in members]).any()
    if not is_varied or bool(model["settlements"]) != bool(model["temperatures"]) or stiffnesses[0] < 1e3:
        return False
    model["linear"], turn = solve(model)
    pulls = np.array(stretch_forces(model, model["linear"]))[ties]
    if ties.any() and not (pulls.min() < 0 < pulls.max() and abs(pulls).min() > 300):
        return False
    if not 1 < (rough := buckling_factor(model, 2)) < 10 or turn * share * rough > 0.0015:
        return False
    model["buckling_factor"] = buckling_factor(model, PIECES)
    factor = float(f"{share * model['buckling_factor']:.3g}")
    second, turn = solve(model, factor, COROTATIONAL_PIECES)
    model["second_order"] = {"load_factor": factor} | second
    stiffness, mass = (assembled(model, PIECES, which, everything) for which in [0, 2])
    model["frequencies"] = (eigh(mass, stiffness, eigvals_only=True)[:-4:-1] ** -0.5 / (2 * np.pi)).tolist()
    model["density"] = DENSITY
    before, after = (
        np.abs([at["moments"] for own in result["members"] for at in own if "moments" in at])
        for result in [model["linear"], second]
    )
    is_amplified = ((after > 1.2 * factor * before) & (after > 0.5 * after.max())).any()
    keeps_ties = (np.array(stretch_forces(model, second, factor))[ties] * pulls > 0).all()
    return bool(is_amplified and keeps_ties and turn < 0.002)


def models() -> Iterator[Json]:
    for seed in range(16):
        rng, has_strains = np.random.default_rng(seed), seed % 2 == 1
        while True:
            model = draw(rng, 2 + seed // 8, 5 + seed // 2 % 4, has_strains, has_ties=seed % 8 in (2, 5, 7))
            if bool(model["settlements"]) == has_strains and completed(model, rng.uniform(0.3, 0.48)):
                break
        assert imbalance(model) < 1e-11
        yield model


if __name__ == "__main__":
    ops.logFile(os.devnull, "-noEcho")
    lines = ",\n".join(json.dumps(model, separators=(",", ":")) for model in models())
    (Path(__file__).parent / "opensees/frames.json").write_text(f"[\n{lines}\n]\n")
