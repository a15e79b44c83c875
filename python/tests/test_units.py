"""Volume flows and gauge pressures, as Python passes them on."""

import pytest

import bladerow


def test_a_volume_flow_is_at_the_inlet_of_the_changed_machine():
    machine = bladerow.Machine.load("eckardt-o").changed({"inlet.total_pressure": "-0.2 barg"})
    overall = machine.changed(mass_flow="14400 m3/h").point("meanline").overall
    assert overall.volume_flow == pytest.approx(4.0)
    assert overall.mass_flow == pytest.approx(4.0 * 81325 / (287.05 * 288.15), rel=1e-3)


def test_the_note_of_a_standard_volume_goes_with_its_point():
    standard = bladerow.Machine.load("eckardt-o").changed(mass_flow="9000 scfm")
    assert any("standard volume" in text for text in standard.check().warnings)
    assert list(standard.changed(mass_flow=5).check().warnings) == []
