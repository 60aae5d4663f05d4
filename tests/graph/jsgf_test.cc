#include "graph/grammars/jsgf.h"

#include <fmt/format.h>

#include <cmath>
#include <regex>

#include "base/text_reader.h"
#include "graph/grammars/phrase_lines.h"
#include "graph/grammars/phrases.h"
#include "tests/support/random_models.h"
#include "tests/support/test_files.h"

namespace lexivox {
namespace {

using Jsgf = FolderTest;

double CostOf(const WordAcceptor& acceptor, const std::string& sentence) {
  const std::vector<std::string_view> words = SplitFields(sentence);
  return acceptor.acceptor.SentenceCost(
      ToLabels(acceptor.words, {words.begin(), words.end()}));
}

// The same expansion in JSGF and as a regular expression.
std::pair<std::string, std::string> RandomExpansion(int depth, Random* random) {
  if (depth == 0) {
    const std::string word(1, static_cast<char>('a' + random->Integer(0, 2)));
    return {word, word};
  }
  const auto [first, first_pattern] = RandomExpansion(depth - 1, random);
  const auto [second, second_pattern] =
      RandomExpansion(random->Integer(0, depth - 1), random);
  const int kind = random->Integer(0, 4);
  if (kind == 0) return {"[" + first + "] {tag}", "(" + first_pattern + ")?"};
  if (kind <= 2) {
    const std::string mark = kind == 1 ? "|" : "";
    return {fmt::format("({} {} {})", first, mark, second),
            fmt::format("({}{}{})", first_pattern, mark, second_pattern)};
  }
  const char mark = kind == 3 ? '*' : '+';
  return {fmt::format("({} {}){}", first, second, mark),
          fmt::format("({}{}){}", first_pattern, second_pattern, mark)};
}

TEST_F(Jsgf, AcceptsWhatTheSameRegularExpressionDoes) {
  for (int seed = 0; seed < 40; ++seed) {
    Random random(seed);
    const auto [expansion, pattern] = RandomExpansion(3, &random);
    const WordAcceptor acceptor = ParseGrammarFile(
        "#JSGF V1.0; grammar g; public <a> = " + expansion + ";", "g");
    const std::regex expected(pattern);
    for (const Words& sentence : AllSentences({"a", "b", "c"}, 4)) {
      std::string letters;
      for (const std::string& word : sentence) letters += word;
      ASSERT_EQ(acceptor.acceptor.SentenceCost(
                    ToLabels(acceptor.words, sentence)) != kInfiniteCost,
                std::regex_match(letters, expected))
          << expansion << ": " << letters;
    }
  }
}

TEST_F(Jsgf, TakesWeightsImportsAndRightRecursion) {
  Put("acme/polite.gram", "grammar acme.polite; public <please> = please;");
  const WordAcceptor acceptor = ParseGrammarFile(
      "import <acme.polite.*>; /* note */ public <a> = <please> | (/4/ go | "
      "/1/ stop | /0/ never) <a>;",
      Path("main.gram"));
  EXPECT_NEAR(CostOf(acceptor, "stop go stop please"), 2 * std::log(4), 1e-4);
  EXPECT_EQ(CostOf(acceptor, "never please"), kInfiniteCost);
  EXPECT_EQ(CostOf(acceptor, "go"), kInfiniteCost);
}

TEST_F(Jsgf, TakesItsKeywordsInAnyCase) {
  const WordAcceptor acceptor =
      ParseGrammarFile("#jsgf v1.0; GRAMMAR g; Public <a> = go;", "g");
  EXPECT_EQ(CostOf(acceptor, "go"), 0);
}

TEST_F(Jsgf, RefusesOtherRecursionAndMistakesByNameAndLine) {
  const auto error_of = [](const std::string& text) {
    return ErrorOf([&] { ParseGrammarFile(text, "g"); });
  };
  EXPECT_THAT(error_of("public <list> = x |\n<list> x;"),
              HasSubstr("g:2: the rule <list> refers to itself"));
  EXPECT_THAT(error_of("public <a> = x <b> y; <b> = z | <a>;"),
              HasSubstr("<a> refers to itself"));
  EXPECT_THAT(error_of("public <a> = <b>;"), HasSubstr("no rule <b>"));
  EXPECT_THAT(error_of("<a> = x;"), HasSubstr("no public rule"));
  EXPECT_THAT(error_of("public <a> = x\n<b> = y;"), HasSubstr("g:2"));
}

TEST(Phrases, AcceptExactlyThoseTypedHoweverTheyArePunctuated) {
  const WordAcceptor acceptor =
      AcceptorOfPhrases({"“Don’t STOP!”", "Go, go—now."}, "phrases");
  EXPECT_EQ(CostOf(acceptor, "don't stop"), 0);
  EXPECT_EQ(CostOf(acceptor, "go go now"), 0);
  for (const char* other : {"", "go go", "stop", "don't stop go go now"})
    EXPECT_EQ(CostOf(acceptor, other), kInfiniteCost) << other;
}

TEST_F(Jsgf, GivesAListTheCostsOfItsPhrasesWrittenOut) {
  const std::string list = "/4/ a | /2/ a b | /1/ a b c | /3/ c {t} | /1/ a b";
  for (int seed = 0; seed < 20; ++seed) {
    Random random(seed);
    const std::string expansion = RandomExpansion(3, &random).first;
    const auto with = [&](const std::string& part) {
      return ParseGrammarFile(
          fmt::format(
              "public <s> = {} | b | c; <l> = {};",
              std::regex_replace(expansion, std::regex("\\ba\\b"), part), list),
          "g");
    };
    const WordAcceptor shared = with("<l>");
    const WordAcceptor written_out = with("(" + list + ")");
    for (const Words& sentence : AllSentences({"a", "b", "c"}, 4)) {
      const std::string text = fmt::to_string(fmt::join(sentence, " "));
      ASSERT_NEAR(std::min(CostOf(shared, text), 1e3),
                  std::min(CostOf(written_out, text), 1e3), 1e-2)
          << expansion << ": " << text;
    }
  }
}

TEST_F(Jsgf, SharesAListAmongTheSentencesThatEndAlike) {
  std::string rules = "<name> = n0 x";
  for (int i = 1; i < 500; ++i) rules += fmt::format(" | n{} x{}", i, i);
  rules += "; public <s> = stop";
  for (int i = 0; i < 500; ++i) rules += fmt::format(" | v{} <name> now", i);
  EXPECT_LT(ParseGrammarFile(rules + ";", "g").acceptor.num_arcs(), 2000);
}

TEST_F(Jsgf, TakesAnyForFreeSpeechUnlessItIsDefined) {
  EXPECT_EQ(CostOf(ParseGrammarFile("public <a> = go <ANY>;", "g"), "go <ANY>"),
            0);
  EXPECT_EQ(CostOf(ParseGrammarFile("public <a> = go <ANY>; <ANY> = x;", "g"),
                   "go x"),
            0);
}

TEST(Phrases, LoseCommentsAndThresholdsButNoProse) {
  std::string warnings;
  const Words prose = {"Call #1 (now)...", "AC/DC; 2/3 of $5 at 7:45",
                       "jo@example.net",   "1 + 1 = 2",
                       "C# again",         "M*A*S*H by Ke$ha",
                       "2 * 3 is E=mc2"};
  Words lines = {"# lights", "young man /1e-20/", "", "stop/1.0/ // all"};
  lines.insert(lines.end(), prose.begin(), prose.end());
  const Words phrases = PlainPhrases(
      lines, "k", [&](const std::string& message) { warnings += message; });
  EXPECT_EQ(Words(phrases.begin(), phrases.begin() + 2),
            Words({"young man", "stop"}));
  EXPECT_EQ(Words(phrases.begin() + 2, phrases.end()), prose);
  EXPECT_THAT(warnings, HasSubstr("k:2: PocketSphinx's thresholds"));
}

TEST(Phrases, NameTheLineOfAnyForeignSyntax) {
  for (const char* line :
       {"turn (on|off)", "[the] lamp", "dim {name}", "public <a> = go;",
        "set (0..100)", "play $song", "fan(s)", "(red):color", "go.*",
        "intents:", "▁HE LL O", "hello :1.5 #0.25", "computer 1e-20",
        R"(["go", "stop"])", "sensitivity=0.5"}) {
    EXPECT_THAT(ErrorOf([&] {
                  PlainPhrases({"go", "", line}, "k", IgnoreWarning);
                }),
                testing::StartsWith("k:3: "))
        << line;
  }
}

}  // namespace
}  // namespace lexivox
