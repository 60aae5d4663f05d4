#include "decoder/alignment/word_placer.h"

#include <algorithm>
#include <utility>

#include "decoder/alignment/anchors.h"
#include "decoder/alignment/forcing.h"
#include "decoder/alignment/text_grammars.h"

namespace lexivox {
namespace {

// A shorter run of matches may be chance, unless others flank it.
constexpr size_t kLeastAnchorPhones = 16;
// The words at each end of a run may belong to the fault beside it.
constexpr size_t kMarginWords = 2;
// Tokens with several readings are left to forcing, but no more in a row.
constexpr size_t kMostTokensBetweenAnchors = 30;
// A stretch with more is listened to again, with a model of its own words.
constexpr size_t kMostTokensToForceAtOnce = 120;
constexpr int kNumRelistenings = 3;

// Where a gap holds no more text than the margins of the runs beside it, these
// of its heard words are other speech and need no second search.
Span<Segment> FarFromEnds(Span<Segment> heard, const FrameClock& clock) {
  constexpr size_t kEdgeWords = kMarginWords + 3;
  constexpr double kLeastSeconds = 1.5;
  if (heard.size() <= 2 * kEdgeWords) return {};
  const Span<Segment> middle =
      heard.Slice(kEdgeWords, heard.size() - kEdgeWords);
  return middle.back().end_frame - middle.front().start_frame >=
                 clock.FramesIn(kLeastSeconds)
             ? middle
             : Span<Segment>();
}

class WordPlacer {
 public:
  WordPlacer(const TextSearch& search, HeardRecording* recording)
      : search_(search),
        transcript_(search.transcript()),
        recording_(*recording) {}

  TextPath Run(Span<Segment> heard) {
    PlaceByAnchors(heard, {{0, transcript_.num_tokens()}, recording_.frames()},
                   kNumRelistenings);
    return std::move(placed_);
  }

 private:
  // A token that was surely heard: as heard[first_word] up to heard[end_word].
  struct Anchor {
    size_t token;
    size_t first_word;
    size_t end_word;
  };

  std::vector<Anchor> FindAnchors(Span<Segment> heard, TokenRange range) const;
  // These three add the stretch's words to `placed_`.
  void PlaceByAnchors(Span<Segment> heard, TextStretch stretch,
                      int num_tries_left);
  void Place(TextStretch stretch, int num_tries_left);
  void Force(TextStretch stretch, Span<Segment> other_speech) {
    ForceText(search_, stretch, other_speech, &recording_, &placed_);
  }

  const TextSearch& search_;
  const Transcript& transcript_;
  HeardRecording& recording_;
  TextPath placed_;
};

std::vector<WordPlacer::Anchor> WordPlacer::FindAnchors(
    Span<Segment> heard, TokenRange range) const {
  const ExpectedWords expected(transcript_, range);
  const auto is_among_plain = [&](size_t token) {
    return transcript_.IsPlain(token) &&
           (token == 0 || transcript_.IsPlain(token - 1)) &&
           (token + 1 == transcript_.num_tokens() ||
            transcript_.IsPlain(token + 1));
  };
  std::vector<Anchor> anchors;
  const std::vector<MatchRun> runs =
      MatchInOrder(search_.WordIdsOf(heard), expected.words);
  const auto phones_of = [&](const MatchRun& run) {
    size_t count = 0;
    for (const Segment& word :
         heard.Slice(run.first_heard, run.first_heard + run.size))
      count += search_.lexicon().phones[word.label].size();
    return count;
  };
  for (size_t i = 0; i < runs.size(); ++i) {
    const MatchRun& run = runs[i];
    const bool is_flanked = i > 0 && i + 1 < runs.size() &&
                            runs[i - 1].Adjoins(run) &&
                            run.Adjoins(runs[i + 1]);
    if (phones_of(run) < kLeastAnchorPhones && !is_flanked) continue;
    const size_t margin = std::min(kMarginWords, (run.size - 1) / 2);
    const bool starts_both = run.first_heard == 0 && run.first_in_text == 0;
    const bool ends_both =
        run.first_heard + run.size == heard.size() &&
        run.first_in_text + run.size == expected.words.size();
    const size_t* tokens = &expected.tokens[run.first_in_text];
    for (size_t first = 0, end = 0; first < run.size; first = end) {
      const size_t token = tokens[first];
      while (end < run.size && tokens[end] == token) ++end;
      const size_t last = anchors.empty() ? range.first : anchors.back().token;
      if ((starts_both || first >= margin) &&
          (ends_both || end + margin <= run.size) &&
          (is_among_plain(token) || token > last + kMostTokensBetweenAnchors))
        anchors.push_back(
            {token, run.first_heard + first, run.first_heard + end});
    }
  }
  return anchors;
}

void WordPlacer::PlaceByAnchors(Span<Segment> heard, TextStretch stretch,
                                int num_tries_left) {
  const std::vector<Anchor> anchors = FindAnchors(heard, stretch.tokens);
  size_t next_word = 0;
  for (const Anchor& anchor : anchors) {
    const TextStretch gap{
        {stretch.tokens.first, anchor.token},
        {stretch.frames.first, heard[anchor.first_word].start_frame}};
    const Span<Segment> heard_in_gap =
        heard.Slice(next_word, anchor.first_word);
    const size_t num_margins = next_word > 0 ? 2 : 1;
    if (gap.tokens.size() > num_margins * kMarginWords) {
      Place(gap, num_tries_left);
    } else if (gap.tokens.size() > 0 || !heard_in_gap.empty()) {
      Force(gap, FarFromEnds(heard_in_gap, search_.clock()));
    }
    for (const Segment& word : heard.Slice(anchor.first_word, anchor.end_word))
      placed_.Add(word, anchor.token);
    stretch.tokens.first = anchor.token + 1;
    stretch.frames.first = placed_.words.back().end_frame;
    next_word = anchor.end_word;
  }
  if (anchors.empty()) {
    // The same search would find no more.
    Place(stretch, num_tries_left < kNumRelistenings ? 0 : num_tries_left);
  } else if (stretch.tokens.size() > kMarginWords) {
    Place(stretch, num_tries_left);
  } else if (stretch.tokens.size() > 0 || next_word < heard.size()) {
    Force(stretch,
          FarFromEnds(heard.Slice(next_word, heard.size()), search_.clock()));
  }
}

void WordPlacer::Place(TextStretch stretch, int num_tries_left) {
  search_.sources().CheckInterrupt();
  if (stretch.tokens.size() <= kMostTokensToForceAtOnce || num_tries_left == 0)
    return Force(stretch, {});
  PlaceByAnchors(
      recording_.Decode(*search_.ListeningModel(stretch.tokens),
                        search_.SettingsOf(TextSearch::Pass::kRelistening),
                        stretch.frames),
      stretch, num_tries_left - 1);
}

}  // namespace

TextPath PlaceWords(const TextSearch& search, Span<Segment> heard,
                    HeardRecording* recording) {
  return WordPlacer(search, recording).Run(heard);
}

}  // namespace lexivox
