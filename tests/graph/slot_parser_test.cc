#include "graph/grammars/slot_parser.h"

#include <fmt/format.h>

#include "base/text_reader.h"
#include "graph/grammars/jsgf.h"
#include "tests/support/random_models.h"
#include "tests/support/test_files.h"

namespace lexivox {
namespace {

std::string SlotsOf(const std::string& rules, const std::string& sentence) {
  std::shared_ptr<const SlotParser> parser;
  ParseGrammarFile(rules, "g", &parser);
  const std::vector<std::string_view> words = SplitFields(sentence);
  std::string text;
  for (const SlotParser::Found& found :
       parser->Parse({words.begin(), words.end()})) {
    const std::string said =
        fmt::format("{}", fmt::join(&words[found.first_word],
                                    words.data() + found.end_word, " "));
    text +=
        fmt::format("{}={};", found.tag->name, found.tag->value.value_or(said));
  }
  return text;
}

TEST(Slots, HoldTheWordsOfTheirExpansionOrTheirOwnValue) {
  const std::string rules =
      "public <a> = turn (on {state=1} | off { state = 0 }) [the] <room> "
      "{room} [lamp] {device};"
      "<room> = (living room | hall) {place} [upstairs {floor=2}];";
  EXPECT_EQ(SlotsOf(rules, "turn on the living room upstairs lamp"),
            "state=1;room=living room upstairs;place=living "
            "room;floor=2;device=lamp;");
  EXPECT_EQ(SlotsOf(rules, "turn off hall"), "state=0;room=hall;place=hall;");
}

TEST(Slots, FollowRepeatsRecursionAndWeights) {
  EXPECT_EQ(SlotsOf("public <a> = ((x | y) {each})+ {all};", "x y"),
            "all=x y;each=x;each=y;");
  EXPECT_EQ(
      SlotsOf(
          "public <a> = <list> {all} end; <list> = x {last} | y {more} <list>;",
          "y y x end"),
      "all=y y x;more=y;more=y;last=x;");
  EXPECT_EQ(SlotsOf("public <a> = /1/ x {rare} | /5/ x {usual};", "x"),
            "usual=x;");
  EXPECT_EQ(SlotsOf("public <a> = x [y] {v=said} <NULL> {w=always} z;", "x z"),
            "w=always;");
}

// Draws an expansion, and with it a sentence and that sentence's slots. No word
// stands twice, so there is one parse.
struct SlotDraw {
  std::string expansion;
  std::string sentence;
  std::string slots;
};

SlotDraw DrawTagged(int depth, Random* random, int* count) {
  const std::string name = fmt::format("w{}", (*count)++);
  if (depth == 0) return {name, name, ""};
  const SlotDraw a = DrawTagged(depth - 1, random, count);
  const SlotDraw b = DrawTagged(random->Integer(0, depth - 1), random, count);
  const SlotDraw kinds[] = {
      {fmt::format("({}) {{{}}}", a.expansion, name), a.sentence,
       name + "=" + a.sentence + ";" + a.slots},
      {fmt::format("({} {})", a.expansion, b.expansion),
       a.sentence + " " + b.sentence, a.slots + b.slots},
      {fmt::format("({} | {})", a.expansion, b.expansion), b.sentence, b.slots},
      {fmt::format("([{}] {})", b.expansion, a.expansion), a.sentence,
       a.slots}};
  return kinds[random->Integer(0, 3)];
}

TEST(Slots, AreThoseOfTheDerivationThatMadeTheSentence) {
  for (int seed = 0; seed < 100; ++seed) {
    Random random(seed);
    int count = 0;
    const SlotDraw draw = DrawTagged(4, &random, &count);
    ASSERT_EQ(SlotsOf("public <a> = " + draw.expansion + " end {end};",
                      draw.sentence + " end"),
              draw.slots + "end=end;")
        << draw.expansion;
  }
}

TEST(Slots, AreFoundWithinListsAndAroundFreeSpeech) {
  const std::string rules =
      "public <a> = <l> {all} <ANY> {free} [to <l>];"
      "<l> = a {x=1} | a b {y} | (b c) {z} | c;";
  EXPECT_EQ(SlotsOf(rules, "a b <ANY> <ANY> to b c"),
            "all=a b;y=b;free=<ANY> <ANY>;z=b c;");
  EXPECT_EQ(SlotsOf(rules, "a <ANY>"), "all=a;x=1;free=<ANY>;");
}

}  // namespace
}  // namespace lexivox
