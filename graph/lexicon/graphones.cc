#include "graph/lexicon/graphones.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <set>
#include <unordered_map>

namespace lexivox {
namespace {

// A key is the letter, the number of phones and then each of them.
constexpr int kPhoneBits = 10;
constexpr int kCountShift = Graphone::kMostPhones * kPhoneBits;
constexpr int kLetterShift = kCountShift + 3;
static_assert(kMaxPhones <= 1 << kPhoneBits);

using GraphoneWeights = std::unordered_map<uint64_t, double>;

// All the ways to give each letter of an entry up to `most` phones. A cell is a
// number of letters and one of phones.
class SpellingGrid {
 public:
  SpellingGrid(const SpelledEntry& entry, size_t most,
               const GraphoneWeights& weights)
      : width_(entry.phones.size() + 1),
        size_((entry.letters.size() + 1) * width_) {
    // What is not known yet leans to one phone for each letter.
    constexpr std::array<double, Graphone::kMostPhones + 1> kUnseen = {
        3e-7, 1e-6, 1e-7, 1e-7, 1e-7};
    const size_t num_letters = entry.letters.size();
    for (size_t i = 0; i < num_letters; ++i) {
      for (size_t j = 0; j < width_ && j <= most * i; ++j) {
        for (size_t count = 0; count <= most && j + count < width_; ++count) {
          if (j + count + most * (num_letters - i - 1) + 1 < width_) continue;
          const Graphone graphone(entry.letters[i],
                                  {entry.phones.data() + j, count});
          const auto known = weights.find(graphone.key());
          steps_.push_back(
              {i * width_ + j, (i + 1) * width_ + j + count, graphone,
               kUnseen[count] + (known == weights.end() ? 0 : known->second)});
        }
      }
    }
  }

  void AddExpectedCounts(GraphoneWeights* counts) const {
    std::vector<double> before(size_);
    std::vector<double> after(size_);
    before.front() = after.back() = 1;
    for (const Step& step : steps_)
      before[step.to] += before[step.from] * step.weight;
    for (auto step = steps_.rbegin(); step != steps_.rend(); ++step) {
      const double onward = step->weight * after[step->to];
      after[step->from] += onward;
      (*counts)[step->graphone.key()] +=
          before[step->from] * onward / before.back();
    }
  }

  std::vector<Graphone> BestWay() const {
    std::vector<double> best(size_);
    std::vector<const Step*> last(size_);
    best.front() = 1;
    for (const Step& step : steps_) {
      // Both ways to share out "ll" weigh the same but for rounding.
      if (best[step.from] * step.weight <= best[step.to] * (1 + 1e-9)) continue;
      best[step.to] = best[step.from] * step.weight;
      last[step.to] = &step;
    }
    std::vector<Graphone> way;
    for (const Step* step = last.back(); step != nullptr;
         step = last[step->from])
      way.push_back(step->graphone);
    std::reverse(way.begin(), way.end());
    return way;
  }

 private:
  struct Step {
    size_t from;
    size_t to;
    Graphone graphone;
    double weight;
  };

  size_t width_;
  size_t size_;
  std::vector<Step> steps_;  // In order.
};

// Of each graphone given its letter.
GraphoneWeights ChancesOf(GraphoneWeights counts) {
  std::unordered_map<char32_t, double> totals;
  for (const auto& [key, count] : counts)
    totals[Graphone(key).letter()] += count;
  for (auto& [key, count] : counts) count /= totals[Graphone(key).letter()];
  return counts;
}

}  // namespace

Graphone::Graphone(char32_t letter, Span<PhoneId> phones)
    : key_(uint64_t{letter} << kLetterShift | phones.size() << kCountShift) {
  for (size_t i = 0; i < phones.size(); ++i)
    key_ |= uint64_t{phones[i]} << (i * kPhoneBits);
}

char32_t Graphone::letter() const { return key_ >> kLetterShift; }

std::vector<PhoneId> Graphone::phones() const {
  std::vector<PhoneId> phones(key_ >> kCountShift & 7);
  for (size_t i = 0; i < phones.size(); ++i)
    phones[i] = key_ >> (i * kPhoneBits) & ((1 << kPhoneBits) - 1);
  return phones;
}

std::vector<std::vector<Graphone>> AlignLetters(Span<SpelledEntry> entries) {
  constexpr int kNumRounds = 6;
  constexpr size_t kEntriesForEachLetter = 300;
  // The weight of a longer one's ways could be too small for a double.
  constexpr size_t kMostLetters = 40;
  std::set<char32_t> alphabet;
  double num_letters = 1;
  double num_phones = 0;
  for (const SpelledEntry& entry : entries) {
    alphabet.insert(entry.letters.begin(), entry.letters.end());
    num_letters += static_cast<double>(entry.letters.size());
    num_phones += static_cast<double>(entry.phones.size());
  }
  const size_t most = std::clamp<size_t>(
      std::lround(num_phones / num_letters) + 1, 2, Graphone::kMostPhones);
  const auto can_align = [&](const SpelledEntry& entry) {
    return entry.letters.size() <= kMostLetters &&
           entry.phones.size() <= most * entry.letters.size();
  };
  const size_t step =
      1 + entries.size() / (kEntriesForEachLetter * (alphabet.size() + 1));
  GraphoneWeights weights;
  for (int round = 0; round < kNumRounds; ++round) {
    GraphoneWeights counts;
    for (size_t i = round % step; i < entries.size(); i += step) {
      if (can_align(entries[i]))
        SpellingGrid(entries[i], most, weights).AddExpectedCounts(&counts);
    }
    weights = ChancesOf(std::move(counts));
  }
  std::vector<std::vector<Graphone>> ways(entries.size());
  for (size_t i = 0; i < entries.size(); ++i) {
    if (can_align(entries[i]))
      ways[i] = SpellingGrid(entries[i], most, weights).BestWay();
  }
  return ways;
}

}  // namespace lexivox
