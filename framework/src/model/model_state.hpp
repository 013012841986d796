#pragma once

#include <string>

#include "model/model.hpp"

namespace heatseam {

/// Saves or loads the state of a model's plugins, with what identifies its mesh and equations.
/// Throws InputError, naming `file`, if the state belongs to another mesh or kind of case.
void persist_model(Model& model, State& state, const std::string& file);

}  // namespace heatseam
