"""Materials and initial fields."""

from pathlib import Path
from typing import Any

from .dictionary import INSULATED, Entries, fixed, write, write_field

LAMINAR = {"simulationType": "laminar"}


def write_incompressible(root: Path, nu: float, start: Any, p: Entries, u: Entries) -> None:
    write(root / "constant/transportProperties", {"transportModel": "Newtonian", "nu": nu})
    write(root / "constant/turbulenceProperties", LAMINAR)
    write_field(root / "0/U", start, u)
    write_field(root / "0/p", 0, p, units="0 2 -2 0")


def thermo(kind: str, transport: str, state: str, cp: float, **data: Entries) -> Entries:
    return {
        "thermoType": {
            "type": kind, "mixture": "pureMixture", "specie": "specie",
            "transport": transport, "thermo": "hConst", "equationOfState": state,
            "energy": "sensibleEnthalpy"},
        "mixture": {
            "specie": {"molWeight": 1}, "thermodynamics": {"Cp": cp, "Hf": 0},
            "transport": data["coefficients"], "equationOfState": data["density"]},
        "dpdt": False,
    }


def write_materials(root: Path, fluid: Entries, solids: dict[str, Entries], gravity: float) -> None:
    """Fluid: mu, cp, k, beta, T0 at unit density. Each solid: rho, cp, k."""
    constant = root / "constant"
    write(constant / "regionProperties", {"regions": ["fluid", ["fluid"], "solid", list(solids)]})
    write(constant / "g", {"dimensions": "[0 1 -2 0 0 0 0]", "value": (0, -gravity, 0)},
          "uniformDimensionedVectorField")
    write(constant / "fluid/turbulenceProperties", LAMINAR)
    write(constant / "fluid/thermophysicalProperties", thermo(
        "heRhoThermo", "const", "Boussinesq", fluid["cp"],
        coefficients={"mu": fluid["mu"], "Pr": fluid["mu"] * fluid["cp"] / fluid["k"]},
        density={"rho0": 1, "T0": fluid["T0"], "beta": fluid["beta"]}))
    for name, solid in solids.items():
        write(constant / name / "thermophysicalProperties", thermo(
            "heSolidThermo", "constIso", "rhoConst", solid["cp"],
            coefficients={"kappa": solid["k"]}, density={"rho": solid["rho"]}))


def coupled(region: str, start: float) -> Entries:
    """The temperature condition on a patch that touches another region."""
    return {"type": "compressible::turbulentTemperatureCoupledBaffleMixed", "Tnbr": "T",
            "kappaMethod": "fluidThermo" if region == "fluid" else "solidThermo",
            "value": f"uniform {start}"}


def write_temperature(root: Path, region: str, start: float, patches: Entries,
                      pressure: Any = 0) -> None:
    """Patches that are not listed are insulated."""
    write_field(root / "0" / region / "T", start, {"rest": INSULATED, **patches})
    write_field(root / "0" / region / "p", pressure, {"rest": {**fixed(0), "type": "calculated"}})


def write_thermal_fields(root: Path, cold: float, hot: float, pressure: Any) -> None:
    """Start both regions cold, with a `cold` fluid patch and a `hot` solid patch."""
    for region, patch, value, p in (("fluid", "cold", cold, pressure), ("solid", "hot", hot, 0)):
        write_temperature(root, region, cold,
                          {patch: fixed(value), "interface": coupled(region, cold)}, p)
