#include "tests/support/reference_search.h"

#include <utility>

#include "tests/support/openfst_oracle.h"

namespace lexivox {
namespace {

// By state and words so far.
using Hypotheses = std::map<std::pair<int, std::vector<Label>>, ReferencePath>;

// Takes the arc, and then every arc behind it that needs no frame.
void Follow(const fst::StdVectorFst& graph, const fst::StdArc& arc, int frame,
            std::vector<Label> words, ReferencePath path,
            Hypotheses* hypotheses) {
  if (arc.olabel != 0) words.push_back(arc.olabel);
  if (arc.ilabel == kWordEndInput)
    path.word_end_frames.resize(words.size(), frame);
  path.cost += arc.weight.Value();
  const auto [known, is_new] =
      hypotheses->try_emplace({arc.nextstate, words}, path);
  if (!is_new && known->second.cost <= path.cost) return;
  known->second = path;
  for (fst::ArcIterator<fst::StdVectorFst> next(graph, arc.nextstate);
       !next.Done(); next.Next()) {
    if (next.Value().ilabel <= kWordEndInput)
      Follow(graph, next.Value(), frame, words, path, hypotheses);
  }
}

}  // namespace

RandomScores::RandomScores(int num_frames, Random* random)
    : costs_(num_frames, {0, 0}), pruning_costs_(costs_) {
  for (int frame = 0; frame < num_frames; ++frame) {
    for (int senone = 0; senone < kNumRandomSenones; ++senone) {
      costs_[frame].push_back(random->Real(0, 8));
      pruning_costs_[frame].push_back(costs_[frame].back() +
                                      random->Real(1, 5));
    }
    pruning_costs_[frame][0] = pruning_costs_[frame][1] = 1;
  }
}

RandomScores::RandomScores(const Eigen::MatrixXf& costs)
    : costs_(costs.cols(), {0, 0}) {
  for (Eigen::Index frame = 0; frame < costs.cols(); ++frame)
    costs_[frame].insert(costs_[frame].end(), costs.col(frame).begin(),
                         costs.col(frame).end());
  pruning_costs_ = costs_;
}

SearchEnd RandomScores::Run(Search* search) const {
  search->Start();
  for (size_t frame = 0; frame < size(); ++frame)
    search->Advance((*this)[frame]);
  return search->Finish();
}

std::map<std::vector<Label>, ReferencePath> ReferenceSearch(
    const fst::StdVectorFst& graph, const RandomScores& scores) {
  Hypotheses hypotheses;
  Follow(graph, {0, 0, 0, graph.Start()}, 0, {}, {}, &hypotheses);
  for (int frame = 0; frame < static_cast<int>(scores.size()); ++frame) {
    Hypotheses next;
    for (const auto& [key, path] : hypotheses) {
      for (fst::ArcIterator<fst::StdVectorFst> arc(graph, key.first);
           !arc.Done(); arc.Next()) {
        if (arc.Value().ilabel <= kWordEndInput) continue;
        const double acoustic_cost = scores[frame].CostOf(
            static_cast<SenoneId>(arc.Value().ilabel - InputLabelOf(0)));
        Follow(graph, arc.Value(), frame + 1, key.second,
               {path.cost + acoustic_cost, path.word_end_frames}, &next);
      }
    }
    hypotheses.swap(next);
  }
  std::map<std::vector<Label>, ReferencePath> best;
  for (auto& [key, path] : hypotheses) {
    path.cost += graph.Final(key.first).Value();
    if (path.cost != kInfiniteCost &&
        (best.count(key.second) == 0 || path.cost < best[key.second].cost))
      best[key.second] = path;
  }
  return best;
}

}  // namespace lexivox
