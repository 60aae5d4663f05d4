#include "graph/grammars/terms.h"

#include <algorithm>

#include "graph/text/written_text.h"

namespace lexivox {
namespace {

// A list that was copied from a program may have these around each line.
std::string_view WithoutQuotesAndComma(std::string_view text) {
  text = Trim(text);
  if (EndsWith(text, ",") || EndsWith(text, ";")) text.remove_suffix(1);
  if (text.size() > 1 && text.front() == '"' && text.back() == '"')
    text = text.substr(1, text.size() - 2);
  return text;
}

// Punctuation that stands alone is no word.
std::vector<std::string> WordsOfTerm(std::string_view text) {
  std::vector<std::string> words;
  for (const std::string_view field : SplitFields(text)) {
    if (!SplitProse(field).empty()) words.emplace_back(field);
  }
  return words;
}

// As in "Kubernetes :2.5" and "Kubernetes /1e-20/", from other programs' lists.
bool HasWeight(std::string_view last_field) {
  if (last_field.size() > 2 && last_field.front() == '/' &&
      last_field.back() == '/')
    return ParseNumber(last_field.substr(1, last_field.size() - 2)).has_value();
  const size_t mark = last_field.find(':');
  return mark != std::string_view::npos &&
         !HasDigit(last_field.substr(0, mark)) &&
         ParseNumber(last_field.substr(mark + 1));
}

class TermParser {
 public:
  TermParser(const TextReader& reader, const Pronouncer& pronouncer,
             const PhoneFinder& phones)
      : reader_(reader), pronouncer_(pronouncer), phones_(phones) {}

  void AddLine(std::vector<Term>* terms) const {
    const std::string_view line = WithoutQuotesAndComma(reader_.line());
    if (line.size() > kMaxTermBytes)
      reader_.Reject("{} is over {} bytes long; write one term on each line",
                     Quote(line), kMaxTermBytes);
    if (HasWeight(reader_.fields().back()))
      reader_.Reject("{} has a weight, which a term cannot; remove it",
                     Quote(line));
    const size_t equals = line.rfind('=');
    const std::vector<std::string> words = WordsOfTerm(line.substr(0, equals));
    if (words.empty())
      reader_.Reject("{} has no word; write a term, or remove the line",
                     Quote(line));
    if (equals == std::string_view::npos &&
        line.find(", ") != std::string_view::npos)
      reader_.Reject(
          "{} has a comma; write one term on each line, or if it is one, add = "
          "and how it sounds",
          Quote(line));
    if (equals == std::string_view::npos)
      return terms->push_back({words, Pronounce(words)});
    for (const std::string_view sound : SplitAt(line.substr(equals + 1), ',')) {
      const std::vector<std::string> said = WordsOfTerm(sound);
      terms->push_back({words, said.size() == words.size()
                                   ? Pronounce(said)
                                   : Divide(Pronounce(said), words.size())});
    }
  }

 private:
  using Sounds = std::vector<std::vector<Pronunciation>>;

  Sounds Pronounce(const std::vector<std::string>& words) const {
    Sounds sounds;
    for (const std::string& word : words) {
      if (!sounds.emplace_back(pronouncer_.PronounceTerm(word)).empty())
        continue;
      reader_.Reject(
          "{} cannot be pronounced; add how it sounds {}, as in 'Nguyen = win'",
          Quote(word),
          pronouncer_.is_english() ? "in English letters"
                                   : "in words of the model's dictionary");
    }
    return sounds;
  }

  // Shares the phones out evenly. With one word, every way of saying it counts.
  Sounds Divide(const Sounds& said, size_t num_words) const {
    std::vector<Pronunciation> ways(1);
    for (const std::vector<Pronunciation>& word : said)
      ways = pronouncer_.Followed(ways, word);
    if (ways.empty() || ways[0].phones.size() < num_words)
      reader_.Reject("{} needs the sound of the whole term after the =",
                     Quote(reader_.line()));
    if (num_words == 1) return {ways};
    Sounds sounds;
    const Span<PhoneId> all = ways[0].phones;
    for (size_t i = 0; i < num_words; ++i) {
      const Span<PhoneId> own = all.Slice(i * all.size() / num_words,
                                          (i + 1) * all.size() / num_words);
      sounds.push_back({{{own.begin(), own.end()}}});
      phones_.MarkPositions(&sounds.back()[0].phones);
    }
    return sounds;
  }

  const TextReader& reader_;
  const Pronouncer& pronouncer_;
  const PhoneFinder& phones_;
};

}  // namespace

std::vector<Term> ParseTerms(TextReader* reader, const Pronouncer& pronouncer,
                             const PhoneFinder& phones) {
  const TermParser parser(*reader, pronouncer, phones);
  std::vector<Term> terms;
  while (reader->NextLine()) {
    if (reader->fields()[0] != "#") parser.AddLine(&terms);
    if (terms.size() > kMaxTerms)
      reader->Reject(
          "the limit is {} terms; list fewer, or make a language model of "
          "them with 'lexivox lm train --mix'",
          kMaxTerms);
  }
  return terms;
}

}  // namespace lexivox
