#include "choice/chooser.hpp"

namespace heatseam::automatic {
namespace {

class OnTrilinos : public Chooser {
 public:
  using Settings = NoSettings;

  OnTrilinos(const Settings& /*settings*/, const Context& context)
      : Chooser(Toolbox::trilinos(), context) {}
};

}  // namespace
}  // namespace heatseam::automatic

HEATSEAM_PLUGIN(registry) {
  registry.add<heatseam::automatic::OnTrilinos>(
      "trilinos",
      "Solves every matrix with Trilinos, and picks `krylov`, `multigrid` or `direct` for each.");
}
