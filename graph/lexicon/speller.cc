#include "graph/lexicon/speller.h"

#include <algorithm>
#include <cmath>

#include "base/unicode.h"

namespace lexivox {

Speller::Speller(std::shared_ptr<const LabelSet> labels)
    : labels_(std::move(labels)) {
  const std::string mark(kWordMark);
  if (labels_->boundary()) pieces_[mark] = *labels_->boundary();
  for (size_t i = 0; i < labels_->size(); ++i) {
    const LabelSet::Label& label = (*labels_)[i];
    if (label.starts) pieces_[mark + label.text] = i;
    if (label.is_inner) pieces_[label.text] = i;
    longest_ = std::max(longest_, mark.size() + label.text.size());
    has_capitals_ |= LowerCase(label.text) != label.text;
  }
}

// Tokenizers number their pieces from the commonest down, so by Zipf's law a
// piece's number stands in for its probability.
std::vector<Speller::Cut> Speller::LikeliestCuts(
    const std::string& marked) const {
  constexpr size_t kMostCuts = 3;
  constexpr float kPieceCost = 2;
  constexpr float kMostExtraCost = 4;
  std::vector<std::vector<std::pair<float, Cut>>> reached(marked.size() + 1);
  reached[0].emplace_back();
  for (size_t end = 1; end <= marked.size(); ++end) {
    auto& cuts = reached[end];
    for (size_t first = end - std::min(end, longest_); first < end; ++first) {
      if (reached[first].empty()) continue;
      const auto piece = pieces_.find(marked.substr(first, end - first));
      if (piece == pieces_.end()) continue;
      for (const auto& before : reached[first]) {
        auto& [cost, cut] = cuts.emplace_back(before);
        cost += kPieceCost + std::log1p(static_cast<float>(piece->second));
        cut.push_back(piece->second);
      }
    }
    std::sort(cuts.begin(), cuts.end());
    cuts.resize(std::min(cuts.size(), kMostCuts));
  }
  std::vector<Cut> cuts;
  for (auto& [cost, cut] : reached.back()) {
    if (cost <= reached.back()[0].first + kMostExtraCost)
      cuts.push_back(std::move(cut));
  }
  return cuts;
}

// Byte-pair encoding, whose pieces are numbered in the order of their merging.
// Empty if a character is left that is no label.
Speller::Cut Speller::MergedPairs(const std::string& marked) const {
  std::vector<std::string> parts;
  for (const char32_t letter : ToCodePoints(marked))
    parts.push_back(ToUtf8({&letter, 1}));
  for (;;) {
    std::pair<PhoneId, size_t> earliest(kAnyLabels, 0);
    for (size_t i = 1; i < parts.size(); ++i) {
      const auto piece = pieces_.find(parts[i - 1] + parts[i]);
      if (piece != pieces_.end())
        earliest = std::min(earliest, {piece->second, i});
    }
    if (earliest.second == 0) break;
    parts[earliest.second - 1] += parts[earliest.second];
    parts.erase(parts.begin() + static_cast<ptrdiff_t>(earliest.second));
  }
  Cut cut;
  for (const std::string& part : parts) {
    const auto piece = pieces_.find(part);
    if (piece == pieces_.end()) return {};
    cut.push_back(piece->second);
  }
  return cut;
}

void Speller::AddWays(const std::string& word,
                      std::vector<Pronunciation>* ways) const {
  const std::string marked = std::string(kWordMark) + word;
  std::vector<Cut> cuts;
  if (const PieceModel* model = labels_->piece_model()) {
    const std::vector<int> ids =
        model->Cut(labels_->was_in_capitals() ? UpperCase(word) : word);
    cuts.emplace_back(ids.begin(), ids.end());
  } else {
    cuts = LikeliestCuts(marked);
    if (!cuts.empty()) cuts.push_back(MergedPairs(marked));
  }
  for (Cut& cut : cuts) {
    Trim(&cut);
    if (!cut.empty() && cut.size() <= kMaxWordPhones &&
        std::all_of(cut.begin(), cut.end(), [&](PhoneId label) {
          return (*labels_)[label].is_in_words();
        }))
      AddIfNew({std::move(cut), 0}, ways);
  }
}

std::vector<Pronunciation> Speller::Spell(std::string_view word) const {
  std::vector<Pronunciation> ways;
  if (word.size() > 4 * kMaxWordPhones) return ways;
  const std::string small = LowerCase(word);
  AddWays(small, &ways);
  if (has_capitals_) {
    AddWays(Capitalized(small), &ways);
    if (word != small) AddWays(std::string(word), &ways);
  }
  // Some models have accents, or the parts of Korean syllables, as labels.
  if (ways.empty()) AddWays(Decomposed(small), &ways);
  return ways;
}

void Speller::Append(Span<PhoneId> second, std::vector<PhoneId>* first) const {
  if (!first->empty() && !second.empty() && labels_->boundary() &&
      !(*labels_)[second[0]].starts)
    first->push_back(*labels_->boundary());
  first->insert(first->end(), second.begin(), second.end());
}

void Speller::Trim(std::vector<PhoneId>* word) const {
  const auto is_in_words = [&](PhoneId label) {
    return label != labels_->boundary();
  };
  word->erase(std::find_if(word->rbegin(), word->rend(), is_in_words).base(),
              word->end());
  word->erase(word->begin(),
              std::find_if(word->begin(), word->end(), is_in_words));
}

std::vector<Pronunciation> AnySpelling(const LabelSet& labels) {
  bool can_continue = false;
  for (size_t i = 0; i < labels.size(); ++i)
    can_continue |= labels[i].continues;
  std::vector<Pronunciation> ways;
  for (size_t i = 0; i < labels.size(); ++i) {
    const auto first = static_cast<PhoneId>(i);
    if (!labels[i].is_in_words()) continue;
    ways.push_back({{first}, 0});
    if (can_continue) ways.push_back({{first, kAnyLabels}, 0});
  }
  return ways;
}

}  // namespace lexivox
