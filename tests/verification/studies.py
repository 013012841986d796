"""Every study, by the name that selects it and that marks its table in docs/verification.md."""

from .assemblies import ASSEMBLIES
from .buoyancy import HEATED_CAVITY, NATURAL_CONVECTION
from .cavity import CAVITY
from .conduction import DIFFUSION, PIPE
from .forced_convection import CYLINDER, DUCT, HEATED_PLATE, STEP
from .restart import RESTART
from .standards import ISO_10211, NAFEMS

STUDIES = {
    "natural-convection": NATURAL_CONVECTION, "cavity": CAVITY, "diffusion": DIFFUSION,
    "heated-plate": HEATED_PLATE, "heated-cavity": HEATED_CAVITY, "pipe": PIPE,
    "cylinder": CYLINDER, "duct": DUCT, "step": STEP, "iso-10211": ISO_10211, "nafems": NAFEMS,
    "assemblies": ASSEMBLIES, "restart": RESTART,
}
