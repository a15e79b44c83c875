"""The rows of the correlations' table, and what their sources share."""

from collections.abc import Callable
from math import acos, atan, cos, degrees, pi, radians, sin, tan
from typing import Generic, TypeVar

from fluids.friction import Churchill_1977

T = TypeVar("T")
Row = tuple[str, str, float, str]

TURBOFLOW = "program: TurboFlow 0.1.18"
UNCHECKED = "formula evaluated separately; formula unchecked"
OWN = f"{UNCHECKED}; bladerow's own rule"
CAPPED = "; with bladerow's caps"


def stated(by: str) -> str:
    return f"formula evaluated separately; stated by {by}"


class Table(Generic[T]):
    """A case lists the inputs that differ from those of the `typical` machine."""

    def __init__(self, typical: Callable[..., T]) -> None:
        self.typical = typical
        self.rows: list[Row] = []

    def add(self, term: str, source: str, value: Callable[[T], float], *cases: str) -> None:
        for case in cases or [""]:
            changes = {key: float(x) for key, x in (pair.split("=") for pair in case.split())}
            self.rows.append((term, case, float(value(self.typical(**changes))), source))


def capped(x: float, limit: float) -> float:
    """bladerow's smooth cap, which no source has: the inverse fourth powers add."""
    return float((x**-4 + limit**-4) ** -0.25) if x else 0.0


def rounded(x: float, width: float) -> float:
    """bladerow's max(x, 0), which is a parabola within `width` of zero."""
    return max(x, 0) + max(width - abs(x), 0) ** 2 / (4 * width)


def fanning(reynolds: float, relative_roughness: float) -> float:
    return float(Churchill_1977(reynolds, relative_roughness)) / 4


def sind(angle: float) -> float:
    return sin(radians(angle))


def cosd(angle: float) -> float:
    return cos(radians(angle))


def tand(angle: float) -> float:
    return tan(radians(angle))


def atand(x: float) -> float:
    return degrees(atan(x))


def acosd(x: float) -> float:
    return degrees(acos(x))


def disk_moment(reynolds: float, gap: float) -> float:
    """Daily and Nece's coefficient for one face, in the regime that gives the most."""
    return max(
        pi / (gap * reynolds),
        float(1.85 * gap**0.1 * reynolds**-0.5),
        float(0.040 * gap ** (-1 / 6) * reynolds**-0.25),
        float(0.051 * gap**0.1 * reynolds**-0.2),
    )


def carter(kappa1: float, kappa2: float, solidity: float, position: float) -> float:
    """The deviation in degrees, by iterating Howell's m on the exit's flow angle."""
    deviation = 0.0
    for _ in range(100):
        m = 0.23 * (2 * position) ** 2 + (kappa2 + deviation) / 500
        deviation = m * (kappa1 - kappa2) / solidity**0.5
    return deviation


def borda_carnot(jet: float, mixed: float) -> float:
    """The head lost in a sudden expansion, from its balances of momentum and energy."""
    pressure_rise = mixed * (jet - mixed)
    return (jet**2 - mixed**2) / 2 - pressure_rise
