#include <gmock/gmock.h>
#include <muParser.h>
#include <rapidcheck/gtest.h>

#include "heatseam/fv/sample.hpp"
#include "support/settings.hpp"

namespace heatseam {
namespace {

using test::input_error;
using testing::HasSubstr;
using Words = std::vector<std::string>;

const Words smooth_functions{"sin",   "cos",  "tan",  "atan",  "sinh",  "cosh",
                             "tanh",  "exp",  "sqrt", "ln",    "log",   "log2",
                             "log10", "asin", "acos", "asinh", "acosh", "atanh"};

std::string any_of(const Words& words) {
  return *rc::gen::resize(rc::kNominalSize, rc::gen::elementOf(words));
}

/// Brackets are left out at random, so that precedence is tested too.
std::string random_expression(int depth) {
  const auto inner = [depth] { return random_expression(depth - 1); };
  const std::string form =
      depth == 0 ? "leaf" : any_of({"leaf", "op", "op", "op", "()", "-", "f", "kink", "list", "?"});
  if (form == "leaf") return any_of({"x", "y", "z", "t", "T", "T", "2", "0.5", "3", "1e-1", "0"});
  const std::string a = inner();
  if (form == "()") return "(" + a + ")";
  if (form == "-") return "(" + any_of({"-", "+"}) + "(" + a + "))";
  if (form == "f") return any_of(smooth_functions) + "(" + a + ")";
  if (form == "kink") return any_of({"abs", "sign", "rint"}) + "(" + a + ")";
  const std::string b = inner();
  if (form == "op") {
    return a +
           any_of({"+", "-", "*", "*", "/", "^", "<", "<=", ">", ">=", "==", "!=", "&&", "||"}) + b;
  }
  if (form == "?") return "(" + a + " ? " + b + " : " + inner() + ")";
  const std::string name = any_of({"min", "max", "sum", "avg", "atan2"});
  return name + "(" + a + ", " + b + (name == "atan2" ? "" : any_of({"", ", y"})) + ")";
}

double by_muparser(const std::string& text, Vec3 point, double time, double temperature) {
  mu::Parser parser;
  parser.EnableOptimizer(false);
  parser.DefineVar("x", &point.x);
  parser.DefineVar("y", &point.y);
  parser.DefineVar("z", &point.z);
  parser.DefineVar("t", &time);
  parser.DefineVar("T", &temperature);
  parser.SetExpr(text);
  return parser.Eval();
}

fv::Dual by_kernel(const std::string& text, Vec3 point, double time, double temperature) {
  const Array value("value", 1), slope("slope", 1);
  fv::sample(Expression::parse(text, Variables::with_temperature),
             {to_device("point", std::vector{point}, 3), 0, 1, time},
             to_device("temperature", std::vector{temperature}), value, slope);
  return {to_host(value)[0], to_host(slope)[0]};
}

TEST(Expression, KernelAgreesWithMuparser) {
  const Vec3 point{0.31, -1.7, 2.3};
  int finite = 0;
  EXPECT_TRUE(rc::check([&] {
    for (int i = 0; i < 20; ++i) {
      const std::string text = random_expression(4);
      const std::string error =
          input_error([&] { Expression::parse(text, Variables::with_temperature); });
      if (error.find("cannot be chained") != std::string::npos) continue;
      const double expected = by_muparser(text, point, 0.83, 1.37);
      // Near a pole or a jump, the last digit of an operand decides the value.
      const double nearby = by_muparser(text, (1 + 1e-13) * point, 0.83 + 1e-13, 1.37 + 1e-13);
      const double tolerance = 1e-9 * (1 + std::fabs(expected));
      if (!(std::fabs(nearby - expected) < tolerance)) continue;
      ++finite;
      RC_LOG() << text << '\n';
      RC_ASSERT(std::fabs(by_kernel(text, point, 0.83, 1.37).value - expected) < tolerance);
    }
  }));
  EXPECT_GT(finite, 1000);
}

TEST(Expression, SlopeIsTheDerivativeOfEveryFunctionAndOperator) {
  Words texts{"-T^3",
              "2^T",
              "T^T",
              "T^2",
              "x/T",
              "T/(1+T*T)",
              "abs(-T)",
              "abs(T)",
              "atan2(T, x)",
              "atan2(x, T*T)",
              "min(T*T, 9)",
              "max(T*T, 0)",
              "min(T, 0)",
              "avg(T, T*T, x)",
              "T > 1 ? 1 : T*T",
              "sign(T)*T",
              "rint(T)",
              "sqrt(x - x) * T",
              "T + exp(-2 * (1 / y))",
              "x < 0 ? sqrt(-T) : 3*T - T"};
  for (const std::string& name : smooth_functions) {
    texts.push_back(name + (name == "acosh" ? "(1 + T*T)" : "(T*T)"));
  }
  const Vec3 point{0.4, 0, 0};
  const double h = 1e-6;
  for (const std::string& text : texts) {
    const double difference =
        (by_muparser(text, point, 0, 0.7 + h) - by_muparser(text, point, 0, 0.7 - h)) / (2 * h);
    EXPECT_NEAR(by_kernel(text, point, 0, 0.7).slope, difference, 1e-8) << text;
  }
}

TEST(Expression, HasAllTheDigitsOfPiAndTakesFractionsAsTrue) {
  EXPECT_EQ(Expression::parse("pi", Variables::none)(), M_PI);
  EXPECT_EQ(Expression::parse("_pi", Variables::none)(), M_PI);
  EXPECT_EQ(Expression::parse("0.5 && 1", Variables::none)(), 1);
}

TEST(Expression, RoundsAndTakesRemainders) {
  const auto at = [](const char* text, double temperature) {
    return by_kernel(text, {}, 0, temperature);
  };
  EXPECT_EQ(at("floor(T)", -1.25).value, -2);
  EXPECT_EQ(at("ceil(T)", 1.25).value, 2);
  EXPECT_EQ(at("mod(T, 2)", 5.25).value, 1.25);
  EXPECT_EQ(at("mod(T, 2)", -0.5).value, 1.5);
  EXPECT_EQ(at("mod(3 * T, 2) + floor(T)", 5.25).slope, 3);
  EXPECT_EQ(at("mod(7, T)", 3).slope, -2);
  EXPECT_THAT(input_error([&] { at("T % 2", 0); }), HasSubstr("mod(a, b)"));
}

TEST(Expression, RefusesChainedComparisons) {
  const auto error = [](const char* text) {
    return input_error([&] { Expression::parse(text, Variables::time); });
  };
  for (const char* text : {"1 < t < 2 ? 5 : 0", "3 >= 2 > t", "1 < (t <= 2)"})
    EXPECT_THAT(error(text), HasSubstr("cannot be chained")) << text;
  for (const char* text : {"1 < t && t < 2", "(t > 1) == (t > 2)", "5 * (t > 1) < t"})
    EXPECT_EQ(error(text), "no error") << text;
}

TEST(Expression, KnowsWhatItVariesWith) {
  const auto parse = [](const char* text) {
    return Expression::parse(text, Variables::with_temperature);
  };
  const Expression constant = parse("sin(pi / 2) > 0 ? 1 : 2");
  EXPECT_FALSE(constant.varies_in_space() || constant.varies_in_time() ||
               constant.varies_with_temperature());
  EXPECT_TRUE(parse("z").varies_in_space());
  EXPECT_FALSE(parse("t * T").varies_in_space());
  EXPECT_TRUE(parse("t").varies_in_time());
  EXPECT_FALSE(parse("t").varies_with_temperature());
  EXPECT_TRUE(parse("T").varies_with_temperature());
}

TEST(Expression, RefusesMoreNestingThanAKernelsStackHolds) {
  const auto nested = [](int depth) {
    std::string text;
    for (int i = 1; i < depth; ++i) text += "x+(";
    return Expression::parse(text + "x" + std::string(depth - 1, ')'), Variables::space_time);
  };
  EXPECT_EQ(nested(fv::stack_size)({1, 0, 0}), fv::stack_size);
  EXPECT_THAT(input_error([&] { nested(fv::stack_size + 1); }), HasSubstr("nested too deeply"));
}

fv::Sites three_sites(Index begin) {
  return {to_device("sites", std::vector<Vec3>{{3, 1, 0}, {2, 5, 0}, {1, 7, 0}}, 2), begin, 3, 10};
}

TEST(Sample, SetsOnlyItsShiftedRange) {
  for (const auto& [text, expected] : std::map<std::string, std::vector<double>>{
           {"x * y + z + t", {0, 0, 20, 17, 0}}, {"2 * t", {0, 0, 20, 20, 0}}}) {
    const Array values("values", 5);
    fv::sample(Expression::parse(text, Variables::space_time), three_sites(1), values, 1);
    EXPECT_EQ(to_host(values), expected) << text;
  }
}

TEST(Sample, NamesTheKeyAndThePlaceOfAValueOutOfRange) {
  const auto error_of = [](const std::string& yaml) {
    return input_error([&] {
      test::with_parameters(yaml, [](Parameters& parameters) {
        const auto h = parameters.expression("h", Variables::space_time, Range::positive(), "");
        fv::sample(h.value(), three_sites(0), Array("values", 3));
      });
    });
  };
  EXPECT_EQ(error_of("h: x - 2.5"),
            "test.yaml:1:4: h must be positive, but is -0.5 at x = 2, y = 5");
  EXPECT_EQ(error_of("h: 1 - t"), "test.yaml:1:4: h must be positive, but is -9 at t = 10");
  EXPECT_THAT(error_of("h: sqrt(6 - y)"), HasSubstr("finite number, but is undefined at x = 1"));
}

}  // namespace
}  // namespace heatseam
