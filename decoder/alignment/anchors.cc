#include "decoder/alignment/anchors.h"

#include <algorithm>
#include <array>
#include <map>
#include <utility>

namespace lexivox {
namespace {

constexpr size_t kSeedWords = 3;
// Of a phrase that stands in the text more often, the nearest places count.
constexpr ptrdiff_t kMostPlaces = 64;
// In half words.
constexpr int kMatchGain = 2;
constexpr int kSlipCost = 1;
constexpr int kJumpCost = 5;
// A slip shifts the text against the speech by at most this many words, and
// lasts at most so long.
constexpr size_t kMostShift = 4;
constexpr size_t kMostSlipWords = 20;

// The best chain of matches that ends in one.
struct Chain {
  uint32_t heard = 0;
  uint32_t in_text = 0;
  int score = 0;
  uint32_t previous = 0;  // Chain 0 is empty.
};

// For each heard word, the places in the text where it lies in a seed.
std::vector<std::vector<uint32_t>> SeedPlaces(Span<WordId> heard,
                                              Span<WordId> text) {
  using Seed = std::array<WordId, kSeedWords>;
  const auto seed_at = [](Span<WordId> words, size_t first) {
    return Seed{words[first], words[first + 1], words[first + 2]};
  };
  std::map<Seed, std::vector<uint32_t>> in_text;
  for (size_t i = 0; i + kSeedWords <= text.size(); ++i)
    in_text[seed_at(text, i)].push_back(i);
  std::vector<std::vector<uint32_t>> places(heard.size());
  for (size_t i = 0; i < heard.size(); ++i) {
    const auto found = i + kSeedWords <= heard.size()
                           ? in_text.find(seed_at(heard, i))
                           : in_text.end();
    if (found != in_text.end()) {
      const std::vector<uint32_t>& all = found->second;
      const ptrdiff_t count = std::min<ptrdiff_t>(all.size(), kMostPlaces);
      const ptrdiff_t middle =
          std::lower_bound(all.begin(), all.end(),
                           i * text.size() / heard.size()) -
          all.begin();
      const ptrdiff_t first =
          std::clamp<ptrdiff_t>(middle - count / 2, 0, all.size() - count);
      for (ptrdiff_t each = first; each < first + count; ++each) {
        for (size_t offset = 0; offset < kSeedWords; ++offset)
          places[i + offset].push_back(all[each] + offset);
      }
    }
    // From the last, so that no chain uses one heard word twice.
    std::sort(places[i].rbegin(), places[i].rend());
    places[i].erase(std::unique(places[i].begin(), places[i].end()),
                    places[i].end());
  }
  return places;
}

class Chains {
 public:
  Chains(size_t num_heard, size_t num_in_text)
      : num_heard_(num_heard),
        best_below_(num_in_text + 1),
        last_on_diagonal_(num_heard + num_in_text + 2 * kMostShift + 1) {}

  void Add(uint32_t heard, uint32_t in_text) {
    Chain chain{heard, in_text, kMatchGain, 0};
    const auto follow = [&](uint32_t previous, int cost) {
      const int score = chains_[previous].score + kMatchGain - cost;
      if (score > chain.score) chain = {heard, in_text, score, previous};
    };
    const size_t diagonal = num_heard_ + kMostShift + in_text - heard;
    for (size_t near = diagonal - kMostShift; near <= diagonal + kMostShift;
         ++near) {
      const Chain& last = chains_[last_on_diagonal_[near]];
      if (last.heard >= heard || last.in_text >= in_text ||
          heard - last.heard > kMostSlipWords)
        continue;
      follow(last_on_diagonal_[near],
             near == diagonal && last.heard + 1 == heard ? 0 : kSlipCost);
    }
    follow(BestBefore(in_text), kJumpCost);
    const uint32_t id = last_on_diagonal_[diagonal] = chains_.size();
    chains_.push_back(chain);
    for (size_t i = in_text + 1; i < best_below_.size(); i += i & -i) {
      if (chain.score > chains_[best_below_[i]].score) best_below_[i] = id;
    }
  }

  std::vector<MatchRun> BestRuns() const {
    std::vector<MatchRun> runs;
    for (uint32_t id = BestBefore(best_below_.size() - 1); id != 0;
         id = chains_[id].previous) {
      const Chain& chain = chains_[id];
      if (runs.empty() || runs.back().first_heard != chain.heard + 1 ||
          runs.back().first_in_text != chain.in_text + 1)
        runs.push_back({0, 0, 0});
      runs.back() = {chain.heard, chain.in_text, runs.back().size + 1};
    }
    return {runs.rbegin(), runs.rend()};
  }

 private:
  uint32_t BestBefore(size_t end_in_text) const {
    uint32_t best = 0;
    for (size_t i = end_in_text; i > 0; i -= i & -i) {
      if (chains_[best_below_[i]].score > chains_[best].score)
        best = best_below_[i];
    }
    return best;
  }

  size_t num_heard_;
  std::vector<Chain> chains_{1};
  std::vector<uint32_t> best_below_;  // A Fenwick tree over the text.
  std::vector<uint32_t> last_on_diagonal_;
};

}  // namespace

std::vector<MatchRun> MatchInOrder(Span<WordId> heard, Span<WordId> text) {
  const std::vector<std::vector<uint32_t>> places = SeedPlaces(heard, text);
  Chains chains(heard.size(), text.size());
  for (size_t i = 0; i < heard.size(); ++i) {
    for (const uint32_t place : places[i]) chains.Add(i, place);
  }
  return chains.BestRuns();
}

}  // namespace lexivox
