#pragma once

#include <memory>
#include <string>
#include <vector>

namespace heatseam {

/// Runs a case from another program. Under MPI, all ranks make the same calls.
/// Errors are InputError, ConvergenceError or another std::exception.
class Simulation {
 public:
  struct Options {
    std::string output;                  ///< The results' folder, if not the case's own.
    std::vector<std::string> overrides;  ///< Each is "dotted.key=value".
    bool restart = false;
    bool overwrite = false;  ///< Replace an earlier run's results instead of setting them aside.
    bool quiet = false;
  };

  explicit Simulation(const std::string& case_file);
  Simulation(const std::string& case_file, const Options& options);
  ~Simulation();
  Simulation(const Simulation&) = delete;
  Simulation& operator=(const Simulation&) = delete;

  /// Takes one step, or solves a steady case. Returns whether more remain. The last step writes
  /// the results.
  bool step();
  /// Steps to the end. Meanwhile SIGINT, SIGTERM and SIGUSR1 make it stop(), and then throw.
  void run();
  /// Ends the run where it is, and writes the results. A restart continues from there.
  void stop();

  double time() const;
  const std::string& output_folder() const;
  /// The text of summary.json for the last completed step.
  std::string summary() const;

 private:
  class Driver;
  std::unique_ptr<Driver> driver_;
};

}  // namespace heatseam
