#include "decoder/alignment/forcing.h"

#include <algorithm>

#include "decoder/alignment/text_grammars.h"

namespace lexivox {
namespace {

// The text and the speech that a path leaves unmatched.
struct PathLosses {
  PathLosses(const TextPath& path, TokenRange range,
             const Transcript& transcript) {
    std::vector<bool> is_read(range.size());
    for (size_t i = 0; i < path.words.size(); ++i) {
      if (const std::optional<size_t> token = path.tokens[i]) {
        is_read[*token - range.first] = true;
      } else {
        num_frames += path.words[i].end_frame - path.words[i].start_frame;
      }
    }
    for (size_t token = range.first; token < range.end; ++token) {
      if (!is_read[token - range.first] && !transcript.place(token).is_aside)
        ++num_tokens;
    }
  }

  // Where wrong words come thick, it is cheapest to give up the right ones too.
  bool CallForRetry(const FrameClock& clock) const {
    constexpr size_t kLeastTokens = 5;
    constexpr double kLeastSecondsOfToken = 0.15;
    return num_tokens >= kLeastTokens &&
           num_frames >= clock.FramesIn(kLeastSecondsOfToken * kLeastTokens);
  }

  // Chance does not win back two fifths of both the text and the speech.
  bool AreFarBelow(const PathLosses& other) const {
    return 10 * num_tokens <= 6 * other.num_tokens &&
           10 * num_frames <= 6 * other.num_frames;
  }

  size_t num_tokens = 0;
  FrameIndex num_frames = 0;
};

// First as a good text, and if that loses much, as a faulty one.
TextPath BestReading(const TextSearch& search, TextStretch stretch,
                     FrameRange hole, HeardRecording* recording) {
  constexpr size_t kMostForcedTokens = 1000;
  const auto read = [&](bool is_faulty) {
    const ReadingGrammar reading(
        search.transcript(), stretch.tokens, kMostForcedTokens,
        search.sources().acoustic().calibration.alignment.misreading_weight,
        is_faulty);
    TextPath path;
    path.words = recording->Decode(
        *search.ModelOf(reading.acceptor()),
        search.SettingsOf(TextSearch::Pass::kForcing), stretch.frames, hole);
    path.tokens = reading.TokensOf(search.WordIdsOf(path.words));
    return path;
  };
  TextPath path = read(/*is_faulty=*/false);
  const PathLosses lost(path, stretch.tokens, search.transcript());
  if (!lost.CallForRetry(search.clock())) return path;
  TextPath retried = read(/*is_faulty=*/true);
  if (PathLosses(retried, stretch.tokens, search.transcript())
          .AreFarBelow(lost))
    return retried;
  return path;
}

}  // namespace

void ForceText(const TextSearch& search, TextStretch stretch,
               Span<Segment> other_speech, HeardRecording* recording,
               TextPath* placed) {
  if (stretch.frames.first >= stretch.frames.end) return;
  search.sources().CheckInterrupt();
  FrameRange hole{0, 0};
  if (!other_speech.empty())
    hole = {other_speech.front().start_frame, other_speech.back().end_frame};
  const TextPath path = BestReading(search, stretch, hole, recording);
  const size_t num_before =
      std::partition_point(
          path.words.begin(), path.words.end(),
          [&](const Segment& word) { return word.start_frame < hole.first; }) -
      path.words.begin();
  // A word may reach into the hole.
  if (num_before > 0)
    hole.first =
        std::max<FrameIndex>(hole.first, path.words[num_before - 1].end_frame);
  for (size_t i = 0; i < num_before; ++i)
    placed->Add(path.words[i], path.tokens[i]);
  if (hole.first < hole.end)
    placed->Add(
        {search.lexicon().labels[Transcript::kOtherSpeech][0],
         static_cast<int32_t>(hole.first), static_cast<int32_t>(hole.end)},
        std::nullopt);
  for (size_t i = num_before; i < path.words.size(); ++i)
    placed->Add(path.words[i], path.tokens[i]);
}

}  // namespace lexivox
