#pragma once

#include <any>
#include <functional>
#include <memory>
#include <string>

#include "heatseam/parameters.hpp"

namespace heatseam {

/// A library built for another version of the plugin interfaces is refused.
inline constexpr int interface_version = 1;

/// Makes a plugin of one kind (FluidSolver, InterfaceCoupler, ...) whose settings have been read.
template <class Kind>
using Factory = std::function<std::unique_ptr<Kind>(const typename Kind::Context&)>;

/// The plugins that a run knows, by kind and name.
class Registry {
 public:
  virtual ~Registry() = default;

  /// Adds a class that derives from one of the kinds. It has a nested type `Settings`, constructed
  /// from `Parameters&`, and a constructor from `(const Settings&, const Context&)`.
  template <class Plugin>
  void add(const std::string& name, const std::string& description) {
    using Kind = typename Plugin::Kind;
    insert(Kind::kind, name, description, [](Parameters& parameters) -> std::any {
      const typename Plugin::Settings settings(parameters);
      return Factory<Kind>([settings](const typename Kind::Context& context) {
        return std::make_unique<Plugin>(settings, context);
      });
    });
  }

  /// Another plugin with its default settings, loaded if need be. Throws InputError.
  template <class Kind>
  Factory<Kind> find(const std::string& name) {
    return std::any_cast<Factory<Kind>>(with_defaults(Kind::kind, name));
  }

 protected:
  using Configure = std::function<std::any(Parameters&)>;

  virtual void insert(const std::string& kind, const std::string& name,
                      const std::string& description, Configure configure) = 0;
  virtual std::any with_defaults(const std::string& kind, const std::string& name) = 0;
};

/// The settings of a plugin that has none.
struct NoSettings {
  explicit NoSettings(Parameters& /*parameters*/) {}
};

}  // namespace heatseam

/// Opens the function by which a shared library adds its plugins:
///
///     HEATSEAM_PLUGIN(registry) { registry.add<Mine>("mine", "What it does."); }
#define HEATSEAM_PLUGIN(registry)                                                      \
  extern "C" __attribute__((visibility("default"))) int heatseam_interface_version() { \
    return ::heatseam::interface_version;                                              \
  }                                                                                    \
  extern "C" __attribute__((visibility("default"))) void heatseam_register(            \
      ::heatseam::Registry&(registry))
