#pragma once

#include <string>

#include "config/registry.hpp"
#include "heatseam/error.hpp"

// Parameters and plugins from YAML text, which counts as a file "test.yaml" in the working folder.
// Errors are one InputError. For a whole case, see parse_case in config/case.hpp.
namespace heatseam::test {

inline void with_parameters(const std::string& yaml, const Section::Visitor& read) {
  Document document("test.yaml");
  Node root = parse_yaml(yaml, document.problems);
  Section::read(document, root, read);
  document.problems.throw_if_any();
}

/// The plugins of this build, for the whole test program.
inline CaseRegistry& registry() {
  static CaseRegistry shared;
  return shared;
}

/// A plugin from its section, such as "{type: blocks, x: ...}".
template <class Kind>
Factory<Kind> plugin(const std::string& yaml, CaseRegistry& from = registry()) {
  Factory<Kind> factory;
  with_parameters(yaml, [&](Section& section) {
    factory = from.choose(section, Kind::kind, "", "").template as<Kind>();
  });
  return factory;
}

/// The message of the InputError that `work` throws, or "no error".
template <class Work>
std::string input_error(const Work& work) {
  try {
    work();
  } catch (const InputError& error) {
    return error.what();
  }
  return "no error";
}

}  // namespace heatseam::test
