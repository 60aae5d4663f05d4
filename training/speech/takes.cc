#include "training/speech/takes.h"

#include <algorithm>
#include <numeric>

#include "acoustic/gmm/native/native_model.h"
#include "frontend/features/mean_gate.h"
#include "training/augmentation/scene.h"
#include "training/corpus/speaker_groups.h"
#include "training/speech/clip_audio.h"

namespace lexivox {
namespace {

using ClipGroups = std::vector<std::vector<size_t>>;

constexpr int32_t kRecordedSessionFrames = 9000;
constexpr int32_t kAlteredSessionFrames = 4000;

Take Analyze(Span<float> samples, int source_rate_hz, TrainingSet* set) {
  FrontendConfig config;
  config.mfcc = set->mfcc;
  config.mean_range = NativeCalibration().MeanRange(set->mfcc);
  FeatureStream stream(config);
  stream.SetSourceRate(source_rate_hz);
  stream.Accept(samples);
  stream.Finish();
  Take take;
  take.num_frames = take.clip_end = static_cast<int32_t>(stream.num_frames());
  Eigen::MatrixXf cepstra(config.mfcc.num_cepstra, take.num_frames);
  for (int32_t i = 0; i < take.num_frames; ++i) {
    cepstra.col(i) = stream.frame(i).cepstrum;
    if (!stream.frame(i).is_blank) continue;
    if (take.blanks.empty() || take.blanks.back().second != i)
      take.blanks.emplace_back(i, i);
    ++take.blanks.back().second;
  }
  take.sum = Eigen::VectorXf::Zero(config.mfcc.num_cepstra);
  CountForMean(stream, config, [&](const Eigen::VectorXf& cepstrum) {
    take.sum += cepstrum;
    ++take.num_counted;
  });
  take.place = set->file.Append(cepstra.data(), cepstra.size());
  return take;
}

// Cuts each speaker's clips into groups of about equal length.
ClipGroups CutIntoSessions(const TrainingSet& set,
                           const std::vector<size_t>& clips,
                           int32_t session_frames) {
  const auto speaker_of = [&](size_t clip) -> std::string_view {
    return set.clips[clip].entry.speaker;
  };
  ClipGroups speakers = GroupBySpeaker(clips, speaker_of);
  // Sums are taken in this order, so a recipe's model depends on it.
  std::stable_sort(speakers.begin(), speakers.end(),
                   [&](const auto& a, const auto& b) {
                     return speaker_of(clips[a[0]]) < speaker_of(clips[b[0]]);
                   });
  ClipGroups sessions;
  for (std::vector<size_t>& own : speakers) {
    for (size_t& index : own) index = clips[index];
    int64_t total = 1;
    for (const size_t clip : own) total += set.takes[clip].num_frames;
    const int64_t num_sessions =
        std::max<int64_t>(1, (total + session_frames / 2) / session_frames);
    int64_t done = 0;
    int64_t last_part = -1;
    for (const size_t clip : own) {
      const int64_t part = done * num_sessions / total;
      if (std::exchange(last_part, part) != part) sessions.emplace_back();
      sessions.back().push_back(clip);
      done += set.takes[clip].num_frames;
    }
  }
  return sessions;
}

// Normalizes takes one after another, as a recognizer would that hears them.
class RunningMean {
 public:
  explicit RunningMean(const TrainingSet& set) : mean_(ConfigOf(set)) {}

  void Normalize(bool remembers, Take* take) {
    constexpr float kMemoryFrames = 1000;
    const float kept = remembers
                           ? std::min(1.0F, kMemoryFrames / (mean_.count + 1)) *
                                 std::exp(-take->num_counted / kMemoryFrames)
                           : 0;
    mean_.sum = kept * mean_.sum + take->sum;
    mean_.count = kept * mean_.count + take->num_counted;
    take->mean = mean_.Value().mean;
  }

 private:
  static FrontendConfig ConfigOf(const TrainingSet& set) {
    FrontendConfig config;
    config.mfcc = set.mfcc;
    config.prior_mean =
        std::vector<float>(set.prior_mean.begin(), set.prior_mean.end());
    return config;
  }

  CepstralMean mean_;
};

struct AlteredSession {
  Scene scene;
  bool is_chopped;
  bool remembers_mean;
  std::vector<std::vector<Take>> takes;  // Of each clip.
};

std::vector<Take> RenderClip(size_t clip, const ClipAudio& audio,
                             const AlteredSession& session,
                             const SoundBank& sounds,
                             const TrainingLexicon& lexicon, Dice dice,
                             TrainingSet* set) {
  const MfccConfig& mfcc = set->mfcc;
  // Where two frames' shares of the time meet, from the later one's start.
  const double frame_edge =
      0.5 * (mfcc.frame_samples - mfcc.shift_samples) / mfcc.shift_samples;
  const auto frame_at = [&](size_t sample) {
    return static_cast<int32_t>(std::lround(
        static_cast<double>(sample) / mfcc.shift_samples - frame_edge));
  };
  const std::vector<int32_t> cuts =
      CutsOf(set->AlignmentOf(clip), session.is_chopped, &dice);
  std::vector<Take> takes;
  for (size_t i = 0; i + 1 < cuts.size(); ++i) {
    const size_t end =
        std::min<size_t>(audio.samples.size(),
                         size_t{1} * (cuts[i + 1] - 1) * mfcc.shift_samples +
                             mfcc.frame_samples);
    const size_t begin = size_t{1} * cuts[i] * mfcc.shift_samples;
    if (begin >= end) break;
    const Rendering rendering = session.scene.Render(
        audio.samples.Slice(begin, end), !session.is_chopped, sounds, &dice);
    Take& take = takes.emplace_back(Analyze(
        rendering.samples,
        std::min(audio.source_rate_hz, session.scene.source_rate_hz()), set));
    take.clip = clip;
    take.clip_begin = cuts[i];
    take.clip_end = cuts[i + 1];
    take.speed = session.scene.speed();
    take.start = static_cast<double>(rendering.first_speech_sample) /
                     mfcc.shift_samples +
                 frame_edge * (1 / take.speed - 1);
    for (const NoiseEvent& event : rendering.events)
      take.noises.push_back(
          {FillerState(event.is_babble ? lexicon.babble() : lexicon.noise(),
                       lexicon.silence(), 0),
           frame_at(event.first_sample), frame_at(event.end_sample)});
  }
  return takes;
}

}  // namespace

std::vector<int32_t> CutsOf(const ClipAlignment& alignment, bool is_chopped,
                            Dice* dice) {
  constexpr int32_t kLeastFrames = 30;
  constexpr int32_t kMostFrames = 200;
  const int32_t end = alignment.runs.back().end;
  if (!is_chopped) return {0, end};
  std::vector<int32_t> cuts = {alignment.words.front().start_frame};
  int32_t length = kLeastFrames;
  for (const auto& [variant, start] : alignment.words) {
    if (start < cuts.back() + length || start + kLeastFrames > end) continue;
    cuts.push_back(start);
    length = static_cast<int32_t>(dice->LogBetween(kLeastFrames, kMostFrames));
  }
  cuts.push_back(end);
  return cuts;
}

SoundBank MakeSounds(const TrainingSet& set, const std::vector<size_t>& clips,
                     int sample_rate_hz, size_t num_scenes,
                     const Workers& workers) {
  constexpr size_t kMostOfEachKind = 60;
  std::vector<size_t> talkers;
  for (size_t i = 0; i < clips.size(); i += 1 + clips.size() / kMostOfEachKind)
    talkers.push_back(clips[i]);
  // A talker that can no longer be read is silent.
  std::vector<Samples> voices(talkers.size(), Samples(1));
  ForEachClipAudio(set.clips, talkers, sample_rate_hz, "reading", workers,
                   [&](size_t clip, const ClipAudio& audio) {
                     if (!audio.samples.empty())
                       voices[std::find(talkers.begin(), talkers.end(), clip) -
                              talkers.begin()]
                           .assign(audio.samples.begin(), audio.samples.end());
                   });
  return {sample_rate_hz, voices, std::min(num_scenes, kMostOfEachKind),
          workers};
}

void AddRecordedTakes(const Workers& workers, const WarningHandler& warn,
                      TrainingSet* set) {
  std::vector<size_t> clips(set->clips.size());
  std::iota(clips.begin(), clips.end(), 0);
  set->takes.resize(clips.size());
  const auto analyze = [&](size_t clip, const ClipAudio& audio) {
    set->takes[clip] = Analyze(audio.samples, audio.source_rate_hz, set);
    set->takes[clip].clip = clip;
  };
  for (const std::string& problem :
       ForEachClipAudio(set->clips, clips, set->mfcc.sample_rate_hz, "reading",
                        workers, analyze))
    warn(problem);

  Eigen::VectorXd sum = Eigen::VectorXd::Zero(set->mfcc.num_cepstra);
  double count = 1;
  for (const Take& take : set->takes) {
    sum += take.sum.cast<double>();
    count += take.num_counted;
  }
  set->prior_mean = (sum / count).cast<float>();
  for (const std::vector<size_t>& session :
       CutIntoSessions(*set, clips, kRecordedSessionFrames)) {
    RunningMean mean(*set);
    for (const size_t clip : session) {
      mean.Normalize(/*remembers=*/true, &set->takes[clip]);
      set->takes[clip].session = set->num_sessions;
    }
    ++set->num_sessions;
  }
}

void AddAlteredTakes(int num_copies, const TrainingLexicon& lexicon,
                     const Workers& workers, TrainingSet* set) {
  if (num_copies == 0) return;
  std::vector<size_t> clips;
  for (const Take* take : set->AlignedTakes()) clips.push_back(take->clip);
  std::vector<AlteredSession> sessions;
  // By clip: the session and the place in it of each copy.
  std::vector<std::vector<std::pair<size_t, size_t>>> copies(set->clips.size());
  for (const std::vector<size_t>& group :
       CutIntoSessions(*set, clips, kAlteredSessionFrames)) {
    for (int copy = 0; copy < num_copies; ++copy) {
      for (size_t i = 0; i < group.size(); ++i)
        copies[group[i]].emplace_back(sessions.size(), i);
      Dice dice(group[0], copy);
      const bool is_chopped = dice.Chance(0.1F);
      const bool remembers_mean = !is_chopped && dice.Chance(0.6F);
      sessions.push_back({Scene(set->mfcc.sample_rate_hz, copy % 3 == 1, dice),
                          is_chopped,
                          remembers_mean,
                          {group.size(), std::vector<Take>()}});
    }
  }
  const SoundBank sounds = MakeSounds(*set, clips, set->mfcc.sample_rate_hz,
                                      sessions.size(), workers);
  ForEachClipAudio(set->clips, clips, set->mfcc.sample_rate_hz, "augmenting",
                   workers, [&](size_t clip, const ClipAudio& audio) {
                     for (const auto& [session, index] : copies[clip])
                       sessions[session].takes[index] =
                           RenderClip(clip, audio, sessions[session], sounds,
                                      lexicon, Dice(clip, session, index), set);
                   });
  for (AlteredSession& session : sessions) {
    RunningMean mean(*set);
    for (std::vector<Take>& parts : session.takes) {
      for (Take& take : parts) {
        mean.Normalize(session.remembers_mean, &take);
        take.session = set->num_sessions;
        set->takes.push_back(std::move(take));
      }
    }
    ++set->num_sessions;
  }
}

}  // namespace lexivox
