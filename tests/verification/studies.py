"""Every study, by the name that selects it and that marks its table in docs/verification.md."""

from .assemblies import ASSEMBLIES
from .buoyancy import HEATED_CAVITY, NATURAL_CONVECTION
from .cavity import CAVITY
from .conduction import DIFFUSION, PIPE
from .forced_convection import CYLINDER, DUCT, HEATED_PLATE
from .restart import RESTART

STUDIES = {
    "natural-convection": NATURAL_CONVECTION, "cavity": CAVITY, "diffusion": DIFFUSION,
    "heated-plate": HEATED_PLATE, "heated-cavity": HEATED_CAVITY, "pipe": PIPE,
    "cylinder": CYLINDER, "duct": DUCT, "assemblies": ASSEMBLIES, "restart": RESTART,
}
