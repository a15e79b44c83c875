"""The tutorial's commands, and other people's readers on the files that bladerow writes."""

import math
import re
import shlex
from pathlib import Path

import meshio
import pytest
import trimesh
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOParallel import vtkMultiBlockPLOT3DReader

# The numbers of PLOT3D's functions.
PRESSURE, MACH_NUMBER = 110, 112


def test_the_tutorial_runs(command, tmp_path):
    lines = re.findall(r"^    bladerow (.*)", Path("docs/tutorial.md").read_text(), re.MULTILINE)
    assert len(lines) > 6
    for line in lines:
        words, _, target = line.partition(" > ")
        printed = command(*shlex.split(words), cwd=tmp_path)
        if target:
            (tmp_path / target).write_bytes(printed)
    assert trimesh.load(tmp_path / "output/chiller/row-01.stl").is_volume


@pytest.mark.parametrize(
    "name", ["eckardt-o", "stage-35", "katsanis-radial-turbine", "orc-turbine"]
)
def test_blades_are_closed_solids(command, tmp_path, name):
    command("export", name, "--format=stl", f"--out={tmp_path}")
    solids = [trimesh.load(path) for path in tmp_path.glob("*.stl")]
    assert solids and all(solid.is_volume for solid in solids)


def test_a_plate_has_its_volume(command, tmp_path):
    (tmp_path / "plate.ron").write_text("""Machine(format: 1, fluid: "Air", length_unit: mm,
        inlet: (total_pressure: 1e5, total_temperature: 300), operating_point: (mass_flow: 1),
        components: [AxialStator(blades: 20, chord: 40, max_thickness: 3,
            inlet: (hub_radius: 100, shroud_radius: 150, angle: 0, thickness: 3),
            exit: (angle: 0, thickness: 3))])""")
    command("export", "plate.ron", "--format=stl", "--out=.", cwd=tmp_path)
    assert trimesh.load(tmp_path / "row-01.stl").volume == pytest.approx(
        50 * (37 * 3 + math.pi * 1.5**2), rel=1e-3
    )


def test_the_meridional_flow_opens(command, tmp_path):
    command("export", "eckardt-o", "--format=vtk", f"--out={tmp_path}")
    mesh = meshio.read(tmp_path / "meridional.vtk")
    assert mesh.point_data["total_pressure"][0] == pytest.approx(101325, rel=1e-6)
    assert mesh.points[:, 1].max() == pytest.approx(0.3374, rel=1e-3)


def cascade_field(command, tmp_path):
    command("cascade", "kofskey-one-stage", "--row=rotor 1", "--method=euler", f"--out={tmp_path}")
    mesh, reader = meshio.read(tmp_path / "field.vtk"), vtkMultiBlockPLOT3DReader()
    reader.SetXYZFileName(str(tmp_path / "field.xy"))
    reader.SetQFileName(str(tmp_path / "field.q"))
    reader.BinaryFileOff()
    reader.MultiGridOn()
    reader.TwoDimensionalGeometryOn()
    return mesh, reader


def test_the_field_of_a_cascade_opens(command, tmp_path):
    mesh, reader = cascade_field(command, tmp_path)
    reader.Update()
    density = reader.GetOutput().GetBlock(0).GetPointData().GetArray("Density")
    assert density.GetNumberOfTuples() == len(mesh.points)
    assert density.GetRange()[1] == pytest.approx(mesh.point_data["density"].max(), rel=1e-5)


def test_vtk_derives_the_pressure_and_mach_number_from_plot3d(command, tmp_path):
    mesh, reader = cascade_field(command, tmp_path)
    reader.AddFunction(PRESSURE)
    reader.AddFunction(MACH_NUMBER)
    reader.Update()
    derived = reader.GetOutput().GetBlock(0).GetPointData()
    pressure, mach = (vtk_to_numpy(derived.GetArray(name)) for name in ("Pressure", "MachNumber"))
    assert pressure == pytest.approx(mesh.point_data["pressure"].ravel(), rel=1e-5)
    # In real air, and in the solver's own tables, ρa²/p is not quite 1.4.
    assert mach == pytest.approx(mesh.point_data["mach"].ravel(), abs=2e-3)
