#pragma once

#include <optional>
#include <string>
#include <vector>

// The parts of messages about names.
namespace heatseam {

/// The known name that `name` is most likely a slip for, if any is near.
std::optional<std::string> nearest(const std::string& name, const std::vector<std::string>& known);

/// Ends a message about an unknown name: `Did you mean "a"?`, or else `The choices are a, b and c.`
std::string suggestion(const std::string& name, const std::vector<std::string>& known,
                       const std::string& plural = "choices");

/// The text in double quotes, on one line, cut short if it is long.
std::string in_quotes(const std::string& text);

std::string lower_case(std::string text);

}  // namespace heatseam
