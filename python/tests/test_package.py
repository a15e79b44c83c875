"""The package against the command line, and its examples."""

import json
import pickle
import threading
import time

import dask_sweep
import numpy as np
import optimise_impeller
import pytest
from distributed import Client

import bladerow
from bladerow import Machine

PROFILE = "references/cascades/exact-turbine/profile.csv"


def test_laws_give_a_machine_whose_control_points_can_be_set():
    machine = Machine.load("eckardt-o")
    by_laws, fit = machine.laws("impeller")
    assert fit.rows[0].deviation < 1e-3
    ratio = machine.point().overall.pressure_ratio_tt
    assert by_laws.point().overall.pressure_ratio_tt == pytest.approx(ratio, rel=2e-3)
    thicker = by_laws.changed({"components.impeller.thickness_law.0.points.1.value": 6})
    areas = [own.check().components[1].row.throat_area for own in (thicker, by_laws)]
    assert areas[0] < areas[1]


def test_python_and_the_command_line_give_the_same_numbers(command, tmp_path):
    machine = Machine.load("eckardt-o")
    cases = [
        (machine.changed(mass_flow="10 lbm/s").run(), ["run", "eckardt-o", "--mass-flow=10 lbm/s"]),
        (machine.map([80, 100]), ["map", "eckardt-o", "--speeds=80,100"]),
        (
            machine.cascade("impeller", 0.2),
            ["cascade", "eckardt-o", "--row=impeller", "--span=0.2"],
        ),
        (machine.sweep({"fluid": ["Air", "CO2"]}), ["sweep", "eckardt-o", "--vary=fluid=Air,CO2"]),
        (
            bladerow.cascade(PROFILE, pitch=0.073, inlet_angle=[30, 35], exit_mach=0.5),
            ["cascade", PROFILE, "--pitch=0.073", "--inlet-angle=30,35", "--exit-mach=0.5"],
        ),
        (
            bladerow.fluid("CO2", pressure="90 bar", temperature=400, choke=True),
            ["fluid", "CO2", "--pressure=90 bar", "--temperature=400", "--choke"],
        ),
        (
            bladerow.design("duties/axial-turbine")[1],
            ["design", "duties/axial-turbine", f"--to={tmp_path / 'a.ron'}"],
        ),
    ]
    for result, words in cases:
        assert result.to_dict() == json.loads(command(*words, "--json", "--no-files")), words


def test_arrays_tables_and_pickles(tmp_path):
    machine = Machine.load("kofskey-one-stage").changed({"components.rotor 1.blades": np.int64(44)})
    result = machine.point()
    assert result.rows[1].surfaces[0].w_suction.dtype == np.float64
    frame = result.stations[0].points.to_pandas()
    assert np.array_equal(frame["r"], result.stations[0].points["r"]) and len(frame) == 11
    assert (
        pickle.loads(pickle.dumps(result)) == result == pickle.loads(pickle.dumps(machine)).point()
    )
    assert pickle.loads(pickle.dumps(result.overall)).power == result.overall.power
    machine.save(tmp_path / "changed.ron")
    assert Machine.load(tmp_path / "changed.ron").check().components[3].row.blades == 44
    result.write(tmp_path)
    assert (tmp_path / "report.html").is_file()


def test_errors_have_names():
    machine = Machine.load("eckardt-o")
    with pytest.raises(bladerow.InputError, match="blades"):
        machine.changed({"components.impeller.blade": 3})
    with pytest.raises(bladerow.InputError, match="meanline"):
        machine.point("guess")
    with pytest.raises(bladerow.NoSolutionError, match="cannot pass"):
        machine.changed(mass_flow=50).point().require()
    with pytest.raises(bladerow.NoSolutionError, match="tip speed"):
        bladerow.design("duties/radial-turbine", {"limits.tip_speed": 20})


def test_a_solver_lets_other_threads_run():
    worker = threading.Thread(target=Machine.load("ten-stage-compressor").run)
    worker.start()
    turns = 0
    while worker.is_alive():
        turns += 1
        time.sleep(1e-4)
    assert turns > 20


def test_the_optimised_impeller_is_better_at_the_same_pressure_ratio():
    before, after = (
        own.point("meanline").overall
        for own in (optimise_impeller.BASE, optimise_impeller.optimised())
    )
    assert after.efficiency_tt > before.efficiency_tt + 0.005
    assert after.pressure_ratio_tt == pytest.approx(before.pressure_ratio_tt, rel=0.01)


def test_dask_gives_what_one_process_gives():
    with Client(n_workers=2, threads_per_worker=1, dashboard_address=None) as client:
        frame = dask_sweep.swept(client)
    assert frame.iloc[4].to_dict() == dask_sweep.solve(Machine.load("eckardt-o"), 15, 5.3) | {
        "velocity_ratio": frame.iloc[4]["velocity_ratio"]
    }
