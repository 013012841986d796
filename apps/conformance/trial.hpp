#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

namespace heatseam::conformance {

/// Throws unless `value` is within `margin` of `exact`.
void expect_near(const std::string& what, double value, double exact, double margin);

/// The numbers in a run's summary, by their dotted paths.
class Summary {
 public:
  explicit Summary(const std::string& json);

  double operator[](const std::string& path) const;
  void expect(const std::string& path, double exact, double margin) const {
    expect_near(path, (*this)[path], exact, margin);
  }

 private:
  std::map<std::string, double> numbers_;
};

/// Runs cases with one coupler, in a temporary folder. All ranks make the same calls.
class Trial {
 public:
  /// Each of `overrides` is "dotted.key=value", and applies to every case.
  Trial(std::vector<std::string> plugins, std::vector<std::string> overrides);
  ~Trial();
  Trial(const Trial&) = delete;
  Trial& operator=(const Trial&) = delete;

  /// With `restart`, it continues the run before.
  Summary run(const std::string& yaml, const std::vector<std::string>& overrides = {},
              bool restart = false) const;

 private:
  std::vector<std::string> plugins_, overrides_;
  std::filesystem::path folder_;
};

}  // namespace heatseam::conformance
