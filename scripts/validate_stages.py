"""The predicted performance against the measured machines.

Run by itself, it scores the centrifugal compressors with other settings, and records nothing.
"""

import math
import tempfile
from bisect import bisect
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from tables import Case, Table
from validation import REFERENCE, Figure, Json, Row, Solver, command_line, read

FLOW, RATIO, EFFICIENCY = "mass_flow_kg_s", "pressure_ratio_tt", "efficiency_tt"
# An axial compressor's line is vertical above this share of its choking flow.
NEAR_CHOKE = 0.98


class Choke(NamedTuple):
    """A measured choking flow."""

    speed: float
    flow: float
    is_axial: bool


ROTOR_37 = Choke(17188.7, 20.93, is_axial=True)


def measured(path: str, keep: Callable[[dict[str, str]], bool] = lambda _: True) -> list[Row]:
    """Corrected speeds and flows take the place of physical ones."""
    return [
        row | {key.removeprefix("corrected_"): row[key] for key in row if "corrected_" in key}
        for row in read(REFERENCE / "stages" / path, keep)
    ]


def solve(solver: Solver, file: str, column: str, points: list[tuple[float, float]]) -> list[Json]:
    with tempfile.TemporaryDirectory() as folder:
        table = Path(folder, "points.csv")
        table.write_text("".join(f"{a},{b}\n" for a, b in [("speed_rpm", column), *points]))
        return list(solver.call("map", file, "--points", str(table))["points"])


def choking_flows(solver: Solver, file: str, speeds: list[float]) -> list[float]:
    points = solve(solver, file, FLOW, [(speed, 1e4) for speed in speeds])
    return [point["choke_mass_flow"] or math.nan for point in points]


def compare(
    solver: Solver,
    names: tuple[str, str],
    rows: list[Row],
    points: list[Json],
) -> Figure:
    """`names` are the measured column and the key of the result."""
    (column, key), errors = names, []
    pairs = [(row, point) for row, point in zip(rows, points, strict=True) if column in row]
    for row, point in pairs:
        value = (point["overall"] or {}).get(key)
        if value is not None:
            errors.append(100 * (value - row[column]) / (1 if key == EFFICIENCY else row[column]))
        if solver.verbose:
            shown = point["message"] if value is None else f"{value:.4f} {errors[-1]:+.2f}"
            place = f"{row['speed_rpm']:.0f} {row.get('pressure_ratio_ts') or row.get(FLOW)}"
            print(solver.method, place, key, row[column], shown, point["status"])
    stalled = sum(point["status"] == "stalled" and bool(point["overall"]) for _, point in pairs)
    quantity = key.removesuffix("_tt").replace("_", " ")
    return Figure(quantity, errors, len(pairs)).noting(stalled, "stalled")


def turbine(solver: Solver, file: str, folder: str, speeds: tuple[int, int]) -> Iterator[Figure]:
    """`speeds` are the least and the greatest percentage of those that are kept."""
    readings = measured(f"{folder}/measured.csv")
    kept = f"{'–'.join(map(str, sorted(set(speeds))))}% speed"

    def score(names: tuple[str, str], rows: list[Row]) -> Figure:
        asked = [(row["speed_rpm"], row["pressure_ratio_ts"]) for row in rows]
        return compare(solver, names, rows, solve(solver, file, "pressure_ratio_ts", asked))

    for names in (FLOW, "mass_flow"), ("torque_N_m", "torque"):
        every = [row for row in readings if names[0] in row]
        rows = solver.some([row for row in every if speeds[0] <= row["speed_pct"] <= speeds[1]])
        yield score(names, rows).among(len(every), kept)
        if not solver.points:
            yield score(names, every)


def compared_flows(
    solver: Solver, file: str, rows: list[Row], every: list[Row], choke: Choke | None
) -> list[float]:
    """The flow at which each of `rows` is solved.

    A point beyond the predicted choke, or near an axial compressor's measured one, is compared at
    an equal fraction of the choking flow. The measured one is the highest flow of its speed line.
    """
    flows, limits = [], choking_flows(solver, file, [row["speed_rpm"] for row in rows])
    for row, limit in zip(rows, limits, strict=True):
        speed, flow = row["speed_rpm"], row[FLOW]
        highest = max(other[FLOW] for other in every if abs(other["speed_rpm"] / speed - 1) < 0.02)
        is_steep = False
        if choke and abs(choke.speed / speed - 1) < 0.02:
            highest = max(choke.flow, highest)
            is_steep = choke.is_axial and flow / highest >= NEAR_CHOKE
        is_moved = flow > limit or (is_steep and math.isfinite(limit))
        flows.append(min(flow / highest, 0.9995) * limit if is_moved else flow)
    return flows


def compressor(
    solver: Solver,
    file: str,
    folder: str,
    choke: Choke | None = None,
    least_efficiency: float = 0.0,
) -> Iterator[Figure]:
    every = measured(f"{folder}/measured.csv")
    kept = solver.some([row for row in every if row.get(EFFICIENCY, 1.0) >= least_efficiency])
    keys = [key for key in (RATIO, EFFICIENCY) if key in every[0]]

    def score(rows: list[Row], flows: list[float]) -> list[Figure]:
        asked = [(row["speed_rpm"], flow) for row, flow in zip(rows, flows, strict=True)]
        points = solve(solver, file, FLOW, asked)
        moved = sum(row[FLOW] != flow for row, flow in zip(rows, flows, strict=True))
        return [compare(solver, (key, key), rows, points).noting(moved, "moved") for key in keys]

    why = f"efficiency from {least_efficiency:.2f}" if least_efficiency else ""
    figures = score(kept, compared_flows(solver, file, kept, every, choke))
    selections = [[figure.among(len(every), why) for figure in figures]]
    if not solver.points:
        if len(kept) < len(every):
            selections.append(score(every, compared_flows(solver, file, every, every, choke)))
        is_repeat = "moved" not in selections[-1][0].note
        unmoved = selections[-1] if is_repeat else score(every, [row[FLOW] for row in every])
        selections.append(
            [replace(own, points="all, none moved", is_repeat=is_repeat) for own in unmoved]
        )
    for of_one_quantity in zip(*selections, strict=True):
        yield from of_one_quantity
    if choke and not solver.points:
        error = 100 * (choking_flows(solver, file, [choke.speed])[0] / choke.flow - 1)
        errors = [error] if math.isfinite(error) else []
        yield Figure("choking flow", errors, 1, points="design speed")


def casing_errors(solver: Solver, file: str, reading: Row, taps: list[Row]) -> list[float]:
    """The work is that of the measured temperature rise, and the loss the impeller's own."""
    gamma, gas_constant = 1.395, 287.05
    cp = gamma * gas_constant / (gamma - 1)
    pressure, temperature = reading["inlet_total_pressure_Pa"], reading["inlet_total_temperature_K"]
    rise, ratio = reading["temperature_rise_ratio"], reading["impeller_pressure_ratio_tt"]
    swirl = cp * temperature * rise / (reading["speed_rpm"] * math.pi / 30)
    efficiency = gas_constant * math.log(ratio) / (cp * math.log1p(rise))
    stations = solver.call(
        "run",
        file,
        f"--speed={reading['speed_rpm']}",
        f"--mass-flow={reading[FLOW]}",
        f"--set=fluid=PerfectGas(gamma: {gamma}, gas_constant: {gas_constant})",
        f"--set=inlet.total_pressure={pressure}",
        f"--set=inlet.total_temperature={temperature}",
        f"--set=components.impeller.exit_flow=Swirl({swirl})",
        f"--set=components.impeller.loss=Efficiency({efficiency})",
    )["stations"]
    # z + r rises all along the casing of the impeller.
    casing = [(own["z"] + own["r"], own["pressure"]) for *_, own in (s["points"] for s in stations)]
    errors = []
    for tap in taps if casing else []:
        place = tap["z_m"] + tap["r_m"]
        (a, low), (b, high) = [pair for pair in pairwise(casing) if pair[0][0] <= place][-1]
        found = low + (high - low) * (place - a) / (b - a)
        errors.append(100 * (found / (pressure * tap["static_over_inlet_total_pressure"]) - 1))
    return errors


def casing(solver: Solver, file: str, folder: str, shown: int) -> Iterator[Figure]:
    """`shown` is the number of a reading at design speed. A mean line has no casing."""
    readings = read(REFERENCE / "stages" / folder / "measured.csv")
    every = read(REFERENCE / "stages" / folder / "measured_shroud_pressure.csv")

    def score(readings: list[Row], points: str) -> Figure:
        errors, count = [], 0
        for reading in readings if solver.method != "meanline" else []:
            taps = [tap for tap in every if tap["reading"] == reading["reading"]]
            errors += casing_errors(solver, file, reading, taps)
            count += len(taps)
        return Figure("casing pressure, rms", errors, count, rms=True, points=points)

    one = [reading for reading in readings if reading["reading"] == shown]
    yield score(one, f"reading {shown}, of {len(readings)}")
    yield score(readings, "all")


def rotor_37(solver: Solver) -> Iterator[Figure]:
    file, speed = "references/rotor-37.ron", ROTOR_37.speed
    yield from compressor(solver, file, "nasa_rotor37", ROTOR_37)
    probes = measured(
        "nasa_rotor37/measured_profiles.csv",
        lambda row: row["station"] == "4" and row["quantity"] == "total_pressure_ratio",
    )
    errors, limit = [], choking_flows(solver, file, [speed])[0]
    for share in (0.98, 0.92) if solver.method != "meanline" and math.isfinite(limit) else ():
        stations = solver.call("run", file, "--mass-flow", str(share * limit))["stations"]
        points = stations[-1]["points"] if stations else []
        spans = [point["span"] for point in points]
        for probe in (probe for probe in probes if points and probe["flow_over_choke"] == share):
            k = bisect(spans, probe["span_from_hub"])
            part = (probe["span_from_hub"] - spans[k - 1]) / (spans[k] - spans[k - 1])
            value = (1 - part) * points[k - 1]["total_pressure"] + part * points[k][
                "total_pressure"
            ]
            errors.append(100 * (value / 101325 / probe["value"] - 1))
    count = len(probes) if solver.method != "meanline" else 0
    yield Figure("exit total-pressure profile, rms", errors, count, rms=True)


def sandia(solver: Solver) -> Iterator[Figure]:
    rows = measured("sandia_sco2/measured.csv")
    points = [
        solver.call(
            "run",
            "machines/sco2-compressor.ron",
            f"--speed={row['speed_rpm']}",
            f"--mass-flow={row[FLOW]}",
            f"--set=inlet.total_pressure={row['inlet_pressure_Pa']}",
            f"--set=inlet.total_temperature={row['inlet_temperature_K']}",
        )
        for row in rows
    ]
    names, kept = ("pressure_ratio", RATIO), [k for k, row in enumerate(rows) if not row["suspect"]]
    figure = compare(solver, names, [rows[k] for k in kept], [points[k] for k in kept])
    yield figure.among(len(rows), "not suspect")
    yield compare(solver, names, rows, points)


def t_100(solver: Solver) -> Iterator[Figure]:
    """At the design pressure ratio the velocity ratio goes as the speed."""
    file = "machines/radial-turbine-stage.ron"
    design = solver.call("run", file)["overall"]
    per_ratio = design["speed_rpm"] / design["velocity_ratio"]
    rows = [
        row | {"speed_rpm": per_ratio * row["tip_speed_over_spouting_velocity"]}
        for row in measured("sundstrand_t100/measured.csv")
    ]
    asked = [(row["speed_rpm"], design["pressure_ratio_ts"]) for row in rows]
    points = solve(solver, file, "pressure_ratio_ts", asked)
    yield compare(solver, (EFFICIENCY, EFFICIENCY), rows, points)


CASES: dict[str, Case] = {
    "Kofskey one-stage": lambda solver: turbine(
        solver, "machines/kofskey-one-stage.ron", "kofskey_1972_one_stage", (70, 110)
    ),
    "Kofskey two-stage": lambda solver: turbine(
        solver,
        "machines/kofskey-two-stage.ron",
        "kofskey_1972_two_stage",
        (100, 100),
    ),
    "HECC vaneless": lambda solver: compressor(
        solver, "references/hecc-vaneless.ron", "nasa_hecc_vaneless"
    ),
    "HECC vaned": lambda solver: compressor(
        solver,
        "references/hecc-vaned.ron",
        "nasa_hecc_vaned",
        Choke(21765, 5.24, is_axial=False),
        0.8,
    ),
    "Eckardt O": lambda solver: compressor(solver, "machines/eckardt-o.ron", "eckardt_o"),
    "Eckardt A": lambda solver: compressor(solver, "machines/eckardt-a.ron", "eckardt_a"),
    "Rotor 37": rotor_37,
    "Stage 35": lambda solver: compressor(
        solver, "machines/stage-35.ron", "nasa_stage35", Choke(17220.2, 20.95, is_axial=True)
    ),
    "Krain": lambda solver: compressor(solver, "references/krain.ron", "krain_1988"),
    "Sandia CO2": sandia,
    "T-100": t_100,
    "HECC vaneless, work and loss given": lambda solver: casing(
        solver, "references/hecc-vaneless.ron", "nasa_hecc_vaneless", 1980
    ),
    "HECC vaned, work and loss given": lambda solver: casing(
        solver, "references/hecc-vaned.ron", "nasa_hecc_vaned", 5089
    ),
}
CENTRIFUGAL = ("HECC vaneless", "HECC vaned", "Eckardt O", "Eckardt A", "Krain", "Sandia CO2")
TABLE = Table(
    "machines", "machine", {"meanline": "mean line", "throughflow": "through-flow"}, CASES
)


def main() -> None:
    parser = command_line(__doc__)
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="KEY=VALUE",
        help="as in bladerow; each machine's impeller is components.impeller",
    )
    arguments = parser.parse_args()
    TABLE.score(replace(Solver.of(arguments), settings=tuple(arguments.set)), CENTRIFUGAL)


if __name__ == "__main__":
    main()
