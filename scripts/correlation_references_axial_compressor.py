"""Reference values for axial compressor rows. Equations are those of Aungier's book of 2003."""

from dataclasses import dataclass
from math import exp, sqrt, tau
from types import SimpleNamespace

from correlation_references_table import (
    CAPPED,
    OWN,
    UNCHECKED,
    Row,
    Table,
    atand,
    capped,
    carter,
    cosd,
    sind,
    stated,
    tand,
)

K_SH = 0.7


def book(equations: str) -> str:
    return stated(f"Aungier 2003, {equations}, in sm-throughflow")


@dataclass(frozen=True)
class Cascade:
    """A stator at one radius and one meridional velocity. Its stagger is the mean flow angle."""

    kappa1: float = 52
    kappa2: float = 24
    beta1: float = 55
    beta2: float = 35
    solidity: float = 1.3
    thickness: float = 0.07
    nose: float = 0.01
    position: float = 0.45
    mach: float = 0.55
    chord: float = 0.05
    height: float = 0.08
    clearance: float = 0.0008
    reynolds: float = 5e5
    roughness: float = 0
    end_wall: float = 0
    upstream: float = 0

    @property
    def mean_angle(self) -> float:
        return atand((tand(self.beta1) + tand(self.beta2)) / 2)


def bucket(c: Cascade) -> dict[str, float]:
    beta, sigma, theta = c.kappa1, c.solidity, c.kappa1 - c.kappa2
    k_t = (10 * c.thickness) ** (0.28 / (0.1 + c.thickness**0.3))
    p = 0.914 + sigma**3 / 160
    i_0 = beta**p / (5 + 46 * exp(-2.3 * sigma)) - 0.1 * sigma**3 * exp((beta - 70) / 4)
    n = 0.025 * sigma - 0.06 - (beta / 90) ** (1 + 1.2 * sigma) / (1.5 + 0.43 * sigma)
    i_star = K_SH * k_t * i_0 + n * theta
    beta_c, beta_s = max(beta + i_star - 8, 20), beta + i_star + 8
    r_c = max(-(-9 + (1 - (30 / beta_c) ** 0.48) * theta / 4.176), 3)
    r_s = max(10.3 + (2.92 - beta_s / 15.6) * theta / 8.2, 3)
    i_c = i_star - r_c / (1 + 0.5 * c.mach**3)
    i_s = i_star + r_s / (1 + 0.5 * (K_SH * c.mach) ** 3)
    i_m = (i_c * r_s + i_s * r_c) / (r_c + r_s)
    t = min(max((c.mach - 0.6) / (1 - 0.6), 0), 1)
    shift = (3 * t**2 - 2 * t**3) * (atand(1.1 * (c.thickness - c.nose)) - i_m)
    return {"design": i_m + shift, "choke": i_c + shift, "stall": i_s + shift}


def deviation(c: Cascade) -> float:
    sigma = c.solidity
    slope = (1 + (sigma + 0.25 * sigma**4) * (c.kappa1 / 53) ** 2.5) / exp(3.1 * sigma)
    off_design = c.beta1 - c.kappa1 - bucket(c)["design"]
    return float(carter(c.kappa1, c.kappa2, sigma, c.position) + slope * off_design)


def design_loss(beta1: float, beta2: float, sigma: float, limits: tuple[float, float]) -> float:
    peak = 1.12 + 0.61 * cosd(beta1) ** 2 / sigma * (tand(beta1) - tand(beta2))
    w1, w2 = 1 / cosd(beta1), 1 / cosd(beta2)
    x = capped(peak * w1 / w2 - 1, limits[0])
    parameter = 0.004 * (1 + 3.1 * x**2 + 0.4 * x**8)
    return parameter * 2 * sigma / cosd(beta2) * capped(w2 / w1, limits[1]) ** 2


def profile_loss(c: Cascade) -> float:
    reynolds = min(c.reynolds, 100 * c.chord / c.roughness) if c.roughness else c.reynolds
    factor = max(sqrt(2e5 / reynolds), 1) * min((1e6 / reynolds) ** 0.2, 1)
    beta1 = c.kappa1 + bucket(c)["design"]
    return float(factor * design_loss(beta1, c.beta2, c.solidity, (1.3, 1.5)))


def incidence_loss(c: Cascade) -> float:
    """Beyond a least loss of 0.02."""
    ends, i = bucket(c), c.beta1 - c.kappa1
    i_m, i_c, i_s = ends["design"], ends["choke"], ends["stall"]
    xi = (i - i_m) / (i_s - i_m if i >= i_m else i_m - i_c)
    ratio = 5 - 4 * (xi + 2) if xi < -2 else 2 + 2 * (xi - 1) if xi > 1 else 1 + xi**2
    least = 0.02 + (c.end_wall if xi > 0 else 0)
    detached = 0.8 * sind(max(abs(i - i_m) - (i_s - i_c), 0)) ** 2
    return capped(least * ratio - least, 0.3) + detached


def end_wall_loss(c: Cascade) -> float:
    lift = 2 / c.solidity * (tand(c.beta1) - tand(c.beta2)) * cosd(c.mean_angle)
    drag = 0.02 * c.chord / c.solidity / c.height + 0.018 * capped(lift, 2) ** 2
    return capped(drag * c.solidity * cosd(c.beta1) ** 2 / cosd(c.mean_angle) ** 3, 0.5)


def clearance_loss(c: Cascade) -> float:
    """For a ring of 40 blades. The density rises from 1.2 to 1.3."""
    z, c_m, density = 40, 100, 1.25
    radius = z * c.chord / c.solidity / tau
    flow = 1.2 * c_m * tau * radius * c.height
    torque = flow * radius * c_m * (tand(c.beta1) - tand(c.beta2))
    pressure = torque / (z * radius * c.height * c.chord * cosd(c.mean_angle))
    leak = density * z * c.clearance * c.chord * 0.816 * sqrt(2 * pressure / density)
    return capped(leak * pressure / flow / (0.5 * 1.2 * (c_m / cosd(c.beta1)) ** 2), 0.5)


def blockage(c: Cascade) -> float:
    spacing = c.chord / c.solidity * cosd(c.mean_angle)
    own = capped(spacing * (0.13 + 2 * c.clearance / spacing) / c.height, 0.2)
    return own + max(c.upstream - own, 0) / 2


def rows() -> list[Row]:
    table = Table(Cascade)
    fits = book("6-10 to 6-15 and 6-47 to 6-55") + "; at the blade's angle and 8° from it"
    for end in ("design", "choke", "stall"):

        def angle(c: Cascade, end: str = end) -> float:
            return bucket(c)[end]

        term = f"lieblein.bucket.{end}"
        table.add(term, fits, angle, "", "kappa1=68 kappa2=50 solidity=1.8", "kappa1=25 kappa2=-5")
        table.add(term, OWN, angle, "mach=0.75", "mach=1.3", "kappa1=74 kappa2=14")
    table.add("lieblein.deviation", book("6-26 and 6-76") + "; Carter's term alone", deviation)
    profile = book("6-35 to 6-37") + CAPPED
    table.add("lieblein.profile_loss", profile, profile_loss, "", "beta2=20")
    viscous = "reynolds=1e5", "reynolds=3e6", "reynolds=3e6 roughness=2.5e-6"
    table.add("lieblein.profile_loss", OWN, profile_loss, *viscous)
    shape = book("6-78 to 6-82") + CAPPED
    table.add("lieblein.incidence_loss", shape, incidence_loss, "", "beta1=64", "beta1=41")
    far = "beta1=34.5", "beta1=75", "end_wall=0.03", "beta1=41 end_wall=0.03"
    table.add("lieblein.incidence_loss", shape + " and its own additions", incidence_loss, *far)
    drag = stated("an open program") + CAPPED
    table.add("howell.end_wall_loss", drag, end_wall_loss, "", "beta2=10 solidity=0.9 height=0.02")
    leak = stated("Aungier 1995, eqs. 25 and 39 to 41") + "; the gap is as long as the chord"
    table.add("howell.clearance_loss", leak + CAPPED, clearance_loss, "", "clearance=0.005")
    table.add("smith.blockage", UNCHECKED, blockage, "", "upstream=0.12", "height=0.03")

    plain = Table(SimpleNamespace)
    plain.add(
        "carter.exit_angle",
        book("6-26") + "; Howell's implicit form, iterated",
        lambda c: c.side * (24 + carter(52, 24, 1.3, 0.45)),
        "side=1",
        "side=-1",
    )
    plain.add(
        "carter.accelerating_deviation",
        UNCHECKED,
        lambda c: min(0.19 * (30 - -5) / c.solidity, 0.6 * (30 - -5)),
        "solidity=0.9",
        "solidity=0.25",
    )
    # V1 = 200 and V2 = 150, with Vθ falling from 160 to 90 at a solidity of 1.3.
    plain.add(
        "loading.diffusion_factor",
        UNCHECKED,
        lambda c: 1 - 150 / 200 + (0.3 * 160 - c.r2 * 90) / (2 * (0.3 + c.r2) / 2 * 1.3 * 200),
        "r2=0.3",
        "r2=0.33",
    )
    return table.rows + plain.rows
