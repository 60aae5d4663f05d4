#include "training/alignment/forced_alignment.h"

#include <algorithm>

#include "acoustic/gmm/scoring/fixed_point.h"
#include "acoustic/gmm/scoring/scorer.h"
#include "decoder/search/beam_search.h"
#include "training/alignment/transcript_graph.h"

namespace lexivox {

ClipAlignment ForceAlignment(Span<WordId> words,
                             const Eigen::MatrixXf& features,
                             const TrainingLexicon& lexicon,
                             const NativeModel& model) {
  constexpr Eigen::Index kFramesScoredAtOnce = 32;
  if (static_cast<Eigen::Index>(words.size() * kStatesInPhone) >
      features.cols())
    return {};
  const TranscriptGraph graph(words, lexicon, model);
  std::vector<const Mixture*> mixtures;
  for (const SenoneId senone : graph.senones())
    mixtures.push_back(&model.mixtures[senone]);
  const PackedMixtures packed = PackFixedPoint(mixtures, 1);
  Scorer scorer(packed);

  // The narrow beam nearly always reaches the end.
  for (const float beam : {150.0F, 600.0F}) {
    BeamSearch<TranscriptGraph> search(graph, {beam, 2000});
    for (Eigen::Index scored = 0; search.num_frames() < features.cols();) {
      if (scorer.size() <= kLookaheadFrames && scored < features.cols()) {
        const Eigen::Index count =
            std::min(kFramesScoredAtOnce, features.cols() - scored);
        scorer.Push(features.middleCols(scored, count));
        scored += count;
      }
      search.Advance(scorer.Pop());
    }
    const SearchEnd end = search.Finish();
    if (!end.is_final) continue;
    ClipAlignment alignment;
    for (const Segment& segment : search.traceback().BestPath(end.trace)) {
      const TranscriptGraph::Node& node = graph.node(segment.label);
      alignment.runs.push_back(
          {node.state, segment.start_frame, segment.end_frame});
      if (node.word == TranscriptGraph::kNoWord) continue;
      alignment.words.push_back({node.variant, segment.start_frame});
    }
    return alignment;
  }
  return {};
}

}  // namespace lexivox
