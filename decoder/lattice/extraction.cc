#include "decoder/lattice/extraction.h"

#include <algorithm>
#include <tuple>

#include "decoder/lattice/disambiguation.h"
#include "graph/fst/vocabulary.h"

namespace lexivox {
namespace {

// Keeps the search's own choice the best among paths that tie.
constexpr float kLeastExtraCost = 0.002F;

// A way to a trace node from the word end before it.
struct Opening {
  TraceId word_end;
  WordId word;
  float extra_cost;  // Over the best way to the node.
  float extra_lm_cost;

  uint64_t key() const { return uint64_t{word_end} << 32 | word; }
};

// Turns the traceback into arcs between word ends, in one forward pass that
// lists the openings of each node, sorted by key.
class TracebackReader {
 public:
  TracebackReader(const Search& search, TraceId end, const Lexicon& lexicon,
                  float beam)
      : search_(search),
        nodes_(search.traceback()),
        lexicon_(lexicon),
        beam_(beam + kLeastExtraCost),
        slacks_(nodes_.Slacks(beam, {end})),
        states_(nodes_.size()) {}

  Lattice Read(float lm_weight, FrameIndex first_frame) {
    lattice_.lm_weight = lm_weight;
    for (TraceId id = 0; id < nodes_.size(); ++id) {
      const Traceback::Node& node = nodes_[id];
      if (node.kind() == Traceback::Kind::kWordEnd) {
        states_[id] = lattice_.AddState(first_frame + node.frame());
        if (id != Traceback::kStart) AddArcsInto(id);
        openings_.push_back({id, kNoLabel, 0, 0});
      } else if (node.kind() == Traceback::Kind::kLabel) {
        AddLabel(id);
      } else {
        AddMerge(id);
      }
      starts_.push_back(openings_.size());
    }
    lattice_.words = words_.ToTable();
    lattice_.Sort(0, lattice_.end());
    return std::move(lattice_);
  }

 private:
  void AddArcsInto(TraceId id) {
    const Traceback::Node& node = nodes_[id];
    for (size_t i = starts_[node.previous]; i < starts_[node.previous + 1];
         ++i) {
      const Opening& opening = openings_[i];
      if (slacks_[id] + opening.extra_cost > beam_) continue;
      const Traceback::Node& before = nodes_[opening.word_end];
      const float lm_cost =
          node.lm_cost - before.lm_cost + opening.extra_lm_cost;
      const double cost =
          search_.CostAt(node) -
          (opening.word_end == Traceback::kStart ? 0 : search_.CostAt(before)) +
          opening.extra_cost;
      lattice_.arcs.push_back(
          {states_[opening.word_end], states_[id], opening.word,
           static_cast<float>(cost - lattice_.lm_weight * lm_cost), lm_cost});
    }
  }

  void AddLabel(TraceId id) {
    const WordId word =
        words_.Add(lexicon_.words[lexicon_.word_of[nodes_[id].value()]]);
    for (size_t i = starts_[nodes_[id].previous];
         i < starts_[nodes_[id].previous + 1]; ++i) {
      Opening opening = openings_[i];
      opening.word = word;
      if (slacks_[id] + opening.extra_cost <= beam_)
        openings_.push_back(opening);
    }
  }

  void AddMerge(TraceId id) {
    const Traceback::Node& node = nodes_[id];
    size_t best = starts_[node.previous];
    size_t other = starts_[node.value()];
    const size_t best_end = starts_[node.previous + 1];
    const size_t other_end = starts_[node.value() + 1];
    while (best < best_end || other < other_end) {
      const uint64_t best_key =
          best < best_end ? openings_[best].key() : UINT64_MAX;
      const uint64_t other_key =
          other < other_end ? openings_[other].key() : UINT64_MAX;
      Opening chosen{0, 0, kInfiniteCost, 0};
      if (other_key <= best_key) {
        chosen = openings_[other++];
        chosen.extra_cost += node.cost == 0 ? kLeastExtraCost : node.cost;
        chosen.extra_lm_cost += node.lm_cost;
      }
      if (best_key <= other_key &&
          openings_[best++].extra_cost <= chosen.extra_cost)
        chosen = openings_[best - 1];
      if (slacks_[id] + chosen.extra_cost <= beam_) openings_.push_back(chosen);
    }
  }

  const Search& search_;
  const Traceback& nodes_;
  const Lexicon& lexicon_;
  float beam_;
  std::vector<float> slacks_;
  std::vector<LatticeState> states_;
  std::vector<Opening> openings_;
  std::vector<size_t> starts_ = {0};  // Of each node's openings.
  Vocabulary words_;
  Lattice lattice_;
};

}  // namespace

Lattice ExtractLattice(const Search& search, TraceId end,
                       const Lexicon& lexicon, float lm_weight, float beam,
                       FrameIndex first_frame,
                       const std::function<void(Lattice*)>& respell) {
  Lattice lattice =
      TracebackReader(search, end, lexicon, beam).Read(lm_weight, first_frame);
  if (respell) respell(&lattice);
  return Disambiguate(lattice, beam);
}

}  // namespace lexivox
