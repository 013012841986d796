#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include "config/encoding.hpp"
#include "config/limits.hpp"
#include "support/scratch.hpp"
#include "support/settings.hpp"

// Files as editors save them and as people type them, whatever their keys mean.
namespace heatseam {
namespace {

using namespace std::string_literals;
using test::input_error;
using testing::HasSubstr;

Node tree_of(const std::string& bytes, const std::vector<std::string>& overrides = {}) {
  Problems problems("test.yaml");
  Node root = parse_yaml(decode(bytes, problems), problems);
  for (const std::string& change : overrides) apply_override(root, change, problems);
  problems.throw_if_any();
  return root;
}

std::string meaning(const std::string& bytes, const std::vector<std::string>& overrides = {}) {
  return to_yaml(tree_of(bytes, overrides));
}

std::string refusal(const std::string& bytes, const std::vector<std::string>& overrides = {}) {
  return input_error([&] { tree_of(bytes, overrides); });
}

std::string repeated(const std::string& text, std::size_t times) {
  std::string all;
  while (times-- > 0) all += text;
  return all;
}

std::string in_units_of(int bytes, bool big_endian, const std::u16string& text) {
  std::string encoded;
  for (const char16_t c : text) {
    for (int i = 0; i < bytes; ++i) {
      encoded += static_cast<char>(c >> 8 * (big_endian ? bytes - 1 - i : i));
    }
  }
  return encoded;
}

TEST(File, MeansTheSameInEveryEncodingAndWithEveryLineEnd) {
  const std::u16string wide = u"title: Café – 5 €\r\npièce chaude: 1\r\n";
  for (const std::string& bytes :
       {"title: Café – 5 €\npièce chaude: 1"s, "\u00A0title:\u00A0Café – 5 €\n pièce chaude: 1"s,
        "\xEF\xBB\xBFtitle: Café – 5 €\npièce chaude: 1\n"s,
        "title: Café – 5 €\r\npièce chaude: 1\r\n"s, "title: Café – 5 €\rpièce chaude: 1\r"s,
        "title: Caf\xE9 \x96 5 \x80\r\npi\xE8"s + "ce chaude: 1\r\n",
        "---\ntitle:\tCafé – 5 €  \n\t\n\t# note\npièce chaude: '1'\n---\n"s,
        in_units_of(2, false, u"\uFEFF" + wide), in_units_of(2, true, u"\uFEFF" + wide),
        in_units_of(2, false, wide), in_units_of(2, true, wide),
        in_units_of(4, false, u"\uFEFF" + wide), in_units_of(4, true, wide)}) {
    EXPECT_EQ(meaning(bytes), "title: Café – 5 €\npièce chaude: 1\n");
  }
}

TEST(File, ExpandsAnchorsAndMergesWithItsOwnKeysFirst) {
  EXPECT_EQ(meaning("a: &a {p: 1, q: 2}\nb: *a\nc: {q: 3, <<: *a}\nd: {<<: [{p: 5}, *a], r: 4}"),
            meaning("a: {p: 1, q: 2}\nb: {p: 1, q: 2}\nc: {q: 3, p: 1}\nd: {r: 4, p: 5, q: 2}"));
}

TEST(File, NamesTheCauseOfWhatIsAmbiguousOrMalformed) {
  for (const auto& [bytes, message] : std::vector<std::pair<std::string, std::string>>{
           {"a: 1\nb: 2\na: 3", "test.yaml:3:1: duplicate key \"a\": it is also on line 1"},
           {"a: {é: 1, é: 2}", "test.yaml:1:11: duplicate key \"é\""},
           {"a:\n\tb: 1\n \tc: 2", "test.yaml:3:2: this line is indented with a tab"},
           {"```yaml\na: 1\n```", "Remove the Markdown fence"},
           {"g: [0, -9,81]", "test.yaml:1:8: \"-9,81\" may have a decimal comma"},
           {"a: 1\n---\na: 2", "test.yaml:2:1: a second YAML document"},
           {"a: \"open\nb: 1\n", "A quotation is not closed"},
           {"a: x < 1 ? 2 : 3", "An expression with ? and : needs quotes"},
           {"a: Case 2: hot", "quotes round a value that holds a colon"},
           {"a: \"C:\\mesh\"", "backslash goes in single quotes"},
           {"a: {b: 1\nc: 2", "A comma or } is missing"},
           {"a: *nowhere", "test.yaml:1:4: this is not valid YAML: the referenced anchor"},
           {"a: &a [*a]", "inside its own anchor"},
           {"<<: 1", "can merge only sections"},
           {"[a]: 1", "a key must be a name"},
           {"a: 1\n\x04z: 2", "test.yaml:2:1: this is not a text file"},
           {"a: \"\\0\"", "cannot hold the character"},
           {",", "not one YAML document"},
           {in_units_of(2, false, u"\uFEFFa: 1").substr(0, 9), "damaged UTF-16LE"}}) {
    EXPECT_THAT(refusal(bytes), HasSubstr(message)) << bytes;
  }
  EXPECT_EQ(meaning("a: [0,1]\nb: [0,0.5, 1]"), "a: [0, 1]\nb: [0, 0.5, 1]\n");
  EXPECT_EQ(meaning("a: [0,1,'n',\n    2,3]"), "a: [0, 1, n, 2, 3]\n");
}

TEST(File, IsRefusedPastEachLimit) {
  const auto nested = [](std::size_t n) { return repeated("[", n) + "1" + repeated("]", n); };
  EXPECT_EQ(refusal(nested(limits::nesting)), "no error");
  EXPECT_THAT(refusal(nested(limits::nesting + 1)), HasSubstr("limit of 32 levels"));
  EXPECT_THAT(refusal(repeated("[", 100000)), HasSubstr("limit of 32 levels"));
  EXPECT_THAT(refusal("a: &a " + nested(30) + "\nb: [[[*a]]]"), HasSubstr("limit of 32 levels"));

  std::string doubling = "k0: &k0 [1, 1]\n", keys;
  for (int i = 1; i < 30; ++i) {
    const std::string last = "*k" + std::to_string(i - 1), name = "k" + std::to_string(i);
    doubling += name + ": &" + name + " [" + last + ", " + last + "]\n";
  }
  EXPECT_THAT(refusal(doubling), HasSubstr("limit of 100000 keys and values"));
  EXPECT_THAT(refusal("a: &a " + repeated("x", 10000) + "\nb: [" + repeated("*a, ", 300) + "]"),
              HasSubstr("limit of 2 MiB of text"));
  for (std::size_t i = 0; i <= limits::keys_in_section; ++i) keys += std::to_string(i) + ": 1\n";
  EXPECT_THAT(refusal(keys), HasSubstr("limit of 2000 keys"));
  EXPECT_THAT(refusal(repeated("k", 201) + ": 1"), HasSubstr("1 to 200 characters"));
  EXPECT_THAT(refusal(repeated("a: 1\n", 500)), testing::EndsWith("more errors than these"));

  const test::Scratch scratch;
  const std::string full(limits::file_bytes, '#');
  EXPECT_EQ(read_bytes(scratch.write("full.yaml", full)).size(), limits::file_bytes);
  EXPECT_THAT(input_error([&] { read_bytes(scratch.write("over.yaml", full + "#")); }),
              HasSubstr("limit of 1 MiB"));
  EXPECT_THAT(input_error([&] { read_bytes(scratch.path()); }), HasSubstr("is a folder"));
  EXPECT_THAT(input_error([&] { read_bytes(scratch / "none.yaml"); }), HasSubstr("No such file"));
}

TEST(Override, ChangesAddsAndRemovesKeys) {
  const std::string base = "a: &a {b: 1, c: [1, 2]}\nd: *a\nt: steady\nv1.2: {w: 1}";
  EXPECT_EQ(meaning(base, {"a.b=n == 2", "a.c[0]=5", "a.c.1=6", "d.c=null", "t.end=3", "v1.2.w=2",
                           "e.f={g: [1, 2]}"}),
            meaning("a: {b: n == 2, c: [5, 6]}\nd: {b: 1}\nt: {end: 3}\nv1.2: {w: 2}\n"
                    "e: {f: {g: [1, 2]}}"));
  for (const auto& [change, message] : std::vector<std::pair<std::string, std::string>>{
           {"a.b", "must be KEY=VALUE"},
           {"a.b=", "has no value"},
           {"a.c.2=1", "in a list of 2"},
           {"a.z=null", "no \"z\" there to remove"},
           {"a..b=1", "a name is missing"},
           {"a.b=[1", "not valid YAML"},
           {repeated("a.", 40) + "b=1", "nested too deeply"}}) {
    EXPECT_THAT(refusal(base, {change}), testing::StartsWith("--set: cannot apply")) << change;
    EXPECT_THAT(refusal(base, {change}), HasSubstr(message));
  }
}

double number_in(const std::string& yaml) {
  double value = 0;
  test::with_parameters(yaml, [&](Parameters& p) { value = p.number("n", 0, Range::any(), ""); });
  return value;
}

TEST(Number, IsReadInEveryUsualForm) {
  for (const char* text : {"100000", "1e5", "1E5", "1.E+5", "1.0e+05", "+1e5", ".1e6", "0100000",
                           "\"1e5\"", "' 1e5 '", "!!float 1e5", "10^5", "1e5 # Pa"}) {
    EXPECT_EQ(number_in("n: "s + text), 1e5) << text;
  }
}

TEST(Number, ThatIsAmbiguousIsRefusedWithItsCause) {
  for (const auto& [yaml, message] : std::vector<std::pair<std::string, std::string>>{
           {"n: 2,5", "test.yaml:1:4: n is \"2,5\", which has a decimal comma"},
           {"{n: 2,5}", "test.yaml:1:5: n is \"2,5\", which has a decimal comma"},
           {"{n: -1,5e-3}", "decimal comma"},
           {"n: '1,000.5'", "decimal comma"},
           {"n: (2,5)", "decimal comma"},
           {"n: 1, 2", "several values"},
           {"n: 300 K", "unit after a number"},
           {"n: 20°C", "unit after a number"},
           {"n: 1e-3 Pa s", "unit after a number"},
           {"n: 5 W/m^2", "unit after a number"},
           {"n: 5%", "unit after a number"},
           {"n: 2 pi", "lacks an operator"},
           {"n: −5", "minus sign"},
           {"n: 2**3", "written with ^"},
           {"n: 1e999", "too large"},
           {"n: 1 / 0", "must be a finite number"},
           {"n: .nan", "test.yaml:1:4: n is \".nan\""},
           {"n: sinn(1)", "Did you mean \"sin\"?"},
           {"n: 2 * x", "must be a constant and cannot use x"},
           {"{n: max(1, 2)}", "needs quotes"},
           {"{n:1}", "a colon and a space"},
           {"n:", "must be a number, but has no value"},
           {"n: [1]", "must be a number, but is a list"},
           {"N: 1", "Did you mean \"n\"? Upper and lower case differ."},
           {"n: 1" + repeated("+1", 5000), "limit of 10000 characters"}}) {
    EXPECT_THAT(input_error([&, &text = yaml] { number_in(text); }), HasSubstr(message)) << yaml;
  }
}

RC_GTEST_PROP(File, AnyTextSurvivesBeingWrittenAndRead, ()) {
  const std::vector<std::string> pieces{"a",  "1",  " ",  ":", "#",    ",",      "-",  "?",
                                        "\"", "'",  "\\", "[", "}",    "&",      "*",  "!",
                                        "|",  "\n", "\t", "é", "null", "\u00A0", "\r", "~"};
  const auto text = [&] {
    std::string all = *rc::gen::elementOf(pieces);
    for (int n = *rc::gen::inRange(0, 8); n > 0; --n) all += *rc::gen::elementOf(pieces);
    return all;
  };
  Node root = tree_of("key: value\nlist: [item]");
  const std::string key = root.children.front().key = text();
  const std::string value = root.children.front().text = text();
  const std::string item = root.children.back().children.front().text = text();
  const Node again = tree_of(to_yaml(root));
  RC_ASSERT(again.children.front().key == key);
  RC_ASSERT(again.children.front().text == value);
  RC_ASSERT(again.children.back().children.front().text == item);
}

}  // namespace
}  // namespace heatseam
