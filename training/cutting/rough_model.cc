#include "training/cutting/rough_model.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace lexivox {
namespace {

constexpr Eigen::Index kRoughSize = RoughSpeech::kNumFeatures;
// Neighbouring frames say much the same, so each counts for less.
constexpr double kRoughScale = 0.5;
// Of a frame of speech that is not in the text, beside any speech.
constexpr double kOtherSpeechLogRatio = -0.6;
// The mean of a right text is about 1.5, and that of a wrong one 0.9.
constexpr double kLeastFittingLogRatio = 1.05;
constexpr double kSecondsToLearn = 40 * 60;
constexpr double kLeastSecondsOfLesson = 5 * 60;

Eigen::Index RoughFramesIn(double seconds) {
  return static_cast<Eigen::Index>(seconds / RoughSpeech::kFrameSeconds);
}

// So rough a model passes over a word or two that are said quickly.
void RestoreQuickWords(std::vector<WordPlace>* words) {
  constexpr size_t kMostInRow = 3;
  constexpr double kSeconds = RoughSpeech::kFrameSeconds / (kMostInRow + 1);
  for (size_t first = 0, end = 0; first < words->size(); first = ++end) {
    while (end < words->size() && !(*words)[end].is_heard) ++end;
    if (end - first > kMostInRow || end - first == words->size()) continue;
    const double before = first == 0 ? 0 : (*words)[first - 1].end_seconds;
    // It may belong to the speech on either side, so it takes any pause.
    const double after = end == words->size() ? before + kMostInRow * kSeconds
                                              : (*words)[end].start_seconds;
    const double each = (after - before) / static_cast<double>(end - first);
    for (size_t i = first; i < end; ++i) {
      const double start = before + each * static_cast<double>(i - first);
      (*words)[i] = {true, start, start + each};
    }
  }
}

// Runs of frames that are mostly marked.
std::vector<WordPlace> StretchesOf(const std::vector<bool>& is_marked) {
  constexpr double kMostGapSeconds = 0.4;
  constexpr double kLeastSeconds = 0.6;
  std::vector<WordPlace> runs;
  for (size_t frame = 0; frame < is_marked.size(); ++frame) {
    if (!is_marked[frame]) continue;
    const double seconds =
        static_cast<double>(frame) * RoughSpeech::kFrameSeconds;
    if (runs.empty() || seconds - runs.back().end_seconds > kMostGapSeconds)
      runs.push_back({true, seconds, 0});
    runs.back().end_seconds = seconds + RoughSpeech::kFrameSeconds;
  }
  runs.erase(std::remove_if(runs.begin(), runs.end(),
                            [&](const WordPlace& run) {
                              return run.end_seconds - run.start_seconds <
                                     kLeastSeconds;
                            }),
             runs.end());
  return runs;
}

}  // namespace

RoughModel::RoughModel(const std::vector<const Clip*>& clips,
                       const TrainingLexicon& lexicon, const Job& job)
    : lexicon_(lexicon) {
  const double most_seconds =
      std::max(kLeastSecondsOfLesson,
               kSecondsToLearn / static_cast<double>(clips.size()));
  std::vector<Lesson> lessons;
  Eigen::Index num_frames = 0;
  for (const Clip* clip : clips) {
    if (num_frames >= RoughFramesIn(kSecondsToLearn)) break;
    RoughSpeech speech(*clip);
    if (speech.num_loud == 0) continue;
    speech.Shorten(RoughFramesIn(most_seconds));
    num_frames += speech.num_frames();
    TextChain chain(clip->words, lexicon, speech.num_loud);
    lessons.push_back({std::move(speech), std::move(chain)});
  }
  Start(lessons);
  if (lessons.empty()) return;
  // Whole phones find their places first. Their halves would fit anything.
  for (const bool ties_halves : {true, false})
    Learn(lessons, num_frames, ties_halves, job);
}

void RoughModel::Learn(const std::vector<Lesson>& lessons,
                       Eigen::Index num_frames, bool ties_halves,
                       const Job& job) {
  // It gains little at first, until some sounds stand out.
  const int least_rounds = ties_halves ? 6 : 3;
  constexpr int kMostRounds = 25;
  constexpr double kLeastGain = 0.01;
  double last = -HUGE_VAL;
  for (int round = 1; round <= kMostRounds; ++round) {
    std::vector<Moments> moments(lessons.size());
    std::vector<double> logs(lessons.size());
    job.workers.ForEach("cutting", lessons.size(), [&](size_t i) {
      logs[i] = Gather(lessons[i], &moments[i]);
    });
    for (size_t i = 1; i < lessons.size(); ++i) {
      moments[0] += moments[i];
      logs[0] += logs[i];
    }
    Estimate(moments[0], ties_halves);
    const double now = logs[0] / static_cast<double>(num_frames);
    job.report(fmt::format("cutting by {} {}: log-likelihood {:.3f}",
                           ties_halves ? "phones" : "half phones", round, now));
    if (now < std::exchange(last, now) + kLeastGain && round >= least_rounds)
      return;
  }
}

Eigen::MatrixXf RoughModel::Powers(const RoughSpeech& speech,
                                   Eigen::Index first, Eigen::Index count) {
  const auto features = speech.features.middleCols(first, count);
  Eigen::MatrixXf powers(1 + 2 * kRoughSize, count);
  powers << Eigen::RowVectorXf::Ones(count), features, features.cwiseAbs2();
  return powers;
}

// Silence is what is quiet, and every phone sounds like the rest.
void RoughModel::Start(const std::vector<Lesson>& lessons) {
  Moments moments =
      Moments::Zero(1 + 2 * kRoughSize, TextChain::CountSounds(lexicon_));
  for (const auto& [speech, chain] : lessons) {
    for (Eigen::Index frame = 0; frame < speech.num_frames(); ++frame) {
      if (!speech.is_blank[frame])
        moments.col(speech.is_loud[frame] ? 1 : TextChain::kGapSound) +=
            Powers(speech, frame, 1).cast<double>();
    }
  }
  const Eigen::VectorXd each =
      moments.col(1) / static_cast<double>(moments.cols());
  moments.rightCols(moments.cols() - 1).colwise() = each;
  Estimate(moments, /*ties_halves=*/false);
}

void RoughModel::Estimate(const Moments& moments, bool ties_halves) {
  // A rare sound stays near all speech.
  constexpr double kPriorFrames = 20;
  constexpr double kLeastRoughVariance = 1e-2;
  const Eigen::Index num_sounds = moments.cols();
  const Eigen::VectorXd speech =
      moments.rightCols(num_sounds - 1).rowwise().sum();
  weights_.resize(num_sounds, moments.rows());
  for (Eigen::Index sound = 0; sound < num_sounds; ++sound) {
    Eigen::VectorXd own =
        moments.col(sound) + speech * (kPriorFrames / (speech[0] + 1));
    if (ties_halves && sound != TextChain::kGapSound)
      own += moments.col(sound % 2 == 1 ? sound + 1 : sound - 1);
    own /= own[0] + 1e-9;
    const Eigen::ArrayXd mean = own.segment(1, kRoughSize);
    const Eigen::ArrayXd variance =
        (own.tail(kRoughSize).array() - mean.square()).max(kLeastRoughVariance);
    Eigen::ArrayXd row(moments.rows());
    row << -0.5 * (variance.log() + mean.square() / variance).sum(),
        mean / variance, -0.5 / variance;
    weights_.row(sound) = row.cast<float>().matrix();
  }
  shares_ = (moments.row(0).transpose().array() + 1) /
            (speech[0] + static_cast<double>(num_sounds));
  shares_[TextChain::kGapSound] = 0;
}

Eigen::ArrayXXd RoughModel::LogRatios(const RoughSpeech& speech,
                                      Eigen::Index first,
                                      Eigen::Index count) const {
  // No one frame, such as a click, may decide anything.
  constexpr double kMostLogRatio = 5;
  Eigen::ArrayXXd logs =
      kRoughScale *
      weights_.lazyProduct(Powers(speech, first, count)).cast<double>().array();
  for (Eigen::Index i = 0; i < count; ++i) {
    auto own = logs.col(i);
    own -= own.tail(own.size() - 1).maxCoeff();
    own -= std::log((own.min(0).exp() * shares_).sum());
    own = own.max(-kMostLogRatio).min(kMostLogRatio);
    if (speech.is_blank[first + i]) {
      own.setZero();
      own[TextChain::kGapSound] = kMostLogRatio;
    }
  }
  return logs;
}

Eigen::ArrayXXd RoughModel::Likelihoods(const RoughSpeech& speech,
                                        Eigen::Index first,
                                        Eigen::Index count) const {
  Eigen::ArrayXXd logs = LogRatios(speech, first, count);
  logs.row(TextChain::kGapSound) =
      logs.row(TextChain::kGapSound).max(kOtherSpeechLogRatio);
  return logs.exp();
}

double RoughModel::Gather(const Lesson& lesson, Moments* moments) const {
  const RoughSpeech& speech = lesson.speech;
  moments->setZero(weights_.cols(), weights_.rows());
  const auto add = [&](Eigen::Index frame, const Eigen::VectorXd& posteriors,
                       size_t /*state*/) {
    constexpr double kLeastPosterior = 1e-4;
    if (speech.is_blank[frame]) return;
    const Eigen::VectorXd powers = Powers(speech, frame, 1).cast<double>();
    // What is loud in a gap is other speech.
    for (Eigen::Index sound = speech.is_loud[frame] ? 1 : 0;
         sound < posteriors.size(); ++sound) {
      if (posteriors[sound] > kLeastPosterior)
        moments->col(sound) += posteriors[sound] * powers;
    }
  };
  return lesson.chain.Sum(
      speech.num_frames(), speech.is_whole,
      [&](auto first, auto count) { return Likelihoods(speech, first, count); },
      add);
}

WordPlaces RoughModel::Place(const Clip& clip) const {
  const RoughSpeech speech(clip);
  WordPlaces places;
  places.words.resize(clip.words.size());
  places.seconds =
      static_cast<double>(speech.num_frames()) * RoughSpeech::kFrameSeconds;
  if (speech.num_loud == 0) return places;
  const TextChain chain(clip.words, lexicon_, speech.num_loud);
  std::vector<bool> is_other(speech.num_frames());
  double excess = 0;
  size_t later_state = SIZE_MAX;
  const auto note = [&](Eigen::Index frame, const Eigen::VectorXd& posteriors,
                        size_t state) {
    // Each frame's likeliest state need not follow from the last one's.
    later_state = state = std::min(state, later_state);
    const Eigen::ArrayXd logs = LogRatios(speech, frame, 1);
    if (chain.IsGap(state)) {
      is_other[frame] = speech.is_loud[frame] &&
                        logs[TextChain::kGapSound] < kOtherSpeechLogRatio;
      return;
    }
    if (speech.is_loud[frame])
      excess += (logs * posteriors.array()).sum() - kLeastFittingLogRatio;
    WordPlace& word = places.words[chain.WordOf(state)];
    word.start_seconds =
        static_cast<double>(frame) * RoughSpeech::kFrameSeconds;
    if (!std::exchange(word.is_heard, true))
      word.end_seconds = word.start_seconds + RoughSpeech::kFrameSeconds;
  };
  chain.Sum(
      speech.num_frames(), /*is_whole=*/true,
      [&](auto first, auto count) { return Likelihoods(speech, first, count); },
      note);
  places.other_speech = StretchesOf(is_other);
  places.is_doubtful = excess < 0;
  RestoreQuickWords(&places.words);
  return places;
}

}  // namespace lexivox
