"""The quasi-3D loop beside the through-flow, on a few points of each measured machine."""

from collections.abc import Iterator
from dataclasses import replace

import validate_stages as stages
from tables import Case, Table
from validation import Figure, Solver


def rotor_37(solver: Solver) -> Iterator[Figure]:
    file, choke = "references/rotor-37.ron", stages.ROTOR_37
    return stages.compressor(replace(solver, points=2), file, "nasa_rotor37", choke)


SHARED = ("Kofskey one-stage", "HECC vaneless", "Eckardt O", "Eckardt A")
CASES: dict[str, Case] = {name: stages.CASES[name] for name in SHARED} | {"Rotor 37": rotor_37}
TABLE = Table(
    "quasi-3D", "machine", {"throughflow": "through-flow", "quasi3d": "quasi-3D"}, CASES, points=4
)
