"""The first release's names, signatures and pickles. Additions pass; nothing here is edited."""

import inspect
import pickle
from pathlib import Path

import numpy as np
import pytest

import bladerow
from bladerow import Machine, Record, Result, Table

FROZEN = Path(__file__).resolve().parents[2] / "tests/format-1"

# Each lambda is there for its parameters.
SIGNATURES = {
    "cascade": lambda profile, method="potential", **settings: ...,
    "design": lambda duty, settings=None: ...,
    "examples": lambda: ...,
    "fluid": lambda name, **state: ...,
    "Machine": lambda text, folder="": ...,
    "Machine.load": lambda source: ...,
    "Machine.changed": lambda self, settings=None, **operating_point: ...,
    "Machine.save": lambda self, path, force=False: ...,
    "Machine.check": lambda self: ...,
    "Machine.point": lambda self, method="throughflow": ...,
    "Machine.run": lambda self, method="throughflow": ...,
    "Machine.choke": lambda self, method="throughflow": ...,
    "Machine.map": lambda self, speeds=(), points_per_line=None, method="meanline": ...,
    "Machine.cascade": lambda self, row, span=0.5, method="potential", **settings: ...,
    "Machine.sweep": lambda self, vary, samples=None, seed=0, method="meanline", folder=None: ...,
    "Record": lambda fields: ...,
    "Record.to_dict": lambda self: ...,
    "Result": lambda outcome, fields=None, summary="": ...,
    "Result.to_dict": lambda self: ...,
    "Result.require": lambda self: ...,
    "Result.write": lambda self, folder, force=False: ...,
    "Table": lambda rows: ...,
    "Table.column": lambda self, name: ...,
    "Table.to_pandas": lambda self: ...,
}

BASES = {
    "BladerowError": [Exception],
    "InputError": [bladerow.BladerowError, ValueError],
    "NoSolutionError": [bladerow.BladerowError],
    "OutputError": [bladerow.BladerowError, OSError],
    "Result": [Record],
}


def parameters(function):
    """Those that have names, and whether any other keyword is taken."""
    every = inspect.signature(function).parameters.values()
    named = [(own.name, own.kind, own.default) for own in every if own.kind != own.VAR_KEYWORD]
    return named, len(named) < len(every)


def unpickled(name):
    return pickle.loads((FROZEN / f"pickles/{name}.pickle").read_bytes())


def test_every_name_is_exported():
    names = {"__version__", *BASES, *(name for name in SIGNATURES if "." not in name)}
    assert len(names) == 13
    assert names <= set(bladerow.__all__) & set(dir(bladerow))
    assert isinstance(bladerow.__version__, str)


@pytest.mark.parametrize("name", SIGNATURES)
def test_a_signature_gains_only_optional_parameters_at_its_end(name):
    function = bladerow
    for part in name.split("."):
        function = getattr(function, part)
    (now, takes_any), (released, took_any) = parameters(function), parameters(SIGNATURES[name])
    assert now[: len(released)] == released
    assert takes_any or not took_any
    for _, kind, default in now[len(released) :]:
        assert default is not inspect.Parameter.empty or kind == inspect.Parameter.VAR_POSITIONAL


@pytest.mark.parametrize("name", BASES)
def test_a_class_keeps_its_bases(name):
    assert set(BASES[name]) <= set(getattr(bladerow, name).__mro__)


def test_calls_and_attributes_keep_their_types():
    machine = Machine.load(FROZEN / "kofskey-one-stage.ron")
    result = machine.point("meanline")
    designed, design = bladerow.design(FROZEN / "duty.ron")
    results = [
        result.require(),
        design,
        machine.check(),
        machine.run("meanline"),
        machine.map([100], 5),
        machine.cascade("stator 1", method="streamline"),
        machine.sweep({"operating_point.speed": [15000, 15500]}),
        bladerow.cascade(FROZEN / "profiles/naca-0012.csv", pitch=1, inlet_angle=2, inlet_mach=0.3),
        bladerow.fluid("Air", temperature=300, pressure=1e5),
    ]
    for kind, values in [
        (Result, results),
        (Machine, [designed, machine.changed(speed=15000)]),
        (Record, [result.overall, machine.choke("meanline"), result.rows[0], *result.rows]),
        (Table, [result.rows]),
        (np.ndarray, [result.rows["inlet.mach"], machine.check().components[0].inlet.hub]),
        (str, [machine.text, result.status, bladerow.examples()[0]]),
        (list, [bladerow.examples()]),
        (dict, [result.to_dict(), result.overall.to_dict()]),
    ]:
        assert all(isinstance(value, kind) for value in values), kind
    assert len(result.rows) == 2 and "mass_flow" in dir(result.overall)


def test_a_pickled_machine_keeps_its_text_and_its_changes():
    machine = unpickled("machine")
    assert type(machine) is Machine
    assert machine.text.startswith("// The cold-air turbine of Kofskey")
    overall = machine.point("meanline").overall
    assert (overall.speed_rpm, overall.pressure_ratio_ts) == pytest.approx((15000, 2.298))


def test_pickled_results_keep_their_figures():
    result, overall, shafts = map(unpickled, ["result", "record", "table"])
    assert [type(own) for own in (result, overall, shafts)] == [Result, Record, Table]
    assert (result.require().status, result.method) == ("solved", "meanline")
    assert str(result).startswith("Kofskey one-stage turbine")
    assert list(result.rows["name"]) == ["stator 1", "rotor 1"]
    assert result.overall == overall and len(overall.to_dict()) == 23
    assert (overall.speed_rpm, overall.pressure_ratio_ts) == pytest.approx((15000, 2.298))
    assert (len(shafts), shafts[0].name) == (1, "main")
    assert shafts["power"] == pytest.approx([overall.power])


def test_a_pickled_error_keeps_its_class():
    error = unpickled("error")
    assert (type(error), str(error)) == (bladerow.InputError, "no such key")
