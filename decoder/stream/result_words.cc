#include "decoder/stream/result_words.h"

#include <unordered_set>
#include <utility>

#include "base/unicode.h"
#include "decoder/lattice/best_paths.h"
#include "decoder/search/spelling.h"

namespace lexivox {
namespace {

void JoinUnknownWords(std::vector<Word>* words) {
  std::vector<Word> joined;
  for (Word& word : *words) {
    if (word.text == kUnknownWord) word.text = kVosksUnknownWord;
    if (word.text == kVosksUnknownWord && !joined.empty() &&
        joined.back().text == word.text) {
      joined.back().end_seconds = word.end_seconds;
    } else {
      joined.push_back(std::move(word));
    }
  }
  words->swap(joined);
}

void CloseUpSyllables(std::string* text) {
  const std::u32string spaced = ToCodePoints(*text);
  std::u32string closed;
  for (size_t i = 0; i < spaced.size(); ++i) {
    if (spaced[i] != U' ' || i == 0 || !IsUnspacedSyllable(spaced[i - 1]) ||
        !IsUnspacedSyllable(spaced[i + 1]))
      closed += spaced[i];
  }
  if (closed.size() < spaced.size()) *text = ToUtf8(closed);
}

Alternative AlternativeOf(const LatticePath& path, const Utterance& utterance) {
  const Lattice& lattice = *utterance.lattice;
  std::vector<Word> words;
  const auto frame_of = [&](LatticeState state) {
    return static_cast<int32_t>(lattice.frames[state] - utterance.first_frame);
  };
  const auto seconds = [&](int32_t frame) {
    return lattice.frame_seconds *
           static_cast<double>(utterance.first_frame + frame);
  };
  std::vector<Segment> segments;
  for (const LatticeArc& arc : path.words)
    segments.push_back({arc.word, frame_of(arc.from), frame_of(arc.to)});
  for (size_t i = 0; i < segments.size(); ++i) {
    Word& word = words.emplace_back();
    word.text = lattice.words[segments[i].label];
    word.start_seconds = seconds(segments[i].start_frame);
    word.end_seconds = seconds(ReportedEnd(utterance.model->topology(),
                                           segments, i, utterance.num_frames));
  }
  WriteAsListed(utterance, &words);
  Result said;
  SetWords(std::move(words), &said);
  return {std::move(said.text), path.cost, std::move(said.words)};
}

}  // namespace

std::vector<bool> WriteAsListed(const Utterance& utterance,
                                std::vector<Word>* words) {
  if (utterance.model && utterance.model->joins_unknown_words)
    JoinUnknownWords(words);
  return utterance.model && utterance.model->hotwords
             ? utterance.model->hotwords->Respell(words)
             : std::vector<bool>(words->size());
}

std::vector<Word> TimedWords(const Utterance& utterance) {
  std::vector<Word> words;
  for (size_t i = 0; i < utterance.words.size(); ++i) {
    const Segment& segment = utterance.words[i];
    const Topology& topology = utterance.model->topology();
    const FrameClock& clock = topology.clock;
    Word& word = words.emplace_back();
    word.text = utterance.TextOf(segment);
    word.start_seconds =
        clock.SecondsAt(utterance.first_frame + segment.start_frame);
    word.end_seconds = clock.SecondsAt(
        utterance.first_frame +
        ReportedEnd(topology, utterance.words, i, utterance.num_frames));
  }
  return words;
}

void SetWords(std::vector<Word> words, Result* result) {
  result->words.clear();
  result->text.clear();
  for (Word& word : words) AppendWord(std::move(word), result);
}

Result ClosedUp(Result result) {
  CloseUpSyllables(&result.text);
  for (Alternative& other : result.alternatives) CloseUpSyllables(&other.text);
  for (Slot& slot : result.slots) CloseUpSyllables(&slot.value);
  return result;
}

// Two paths may become one text as they are written.
std::vector<Alternative> AlternativesOf(const Utterance& utterance,
                                        size_t count) {
  constexpr size_t kPathsBetweenChecks = 1024;
  std::vector<Alternative> alternatives;
  std::unordered_set<std::string> texts;
  size_t num_paths = 0;
  ForEachBestPath(*utterance.lattice, count, [&](const LatticePath& path) {
    if (++num_paths % kPathsBetweenChecks == 0)
      utterance.model->sources->CheckInterrupt();
    Alternative alternative = AlternativeOf(path, utterance);
    if (texts.insert(alternative.text).second)
      alternatives.push_back(std::move(alternative));
  });
  return alternatives;
}

void AppendWord(Word word, Result* result) {
  if (result->words.empty()) result->start_seconds = word.start_seconds;
  result->end_seconds = word.end_seconds;
  result->text += (result->words.empty() ? "" : " ") + word.text;
  result->words.push_back(std::move(word));
}

Result PartialResult(const Utterance& utterance) {
  Result result;
  result.is_final = false;
  std::vector<Word> words = TimedWords(utterance);
  WriteAsListed(utterance, &words);
  SetWords(std::move(words), &result);
  if (utterance.model && utterance.model->topology().is_ctc())
    CloseUpSyllables(&result.text);
  return result;
}

}  // namespace lexivox
