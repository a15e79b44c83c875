"""Write the table of values that test the correlations. It never runs bladerow.

Usage: pip install turboflow==0.1.18 fluids==1.3.1 && python scripts/correlation_references.py

The source of each row says what it proves. A "published figure", an "exact solution" or a "program"
checks the formula and its code. A formula "evaluated separately" is written here in the form of the
source named. Where it is "unchecked", no source was found and the row checks the code alone.
Departures from a source follow its name. Angles are in degrees, and all else is in SI.
"""

import csv
from math import exp, log, pi, sqrt
from pathlib import Path
from types import SimpleNamespace

from fluids.friction import Colebrook
from scipy.integrate import quad
from scipy.optimize import minimize_scalar

import correlation_references_axial_compressor as axial_compressor
import correlation_references_axial_turbine as axial_turbine
import correlation_references_impeller as impeller
import correlation_references_radial_turbine as radial_turbine
import correlation_references_stationary as stationary
from correlation_references_table import Row, Table, disk_moment, fanning, stated

FILE = Path(__file__).resolve().parent.parent / "references/correlations.csv"


def choking_deficit(gamma: float, variance: float) -> float:
    """1 - Cd of a perfect gas whose ln V is linear across the throat."""

    def flux(speed: float) -> float:
        """Both are over their sonic values."""
        return float(speed * ((gamma + 1 - (gamma - 1) * speed**2) / 2) ** (1 / (gamma - 1)))

    def deficit(level: float) -> float:
        spread = sqrt(12 * variance)
        return 1 - float(quad(lambda y: flux(exp(level + spread * y)), -0.5, 0.5)[0])

    return float(minimize_scalar(deficit, bracket=(-0.05, 0, 0.05)).fun)


def common() -> list[Row]:
    table = Table(SimpleNamespace)
    table.add(
        "churchill.fanning",
        "program: fluids 1.3.1",
        lambda c: fanning(c.re, c.roughness),
        *[f"re={re} roughness=1e-3" for re in ("2300", "3000", "1.5e4", "2.5e4", "1e7")],
        "re=3e5 roughness=0",
    )
    table.add(
        "churchill.fanning",
        "exact solution: Hagen and Poiseuille",
        lambda c: 16 / c.re,
        "re=500 roughness=0",
    )
    table.add(
        "churchill.against_colebrook",
        "program: fluids 1.3.1; Colebrook's equation, which Moody's chart plots",
        lambda c: Colebrook(c.re, c.roughness) / 4,
        "re=1e5 roughness=0",
        "re=1e6 roughness=1e-4",
        "re=1e7 roughness=1e-3",
    )
    table.add(
        "daily_nece.disk_torque",
        "exact solution: Couette flow on both faces",
        lambda c: 2 * quad(lambda r: r / (c.gap * c.re) * 2 * pi * r * r, 0, 1)[0] / 0.5,
        "re=1e3 gap=0.01",
    )
    table.add(
        "daily_nece.disk_torque",
        stated("an open program, for one face"),
        lambda c: 2 * disk_moment(c.re, c.gap),
        "re=5e4 gap=0.05",
        "re=1e6 gap=0.008",
        "re=5e6 gap=0.05",
    )
    table.add(
        "daily_nece.core_swirl",
        stated("Aungier 1995, eq. 35"),
        lambda c: 0.46 / (1 + 2 * (c.gap * 0.2) / 0.4),
        "gap=0.05",
    )

    def martin(c: SimpleNamespace) -> float:
        gas_constant, temperature, x = 287, 3e5 / (287 * 2.5), max(c.ratio, 0.25)
        return 0.8 * 3e5 / sqrt(gas_constant * temperature) * sqrt((1 - x**2) / (c.teeth - log(x)))

    seal = stated("an open program") + "; the coefficient 0.8 is bladerow's"
    table.add("martin.labyrinth", seal, martin, "ratio=0.6 teeth=4")
    table.add("martin.labyrinth", seal + ", as is the choke at 0.25", martin, "ratio=0.1 teeth=5")
    for solidity, zone in [(0.3, 1 / 2), (0.5, 1 / 2), (1.25, 1 / 3), (2, 1 / 6), (3, 1 / 6)]:
        source = "published figure: NASA TN D-8430, appendix F"
        table.rows.append(("meridl.edge_zone", f"solidity={solidity}", zone, source))
    table.add(
        "throat.discharge_deficit",
        "exact solution: quadrature of the isentropic flux",
        lambda c: choking_deficit(c.gamma, c.variance),
        *[f"gamma={gamma} variance=1e-3" for gamma in (1.1, 1.4, 1.67)],
    )
    return table.rows


def main() -> None:
    rows = common()
    for family in (axial_compressor, axial_turbine, impeller, stationary, radial_turbine):
        rows += family.rows()
    with FILE.open("w", encoding="utf-8") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(["term", "case", "value", "source"])
        writer.writerows((term, case, f"{x:.11g}", source) for term, case, x, source in rows)


if __name__ == "__main__":
    main()
