#include "training/alignment/first_alignment.h"

#include <algorithm>
#include <cmath>

#include "acoustic/context_tree.h"
#include "decoder/alignment/text_aligner.h"
#include "training/speech/clip_audio.h"

namespace lexivox {
namespace {

// Gives the phones' states equal shares of the frames from the last run to
// `end`.
void AppendEvenly(const std::vector<PhoneId>& phones, int32_t end,
                  PhoneId silence, StateRuns* runs) {
  const int32_t begin = runs->empty() ? 0 : runs->back().end;
  const auto num_states = static_cast<int64_t>(phones.size() * kStatesInPhone);
  const auto edge = [&](int64_t state) {
    return static_cast<int32_t>(begin + (end - begin) * state / num_states);
  };
  for (int64_t i = 0; i < num_states; ++i) {
    if (edge(i + 1) > edge(i))
      runs->push_back(
          {FillerState(phones[i / kStatesInPhone], silence, i % kStatesInPhone),
           edge(i), edge(i + 1)});
  }
}

}  // namespace

void AlignEvenly(const std::vector<size_t>& indices,
                 const TrainingLexicon& lexicon, TrainingSet* set) {
  const PhoneId silence = lexicon.silence();
  for (const size_t clip : indices) {
    const Take& take = set->takes[clip];
    // The first cepstrum is the level, and its mean is 0.
    const Eigen::VectorXf levels = set->Windows(take, 0, {}).row(0);
    int32_t first = 0;
    int32_t end = take.num_frames;
    while (first + 1 < end && levels[first] < 0) ++first;
    while (first + 1 < end && levels[end - 1] < 0) --end;
    std::vector<PhoneId> phones;
    for (const WordId word : set->clips[clip].words) {
      const std::vector<PhoneId>& own =
          lexicon.Pronunciations(word).front().phones;
      phones.insert(phones.end(), own.begin(), own.end());
    }
    StateRuns runs;
    AppendEvenly({silence}, first, silence, &runs);
    AppendEvenly(phones, end, silence, &runs);
    AppendEvenly({silence}, take.num_frames, silence, &runs);
    set->SetAlignment(clip, {runs, {}});
  }
}

void AlignWithModel(const std::shared_ptr<const ModelSources>& sources,
                    const std::vector<size_t>& indices,
                    const TrainingLexicon& lexicon, const Workers& workers,
                    TrainingSet* set) {
  const Pronouncer pronouncer = sources->LoadPronouncer(IgnoreWarning);
  const PhoneFinder phones{StringTable(lexicon.phones())};
  const PhoneId silence = lexicon.silence();
  ForEachClipAudio(
      set->clips, indices, set->mfcc.sample_rate_hz, "aligning", workers,
      [&](size_t index, const ClipAudio& audio) {
        const Clip& clip = set->clips[index];
        const int32_t num_frames = set->takes[index].num_frames;
        const auto frame_at = [&](double seconds) {
          return std::min(num_frames, static_cast<int32_t>(std::lround(
                                          seconds / set->mfcc.SecondsAt(1))));
        };
        std::string text;
        for (const WordId word : clip.words)
          text += lexicon.words()[word] + " ";
        std::vector<Result> results;
        try {
          TextAligner aligner(sources, pronouncer, text, clip.entry.id,
                              Speaker());
          aligner.Accept(audio.samples, set->mfcc.sample_rate_hz);
          results = ToResults(aligner.script(), aligner.Finish());
        } catch (const Error&) {
          return;  // The new model's own alignment will judge this clip.
        }
        StateRuns runs;
        for (const Result& result : results) {
          if (result.match != Match::kSpoken) return;
          for (const Word& word : result.words) {
            AppendEvenly({silence}, frame_at(word.start_seconds), silence,
                         &runs);
            for (const Phone& phone : word.phones)
              AppendEvenly({phones.Find(phone.name).value_or(lexicon.babble())},
                           frame_at(phone.end_seconds), silence, &runs);
          }
        }
        AppendEvenly({silence}, num_frames, silence, &runs);
        set->SetAlignment(index, {runs, {}});
      });
}

}  // namespace lexivox
