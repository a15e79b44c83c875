"""The blade-to-blade flow against exact, measured and computed cascades."""

import cmath
import math
from bisect import bisect
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import accumulate, pairwise
from pathlib import Path

from tables import Case, Table
from validation import REFERENCE, ROOT, Figure, Json, Row, Solver, read

INVISCID = ("streamline", "euler")
DATA = REFERENCE / "cascades"
AIR = "PerfectGas(gamma: 1.4, gas_constant: 287.05)"


def solve(solver: Solver, profile: Path, **settings: float | str) -> Json:
    """A method that has no boundary layers solves every case without them."""
    viscous = ("reynolds", "turbulence", "trip") if solver.method in INVISCID else ()
    given = {"fluid": AIR} | {key: settings[key] for key in settings if key not in viscous}
    result = solver.call(
        "cascade", str(profile), *(f"--{k.replace('_', '-')}={v}" for k, v in given.items())
    )
    if solver.verbose:
        print(
            profile.parent.name, settings, result["exit_angle"], result["loss"], result["message"]
        )
    return result


def differences(result: Json, rows: list[tuple[str, Row]], column: str, key: str) -> list[float]:
    """At the nearest place on the blade, or for a row without y at its x on its side."""
    errors = []
    for side, row in rows if result["surface"] else []:
        sides = [
            [point for point in result["surface"] if point["side"] == name]
            for name in ("suction", "pressure")
        ]
        line = [*reversed(sides[0]), *sides[1]] if "y_m" in row else sides[side != "suction"]

        def foot(a: Json, b: Json, row: Row = row) -> tuple[float, float]:
            start, end = (complex(p["x"], p["y"] if "y_m" in row else 0) for p in (a, b))
            place = complex(row["x_m"], row.get("y_m", 0))
            share = min(max(((place - start) / (end - start)).real, 0), 1)
            return abs(start + share * (end - start) - place), a[key] + share * (b[key] - a[key])

        errors.append(min(foot(a, b) for a, b in pairwise(line))[1] - row[column])
    return errors


def taps(
    path: Path, keep: Callable[[dict[str, str]], bool] = lambda _: True
) -> list[tuple[str, Row]]:
    def on(side: str) -> list[Row]:
        return read(path, lambda row: row["side"] == side and keep(row))

    return [(side, row) for side in ("suction", "pressure") for row in on(side)]


def surface(result: Json, rows: list[tuple[str, Row]]) -> Figure:
    errors = differences(result, rows, "M_is", "mach_isentropic")
    return Figure("surface Mach number, rms", errors, len(rows), rms=True, decimals=4)


def angles(pairs: list[tuple[Json, float]], decimals: int = 2) -> Figure:
    errors = [result["exit_angle"] - angle for result, angle in pairs if result["exit"]]
    return Figure("exit angle, deg", errors, len(pairs), decimals=decimals)


def exact(solver: Solver, name: str) -> Iterator[Figure]:
    """The streamline method smears the edges, and is compared from 10% to 90% of the chord."""
    folder, pairs, errors, count = ROOT / "references/cascades" / name, [], [], 0
    for run in read(folder / "conditions.csv"):
        angle = run["inlet_angle_deg"]
        result = solve(
            solver,
            folder / "profile.csv",
            pitch=run["pitch_m"],
            inlet_angle=angle,
            inlet_mach=0.001,
        )
        rows = read(folder / f"exact_a{angle:g}.csv")[1:-1]
        front, back = min(row["x_m"] for row in rows), max(row["x_m"] for row in rows)
        reach = 0.4 if solver.method == "streamline" else 0.5
        kept = [
            ("", row) for row in rows if abs((row["x_m"] - front) / (back - front) - 0.5) <= reach
        ]
        errors += differences(result, kept, "V_over_V1", "velocity_ratio")
        pairs.append((result, run["exact_outlet_angle_deg"]))
        count += len(kept)
    yield angles(pairs, 3)
    yield Figure("V/V₁, rms", errors, count, rms=True, decimals=4)


def cone(solver: Solver) -> Iterator[Figure]:
    folder = ROOT / "references/cascades/wilkinson-cone"
    speed = 10 * math.cos(math.radians(10)) / (0.0254 * (78.6 - 4.18)) * 30 / math.pi
    results = [
        solve(
            solver,
            folder / "profile.csv",
            stream_surface=str(folder / "surface.csv"),
            blades=93,
            inlet_angle=10,
            inlet_velocity=10,
            speed=rpm,
            fluid="Incompressible(density: 1)",
        )
        for rpm in (0, speed)
    ]
    yield angles(list(zip(results, (-50.0, -55.0), strict=True)))


def standard_10(solver: Solver) -> Iterator[Figure]:
    folder = DATA / "standard_configuration_10"
    result = solve(solver, folder / "profile.csv", pitch=0.1, inlet_angle=55, inlet_mach=0.7)
    yield surface(
        result,
        taps(folder / "computed_surface_M070.csv", lambda row: float(row["x_over_chord"]) > 0.02),
    )


def ls89_at(solver: Solver, mach: float, reynolds: float = 1e6) -> Json:
    return solve(
        solver,
        DATA / "vki_ls89/profile.csv",
        pitch=0.0575,
        inlet_angle=0,
        exit_mach=mach,
        reynolds=reynolds,
        turbulence=1,
    )


def ls89(solver: Solver, run: str, mach: float) -> Iterator[Figure]:
    rows = taps(DATA / f"vki_ls89/surface_{run}.csv", lambda row: float(row["M_is"]) >= 0.2)
    base = max((row for side, row in rows if side == "suction"), key=lambda row: row["s_m"])
    yield surface(ls89_at(solver, mach), [tap for tap in rows if tap[1] is not base])


def ls89_loss(solver: Solver, highest: float) -> Iterator[Figure]:
    rows = [row for row in read(DATA / "vki_ls89/loss.csv") if row["M2_is"] < highest]
    pairs = [(ls89_at(solver, row["M2_is"], row["Re2_is"]), row) for row in rows]
    errors = [result["loss"]["zeta"] - row["zeta"] for result, row in pairs if result["reynolds"]]
    yield Figure("zeta", errors, len(rows), decimals=4)


def ls59(solver: Solver) -> Iterator[Figure]:
    """Near the nose the source's sides are not ours, so each tap is found by x and by chord."""
    folder, chord = DATA / "vki_ls59", cmath.rect(0.1, math.radians(-33.3))
    result = solve(
        solver, folder / "profile.csv", pitch=0.071, inlet_angle=30, exit_mach=0.78, reynolds=8e5
    )
    points = [complex(row["x_m"], row["y_m"]) for row in read(folder / "profile.csv")]
    front = min((point / chord).real for point in points)

    def place(row: Row) -> Row:
        x, share = row["x_m"], row["x_over_chord"]
        cuts = [
            a + (b - a) * (x - a.real) / (b - a).real
            for a, b in pairwise(points)
            if (a.real - x) * (b.real - x) < 0
        ]
        return {"y_m": min(cuts, key=lambda cut: abs((cut / chord).real - front - share)).imag}

    rows = taps(folder / "surface.csv", lambda row: row["tunnel"] == "Braunschweig")
    yield surface(result, [(side, row | place(row)) for side, row in rows])


def spleen(solver: Solver, mach: float) -> Iterator[Figure]:
    """The taps lie at fractions of each side's length, from the profile's origin."""
    folder, figures = DATA / "spleen_c1", []
    points = [complex(row["x_m"], row["y_m"]) for row in read(folder / "profile.csv")]
    nose = points.index(min(points, key=abs))

    def place(side: str, row: Row) -> Row:
        line = points[nose::-1] if side == "suction" else points[nose:]
        arcs = list(accumulate(abs(b - a) for a, b in pairwise(line)))
        point = line[bisect(arcs, row["s_over_side_length"] * arcs[-1])]
        return {"x_m": point.real, "y_m": point.imag}

    for run in read(folder / "conditions.csv", lambda row: float(row["M2_is"]) == mach):
        angle, reynolds = run.get("inlet_angle_measured_deg", run["inlet_angle_deg"]), run["Re2_is"]
        result = solve(
            solver,
            folder / "profile.csv",
            pitch=run["pitch_m"],
            inlet_angle=angle,
            exit_mach=mach,
            reynolds=reynolds,
            turbulence=2.4,
        )
        rows = taps(folder / f"surface_M{100 * mach:03.0f}_Re{reynolds / 1e3:.0f}k.csv")
        figures.append(surface(result, [(side, row | place(side, row)) for side, row in rows]))
    errors = [error for figure in figures for error in figure.errors]
    yield Figure(
        figures[0].quantity,
        errors,
        sum(figure.count for figure in figures),
        rms=True,
        decimals=4,
    )


def mises(solver: Solver, name: str) -> Iterator[Figure]:
    folder = DATA / name
    run, theirs = read(folder / "conditions.csv")[0], read(folder / "computed_exit.csv")[0]
    isentropic = math.sqrt(5 * (run["p2_over_p01"] ** (-2 / 7) - 1))
    points = [complex(row["x_m"], row["y_m"]) for row in read(folder / "profile.csv")]
    tail = (points[0] + points[-1]) / 2
    chord, axial = (
        max(abs(point - tail) for point in points),
        max(p.real for p in points) - min(p.real for p in points),
    )
    # Their Reynolds number is on the inlet state and 0.1 m. Viscosity goes as T^0.76.
    flux = math.cos(math.radians(run["inlet_angle_deg"])) / math.cos(
        math.radians(theirs["exit_angle_deg"])
    )
    cooling = (1 + 0.2 * run["M2"] ** 2) / (1 + 0.2 * theirs["M1"] ** 2)
    result = solve(
        solver,
        folder / "profile.csv",
        pitch=run["pitch_m"],
        inlet_angle=run["inlet_angle_deg"],
        exit_mach=isentropic,
        reynolds=run["Re1_per_0.1m"] * chord / 0.1 * flux * cooling**0.76,
        turbulence=run["Tu_percent"],
        trip=0.1 * run["transition_x_over_0.1m_side1"] / axial,
    )
    yield angles([(result, theirs["exit_angle_deg"])])
    errors = [100 * (result["loss"]["zeta"] / theirs["zeta"] - 1)] if result["reynolds"] else []
    yield Figure("zeta, %", errors, 1, decimals=1)


def naca_65(solver: Solver) -> Iterator[Figure]:
    """Away from stall is where a cascade's drag is under one and a half times its least."""
    folder = DATA / "naca65_1210"
    runs = [
        a | b
        for a, b in zip(
            read(folder / "conditions.csv"), read(folder / "performance.csv"), strict=True
        )
    ]

    def least(run: Row) -> float:
        return min(
            o["cd1"]
            for o in runs
            if (o["solidity"], o["inlet_angle_deg"]) == (run["solidity"], run["inlet_angle_deg"])
        )

    def pair(run: Row) -> tuple[Json, float]:
        result = solve(
            solver,
            folder / "profile_unstaggered.csv",
            stagger=run["stagger_deg"],
            pitch=run["pitch_m"],
            inlet_angle=run["inlet_angle_deg"],
            inlet_mach=0.085,
            reynolds=run["Re1"]
            * math.cos(math.radians(run["inlet_angle_deg"]))
            / math.cos(math.radians(run["derived_exit_angle_deg"])),
        )
        return result, run["derived_exit_angle_deg"]

    with ThreadPoolExecutor(2) as pool:
        yield angles(
            list(pool.map(pair, [run for run in runs if run["cd1"] < 1.5 * least(run)])),
        )


CASES: dict[str, Case] = {
    "exact compressor": lambda solver: exact(solver, "exact-compressor"),
    "exact turbine": lambda solver: exact(solver, "exact-turbine"),
    "Wilkinson's cone, fixed and rotating": cone,
    "Standard Configuration 10": standard_10,
    "LS89 MUR43": lambda solver: ls89(solver, "MUR43", 0.84),
    "LS89 MUR45": lambda solver: ls89(solver, "MUR45", 0.875),
    "LS89, subsonic": lambda solver: ls89_loss(solver, 0.9),
    "LS59, Braunschweig": ls59,
    "SPLEEN, Mach 0.7": lambda solver: spleen(solver, 0.7),
    "MISES turbine A": lambda solver: mises(solver, "mises_turbine_a"),
    "MISES turbine B": lambda solver: mises(solver, "mises_turbine_b"),
    "NACA 65-(12)10": naca_65,
}
TABLE = Table("cascades", "cascade", {"potential": "potential", "streamline": "streamline"}, CASES)
