#include "decoder/stream/spelled_words.h"

#include "base/unicode.h"
#include "decoder/search/spelling.h"
#include "graph/fst/vocabulary.h"
#include "graph/lexicon/pronouncer.h"

namespace lexivox {
namespace {

bool IsInCapitals(const StringTable& words) {
  constexpr size_t kMostWordsToTry = 100;
  bool has_capitals = false;
  for (size_t i = 0; i < std::min(words.size(), kMostWordsToTry); ++i) {
    if (IsMarker(words[i])) continue;
    if (HasSmallLetter(words[i])) return false;
    has_capitals = has_capitals || LowerCase(words[i]) != words[i];
  }
  return has_capitals;
}

std::string TextOfSpelling(const Spelling& spelling, const LabelSet& labels,
                           bool uses_capitals) {
  const std::string text = spelling.Text(labels);
  return uses_capitals ? UpperCase(text) : text;
}

}  // namespace

SpelledWords::SpelledWords(const CompiledModel& model, const Hearing& hearing)
    : lexicon_(model.lexicon()),
      hearing_(hearing),
      uses_capitals_(IsInCapitals(
          (model.free_speech ? model.free_speech->graph : model.graph)
              .lexicon.words)) {}

std::map<int32_t, std::string> SpelledWords::Of(Span<Segment> words) const {
  std::map<int32_t, std::string> texts;
  for (const Segment& word : words) {
    if (lexicon_.words[lexicon_.word_of[word.label]] != kSpelledWord) continue;
    texts[word.start_frame] = TextOfSpelling(
        BestSpellings(hearing_, word.start_frame, word.end_frame, 1, 0)[0],
        *hearing_.topology.labels, uses_capitals_);
  }
  return texts;
}

void SpelledWords::Respell(float beam, Lattice* lattice) const {
  constexpr size_t kMostSpellings = 8;
  Vocabulary words;
  std::map<std::pair<FrameIndex, FrameIndex>, std::vector<Spelling>> known;
  std::vector<LatticeArc> arcs;
  for (LatticeArc arc : lattice->arcs) {
    KeepWithinUtterance(&arc);
    if (lattice->words[arc.word] != kSpelledWord) {
      arc.word = words.Add(lattice->words[arc.word]);
      arcs.push_back(arc);
      continue;
    }
    const FrameIndex first = lattice->frames[arc.from] - hearing_.range.first;
    const FrameIndex end = lattice->frames[arc.to] - hearing_.range.first;
    std::vector<Spelling>& spellings = known[{first, end}];
    if (spellings.empty())
      spellings = BestSpellings(hearing_, first, end, kMostSpellings, beam);
    for (const Spelling& spelling : spellings) {
      LatticeArc& added = arcs.emplace_back(arc);
      added.word = words.Add(
          TextOfSpelling(spelling, *hearing_.topology.labels, uses_capitals_));
      added.acoustic_cost += spelling.cost - spellings[0].cost;
    }
  }
  lattice->arcs = std::move(arcs);
  lattice->words = words.ToTable();
}

}  // namespace lexivox
