#include <algorithm>

#include "base/unicode.h"
#include "graph/lexicon/pronouncer.h"
#include "graph/lexicon/word_pieces.h"

namespace lexivox {
namespace {

bool SoundAlike(const std::vector<Pronunciation>& a,
                const std::vector<Pronunciation>& b) {
  return std::is_permutation(
      a.begin(), a.end(), b.begin(), b.end(),
      [](const auto& x, const auto& y) { return x.phones == y.phones; });
}

// The sizes in bytes of the first none, one, two and three of some signs.
std::vector<size_t> SizesOfSigns(const std::u32string& signs) {
  constexpr size_t kMostSigns = 3;
  std::vector<size_t> sizes = {0};
  for (size_t i = 0;
       i < std::min(signs.find(U' '), kMostSigns) && i < signs.size(); ++i)
    sizes.push_back(ToUtf8(signs.substr(0, i + 1)).size());
  return sizes;
}

// A dictionary may list "[noise]" or "{LG}", which are still no words.
bool IsTag(std::string_view word) {
  constexpr std::string_view kOpening = "[{<(";
  const size_t kind = kOpening.find(word.front());
  return kind != std::string_view::npos && word.back() == "]}>)"[kind];
}

}  // namespace

void Pronouncer::TakeInSigns(WrittenWord* word) const {
  if (word->leading().empty() && word->trailing().empty()) return;
  std::u32string leading = ToCodePoints(word->leading());
  std::reverse(leading.begin(), leading.end());
  std::pair<size_t, size_t> most(0, 0);
  for (const size_t before : SizesOfSigns(leading)) {
    for (const size_t after : SizesOfSigns(ToCodePoints(word->trailing()))) {
      if (before + after <= most.first + most.second) continue;
      const std::string spelling = word->written.substr(
          word->word_begin - before, before + word->core().size() + after);
      const std::vector<Pronunciation> found = LookUp(spelling);
      // The English dictionary's "in." and "students'" are no other words.
      const bool is_same_word =
          has_english_words_ &&
          (spelling.back() == '.' || SoundAlike(found, LookUp(word->word)));
      if (!found.empty() && !is_same_word && !IsTag(spelling))
        most = {before, after};
    }
  }
  if (most.first + most.second > 0) word->TakeIn(most.first, most.second);
}

void Pronouncer::ChooseCase(WrittenWord* word) const {
  const std::string exact(word->core());
  if (exact == word->word) return;
  const std::vector<Pronunciation> usual = LookUp(word->word);
  const std::string turkish =
      WithPlainApostrophes(LowerCase(WithDotlessI(exact)));
  const bool is_listed = std::any_of(
      dictionaries_.begin(), dictionaries_.end(),
      [&](const Dictionary& each) { return each.HasSpelling(exact); });
  if (is_listed) {
    if (!SoundAlike(LookUp(exact), usual)) word->word = exact;
  } else if (turkish != word->word &&
             (Knows(turkish) || (usual.empty() && !dictionaries_.empty() &&
                                 dictionaries_[0].uses_dotless_i()))) {
    word->word = turkish;
  }
}

std::vector<WrittenWord> Pronouncer::CutApart(const WrittenWord& word) const {
  const std::u32string letters = ToCodePoints(word.word);
  // Labels spell a whole clause as well, so there each character is a word.
  const auto knows = [&](const std::string& each) {
    return Knows(each) && (!speller_ || ToCodePoints(each).size() == 1 ||
                           !IsUnspacedSyllable(ToCodePoints(each).front()));
  };
  if (std::none_of(letters.begin(), letters.end(), IsUnspaced) ||
      knows(word.word))
    return {word};
  std::vector<WrittenWord> words;
  for (const WordPiece& piece :
       CutIntoPieces(word.core(), /*cuts_at_signs=*/false, knows)) {
    words.push_back({piece.text, "", 0, piece.text.size()});
    words.back().TakeIn(0, 0);
  }
  words.front().written.insert(0, word.leading());
  words.front().word_begin += word.word_begin;
  words.front().word_end += word.word_begin;
  words.back().written += word.trailing();
  words.back().ends_sentence = word.ends_sentence;
  return words;
}

WordSplitter Pronouncer::splitter() const {
  return [this](std::string_view line) {
    std::vector<WrittenWord> words;
    for (WrittenWord& whole : SplitProse(line)) {
      if (letters_) letters_->KeepSigns(&whole);
      if (!speller_) TakeInSigns(&whole);
      for (WrittenWord& word : CutApart(whole)) {
        ChooseCase(&word);
        words.push_back(std::move(word));
      }
    }
    return words;
  };
}

}  // namespace lexivox
