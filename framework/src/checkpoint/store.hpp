#pragma once

#include <fmt/format.h>
#include <utility>

#include "checkpoint/layout.hpp"
#include "files/files.hpp"
#include "heatseam/communicator.hpp"
#include "heatseam/state.hpp"
#include "parallel/together.hpp"

// What saving and loading share.
namespace heatseam {

inline std::string path_of_ids(std::int64_t number) { return fmt::format("/ids/{}", number); }

/// Rank 0's answer, on all ranks.
template <class Question>
auto ask_first_rank(const Communicator& communicator, const Question& question) {
  std::vector<decltype(question())> answer;
  on_first_rank(communicator, [&] { answer.push_back(question()); });
  return communicator.all_gather(answer).front();
}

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
