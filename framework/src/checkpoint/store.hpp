#pragma once

#include <fmt/format.h>
#include <utility>

#include "files/files.hpp"
#include "heatseam/state.hpp"

// What saving and loading share.
namespace heatseam {

inline std::string path_of_ids(std::int64_t number) { return fmt::format("/ids/{}", number); }

/// One group of a checkpoint that is being saved or loaded.
template <class Store>
class StateIn final : public State {
 public:
  explicit StateIn(Store& store, std::string group = "")
      : store_(store), group_(std::move(group)) {}

  bool loading() const override { return Store::loading; }
  bool has(const std::string& name) const override { return store_.has(path_of(name)); }
  void shared(const std::string& name, std::vector<double>& values) override {
    store_.shared(path_of(name), values);
  }
  void distributed(const std::string& name, const std::vector<GlobalIndex>& ids,
                   std::vector<double>& values) override {
    store_.distributed(path_of(name), ids, values);
  }
  std::unique_ptr<State> group(const std::string& name) override {
    return std::make_unique<StateIn>(store_, path_of(name));
  }

 private:
  std::string path_of(const std::string& name) const { return group_ + '/' + safe_file_name(name); }

  Store& store_;
  std::string group_;
};

}  // namespace heatseam
