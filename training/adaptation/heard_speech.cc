#include "training/adaptation/heard_speech.h"

#include <algorithm>

#include "decoder/alignment/text_aligner.h"
#include "frontend/features/mean_gate.h"
#include "training/corpus/speaker_groups.h"
#include "training/speech/clip_audio.h"

namespace lexivox {
namespace {

// Runs of one speaker's clips, or of clips without one, for a thread each.
std::vector<std::vector<size_t>> CutIntoTurns(const std::vector<Clip>& clips) {
  constexpr size_t kMostClips = 25;
  const auto speaker_of = [](const Clip& clip) -> std::string_view {
    if (clip.entry.speaker.empty()) return "nobody in particular";
    return clip.entry.speaker;
  };
  std::vector<std::vector<size_t>> turns;
  for (const std::vector<size_t>& own : GroupBySpeaker(clips, speaker_of)) {
    for (size_t i = 0; i < own.size(); ++i) {
      if (i % kMostClips == 0) turns.emplace_back();
      turns.back().push_back(own[i]);
    }
  }
  return turns;
}

bool IsMostlySpoken(const Script& script, const Alignment& alignment) {
  size_t num_words = 0;
  size_t num_spoken = 0;
  for (size_t i = 0; i < alignment.tokens.size(); ++i) {
    if (script.places[i].is_aside) continue;
    ++num_words;
    num_spoken += alignment.tokens[i].is_spoken ? 1 : 0;
  }
  return 2 * num_spoken >= num_words;
}

// Hears the clips of one turn.
class TurnListener {
 public:
  TurnListener(std::shared_ptr<const ModelSources> sources,
               const GaussianMixtures& twin, const Pronouncer& pronouncer,
               bool uses_transforms)
      : sources_(std::move(sources)),
        model_(GmmModel::Of(sources_->acoustic())),
        twin_(twin),
        pronouncer_(pronouncer),
        uses_transforms_(uses_transforms && model_.has_twin()),
        fillers_(model_.topology.SenonesOf(model_.topology.Fillers())) {}

  // Returns whether the text fits.
  bool Hear(const CorpusEntry& entry, const ClipAudio& audio,
            HeardSpeech* heard) {
    try {
      TextAligner aligner(sources_, pronouncer_, entry.text, entry.id,
                          speaker_);
      aligner.Accept(audio.samples, audio.source_rate_hz);
      if (!IsMostlySpoken(aligner.script(), aligner.Finish())) return false;
      AddFrames(&aligner, heard);
      if (!entry.speaker.empty()) speaker_ = aligner.recording().speaker();
      return true;
    } catch (const Error&) {
      return false;  // A mismatch.
    }
  }

 private:
  // A recognizer meets a recording alone, with only its own mean and the twin,
  // or after others of the speaker. The model learns both.
  void AddFrames(TextAligner* aligner, HeardSpeech* heard) const {
    constexpr double kMostPauseSeconds = 1;
    const FeatureStream& stream = *aligner->recording().scores()->cepstra();
    CepstralMean own_mean(model_.frontend);
    CountForMean(stream, model_.frontend, [&](const Eigen::VectorXf& cepstrum) {
      own_mean.Add(cepstrum);
    });
    const bool is_short =
        model_.frontend.mfcc.SecondsAt(stream.num_frames()) < 30;
    const GaussianMixtures& first = model_.has_twin() ? twin_ : model_.mixtures;
    MeanStats& first_stats = model_.has_twin() ? heard->twin : heard->main;
    const float weight = model_.has_twin() ? 1 : 0.5F;
    for (auto [frames, senones] : aligner->Labels()) {
      if (senones.empty())
        frames.end = std::min(
            frames.end,
            frames.first + model_.topology.clock.FramesIn(kMostPauseSeconds));
      const Voice& voice = aligner->recording().VoiceAt(frames.first);
      const Eigen::MatrixXf alone =
          stream.Features(frames.first, frames.end,
                          is_short ? own_mean.Value() : voice.normalization);
      Eigen::MatrixXf known =
          stream.Features(frames.first, frames.end, voice.normalization);
      if (uses_transforms_) known = ApplyTransform(voice.transform, known);
      for (int32_t i = 0; i < known.cols(); ++i) {
        if (stream.frame(frames.first + i).is_blank) continue;
        const SenoneId senone =
            senones.empty() ? BestFiller(first, alone.col(i)) : senones[i];
        first_stats.Add(first, senone, alone.col(i), weight);
        heard->main.Add(model_.mixtures, senone, known.col(i), weight);
      }
    }
  }

  SenoneId BestFiller(const GaussianMixtures& mixtures,
                      const Eigen::Ref<const Eigen::VectorXf>& features) const {
    std::pair<double, SenoneId> best(-HUGE_VAL, fillers_[0]);
    FrameFit fit;
    for (const SenoneId senone : fillers_) {
      FitFrame(mixtures, senone, features, &fit);
      best = std::max(best, {fit.log_likelihood, senone});
    }
    return best.second;
  }

  std::shared_ptr<const ModelSources> sources_;
  const GmmModel& model_;
  const GaussianMixtures& twin_;
  const Pronouncer& pronouncer_;
  bool uses_transforms_;
  Speaker speaker_;
  std::vector<SenoneId> fillers_;
};

}  // namespace

void HeardSpeech::Add(const HeardSpeech& other) {
  main.Add(other.main);
  twin.Add(other.twin);
  misfits.insert(misfits.end(), other.misfits.begin(), other.misfits.end());
}

HeardSpeech HearClips(const std::vector<Clip>& clips,
                      const ModelSources& sources,
                      const AdaptableModel& adapted,
                      const Pronouncer& pronouncer, bool uses_transforms,
                      const Job& job) {
  const std::shared_ptr<const ModelSources> current =
      sources.WithAcoustic(adapted.model);
  const std::vector<std::vector<size_t>> turns = CutIntoTurns(clips);
  HeardSpeech all;
  const size_t num_at_once = 2 * job.workers.num_threads;
  for (size_t first = 0; first < turns.size(); first += num_at_once) {
    std::vector<HeardSpeech> parts(std::min(num_at_once, turns.size() - first));
    std::vector<std::vector<std::string>> problems(parts.size());
    ParallelFor(parts.size(), job.workers.num_threads, [&](size_t i) {
      TurnListener listener(current, adapted.twin, pronouncer, uses_transforms);
      problems[i] = ForEachClipAudio(
          clips, turns[first + i], kOwnRate, "", Workers(),
          [&](size_t clip, const ClipAudio& audio) {
            if (!listener.Hear(clips[clip].entry, audio, &parts[i]))
              parts[i].misfits.push_back(clip);
          });
    });
    for (size_t i = 0; i < parts.size(); ++i) {
      all.Add(parts[i]);
      std::for_each(problems[i].begin(), problems[i].end(), job.warn);
    }
    job.workers.on_progress("aligning",
                            static_cast<double>(first + parts.size()) /
                                static_cast<double>(turns.size()));
  }
  return all;
}

}  // namespace lexivox
