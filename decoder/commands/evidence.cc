#include "decoder/commands/evidence.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace lexivox {
namespace {

// Beyond this, more is no surer, and would hide what the other measures say.
constexpr float kMostGain = 8;

float Quantile(std::vector<float> values, double share) {
  const auto place =
      values.begin() +
      std::lround(share * static_cast<double>(values.size() - 1));
  std::nth_element(values.begin(), place, values.end());
  return *place;
}

float Mean(const std::vector<float>& values) {
  return std::accumulate(values.begin(), values.end(), 0.0F) /
         static_cast<float>(values.size());
}

}  // namespace

EvidenceMeter::EvidenceMeter(const AcousticModel& model,
                             const FeatureStream& stream,
                             const FeatureTransform& transform,
                             Normalization mean, FrameIndex first_frame,
                             FrameIndex end_frame, Scorer* scorer)
    : model_(model),
      stream_(stream),
      transform_(transform),
      mean_(std::move(mean)),
      first_frame_(first_frame),
      num_frames_(static_cast<int32_t>(end_frame - first_frame)),
      scorer_(scorer),
      scale_(kNominalLmWeight / model.lm_weight),
      filler_senones_(model.FillerSenones(model.silence)) {
  for (const PhoneId noise : model.noises) {
    for (const SenoneId senone : model.FillerSenones(noise))
      filler_senones_.push_back(senone);
  }
}

Eigen::MatrixXf EvidenceMeter::Features(int32_t begin, int32_t end) const {
  return ApplyTransform(
      transform_,
      stream_.Features(first_frame_ + begin, first_frame_ + end, mean_));
}

Eigen::ArrayXf EvidenceMeter::FillerCosts(
    const Eigen::MatrixXf& features) const {
  return scorer_->CostsOf(filler_senones_, features)
      .colwise()
      .minCoeff()
      .transpose();
}

std::vector<AlignedFrame> EvidenceMeter::Align(WordPath path,
                                               size_t index) const {
  const Segment& word = path.words[index];
  return WordAligner(model_, path.lexicon,
                     Features(word.start_frame, word.end_frame), scorer_)
      .AlignBest(path.words, index)
      .frames;
}

SpeechEvidence EvidenceMeter::OfSpeech(WordPath path) const {
  constexpr int32_t kEnoughFrames = 100;
  constexpr int32_t kLeastFrames = 60;
  std::vector<size_t> order(path.words.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](size_t a, size_t b) {
    return path.words[a].num_frames() > path.words[b].num_frames();
  });
  const LogisticFit<6>& fit = model_.verification.speech;
  SpeechEvidence best = {};
  for (size_t first = 0, end = 0; first < order.size(); first = end) {
    int32_t num_frames = 0;
    while (end < order.size() && num_frames < kEnoughFrames)
      num_frames += path.words[order[end++]].num_frames();
    if (first > 0 && num_frames < kLeastFrames) break;
    const SpeechEvidence evidence =
        OfSomeSpeech(path, Span<size_t>(order).Slice(first, end));
    if (first == 0 || LogOdds(evidence, fit) > LogOdds(best, fit))
      best = evidence;
    if (LogOdds(best, fit) >= 0) break;
  }
  return best;
}

SpeechEvidence EvidenceMeter::OfSomeSpeech(WordPath path,
                                           Span<size_t> indices) const {
  const Eigen::Index num_shapes =
      std::min(8, model_.frontend.mfcc.num_cepstra - 1);
  const auto cepstrum = [&](int32_t frame) -> const Eigen::VectorXf& {
    return stream_.frame(first_frame_ + std::clamp(frame, 0, num_frames_ - 1))
        .cepstrum;
  };
  std::vector<float> gains;
  std::vector<float> levels;
  std::array<std::vector<float>, 3> moves;
  constexpr std::array<int32_t, 3> kLags = {1, 4, 8};
  for (const size_t index : indices) {
    const Segment& word = path.words[index];
    const std::vector<AlignedFrame> states = Align(path, index);
    const Eigen::ArrayXf fillers =
        FillerCosts(Features(word.start_frame, word.end_frame));
    for (int32_t offset = 0; offset < static_cast<int32_t>(states.size());
         ++offset) {
      const int32_t frame = word.start_frame + offset;
      gains.push_back(scale_ * (fillers[offset] - states[offset].cost));
      levels.push_back(cepstrum(frame)[0]);
      for (size_t lag = 0; lag < kLags.size(); ++lag) {
        const int32_t from = frame - kLags[lag] / 2;
        moves[lag].push_back((cepstrum(from + kLags[lag]) - cepstrum(from))
                                 .segment(1, num_shapes)
                                 .norm());
      }
    }
  }
  if (gains.empty()) return {};
  const auto relative = [&, jitter = Mean(moves[0])](float distance) {
    constexpr float kLeast = 0.05F;
    return std::log(distance / (jitter + 1e-6F) + kLeast);
  };
  return {std::clamp(Mean(gains), -kMostGain, kMostGain),
          std::clamp(Quantile(gains, 0.8), -kMostGain, kMostGain),
          relative(Quantile(moves[1], 0.2)),
          relative(Quantile(moves[2], 0.2)),
          relative(Quantile(moves[2], 0.85)),
          relative(Quantile(levels, 0.9) - Quantile(levels, 0.5))};
}

WordEvidence EvidenceMeter::OfWords(WordPath path, size_t first, size_t end,
                                    WordPath rival) const {
  const Span<Segment> words = path.words;
  const int32_t from = std::max(words[first].start_frame - kPaddingFrames,
                                first == 0 ? 0 : words[first - 1].end_frame);
  const int32_t until =
      std::min(words[end - 1].end_frame + kPaddingFrames,
               end == words.size() ? num_frames_ : words[end].start_frame);
  const Eigen::ArrayXf fillers = FillerCosts(Features(from, until));
  // By frame: how much better than silence and noise a path's words fit.
  const auto add_gains = [&](const Segment& word, Span<AlignedFrame> states,
                             Eigen::ArrayXf* gains) {
    const int32_t last =
        std::min(until, word.start_frame + static_cast<int32_t>(states.size()));
    for (int32_t frame = std::max(from, word.start_frame); frame < last;
         ++frame) {
      if (!stream_.frame(first_frame_ + frame).is_blank)
        (*gains)[frame - from] =
            scale_ *
            (fillers[frame - from] - states[frame - word.start_frame].cost);
    }
  };
  Eigen::ArrayXf rival_gains = Eigen::ArrayXf::Zero(until - from);
  Eigen::ArrayXf gains = rival_gains;
  for (size_t i = 0; i < rival.words.size(); ++i) {
    if (rival.words[i].end_frame > from && rival.words[i].start_frame < until)
      add_gains(rival.words[i], Align(rival, i), &rival_gains);
  }
  float sum_over_phones = 0;

  float num_phones = 0;
  for (size_t i = first; i < end; ++i) {
    const std::vector<AlignedFrame> states = Align(path, i);
    add_gains(words[i], states, &gains);
    const auto size = static_cast<int32_t>(states.size());
    for (int32_t begin = 0, next = 0; begin < size; begin = next) {
      while (next < size &&
             states[next].phone_index == states[begin].phone_index)
        ++next;
      const float loss =
          (rival_gains - gains)
              .segment(words[i].start_frame + begin - from, next - begin)
              .sum();
      sum_over_phones +=
          std::max(loss, 0.0F) / static_cast<float>(next - begin);

      ++num_phones;
    }
  }
  num_phones = std::max(num_phones, 1.0F);
  const auto num_frames =
      static_cast<float>(words[end - 1].end_frame - words[first].start_frame);
  const float loss = (rival_gains - gains).sum();
  return {std::sqrt(sum_over_phones / num_phones),
          std::copysign(std::sqrt(std::abs(loss)), loss),
          std::clamp(gains.sum() / num_frames, 0.0F, kMostGain),
          std::log(num_frames), std::log(num_phones)};
}

}  // namespace lexivox
