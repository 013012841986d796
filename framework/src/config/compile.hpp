#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "fv/program.hpp"

namespace heatseam {

/// An entry of the case's `parameters`. One that is wrong has no value.
struct Constant {
  std::optional<double> value;
  bool used = false;
};
using Constants = std::map<std::string, Constant>;

struct Compiled {
  /// Empty if the text is wrong, or if it uses a constant that is.
  std::vector<fv::Instruction> code;
  /// What is wrong with the text, worded to follow the path of its key.
  std::string error;
};

/// Parses with muparser, and folds the parts that are constant.
Compiled compile(const std::string& text, Variables variables, Constants& constants);

/// Why a constant cannot have this name, if it cannot.
std::optional<std::string> objection_to_name(const std::string& name);

/// The number that the text is, if it is no more than a number.
std::optional<double> plain_number(const std::string& text);

std::vector<std::string> names_of(Variables variables);

}  // namespace heatseam
