"""Makes seeded, plausible machines from velocity triangles, without `bladerow design`.

The sizing is a designer's first sketch, on a polytrope through the inlet's real state. It knows
nothing of bladerow's losses, so the machines do not lie where its models are most at ease.

    python3 scripts/machines.py FOLDER --seed 7 --count 50
"""

import argparse
import json
import subprocess
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache
from math import atan, copysign, cos, degrees, hypot, pi, radians, sin, sqrt, tan
from pathlib import Path
from random import Random

ROOT = Path(__file__).resolve().parent.parent

# The fluid, and its total pressure and temperature at the inlet.
Supply = tuple[str, float, float]
COMPRESSED: list[Supply] = [
    ("Air", 101325, 288.15),
    ("Air", 3e5, 320),
    ("Nitrogen", 5e5, 300),
    ("Methane", 40e5, 300),
    ("CO2", 20e5, 320),
    ("Helium", 20e5, 310),
    ("R134a", 3e5, 300),
    ("Methane=0.9,Ethane=0.07,Nitrogen=0.03", 30e5, 310),
]
EXPANDED: list[Supply] = [
    ("Air", 4e5, 1100),
    ("Air", 2e5, 400),
    ("Nitrogen", 10e5, 250),
    ("Water", 20e5, 750),
    ("CO2", 200e5, 800),
    ("Helium", 40e5, 1000),
    ("R245fa", 10e5, 400),
    ("Methane", 50e5, 380),
]


@dataclass(frozen=True)
class Gas:
    """A state, with the isentropic exponent k of the inlet."""

    pressure: float
    density: float
    k: float

    def sound(self) -> float:
        return sqrt(self.k * self.pressure / self.density)

    def after(self, rise: float, efficiency: float = 1.0) -> "Gas":
        """After a `rise` of enthalpy along a polytrope."""
        heating = 1 + rise * (self.k - 1) / self.sound() ** 2
        share = efficiency if rise > 0 else 1 / efficiency
        ratio = float(heating ** (share * self.k / (self.k - 1)))
        return replace(self, pressure=self.pressure * ratio, density=self.density * ratio / heating)

    def moving(self, *velocity: float) -> "Gas":
        return self.after(-0.5 * hypot(*velocity) ** 2)


@dataclass(frozen=True)
class Sketch:
    shaft_speed: float
    point: str
    components: list[str]
    inlet_angle: float = 0.0


def part(kind: str = "", /, **keys: object) -> str:
    def text(value: object) -> str:
        if isinstance(value, list):
            return f"[{', '.join(map(text, value))}]"
        return f"{value:.5g}" if isinstance(value, float) else str(value)

    if "name" in keys:
        keys["name"] = f'"{keys["name"]}"'
    return f"{kind}({', '.join(f'{key}: {text(value)}' for key, value in keys.items())})"


def annulus(radius: float, area: float) -> list[float]:
    """The hub, mean and shroud radii."""
    return [radius + side * area / (4 * pi * radius) for side in (-1, 0, 1)]


def vortex(radii: list[float], swirl: float, axial: float, shaft_speed: float) -> list[float]:
    """The flow angles of a free vortex in a row's frame."""
    return [degrees(atan((swirl * radii[1] / r - shaft_speed * r) / axial)) for r in radii]


def axial_row(
    name: str, radii: list[list[float]], angles: list[list[float]], chord: float, solidity: float
) -> str:
    inlet, exit_ = (
        part(hub_radius=edge[0], shroud_radius=edge[2], angle=angle)
        for edge, angle in zip(radii, angles, strict=True)
    )
    kind = "AxialRotor" if name.startswith("rotor") else "AxialStator"
    blades = round(2 * pi * radii[0][1] * solidity / chord)
    return part(kind, name=name, blades=blades, chord=chord, inlet=inlet, exit=exit_)


def axial_compressor(draw: Random, gas: Gas) -> Sketch:
    stages, radius = draw.choice([1, 1, 1, 2, 2, 3, 4, 6]), draw.uniform(0.15, 0.45)
    speed = draw.uniform(0.4, 0.85) * gas.sound()
    axial, turn = speed * draw.uniform(0.45, 0.62), speed * draw.uniform(0.22, 0.35)
    ahead = draw.choice([0.0, speed * draw.uniform(0.08, 0.25)])
    ratio, incidence = draw.uniform(0.55, 0.8), draw.uniform(0, 4)
    height = 2 * radius * (1 - ratio) / (1 + ratio)
    flow = 0.97 * gas.moving(axial, ahead).density * axial * 2 * pi * radius * height
    solidity, aspect, shaft_speed = draw.uniform(1.1, 1.6), draw.uniform(1.3, 2.5), speed / radius
    edge = annulus(radius, 2 * pi * radius * height)
    rows = [part("Duct", length=height)]
    if ahead:
        angles = [[0.0] * 3, [1.12 * angle for angle in vortex(edge, ahead, axial, 0)]]
        rows.append(axial_row("guide vanes", [edge, edge], angles, height / aspect, 1.1))
    for stage in range(1, stages + 1):
        gas = gas.after(speed * turn, 0.9)
        for kind, swirls, frame in (
            ("rotor", (ahead, ahead + turn), shaft_speed),
            ("stator", (ahead + turn, ahead), 0.0),
        ):
            behind = annulus(radius, flow / (0.96 * gas.moving(axial, swirls[1]).density * axial))
            first, last = (
                vortex(edge, swirls[0], axial, frame),
                vortex(behind, swirls[1], axial, frame),
            )
            lag = 0.27 / (sqrt(solidity) - 0.27)
            first = [angle - copysign(incidence, angle) for angle in first]
            angles = [first, [b - lag * (a - b) for a, b in zip(first, last, strict=True)]]
            chord = sqrt(height * (edge[2] - edge[0])) / aspect
            rows.append(axial_row(f"{kind} {stage}", [edge, behind], angles, chord, solidity))
            edge = behind
    return Sketch(shaft_speed, f"mass_flow: {flow:.5g}", [*rows, part("Duct", length=height)])


def axial_turbine(draw: Random, gas: Gas) -> Sketch:
    stages, radius, supply = draw.choice([1, 1, 2, 2, 3]), draw.uniform(0.15, 0.5), gas.pressure
    speed = draw.uniform(0.3, 0.62 - 0.04 * stages) * gas.sound()
    axial, loading = speed * draw.uniform(0.42, 0.7), draw.uniform(1.0, 1.8)
    swirl = speed * (1 - draw.uniform(0.3, 0.5) + loading / 2)
    left, shaft_speed, before = swirl - loading * speed, speed / radius, 0.0
    height = radius * draw.uniform(0.12, 0.3) / sqrt(stages)
    flow = gas.moving(axial, swirl).density * axial * 2 * pi * radius * height
    solidity, aspect = draw.uniform(1.2, 1.5), draw.uniform(1.3, 2.8)
    edge = annulus(radius, max(flow / (gas.moving(axial).density * axial), 5 * radius * height))
    rows = [part("Duct", length=height)]
    for stage in range(1, stages + 1):
        for kind, swirls, frame in (
            ("stator", (before, swirl), 0.0),
            ("rotor", (swirl, left), shaft_speed),
        ):
            gas = gas.after(-loading * speed**2, 0.89) if frame else gas
            behind = annulus(radius, flow / (gas.moving(axial, swirls[1]).density * axial))
            angles = [
                vortex(edge, swirls[0], axial, frame),
                vortex(behind, swirls[1], axial, frame),
            ]
            chord = (behind[2] - behind[0]) / aspect
            rows.append(axial_row(f"{kind} {stage}", [edge, behind], angles, chord, solidity))
            edge = behind
        before = left
    point = f"pressure_ratio_ts: {supply / gas.moving(axial, left).pressure:.4g}"
    return Sketch(shaft_speed, point, [*rows, part("Duct", length=height)])


def centrifugal_compressor(draw: Random, gas: Gas) -> Sketch:
    stages, radius = draw.choice([1, 1, 1, 1, 2, 3]), draw.uniform(0.04, 0.3)
    speed = draw.uniform(0.6, 1.4 if stages == 1 else 0.9) * gas.sound()
    coefficient = draw.uniform(0.04, 0.12 if stages == 1 else 0.08)
    flow, shaft_speed = coefficient * gas.density * speed * 4 * radius**2, speed / radius
    hub = radius * (draw.uniform(0.18, 0.3) if stages == 1 else draw.uniform(0.3, 0.36))
    backsweep, radial = draw.uniform(20, 50), speed * draw.uniform(0.22, 0.32)
    blades, is_vaned = draw.randrange(14, 22, 2), draw.random() < 0.5
    eye_angle, split = radians(draw.uniform(56, 63)), stages == 1 and draw.random() < 0.5
    slip = 1 - sqrt(cos(radians(backsweep))) / blades**0.7
    swirl = slip * speed - radial * tan(radians(backsweep))

    def eye(gas: Gas) -> float:
        """The shroud's radius at which the flow meets the blade at `eye_angle`."""
        shroud = hub
        while True:
            axial = shaft_speed * shroud / tan(eye_angle)
            if gas.moving(axial).density * axial * pi * (shroud**2 - hub**2) > flow:
                return shroud
            shroud += 0.002 * radius

    parts = [part("Duct", length=0.5 * radius)]
    for stage in range(1, stages + 1):
        shroud, gas = eye(gas), gas.after(speed * swirl, 0.92)
        width = flow / (0.93 * gas.moving(radial, swirl).density * radial * 2 * pi * radius)
        extra = {"splitters": part(start=draw.uniform(0.3, 0.45))} if split else {}
        gap: dict[str, object] = (
            {"cover": "(teeth: 4)"} if stages > 1 else {"clearance": 0.035 * width}
        )
        parts.append(
            part(
                "Impeller",
                name=f"impeller {stage}",
                blades=blades // 2 if split else blades,
                axial_length=width + draw.uniform(1.2, 1.6) * (shroud - hub),
                inlet=part(
                    hub_radius=hub, shroud_radius=shroud, shroud_angle=degrees(eye_angle) - 2
                ),
                exit=part(radius=radius, width=width, backsweep=backsweep),
                **gap,
                **extra,
            )
        )
        angle, outer = degrees(atan(swirl / (0.93 * radial))), radius * draw.uniform(1.45, 1.7)
        start = radius * draw.uniform(1.08, 1.15) if is_vaned else outer
        parts.append(part("VanelessDiffuser", name=f"vaneless {stage}", exit_radius=start))
        leaving = angle - (draw.uniform(6, 14) if is_vaned else 0)
        if is_vaned:
            inlet = part(radius=start, width=width, angle=angle + draw.uniform(0, 3))
            exit_ = part(radius=outer, angle=leaving)
            count = draw.randrange(13, 24, 2)
            parts.append(
                part("RadialVanes", name=f"diffuser {stage}", blades=count, inlet=inlet, exit=exit_)
            )
        gas = replace(gas, pressure=0.95 * gas.pressure, density=0.95 * gas.density)
        if stage < stages:
            shroud, fillet = eye(gas), 0.09 * radius
            inlet = part(radius=outer, width=1.15 * width, angle=leaving + 3)
            exit_ = part(
                radius=shroud + fillet, width=max(1.3 * width, 0.6 * (shroud - hub)), angle=-5.0
            )
            parts += [
                part("Bend", angle=-180.0, inner_radius=0.12 * radius, exit_width=1.15 * width),
                part("RadialVanes", name=f"return {stage}", blades=18, inlet=inlet, exit=exit_),
                part("Bend", angle=90.0, inner_radius=fillet, exit_width=shroud - hub),
            ]
        elif draw.random() < 0.4:
            area = 2 * pi * outer * width / tan(radians(leaving)) * draw.uniform(1.2, 1.5)
            centre = outer + sqrt(area / pi)
            parts.append(part("Volute", area=area, radius=centre, flange_area=1.5 * area))
    return Sketch(shaft_speed, f"mass_flow: {flow:.5g}", parts)


def radial_turbine(draw: Random, gas: Gas) -> Sketch:
    radius, is_vaned = draw.uniform(0.03, 0.2), draw.random() < 0.7
    speed = draw.uniform(0.5, 1.05 if is_vaned else 0.8) * gas.sound()
    swirl, angle = speed * draw.uniform(0.85, 0.97), radians(draw.uniform(68, 77))
    radial, axial, shaft_speed = (
        swirl / tan(angle),
        speed * draw.uniform(0.25, 0.38),
        speed / radius,
    )
    shroud = radius * draw.uniform(0.6, 0.75)
    hub, behind = shroud * draw.uniform(0.3, 0.45), gas.after(-speed * swirl, 0.87).moving(axial)
    flow = 0.95 * behind.density * axial * pi * (shroud**2 - hub**2)
    width = flow / (0.97 * gas.moving(radial, swirl).density * radial * 2 * pi * radius)
    mean_angle = degrees(atan(shaft_speed * (hub + shroud) / 2 / axial))
    rotor = part(
        "RadialRotor",
        name="rotor",
        blades=draw.randint(10, 17),
        axial_length=max(draw.uniform(1.4, 1.9) * (shroud - hub), 2 * width),
        inlet=part(radius=radius, width=width),
        exit=part(hub_radius=hub, shroud_radius=shroud, mean_angle=mean_angle),
    )
    inner, inlet_angle = radius * draw.uniform(1.05, 1.1), 0.0
    if is_vaned:
        outer, inlet_angle = inner * draw.uniform(1.2, 1.3), draw.uniform(40, 55)
        inlet = part(radius=outer, width=width, angle=inlet_angle)
        exit_ = part(radius=inner, angle=degrees(angle))
        ahead = [
            part("RadialDuct", inlet=part(radius=1.1 * outer, width=width), exit_radius=outer),
            part(
                "RadialVanes", name="nozzle", blades=draw.randint(17, 27), inlet=inlet, exit=exit_
            ),
        ]
    else:
        centre = 1.7 * radius
        entering = swirl * radius / centre / sin(angle)
        ahead = [
            part("Volute", area=flow / (gas.moving(entering).density * entering), radius=centre),
            part("RadialDuct", inlet=part(radius=1.1 * inner, width=width), exit_radius=radius),
        ]
    point = f"pressure_ratio_ts: {gas.pressure / behind.pressure:.4g}"
    return Sketch(shaft_speed, point, [*ahead, rotor, part("Duct", length=shroud)], inlet_angle)


FAMILIES: dict[str, tuple[Callable[[Random, Gas], Sketch], list[Supply]]] = {
    "axial-compressor": (axial_compressor, COMPRESSED),
    "centrifugal-compressor": (centrifugal_compressor, COMPRESSED),
    "axial-turbine": (axial_turbine, EXPANDED),
    "radial-turbine": (radial_turbine, EXPANDED),
}


@cache
def supplied(program: Path, supply: Supply) -> Gas:
    fluid, pressure, temperature = supply
    flags = [f"--pressure={pressure}", f"--temperature={temperature}", "--json", "--no-files"]
    state = json.loads(subprocess.check_output([program, "fluid", fluid, *flags]))
    return Gas(pressure, state["density"], state["density"] * state["sound_speed"] ** 2 / pressure)


def stage_file(name: str, supply: Supply, sketch: Sketch) -> str:
    swirl = {"flow_angle": sketch.inlet_angle} if sketch.inlet_angle else {}
    inlet = part(total_pressure=float(supply[1]), total_temperature=float(supply[2]), **swirl)
    components = "".join(f"        {component},\n" for component in sketch.components)
    return (
        f'Machine(\n    format: 1,\n    name: "{name}",\n    fluid: "{supply[0]}",\n'
        f"    inlet: {inlet},\n"
        f"    operating_point: (speed: {sketch.shaft_speed * 30 / pi:.0f}, {sketch.point}),\n"
        f"    components: [\n{components}    ],\n)\n"
    )


def is_buildable(program: Path, text: str) -> bool:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "draft.ron")
        path.write_text(text, "utf-8")
        checked = subprocess.run([program, "check", path, "--no-files"], capture_output=True)
    return checked.returncode == 0


def machines(program: Path, seed: int, count: int) -> Iterator[tuple[str, str]]:
    """The name and the stage file of `count` machines of each family.

    A draw is repeated only if it has no geometry, and never for how it solves.
    """
    for index in range(count):
        for family, (size, supplies) in FAMILIES.items():
            name = f"{family}-{seed}-{index}"
            draw = Random(name)
            for _ in range(20):
                supply = draw.choice(supplies)
                text = stage_file(name, supply, size(draw, supplied(program, supply)))
                if is_buildable(program, text):
                    break
            else:
                raise SystemExit(f"no draw of {name} can be built; the last is\n{text}")
            yield name, text


def command_line(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("folder", type=Path, help="where the stage files go")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--count", type=int, default=50, help="of each family")
    parser.add_argument("--program", type=Path, default=ROOT / "target/release/bladerow")
    return parser


def write(arguments: argparse.Namespace) -> list[Path]:
    arguments.folder.mkdir(parents=True, exist_ok=True)
    paths = []
    for name, text in machines(arguments.program, arguments.seed, arguments.count):
        paths.append(arguments.folder / f"{name}.ron")
        paths[-1].write_text(text, "utf-8")
    return paths


if __name__ == "__main__":
    write(command_line(__doc__).parse_args())
