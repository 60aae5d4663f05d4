#include "training/cutting/long_clips.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "base/text_reader.h"
#include "decoder/alignment/text_aligner.h"
#include "frontend/audio/audio_file.h"
#include "training/cutting/rough_model.h"
#include "training/dice.h"

namespace lexivox {
namespace {

constexpr double kLongClipSeconds = 40;
// With fewer, a forced alignment cannot go far astray.
constexpr size_t kLeastWordsToCut = 20;
constexpr double kMostSecondsOfPiece = 12;
constexpr double kMostSecondsOfPause = 1.5;
constexpr double kPieceMarginSeconds = 0.3;

std::string TextOfWords(Span<WordId> words, const TrainingLexicon& lexicon) {
  std::string text;
  for (const WordId word : words)
    text += (text.empty() ? "" : " ") + lexicon.words()[word];
  return text;
}

WordPlaces PlaceWithModel(const Clip& clip,
                          const std::shared_ptr<const ModelSources>& model,
                          const TrainingLexicon& lexicon) {
  WordPlaces places;
  places.words.resize(clip.words.size());
  try {
    TextAligner aligner(model, model->LoadPronouncer(IgnoreWarning),
                        TextOfWords(clip.words, lexicon), clip.entry.id,
                        Speaker());
    ExcerptReader reader(OpenAudioFile(clip.entry.path, IgnoreWarning),
                         IgnoreWarning);
    reader.MoveTo(clip.entry.excerpt.value_or(Excerpt()), clip.entry.id);
    for (std::vector<float> samples; reader.Read(&samples);)
      aligner.Accept(samples, reader.sample_rate_hz());
    const Alignment alignment = aligner.Finish();
    places.seconds = aligner.seconds_accepted();
    if (alignment.tokens.size() != clip.words.size()) return places;
    for (size_t i = 0; i < clip.words.size(); ++i) {
      const Alignment::Token& token = alignment.tokens[i];
      places.words[i] = {token.is_spoken, token.word.start_seconds,
                         token.word.end_seconds};
    }
    for (const Alignment::OtherSpeech& other : alignment.other_speech)
      places.other_speech.push_back(
          {true, other.start_seconds, other.end_seconds});
  } catch (const Error&) {
    // A mismatch, and none of its words is heard.
  }
  return places;
}

class ClipCutter {
 public:
  ClipCutter(const Clip& clip, const WordPlaces& places,
             const TrainingLexicon& lexicon)
      : blank_{clip.entry, {}, clip.sample_rate_hz},
        words_(clip.words),
        places_(places),
        lexicon_(lexicon) {
    std::string().swap(blank_.entry.text);
    for (const std::vector<WordPlace>* all :
         {&places.words, &places.other_speech}) {
      for (const WordPlace& each : *all) {
        if (!each.is_heard) continue;
        starts_.push_back(each.start_seconds);
        ends_.push_back(each.end_seconds);
      }
    }
    std::sort(starts_.begin(), starts_.end());
    std::sort(ends_.begin(), ends_.end());
  }

  // Returns the number of words that are in a piece.
  size_t Cut(CheckedCorpus* corpus) {
    // Fewer between two faults may well be a part of those.
    constexpr size_t kLeastWordsInRun = 3;
    size_t num_kept = 0;
    size_t first_lost = 0;
    const auto lose_until = [&](size_t end) {
      if (first_lost < end)
        corpus->left_out.Add(
            blank_.entry,
            "not heard: " +
                TextOfWords(words_.Slice(first_lost, end), lexicon_));
    };
    for (size_t first = 0, end = 1; first < words_.size(); first = end++) {
      if (!places_.words[first].is_heard) continue;
      while (end < words_.size() && FollowsOn(end)) ++end;
      if (end - first < kLeastWordsInRun) continue;
      lose_until(first);
      first_lost = end;
      num_kept += end - first;
      AddPieces(first, end, &corpus->clips);
    }
    lose_until(words_.size());
    return num_kept;
  }

 private:
  double PauseBefore(size_t word) const {
    return places_.words[word].start_seconds -
           places_.words[word - 1].end_seconds;
  }

  // When anything is next said; nothing at the end.
  std::optional<double> NextStart(const WordPlace& word) const {
    const auto next =
        std::upper_bound(starts_.begin(), starts_.end(), word.start_seconds);
    return next == starts_.end() ? std::nullopt : std::optional(*next);
  }

  bool FollowsOn(size_t word) const {
    return places_.words[word].is_heard &&
           NextStart(places_.words[word - 1]) ==
               places_.words[word].start_seconds;
  }

  void AddPieces(size_t first, size_t end, std::vector<Clip>* pieces) const {
    const WordPlace& head = places_.words[first];
    const WordPlace& tail = places_.words[end - 1];
    const double seconds = tail.end_seconds - head.start_seconds;
    // The longest pause, with a leaning to the middle.
    std::pair<double, size_t> best(-1, first);
    bool has_long_pause = false;
    for (size_t word = first + 1; word < end; ++word) {
      const double share =
          (places_.words[word].start_seconds - head.start_seconds) / seconds;
      best = std::max(
          best,
          {(PauseBefore(word) + 0.02) * std::sqrt(share * (1 - share)), word});
      has_long_pause |= PauseBefore(word) > kMostSecondsOfPause;
    }
    if (best.second > first &&
        (seconds > kMostSecondsOfPiece || has_long_pause)) {
      AddPieces(first, best.second, pieces);
      return AddPieces(best.second, end, pieces);
    }
    const auto later =
        std::lower_bound(ends_.begin(), ends_.end(), head.end_seconds);
    const double from =
        later == ends_.begin() ? 0 : (later[-1] + head.start_seconds) / 2;
    const std::optional<double> next = NextStart(tail);
    const double until =
        next ? (tail.end_seconds + *next) / 2 : places_.seconds;
    Clip& piece = pieces->emplace_back(blank_);
    const Span<WordId> words = words_.Slice(first, end);
    piece.words.assign(words.begin(), words.end());
    piece.entry.text = TextOfWords(words, lexicon_);
    Excerpt part = blank_.entry.excerpt.value_or(Excerpt());
    part.end_seconds = part.start_seconds +
                       std::min(until, tail.end_seconds + kPieceMarginSeconds);
    part.start_seconds +=
        std::max(from, head.start_seconds - kPieceMarginSeconds);
    piece.entry.excerpt = part;
    piece.entry.id += fmt::format("-{:.2f}", part.start_seconds);
  }

  Clip blank_;
  Span<WordId> words_;
  const WordPlaces& places_;
  const TrainingLexicon& lexicon_;
  // Of the words and the other speech.
  std::vector<double> starts_;
  std::vector<double> ends_;
};

void CutClip(const Clip& clip, const WordPlaces& places,
             const TrainingLexicon& lexicon, const Job& job,
             CheckedCorpus* corpus) {
  const size_t num_before = corpus->clips.size();
  const size_t num_kept = ClipCutter(clip, places, lexicon).Cut(corpus);
  double other_seconds = 0;
  for (const WordPlace& other : places.other_speech)
    other_seconds += other.end_seconds - other.start_seconds;
  const bool is_poor = 10 * num_kept < 9 * clip.words.size() ||
                       10 * other_seconds > places.seconds;
  (is_poor ? job.warn : job.report)(fmt::format(
      "{}: cut into {}, with {} of its {}; {:.0f} s of its speech "
      "are not in the text{}",
      clip.entry.path, Counted(corpus->clips.size() - num_before, "piece"),
      num_kept, Counted(clip.words.size(), "word"), other_seconds,
      is_poor ? "; check the text, or mark its parts in a TextGrid" : ""));
  if (places.is_doubtful)
    job.warn(
        clip.entry.path +
        ": fits its text poorly, so its pieces may be wrong; check that the "
        "text is its own, or mark its parts in a TextGrid");
}

}  // namespace

void CutLongClips(const std::shared_ptr<const ModelSources>& model,
                  const TrainingLexicon& lexicon, const Job& job,
                  CheckedCorpus* corpus) {
  std::vector<char> is_long(corpus->clips.size());
  job.workers.ForEach("measuring", is_long.size(), [&](size_t i) {
    const Clip& clip = corpus->clips[i];
    is_long[i] = clip.words.size() >= kLeastWordsToCut &&
                 clip.entry.LastsAtLeast(kLongClipSeconds);
  });
  if (std::count(is_long.begin(), is_long.end(), 1) == 0) return;
  std::vector<Clip> all = std::exchange(corpus->clips, {});
  std::optional<RoughModel> rough;
  if (!model) {
    std::vector<const Clip*> lessons;
    for (const size_t i : Dice(0).Order(all.size())) lessons.push_back(&all[i]);
    rough.emplace(lessons, lexicon, job);
  }
  std::vector<WordPlaces> places(all.size());
  job.workers.ForEach("cutting", all.size(), [&](size_t i) {
    if (is_long[i] != 0)
      places[i] =
          rough ? rough->Place(all[i]) : PlaceWithModel(all[i], model, lexicon);
  });
  for (size_t i = 0; i < all.size(); ++i) {
    if (is_long[i] != 0) {
      CutClip(all[i], places[i], lexicon, job, corpus);
    } else {
      corpus->clips.push_back(std::move(all[i]));
    }
  }
  if (corpus->clips.empty())
    Fail(
        "no recording fits its text; check that the texts belong to the "
        "recordings");
}

}  // namespace lexivox
