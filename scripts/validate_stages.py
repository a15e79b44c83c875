"""The predicted performance against the measured machines."""

import math
import tempfile
from bisect import bisect
from collections.abc import Callable, Iterator
from pathlib import Path

from tables import Case, Table
from validation import REFERENCE, Figure, Json, Row, Solver, read

FLOW, RATIO, EFFICIENCY = "mass_flow_kg_s", "pressure_ratio_tt", "efficiency_tt"
# An axial compressor's line is vertical above this share of its choking flow.
NEAR_CHOKE = 0.98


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
    return Figure(key.removesuffix("_tt").replace("_", " "), errors, len(pairs))


def turbine(solver: Solver, file: str, folder: str, speeds: range) -> Iterator[Figure]:
    rows = measured(
        f"{folder}/measured.csv",
        lambda row: int(row["speed_pct"]) in speeds and not row["exit_flow_angle_deg"],
    )
    rows = [
        row for key in (FLOW, "torque_N_m") for row in solver.some([r for r in rows if key in r])
    ]
    asked = [(row["speed_rpm"], row["pressure_ratio_ts"]) for row in rows]
    points = solve(solver, file, "pressure_ratio_ts", asked)
    yield compare(solver, (FLOW, "mass_flow"), rows, points)
    yield compare(solver, ("torque_N_m", "torque"), rows, points)


def compressor(
    solver: Solver,
    file: str,
    folder: str,
    choke: tuple[float, float] | None = None,
    least_efficiency: float = 0.0,
) -> Iterator[Figure]:
    """`choke` is a speed and its measured choking flow.

    A point beyond the predicted choke, or near an axial compressor's measured one, is compared at
    an equal fraction of the choking flow. The measured one is the highest flow of its speed line.
    """
    every = measured(f"{folder}/measured.csv")
    rows = solver.some([row for row in every if row.get(EFFICIENCY, 1.0) >= least_efficiency])
    asked = []
    limits = choking_flows(solver, file, [row["speed_rpm"] for row in rows])
    for row, limit in zip(rows, limits, strict=True):
        speed, flow = row["speed_rpm"], row[FLOW]
        highest = max(other[FLOW] for other in every if abs(other["speed_rpm"] / speed - 1) < 0.02)
        at_design = choke is not None and abs(choke[0] / speed - 1) < 0.02
        share = flow / (max(choke[1], highest) if choke and at_design else highest)
        steep = at_design and "hecc" not in folder and share >= NEAR_CHOKE
        moved = flow > limit or (steep and math.isfinite(limit))
        asked.append((speed, min(share, 0.9995) * limit if moved else flow))
    points = solve(solver, file, FLOW, asked)
    for key in (RATIO, EFFICIENCY):
        if key in rows[0]:
            yield compare(solver, (key, key), rows, points)
    if choke and not solver.points:
        error = 100 * (choking_flows(solver, file, [choke[0]])[0] / choke[1] - 1)
        yield Figure("choking flow", [error] if math.isfinite(error) else [], 1)


def rotor_37(solver: Solver) -> Iterator[Figure]:
    file, speed = "references/rotor-37.ron", 17188.7
    yield from compressor(solver, file, "nasa_rotor37", (speed, 20.93))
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
    yield Figure("exit total-pressure profile, rms", errors, len(probes), rms=True)


def sandia(solver: Solver) -> Iterator[Figure]:
    rows = measured("sandia_sco2/measured.csv", lambda row: row["suspect"] == "0")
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
    yield compare(solver, ("pressure_ratio", RATIO), rows, points)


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
    "Kofskey one-stage, 70–110% speed": lambda solver: turbine(
        solver, "machines/kofskey-one-stage.ron", "kofskey_1972_one_stage", range(70, 111)
    ),
    "Kofskey two-stage, 100% speed": lambda solver: turbine(
        solver,
        "machines/kofskey-two-stage.ron",
        "kofskey_1972_two_stage",
        range(100, 101),
    ),
    "HECC vaneless": lambda solver: compressor(
        solver, "references/hecc-vaneless.ron", "nasa_hecc_vaneless"
    ),
    "HECC vaned, efficiency from 0.80": lambda solver: compressor(
        solver, "references/hecc-vaned.ron", "nasa_hecc_vaned", (21765, 5.24), 0.8
    ),
    "Eckardt O": lambda solver: compressor(solver, "machines/eckardt-o.ron", "eckardt_o"),
    "Eckardt A": lambda solver: compressor(solver, "machines/eckardt-a.ron", "eckardt_a"),
    "Rotor 37": rotor_37,
    "Stage 35": lambda solver: compressor(
        solver, "machines/stage-35.ron", "nasa_stage35", (17220.2, 20.95)
    ),
    "Krain": lambda solver: compressor(solver, "references/krain.ron", "krain_1988"),
    "Sandia CO2": sandia,
    "T-100": t_100,
}
TABLE = Table(
    "machines", "machine", {"meanline": "mean line", "throughflow": "through-flow"}, CASES
)
