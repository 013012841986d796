// A library built for a later version of the interfaces, of which nothing else may be called.
#include <cstdlib>

extern "C" int heatseam_interface_version() { return 999; }
extern "C" void heatseam_register() { std::abort(); }
