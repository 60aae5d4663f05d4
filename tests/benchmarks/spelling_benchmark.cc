// Holds out every twentieth word of a dictionary, and guesses those from the
// rest. Prints their number, the shares that are wholly right with and without
// learned rules, and the seconds that learning takes.

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cstdio>

#include "base/archive.h"
#include "graph/lexicon/pronouncer.h"

namespace lexivox {
namespace {

bool IsHeldOut(std::string_view word) {
  return HashBytes(FoldCase(word.substr(0, word.find('(')))) % 20 == 0;
}

void MeasureGuesses(const std::string& path) {
  std::string texts[2];
  for (TextReader reader = TextReader::Open(path); reader.NextLine();)
    texts[IsHeldOut(reader.fields()[0])].append(reader.line()).append("\n");
  TextReader whole = TextReader::Open(path);
  const std::set<std::string> names = PhonesInDictionary(&whole);
  const PhoneFinder phones(StringTable({names.begin(), names.end()}));
  const auto read = [&](const std::string& text) {
    TextReader reader(text, path);
    return Dictionary(&reader, phones, IgnoreWarning);
  };
  const Dictionary known = read(texts[0]);
  const Dictionary held_out = read(texts[1]);
  const auto start = std::chrono::steady_clock::now();
  const SpellingRules rules(known, phones);
  const std::chrono::duration<double> seconds =
      std::chrono::steady_clock::now() - start;
  std::set<std::string_view> words;
  for (size_t i = 0; i < held_out.spellings().size(); ++i)
    words.insert(held_out.spellings()[i]);
  const auto percent_right = [&](const Pronouncer::RuleSource& source) {
    const Pronouncer pronouncer({known}, phones, source);
    double num_right = 0;
    for (const std::string_view word : words) {
      bool is_guess = false;
      const std::vector<Pronunciation> ways =
          pronouncer.Pronounce(word, &is_guess);
      const std::vector<Pronunciation> truth = held_out.Find(word);
      num_right +=
          std::any_of(truth.begin(), truth.end(), [&](const auto& each) {
            return !ways.empty() && each.phones == ways[0].phones;
          });
    }
    return 100 * num_right / static_cast<double>(words.size());
  };
  fmt::print("{} {:.1f} {:.1f} {:.1f}\n", words.size(),
             percent_right([&] { return SpellingRules(rules); }),
             percent_right(nullptr), seconds.count());
}

}  // namespace
}  // namespace lexivox

int main(int argc, char** argv) {
  try {
    for (int i = 1; i < argc; ++i) lexivox::MeasureGuesses(argv[i]);
  } catch (const std::exception& error) {
    std::fputs(error.what(), stderr);
    return 1;
  }
}
