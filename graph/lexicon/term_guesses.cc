#include <algorithm>

#include "base/unicode.h"
#include "graph/lexicon/pronouncer.h"
#include "graph/text/spoken_forms.h"

namespace lexivox {
namespace {

bool IsAsciiCapital(char letter) { return letter >= 'A' && letter <= 'Z'; }
bool IsAsciiSmall(char letter) { return letter >= 'a' && letter <= 'z'; }

// "PostgreSQL" is "Postgre" and "SQL", and "XMLParser" is "XML" and "Parser".
std::string SplitAtHumps(std::string_view word) {
  std::string parts;
  for (size_t i = 0; i < word.size(); ++i) {
    const bool begins_word = i + 2 < word.size() && IsAsciiSmall(word[i + 1]) &&
                             IsAsciiSmall(word[i + 2]);
    if (i > 0 && IsAsciiCapital(word[i]) &&
        (IsAsciiSmall(word[i - 1]) ||
         (IsAsciiCapital(word[i - 1]) && begins_word)))
      parts += ' ';
    parts += word[i];
  }
  return parts;
}

bool MayBeSpelled(const WrittenWord& word) {
  return word.is_in_capitals() || HasDigit(word.word) ||
         word.word.find_first_of("aeiouy") == std::string::npos;
}

}  // namespace

std::vector<Pronunciation> Pronouncer::Followed(
    const std::vector<Pronunciation>& beginnings,
    const std::vector<Pronunciation>& endings) const {
  constexpr size_t kMostWays = 8;
  std::vector<Pronunciation> ways;
  for (const Pronunciation& beginning : beginnings) {
    for (const Pronunciation& ending : endings) {
      Pronunciation way{beginning.phones, beginning.cost + ending.cost};
      Append(ending.phones, &way.phones);
      if (way.phones.size() <= kMaxWordPhones) AddIfNew(std::move(way), &ways);
    }
  }
  std::stable_sort(ways.begin(), ways.end(), [](const auto& a, const auto& b) {
    return a.cost < b.cost;
  });
  ways.resize(std::min(ways.size(), kMostWays));
  return ways;
}

// By flite's rules, as a foreign name, and as two known words.
std::vector<Pronunciation> Pronouncer::GuessAgain(
    const std::string& word) const {
  constexpr size_t kLeastPartBytes = 3;
  constexpr float kSecondGuessCost = 1;
  std::vector<Pronunciation> ways;
  for (const std::vector<PhoneId>& phones :
       {rules_->Guess(word), rules_->GuessForeign(word, /*is_clipped=*/true),
        rules_->GuessForeign(word, /*is_clipped=*/false)}) {
    if (!phones.empty()) ways.push_back({phones});
  }
  size_t best_cut = 0;
  const auto shorter_part = [&](size_t cut) {
    return std::min(cut, word.size() - cut);
  };
  for (size_t cut = kLeastPartBytes;
       !ways.empty() && cut + kLeastPartBytes <= word.size(); ++cut) {
    if (shorter_part(cut) > shorter_part(best_cut) &&
        Knows(word.substr(0, cut)) && Knows(word.substr(cut)))
      best_cut = cut;
  }
  if (best_cut > 0) {
    for (Pronunciation& way : Followed(LookUp(word.substr(0, best_cut)),
                                       LookUp(word.substr(best_cut))))
      ways.push_back(std::move(way));
  }
  for (Pronunciation& way : ways) way.cost = kSecondGuessCost;
  return ways;
}

std::vector<Pronunciation> Pronouncer::PronounceTerm(
    std::string_view written) const {
  std::vector<Pronunciation> all = LookUp(written);
  const auto add_ways_of = [&](const std::string& text) {
    std::vector<Pronunciation> whole(1);
    const std::vector<WrittenWord> words = splitter()(text);
    for (const WrittenWord& word : words) {
      bool is_guess = false;
      std::vector<Pronunciation> ways = Pronounce(word.word, &is_guess);
      if (MayBeSpelled(word)) AddReadings({&word, 1}, 0, &ways);
      if (is_guess && rules_) {
        for (Pronunciation& way : GuessAgain(word.word))
          AddIfNew(std::move(way), &ways);
      }
      whole = Followed(whole, ways);
    }
    for (Pronunciation& way : whole) {
      if (!way.phones.empty()) AddIfNew(std::move(way), &all);
    }
  };
  add_ways_of(std::string(written));
  if (const std::string parts = SplitAtHumps(written); parts != written)
    add_ways_of(parts);
  if (is_english() && written.size() > 1 && written[0] == '.')
    add_ways_of("dot " + std::string(written.substr(1)));
  return all;
}

}  // namespace lexivox
