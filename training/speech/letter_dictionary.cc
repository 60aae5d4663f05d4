#include "training/speech/letter_dictionary.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "graph/lexicon/dictionary.h"
#include "graph/lexicon/letters.h"
#include "training/speech/training_lexicon.h"

namespace lexivox {
namespace {

// How often a character that is no letter stands where in words.
struct SignCounts {
  bool IsLetter(char32_t sign) const {
    // These join words, or are slips for a space.
    if (std::u32string_view(U"-‐‑–—_/\\.,;#\"“”„«»()[]{}<>…،؛").find(sign) !=
        std::u32string_view::npos)
      return false;
    const size_t at_ends = before + after;
    // Quotation marks come in pairs.
    const bool is_unpaired = 4 * std::min(before, after) < at_ends;
    return (within > 0 && 4 * within >= at_ends) || IsModifierSign(sign) ||
           (sign == U'\'' && is_unpaired);
  }

  size_t within = 0;
  size_t before = 0;
  size_t after = 0;
};

std::map<char32_t, SignCounts> CountSigns(
    const std::vector<CorpusEntry>& corpus) {
  std::map<char32_t, SignCounts> counts;
  for (const CorpusEntry& entry : corpus) {
    for (const WrittenWord& word : WordsOfTranscript(entry.text)) {
      if (!HasLetter(word.word)) continue;
      const std::u32string letters = LettersOf(word.word);
      const std::vector<CharacterKind> kinds = KindsOf(letters);
      for (size_t i = 0; i < letters.size(); ++i) {
        if (kinds[i] != CharacterKind::kLetter) ++counts[letters[i]].within;
      }
      for (const char32_t sign : LettersOf(word.leading()))
        ++counts[sign].before;
      for (const char32_t sign : LettersOf(word.trailing()))
        ++counts[sign].after;
    }
  }
  counts.erase(U' ');
  return counts;
}

std::vector<std::string> ReadDigraphs(const std::string& path, const Job& job) {
  constexpr size_t kLongestDigraph = 8;
  std::vector<std::string> units;
  for (TextReader reader = TextReader::Open(path, job.warn);
       reader.NextLine();) {
    std::string line(reader.line().substr(0, reader.line().find('#')));
    std::replace_if(
        line.begin(), line.end(),
        [](char each) { return each == ',' || each == ';' || each == '"'; },
        ' ');
    for (const std::string_view field : SplitFields(line)) {
      const std::u32string unit = LettersOf(field);
      if (unit.size() > kLongestDigraph)
        reader.Reject("{} is too long for one sound; list such as ch sh ng'",
                      Quote(field));
      if (!unit.empty()) units.push_back(ToUtf8(unit));
    }
  }
  if (units.empty())
    Fail("{}: names no digraphs; list such as ch sh ng'", InputName(path));
  return units;
}

bool HasTurkishLetters(const std::vector<CorpusEntry>& corpus) {
  constexpr size_t kEnoughBytes = 1 << 20;
  std::string text;
  for (size_t i = 0; i < corpus.size() && text.size() < kEnoughBytes; ++i)
    text += corpus[i].text;
  return UsesDotlessI(text) ||
         (!HasSmallLetter(text) && text.find("İ") != std::string::npos);
}

std::set<std::string> WordsUnder(const Alphabet& alphabet,
                                 const std::vector<CorpusEntry>& corpus) {
  const bool is_turkish = HasTurkishLetters(corpus);
  const WordSplitter split = [&](std::string_view line) {
    std::vector<WrittenWord> words =
        SplitProse(is_turkish ? WithDotlessI(line) : std::string(line));
    for (WrittenWord& word : words) alphabet.KeepSigns(&word);
    return words;
  };
  std::set<std::string> words;
  for (const CorpusEntry& entry : corpus) {
    for (const WrittenWord& word : WordsOfTranscript(entry.text, split))
      words.insert(word.word);
  }
  return words;
}

}  // namespace

std::string LetterDictionary(const std::vector<CorpusEntry>& corpus,
                             const std::string& digraphs, const Job& job) {
  std::vector<std::string> units;
  if (!digraphs.empty()) units = ReadDigraphs(digraphs, job);
  const std::map<char32_t, SignCounts> signs = CountSigns(corpus);
  for (const auto& [sign, counts] : signs) {
    if (counts.IsLetter(sign)) units.push_back(ToUtf8({&sign, 1}));
  }
  const Alphabet alphabet(units);
  std::string text = fmt::format("{} SIL\n", kLettersEntry);
  std::set<std::string> used;
  std::map<char32_t, std::string> silent_in;
  for (const std::string& word : WordsUnder(alphabet, corpus)) {
    std::u32string silent;
    const std::vector<std::string> letters = alphabet.Spell(word, &silent);
    if (letters.empty() || letters.size() > kMaxWordPhones) continue;
    text += fmt::format("{} {}\n", word, fmt::join(letters, " "));
    used.insert(letters.begin(), letters.end());
    for (const char32_t sign : silent) silent_in.emplace(sign, word);
  }
  job.report(fmt::format("letters: {}", fmt::join(used, " ")));
  std::vector<std::string> punctuation;
  for (const auto& [sign, counts] : signs) {
    const std::string name = ToUtf8({&sign, 1});
    if (silent_in.count(sign) != 0) {
      punctuation.push_back(
          fmt::format("{} (also within {})", name, silent_in.at(sign)));
    } else if (!alphabet.Has(sign)) {
      punctuation.push_back(name);
    }
  }
  if (!punctuation.empty())
    job.report(
        fmt::format("signs that get no sound unless --digraphs lists them: {}",
                    fmt::join(punctuation, " ")));
  return text;
}

}  // namespace lexivox
