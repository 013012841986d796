#include "choice/chooser.hpp"

namespace heatseam::automatic {
namespace {

class Automatic : public Chooser {
 public:
  struct Settings {
    int own_ranks;

    explicit Settings(Parameters& parameters)
        : own_ranks(parameters.integer(
              "own_ranks", 16, Range::at_least(0),
              "On more ranks than this, Trilinos gets each matrix that is not separable.")) {}
  };

  Automatic(const Settings& settings, const Context& context)
      : Chooser(toolbox(settings, context.mesh.communicator.size()), context) {}

 private:
  /// On several GPUs, the coarsest level of our own multigrid would be solved on one host.
  static Toolbox toolbox(const Settings& settings, int ranks) {
    const bool at_scale = ranks > settings.own_ranks || (!fv::on_host && ranks > 1);
    Toolbox tools = HEATSEAM_WITH_TRILINOS && at_scale ? Toolbox::trilinos() : Toolbox::own();
    tools.box = Toolbox::own().box;
    return tools;
  }
};

}  // namespace
}  // namespace heatseam::automatic

HEATSEAM_PLUGIN(registry) {
  registry.add<heatseam::automatic::Automatic>("automatic",
                                               "Picks the solver that suits each matrix.");
}
