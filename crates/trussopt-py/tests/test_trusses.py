"""Models, designs and their results."""

import _thread
import math
import pickle
import signal
import threading
import time
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest

from problems import EXAMPLES
from trussopt import Benchmark, InputError, Model

ENDLESS = {"solver": "apm", "max_evaluations": 10**12}


def bracket(**changes):
    """Two bars of a 3-4-5 triangle with 30 kN at their tip, which gives 50 in the tie and -40 in the strut."""
    limits = {"material": "steel", "area_range": [1e-5, 1e-2], "stress_limit": {"tension": 2e5, "compression": 1e5}}
    return {
        "version": 1,
        "name": "<b>Bracket</b>",
        "units": {"length": "m", "force": "kN", "mass": "kg"},
        "materials": [{"name": "steel", "youngs_modulus": 2e8, "density": 8000}],
        "nodes": [{"id": "top", "at": (0, 3)}, {"id": "foot", "at": np.zeros(2)}, {"id": np.int64(7), "at": [4, 0]}],
        "supports": [{"node": "top", "fix": "xy"}, {"node": "foot", "fix": "xy"}],
        "groups": [{"name": "tie"} | limits, {"name": "strut"} | limits],
        "members": [{"id": 1, "nodes": ["top", 7], "group": "tie"}, {"id": 2, "nodes": ["foot", 7], "group": "strut"}],
        "load_cases": [{"name": "hoist", "loads": [{"node": 7, "force": [0, -30]}]}],
    } | changes


def test_the_arrays_hold_the_results_by_hand():
    design = Model(bracket()).analyze({"strut": 2e-3, "tie": np.float64(1e-3)})
    assert (design.cases, design.members, design.nodes) == (["hoist"], [1, 2], ["top", "foot", 7])
    assert (design.feasible, design.mass, design.max_utilization) == (True, pytest.approx(104), pytest.approx(0.25))
    np.testing.assert_allclose(design.coordinates, [[0, 3], [0, 0], [4, 0]])
    np.testing.assert_allclose(design.forces, [[50, -40]])
    np.testing.assert_allclose(design.stresses, [[5e4, -2e4]])
    np.testing.assert_allclose(design.utilizations, [[0.25, 0.2]])
    np.testing.assert_allclose(design.reactions, [[[-40, 30], [40, 0], [0, 0]]], atol=1e-9)
    sag = (50 * 50 * 5 / 1e-3 + 40 * 40 * 4 / 2e-3) / 2e8 / 30
    np.testing.assert_allclose(design.displacements, [[[0, 0], [0, 0], [-40 * 4 / 2e-3 / 2e8, -sag]]], atol=1e-15)


def test_the_lightest_design_is_fully_stressed_and_comes_back_as_a_model():
    design = Model(bracket()).optimize()
    assert design.mass == pytest.approx(8000 * (50 / 2e5 * 5 + 40 / 1e5 * 4), rel=1e-5)
    sized = pickle.loads(pickle.dumps(design.to_model()))
    assert sized.open_groups == []
    sized.write("sized.json")
    assert Model(Model.read("sized.json").to_dict()).analyze().mass == design.mass
    assert "Every limit holds" in str(design)


def test_the_tables_are_ready_for_pandas():
    tables = {name: pd.DataFrame(table) for name, table in Model(bracket()).analyze([1e-3, 2e-3]).tables().items()}
    forces = tables["member forces"].set_index("member")["force in hoist (kN)"]
    assert forces.to_dict() == pytest.approx({1: 50, 2: -40})
    assert tables["schedule"]["member"].dtype.kind == "i"
    assert tables["cutting list"]["mass (kg)"].sum() == pytest.approx(104)
    assert tables["reactions"]["node"].tolist() == ["top", "foot"]


def test_removed_members_are_in_no_array_and_no_table():
    design = Benchmark("truss10-topology-discrete").model.optimize(max_evaluations=2000)
    count = sum(not group["removed"] for group in design.to_dict()["groups"])
    assert count < 10
    assert design.forces.shape == (1, count)
    assert design.displacements.shape == (1, len(design.nodes), 2)
    assert design.tables()["schedule"]["member"] == design.members
    assert sum(design.tables()["schedule"]["mass (lb)"]) == pytest.approx(design.mass)


def test_a_notebook_gets_a_drawing_and_the_verdict_with_names_as_text():
    design = Model(bracket()).analyze([1e-4, 1e-4])
    assert ElementTree.fromstring(design._repr_svg_()).tag.endswith("svg")
    assert "NOT FEASIBLE" in design._repr_html_()
    assert "<svg" in design._repr_html_()
    assert "<b>" not in design._repr_html_()
    assert "compression" in design.to_svg(case="hoist")
    with pytest.raises(InputError, match='no case "snow"'):
        design.to_svg(case="snow")


def test_every_fault_of_a_dictionary_is_listed_with_its_place():
    fields = bracket()
    fields["members"][1]["group"] = "strat"
    fields["supports"][0]["node"] = "tip"
    with pytest.raises(InputError) as caught:
        Model(fields)
    assert sorted(fault.split(":")[0] for fault in caught.value.faults) == ["members[1]", "supports[0]"]
    assert pickle.loads(pickle.dumps(caught.value)).faults == caught.value.faults


@pytest.mark.parametrize(
    ("call", "fault"),
    [
        (lambda: Model("roof.ron"), "Model.read"),
        (lambda: Model.read("missing.ron"), "missing.ron"),
        (lambda: Model(bracket(version="one")), "^version: .* expected u32$"),
        (lambda: Model(bracket(suports=[])), "suports"),
        (
            lambda: Model(bracket(nodes=[{"id": 1, "at": [math.nan, 0]}])),
            r"nodes\[0\]: has a number that is not",
        ),
        (lambda: Model(bracket(name={1, 2})), "name: has a value of type set"),
        (lambda: Model(bracket()).analyze(), "2 groups need one"),
        (lambda: Model(bracket()).analyze({"tie": 1, "post": 1}), "'strut' needs a size\n'post' is not"),
        (lambda: Model(bracket()).analyze([-1, "thick"]), '"tie" needs an area.*\n.*"strut" needs an area'),
        (lambda: Model(bracket()).optimize(seed=-1, time_limit=-1), "time_limit is -1.*\nseed is -1"),
        (lambda: Model(bracket()).optimize(solver="simplex"), "there is no solver"),
        (lambda: Model(bracket()).optimize(start=Model(bracket())), "the start has no fixed size"),
        (lambda: Model.new("arch", span=9, loads={"dead": 1}), "arch"),
        (lambda: Model.new("warren", span=24000, loads={"dead": 1}), "span is 24000, but must be from 0.05 to 500"),
        (lambda: Model.new("warren", span="24 m", bays=2.5, loads={"dead": 1}), "span is '24 m'.*\nbays is 2.5"),
        (lambda: Model.new("grid", span=9, pitch=5, loads={"dead": 1}), "only a plane truss has a pitch"),
    ],
)
def test_bad_input_is_named(call, fault):
    with pytest.raises(InputError, match=fault):
        call()


def test_what_is_doubtful_is_a_warning():
    with pytest.warns(UserWarning, match="density|modulus"):
        Model(bracket(materials=[{"name": "steel", "youngs_modulus": 210, "density": 7.85}]))


def test_a_file_that_cannot_be_written_is_an_os_error():
    with pytest.raises(FileNotFoundError, match="nowhere"):
        Model(bracket()).write("nowhere/model.ron")


def test_nothing_is_written_over_a_file_of_another_kind():
    model = Model(bracket())
    design = model.analyze([1e-3, 2e-3])
    Path("mine.xlsx").write_bytes(b"PK a workbook")
    model.write("model.json")
    kept = {name: Path(name).read_bytes() for name in ["mine.xlsx", "model.json"]}
    for write, name in [(design.write, "mine.xlsx"), (model.write, "mine.xlsx"), (design.write_report, "model.json")]:
        with pytest.raises(InputError, match="trussopt export"):
            write(name)
    assert {name: Path(name).read_bytes() for name in kept} == kept


@pytest.mark.filterwarnings("ignore:.*its strength is not checked")
def test_a_member_without_a_check_has_no_utilization():
    fields = bracket()
    del fields["groups"][0]["stress_limit"]
    design = Model(fields).analyze([1e-3, 2e-3])
    assert np.isnan(design.utilizations).tolist() == [[True, False]]
    assert "1 group has no check of its strength" in design.verdict


def test_a_search_starts_from_a_design_a_model_or_a_file():
    model = Model.read(EXAMPLES / "roof.ron")
    design = model.optimize()
    design.write("sized.ron")
    for start in [design, design.to_model(), "sized.ron", Path("sized.ron")]:
        assert model.optimize(start=start, solver="apm", max_evaluations=1).mass == design.mass


def test_a_checkpoint_resumes_to_the_unbroken_result():
    model, settings = Model(bracket()), {"solver": "al", "max_evaluations": 3000, "seed": 9}
    assert model.optimize(checkpoint="saved", time_limit=0, **settings).to_dict()["stop_reason"] == "time"
    assert model.optimize(checkpoint="saved").to_dict() == model.optimize(**settings).to_dict()


def test_a_cap_and_its_curve():
    results = Model(bracket()).optimize(max_distinct_sizes=1, size_curve=True).to_dict()
    assert results["mass"] == pytest.approx(8000 * 40 / 1e5 * 9, rel=1e-4)
    assert [point["count"] for point in results["size_curve"]] == [1, 2]


def test_other_threads_run_during_a_search():
    def interrupt_once_it_has_begun():
        while not Path("saved").exists():
            time.sleep(0.01)
        _thread.interrupt_main()

    # A process in the background may have been told to ignore Ctrl-C.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=interrupt_once_it_has_begun, daemon=True).start()
    with pytest.raises(KeyboardInterrupt) as caught:
        Model(bracket()).optimize(checkpoint="saved", progress=False, time_limit=300, **ENDLESS)
    assert caught.value.trussopt_result.to_dict()["stop_reason"] == "interrupted"


def test_an_exception_from_progress_keeps_the_design():
    def progress(evaluations, lightest):
        if lightest is not None:
            raise LookupError(evaluations, lightest)

    with pytest.raises(LookupError) as caught:
        Model(bracket()).optimize(progress=progress, **ENDLESS)
    evaluations, lightest = caught.value.args
    design = caught.value.trussopt_result
    assert design.feasible
    assert design.mass <= lightest
    assert design.to_dict()["evaluations"] >= evaluations > 0


@pytest.mark.parametrize("progress", [True, False])
def test_progress_is_shown_on_a_terminal_unless_it_is_turned_off(capsys, monkeypatch, progress):
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    monkeypatch.setattr("trussopt._truss.progress._QUIET_SECONDS", 0)
    Model(bracket()).optimize(progress=progress)
    shown = capsys.readouterr()
    assert shown.out == ""
    assert ("evaluations, lightest so far 22.8 kg" in shown.err) == progress


def test_a_line_load_gives_moments_and_shears():
    assert np.isnan(Model(bracket()).analyze([1e-3, 2e-3]).moments).all()
    beam = {
        "version": 1,
        "units": {"length": "m", "force": "kN", "mass": "kg", "stress": "MPa"},
        "materials": [{"name": "steel", "youngs_modulus": 210000, "density": 7850, "yield_stress": 355}],
        "nodes": [{"id": 1, "at": [0, 0]}, {"id": 2, "at": [6, 0]}],
        "supports": [{"node": 1, "fix": "xy"}, {"node": 2, "fix": "y"}],
        "groups": [{"name": "beam", "material": "steel", "section": "IPE 300", "code": "EN1993"}],
        "members": [{"id": 1, "nodes": [1, 2], "group": "beam"}],
        "load_cases": [{"name": "deck", "line_loads": [{"groups": ["beam"], "force": [0, -10]}]}],
    }
    design = Model(beam).analyze()
    assert (design.moments.item(), design.shears.item()) == pytest.approx((45, 30))
    assert design.tables()["member moments"]["max moment (kN m)"] == pytest.approx([45])
