#include "simulation/clock.hpp"

#include <gtest/gtest.h>
#include <set>

namespace heatseam {
namespace {

std::vector<TimeStep> steps_of(const TimeCase& settings) {
  std::vector<TimeStep> steps;
  for (Clock clock(settings, 0); !clock.finished(); clock.advance(steps.back()))
    steps.push_back(clock.next());
  return steps;
}

TimeCase fixed(double end, double step) { return {false, end, step, std::nullopt, true}; }

TEST(Clock, TakesEqualStepsThatEndOnTheEnd) {
  for (const auto& [end, size, count] : {std::tuple{1.0, 0.01, 100U},
                                         {0.07, 0.001, 70U},
                                         {0.3, 0.1, 3U},
                                         {1.0, 0.3333333, 3U},
                                         {5.0, 5.0 / 1200, 1200U},
                                         {10.0, 1e-4, 100000U}}) {
    const std::vector<TimeStep> steps = steps_of(fixed(end, size));
    ASSERT_EQ(steps.size(), count);
    EXPECT_EQ(steps.back().time, end);
    EXPECT_EQ(steps[0].weight[2], 0);
    EXPECT_EQ(steps[0].extrapolation, 0);
    for (std::size_t n = 1; n < steps.size(); ++n) {
      ASSERT_EQ(steps[n].size, size);
      ASSERT_EQ(steps[n].weight, steps[1].weight);
    }
  }
}

TEST(Clock, ShortensTheLastStepAndStaysExactForParabolas) {
  const std::vector<TimeStep> steps = steps_of(fixed(1, 0.3));
  ASSERT_EQ(steps.size(), 4U);
  const TimeStep& last = steps.back();
  EXPECT_NEAR(last.size, 0.1, 1e-15);
  EXPECT_NEAR(last.weight[0] + last.weight[1] * 0.81 + last.weight[2] * 0.36, 2, 1e-13);
  EXPECT_NEAR(0.9 + last.extrapolation * (0.9 - 0.6), 1, 1e-15);
  EXPECT_EQ(steps_of(fixed(1e-9, 1)).size(), 1U);
}

TEST(Clock, EulerNeverLooksBackTwoSteps) {
  for (const TimeStep& step : steps_of({false, 1, 0.25, std::nullopt, false})) {
    EXPECT_EQ(step.weight, (std::array<double, 3>{4, -4, 0}));
    EXPECT_EQ(step.extrapolation, 0);
  }
}

TEST(Clock, FollowsACflNumberWithFewChanges) {
  // The flow wobbles by 5 %, and is a hundred times faster from t = 4 to t = 5.
  const auto rate = [](double t) {
    return (t > 4 && t < 5 ? 1000 : 10) * (1 + 0.05 * std::sin(9 * t));
  };
  Clock clock({false, 10, std::nullopt, 0.5, true}, 100);
  double last = clock.next().size;
  int changes = 0;
  while (!clock.finished()) {
    const TimeStep step = clock.next();
    if (clock.rejects(step, rate(step.time))) continue;
    EXPECT_LE(rate(step.time) * step.size, 0.55);
    EXPECT_LE(step.size, 2 * last);
    changes += step.size != std::exchange(last, step.size) ? 1 : 0;
    clock.advance(step);
    clock.adapt(rate(step.time));
  }
  EXPECT_EQ(clock.time(), 10);
  EXPECT_LT(changes, 20);
  EXPECT_LT(clock.steps(), 2 * (1000 + 90) / 0.5);
}

}  // namespace
}  // namespace heatseam
