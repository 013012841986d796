#include "config/registry.hpp"

#include "config/spelling.hpp"
#include "heatseam/error.hpp"

namespace heatseam {
namespace {

/// What users call a kind.
std::string noun_for(const std::string& kind) {
  if (kind == "fluid") return "flow solver";
  if (kind == "thermal" || kind == "linear") return kind + " solver";
  return kind == "mesh" ? "mesh source" : kind;
}

std::any configure(const Catalogue::Entry& entry, Section& section) {
  const std::string failed =
      "the " + noun_for(entry.kind) + " " + in_quotes(entry.name) + " could not read its settings";
  try {
    return entry.configure(section);
  } catch (const std::exception& error) {
    throw InputError(failed + ": " + error.what());
  } catch (...) {
    throw InputError(failed);
  }
}

}  // namespace

std::string advice_on_plugin(const std::string& name, const std::vector<std::string>& known) {
  const std::string advice = suggestion(name, known, "plugins");
  if (nearest(name, known)) return advice;
  return advice +
         " A library of your own is loaded by `plugins` in a case, or from a folder of "
         "HEATSEAM_PLUGIN_PATH.";
}

const Catalogue::Entry& CaseRegistry::get(const std::string& kind, const std::string& name) {
  if (const Entry* entry = lookup(kind, name)) return *entry;
  if (is_left_out(kind, name)) {
    throw InputError("the " + noun_for(kind) + " " + in_quotes(name) +
                     " needs Trilinos, and this Heatseam was built with Kokkos alone. Leave it to "
                     "the default, or build Heatseam with Trilinos");
  }
  throw InputError("no " + noun_for(kind) + " is called " + in_quotes(name) + ". " +
                   advice_on_plugin(name, names(kind)));
}

CaseRegistry::Choice CaseRegistry::choose(Section& section, const std::string& kind,
                                          const std::string& fallback, Parameters::Help help) {
  const auto type = section.plugin_type(kind, fallback, help);
  if (section.document().describing) return {};
  try {
    if (!type) {
      section.reject("type", "must name a " + noun_for(kind) + ". " + suggestion("", names(kind)));
    } else if (!has_gaps_ || lookup(kind, *type) != nullptr) {
      return {*type, configure(get(kind, *type), section)};
    }
  } catch (const InputError& error) {
    section.report("type", error.what());
  }
  section.accept_any_key();
  return {};
}

Declaration CaseRegistry::describe(const Entry& entry) {
  Document document(entry.name);
  document.describing = true;
  Node empty;
  return Section::read(document, empty, [&](Section& section) { configure(entry, section); });
}

std::any CaseRegistry::with_defaults(const std::string& kind, const std::string& name) {
  const Entry& entry = get(kind, name);
  Document document("the defaults of " + name);
  Node empty;
  empty.place = {1, 1};
  std::any factory;
  Section::read(document, empty, [&](Section& section) { factory = configure(entry, section); });
  document.problems.throw_if_any();
  return factory;
}

}  // namespace heatseam
