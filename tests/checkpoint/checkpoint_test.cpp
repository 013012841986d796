#include "checkpoint/checkpoint.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "heatseam/error.hpp"
#include "support/scratch.hpp"

namespace heatseam {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

double value_of(GlobalIndex id) { return 1.0 / static_cast<double>(id + 3); }

/// Every `stride`th of some large, sparse ids.
std::vector<GlobalIndex> ids_from(int first, int stride) {
  std::vector<GlobalIndex> ids;
  for (GlobalIndex n = first; n < 60; n += stride) ids.push_back((n * 37 % 60) * 1000000000000);
  return ids;
}

std::vector<double> values_of(const std::vector<GlobalIndex>& ids) {
  std::vector<double> values(ids.size());
  std::transform(ids.begin(), ids.end(), values.begin(), value_of);
  return values;
}

class ParallelCheckpoint : public testing::Test {
 protected:
  ParallelCheckpoint() {
    save_checkpoint(path, world, [&](State& state) {
      const std::vector<GlobalIndex> ids = ids_from(world.rank(), world.size());
      std::vector<double> values = values_of(ids), list = {1, 2.5}, none;
      state.group("a/b é")->distributed("..", ids, values);
      state.distributed("empty", {}, none);
      state.shared("list", list);
    });
  }

  void load(const Persist& persist) const { load_checkpoint(path, world, persist); }

  Communicator world = Communicator::world();
  test::Scratch scratch;
  std::filesystem::path path = scratch / "state.h5";
};

TEST_F(ParallelCheckpoint, GivesEachIdItsValueHoweverTheyAreSpread) {
  const std::vector<std::vector<GlobalIndex>> spreads = {
      ids_from(world.rank(), world.size()), ids_from(0, 1),
      world.rank() == 0 ? std::vector<GlobalIndex>() : ids_from(world.rank(), 7)};
  load([&](State& state) {
    std::vector<double> values;
    for (const auto& ids : spreads) {
      state.group("a/b é")->distributed("..", ids, values);
      EXPECT_EQ(values, values_of(ids));
    }
    state.shared("list", values);
    EXPECT_THAT(values, testing::ElementsAre(1, 2.5));
    state.distributed("empty", {}, values);
    EXPECT_TRUE(values.empty());
    EXPECT_TRUE(state.has("a/b é"));
    EXPECT_FALSE(state.has("a"));
    EXPECT_FALSE(state.group("no")->has("such"));
  });
}

TEST_F(ParallelCheckpoint, NamesWhatItLacks) {
  std::vector<double> values;
  EXPECT_THAT(
      [&] { load([&](State& state) { state.shared("other", values); }); },
      ThrowsMessage<InputError>(HasSubstr("state.h5 is from another case: it lacks /other")));
  EXPECT_THAT(
      [&] { load([&](State& state) { state.group("a/b é")->distributed("..", {5}, values); }); },
      ThrowsMessage<InputError>(HasSubstr("state.h5 is from another mesh")));
}

TEST_F(ParallelCheckpoint, IsLeftAsItWasIfSavingFails) {
  const std::string before = scratch.read("state.h5");
  const auto twice = [](State& state) {
    double value = 1;
    state.number("same", value);
    state.number("same", value);
  };
  EXPECT_THAT([&] { save_checkpoint(path, world, twice); },
              ThrowsMessage<std::exception>(HasSubstr("two things as /same")));
  world.barrier();
  EXPECT_EQ(scratch.read("state.h5"), before);
  EXPECT_FALSE(std::filesystem::exists(scratch / "state.h5.partial"));
}

TEST_F(ParallelCheckpoint, RefusesAChangeInAnyPart) {
  const std::string whole = scratch.read("state.h5");
  const auto expect_refusal = [&](const std::string& bytes, const std::string& reason) {
    scratch.write("state.h5", bytes);
    EXPECT_THAT([&] { load([](State&) {}); },
                ThrowsMessage<InputError>(HasSubstr("state.h5 " + reason)));
  };
  for (std::size_t back = 0; back < whole.size(); back += 61) {
    std::string bytes = whole;
    bytes[whole.size() - 1 - back] ^= 0x40;
    expect_refusal(bytes, "is damaged");
  }
  for (const std::size_t size : {std::size_t{0}, std::size_t{100}, whole.size() - 1})
    expect_refusal(whole.substr(0, size), "is damaged");
  expect_refusal(whole + '\0', "is damaged");
  expect_refusal(std::string(whole).replace(whole.find("format 1"), 8, "format 2"),
                 "is a checkpoint of format 2");
}

}  // namespace
}  // namespace heatseam
