"""What Python writes: nothing of the user's is lost, and a saved speed is absolute."""

import pickle

import pytest

from bladerow import InputError, Machine

FLOWS = {"operating_point.mass_flow": [5, 5.5]}


def test_an_edited_table_is_replaced_only_by_force(tmp_path):
    machine, table = Machine.load("eckardt-o"), tmp_path / "points.csv"
    machine.sweep(FLOWS, folder=tmp_path)
    whole = table.read_bytes()
    noted = whole.replace(b"\n", b",note\n")
    table.write_bytes(noted)
    with pytest.raises(InputError, match="points.csv"):
        machine.sweep(FLOWS, folder=tmp_path)
    assert table.read_bytes() == noted
    assert not machine.sweep(FLOWS, folder=tmp_path, force=True).to_dict()["warnings"]
    assert table.read_bytes() == whole


def test_plots_are_written_only_beside_their_own_table(tmp_path):
    machine = Machine.load("eckardt-o")
    machine.sweep(FLOWS, folder=tmp_path).write(tmp_path)
    summary = (tmp_path / "variants.json").read_bytes()
    with pytest.raises(InputError, match="not of this sweep"):
        machine.sweep({"mixing": [1, 2]}).write(tmp_path)
    assert (tmp_path / "variants.json").read_bytes() == summary


def test_a_percentage_of_the_speed_is_saved_in_rpm(tmp_path):
    slower = Machine.load("eckardt-o").changed(speed="90%")
    slower.save(tmp_path / "slower.ron")
    for machine in [
        slower,
        Machine.load(tmp_path / "slower.ron"),
        pickle.loads(pickle.dumps(slower)),
    ]:
        assert machine.point("meanline").overall.speed_rpm == pytest.approx(12600)
