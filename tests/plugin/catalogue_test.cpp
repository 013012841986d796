#include <gmock/gmock.h>

#include "heatseam/interface_coupler.hpp"
#include "support/scratch.hpp"
#include "support/settings.hpp"

namespace heatseam {
namespace {

namespace fs = std::filesystem;
using testing::HasSubstr;
using testing::Not;
using Words = std::vector<std::string>;

class Plugins : public testing::Test {
 protected:
  Plugins() {
    scratch.write("cases/case.yaml", R"(
mesh: {type: blocks, x: {points: [0, 1], cells: [4]}, y: {points: [0, 1], cells: [4]},
       regions: {bar: {x: [0, 1]}}}
regions: {bar: {material: {conductivity: 1}, boundaries: {xmin: {temperature: 1}}}}
coupler: {type: sits-idle, patience: 3}
time: steady
)");
  }

  void install(const std::string& library, const std::string& as) const {
    fs::create_directories((scratch / as).parent_path());
    fs::copy_file(library_folder() / "../tests/libraries" / (library + ".so"), scratch / as);
  }

  test::CommandResult check(const std::string& plugins, const Words& environment = {},
                            int ranks = 1) const {
    return run_command(scratch, {"check", "cases/case.yaml", "--set", "plugins=" + plugins}, ranks,
                       environment);
  }

  test::Scratch scratch;
};

TEST_F(Plugins, AreFoundBesideTheCaseAndOnThePluginPath) {
  install("outside", "cases/mes bibliothèques/a.so");
  install("outside", "flat/any_name.so");
  install("outside", "tree/coupler/sits_idle.so");
  EXPECT_THAT(check("[]").err, HasSubstr("no coupler is called \"sits-idle\""));
  EXPECT_EQ(check("[mes bibliothèques/a.so, ./mes bibliothèques/a.so]").status, 0);
  EXPECT_EQ(check("[]", {"HEATSEAM_PLUGIN_PATH=absent::flat"}).status, 0);
  EXPECT_EQ(check("any_name.so", {"HEATSEAM_PLUGIN_PATH=flat"}).status, 0);
  EXPECT_EQ(check("[]", {"HEATSEAM_PLUGIN_PATH=tree"}).status, 0);
  EXPECT_THAT(run_command(scratch, {"plugins", "sits-idle"}, 1, {"HEATSEAM_PLUGIN_PATH=tree"}).out,
              HasSubstr("patience: whole number, positive; default 7\n      How long it waits."));
}

TEST_F(Plugins, ThatAreFaultyAreRefusedByName) {
  install("outside", "cases/a.so");
  install("outside", "cases/b.so");
  install("future", "cases/future.so");
  scratch.write("cases/text.so", "not a library");
  const std::string ordinary = (library_folder() / "libheatseam.so").string();
  for (const auto& [plugins, fault, message] : std::vector<std::array<std::string, 3>>{
           {"future.so", "", "future.so was built for interface version 999"},
           {"[a.so, b.so]", "", "two coupler plugins are called \"sits-idle\""},
           {"a.so", "name", "two coupler plugins are called \"dirichlet-neumann\""},
           {"a.so", "throws", "a.so could not add its plugins: no licence"},
           {"a.so", "throws oddly", "not a std::exception"},
           {"a.so", "settings", "\"sits-idle\" could not read its settings: out of patience"},
           {"text.so", "", "text.so: file too short"},
           {ordinary, "", "is not a Heatseam plugin library"}}) {
    const test::CommandResult result = check(plugins, {"FAULT=" + fault});
    EXPECT_EQ(result.status, 2) << message;
    EXPECT_THAT(result.err, HasSubstr(message));
    EXPECT_THAT(result.err, Not(HasSubstr("\n--set"))) << "one fault, one message";
    EXPECT_THAT(result.err, Not(HasSubstr("\ncases/"))) << "one fault, one message";
  }
}

TEST_F(Plugins, ThatFailOnOneRankEndAllWithOneMessage) {
  install("outside", "cases/a.so");
  install("future", "cases/future.so");
  for (const auto& [plugins, fault, message] :
       std::vector<std::array<std::string, 3>>{{"a.so", "throws", "no licence"},
                                               {"a.so", "name", "two coupler plugins"},
                                               {"future.so", "", "interface version 999"}}) {
    const test::CommandResult result = check(plugins, {"FAULT=" + fault}, 2);
    EXPECT_EQ(result.status, 2) << message;
    EXPECT_THAT(result.err, HasSubstr(message));
    EXPECT_EQ(result.err.find(message), result.err.rfind(message));
  }
}

TEST_F(Plugins, AreLoadedOnlyWhenNeeded) {
  const test::CommandResult result =
      run_command(scratch, {"run", "cases/case.yaml", "--set", "coupler={type: dirichlet-neumann}"},
                  1, {"LD_DEBUG=files"});
  EXPECT_EQ(result.status, 0);
  EXPECT_THAT(result.err, HasSubstr("coupler/dirichlet_neumann.so"));
  for (const char* unused : {"optimization.so", "plugins/fluid/", "gmsh"}) {
    EXPECT_EQ(result.err.find(unused), std::string::npos) << unused;
  }
}

TEST(Catalogue, GivesAnotherPluginWithItsDefaults) {
  CaseRegistry registry;
  EXPECT_TRUE(registry.find<InterfaceCoupler>("dirichlet-neumann"));
  EXPECT_THAT(test::input_error([&] { registry.find<InterfaceCoupler>("optimisation"); }),
              HasSubstr("no coupler is called \"optimisation\". Did you mean \"optimization\"?"));
}

}  // namespace
}  // namespace heatseam
