#include "decoder/commands/evidence.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <ratio>

#include "base/unicode.h"

namespace lexivox {
namespace {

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

float RootOf(float loss) { return std::sqrt(std::max(loss, 0.0F)); }

// Where each phone of an aligned word ends.
std::vector<int32_t> PhoneEnds(Span<AlignedFrame> states) {
  std::vector<int32_t> ends;
  for (size_t i = 1; i <= states.size(); ++i) {
    if (i == states.size() ||
        states[i].phone_index != states[i - 1].phone_index)
      ends.push_back(static_cast<int32_t>(i));
  }
  return ends;
}

struct Stretch {
  int32_t first;
  int32_t size;
};

// The losses are by frame, from the pause before the phones to that after.
WordMeasures LossesOf(Span<Stretch> phones, const Eigen::ArrayXf& losses) {
  WordMeasures measures;
  const float whole_loss = losses.sum();
  float pause_loss = whole_loss;
  float sum_over_phones = 0;
  for (const auto& [first, size] : phones) {
    const float loss = losses.segment(first, size).sum();
    pause_loss -= loss;
    sum_over_phones += std::max(loss, 0.0F) / static_cast<float>(size);
    measures.last_loss = RootOf(loss);
    measures.worst_loss = std::max(measures.worst_loss, measures.last_loss);
  }
  const auto num_phones =
      static_cast<float>(std::max<size_t>(phones.size(), 1));
  measures.phone_loss = std::sqrt(sum_over_phones / num_phones);
  measures.whole_loss = std::copysign(RootOf(std::abs(whole_loss)), whole_loss);
  measures.pause_loss = RootOf(pause_loss);
  measures.log_phones = std::log(num_phones);
  return measures;
}

}  // namespace

EvidenceMeter::EvidenceMeter(const Hearing& hearing,
                             const Calibration& calibration)
    : hearing_(hearing),
      clock_(hearing.topology.clock),
      fits_(calibration.verification),
      scale_(kNominalLmWeight / calibration.lm_weight),
      filler_senones_(hearing.topology.SenonesOf(hearing.topology.Fillers())) {}

int32_t EvidenceMeter::padding_frames() const {
  constexpr double kPaddingSeconds = 0.3;
  return static_cast<int32_t>(clock_.FramesIn(kPaddingSeconds));
}

Eigen::ArrayXf EvidenceMeter::FillerCosts(int32_t first, int32_t end) const {
  return hearing_.CostsOf(filler_senones_, first, end)
      .colwise()
      .minCoeff()
      .transpose();
}

SpeechMeasures EvidenceMeter::OfSpeech(WordPath path) const {
  constexpr double kEnoughSeconds = 1;
  constexpr double kLeastSeconds = 0.6;
  std::vector<size_t> order(path.words.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](size_t a, size_t b) {
    return path.words[a].num_frames() > path.words[b].num_frames();
  });
  const LogisticFit<SpeechMeasures>& fit = fits_.speech;
  SpeechMeasures best = {};
  for (size_t first = 0, end = 0; first < order.size(); first = end) {
    int32_t num_frames = 0;
    while (end < order.size() && num_frames < clock_.FramesIn(kEnoughSeconds))
      num_frames += path.words[order[end++]].num_frames();
    if (first > 0 && num_frames < clock_.FramesIn(kLeastSeconds)) break;
    const SpeechMeasures evidence =
        OfSomeSpeech(path, Span<size_t>(order).Slice(first, end));
    if (first == 0 || fit.LogOdds(evidence) > fit.LogOdds(best))
      best = evidence;
    if (fit.LogOdds(best) >= 0) break;
  }
  return best;
}

SpeechMeasures EvidenceMeter::OfSomeSpeech(WordPath path,
                                           Span<size_t> indices) const {
  constexpr double kHighShare = 0.8;
  std::vector<float> gains;
  std::vector<int32_t> frames;
  for (const size_t index : indices) {
    const Segment& word = path.words[index];
    const Eigen::ArrayXf fillers =
        FillerCosts(word.start_frame, word.end_frame);
    int32_t offset = 0;
    for (const AlignedFrame& state :
         AlignBestVariant(hearing_, path, index).frames) {
      gains.push_back(scale_ * (fillers[offset] - state.cost));
      frames.push_back(word.start_frame + offset++);
    }
  }
  SpeechMeasures measures;
  if (gains.empty()) return measures;
  const float most = fits_.most_gain;
  measures.mean_gain = std::clamp(Mean(gains), -most, most);
  measures.high_gain = std::clamp(Quantile(gains, kHighShare), -most, most);
  if (hearing_.scores->cepstra() != nullptr) MeasureSpectrum(frames, &measures);
  return measures;
}

void EvidenceMeter::MeasureSpectrum(Span<int32_t> frames,
                                    SpeechMeasures* measures) const {
  constexpr Eigen::Index kMostShapes = 8;  // The cepstra after the level.
  constexpr double kJitterSeconds = 0.01;
  constexpr double kShortGlideSeconds = 0.04;
  constexpr double kLongGlideSeconds = 0.08;
  constexpr double kSteadyShare = 0.2;
  constexpr double kLivelyShare = 0.85;
  constexpr double kUsualShare = 0.5;
  constexpr double kPeakShare = 0.9;
  const FrameRange range = hearing_.range;
  const auto cepstrum = [&](FrameIndex frame) -> const Eigen::VectorXf& {
    return hearing_.scores->cepstra()
        ->frame(std::clamp(range.first + frame, range.first, range.end - 1))
        .cepstrum;
  };
  const auto moves_in = [&](double seconds) {
    const FrameIndex lag = clock_.FramesIn(seconds);
    const Eigen::Index size = std::min(kMostShapes, cepstrum(0).size() - 1);
    std::vector<float> moves;
    for (const int32_t frame : frames) {
      const FrameIndex from = frame - lag / 2;
      moves.push_back(
          (cepstrum(from + lag) - cepstrum(from)).segment(1, size).norm());
    }
    return moves;
  };
  const auto relative = [jitter = Mean(moves_in(kJitterSeconds))](float move) {
    // These keep the logarithm finite.
    constexpr float kLeastJitter = 1e-6F;
    constexpr float kLeastRatio = 0.05F;
    return std::log(move / (jitter + kLeastJitter) + kLeastRatio);
  };
  const std::vector<float> long_moves = moves_in(kLongGlideSeconds);
  std::vector<float> levels;
  for (const int32_t frame : frames) levels.push_back(cepstrum(frame)[0]);
  measures->least_short_glide =
      relative(Quantile(moves_in(kShortGlideSeconds), kSteadyShare));
  measures->least_long_glide = relative(Quantile(long_moves, kSteadyShare));
  measures->most_long_glide = relative(Quantile(long_moves, kLivelyShare));
  measures->peakiness =
      relative(Quantile(levels, kPeakShare) - Quantile(levels, kUsualShare));
}

WordMeasures EvidenceMeter::OfWords(WordPath path, size_t first, size_t end,
                                    WordPath rival) const {
  const Span<Segment> words = path.words;
  const int32_t from = std::max(words[first].start_frame - padding_frames(),
                                first == 0 ? 0 : words[first - 1].end_frame);
  const int32_t until =
      std::min(words[end - 1].end_frame + padding_frames(),
               end == words.size() ? static_cast<int32_t>(hearing_.range.size())
                                   : words[end].start_frame);
  const Eigen::ArrayXf fillers = FillerCosts(from, until);
  // By frame: how much better than silence and noise a path's words fit.
  const auto add_gains = [&](const Segment& word, Span<AlignedFrame> states,
                             Eigen::ArrayXf* gains) {
    const int32_t last =
        std::min(until, word.start_frame + static_cast<int32_t>(states.size()));
    for (int32_t frame = std::max(from, word.start_frame); frame < last;
         ++frame) {
      if (!hearing_.IsBlank(frame))
        (*gains)[frame - from] =
            scale_ *
            (fillers[frame - from] - states[frame - word.start_frame].cost);
    }
  };
  Eigen::ArrayXf rival_gains = Eigen::ArrayXf::Zero(until - from);
  Eigen::ArrayXf gains = rival_gains;
  for (size_t i = 0; i < rival.words.size(); ++i) {
    if (rival.words[i].end_frame > from && rival.words[i].start_frame < until)
      add_gains(rival.words[i], AlignBestVariant(hearing_, rival, i).frames,
                &rival_gains);
  }
  std::vector<Stretch> phones;
  Eigen::ArrayXf costs = Eigen::ArrayXf::Zero(until - from);
  for (size_t i = first; i < end; ++i) {
    const std::vector<AlignedFrame> states =
        AlignBestVariant(hearing_, path, i).frames;
    add_gains(words[i], states, &gains);
    int32_t frame = words[i].start_frame - from;
    for (const AlignedFrame& state : states)
      costs[frame++] = scale_ * state.cost;
    int32_t begin = 0;
    for (const int32_t next : PhoneEnds(states)) {
      phones.push_back({words[i].start_frame + begin - from, next - begin});
      begin = next;
    }
  }
  const int32_t length = words[end - 1].end_frame - words[first].start_frame;
  WordMeasures measures = LossesOf(phones, rival_gains - gains);
  measures.gain = std::clamp(gains.sum() / static_cast<float>(length), 0.0F,
                             fits_.most_gain);
  if (hearing_.scores->cepstra() == nullptr && !phones.empty()) {
    measures.cost = costs.sum() / static_cast<float>(length);
    measures.worst_cost = -kInfiniteCost;
    for (const auto& [start, size] : phones)
      measures.worst_cost =
          std::max(measures.worst_cost, costs.segment(start, size).mean());
  }
  if (hearing_.topology.is_ctc()) {
    // Letters count, however the labels group them.
    size_t num_letters = 0;
    for (const Segment& word : words.Slice(first, end))
      num_letters +=
          ToCodePoints(path.lexicon.words[path.lexicon.word_of[word.label]])
              .size();
    measures.log_phones = std::log(static_cast<float>(num_letters));
  }
  measures.log_centiseconds =
      std::log(static_cast<float>(clock_.SecondsAt(length) * std::centi::den));
  return measures;
}

std::vector<WordMeasures> EvidenceMeter::OfEachWord(WordPath path,
                                                    WordPath rival) const {
  // Stands in for one more word, as there may be no others.
  constexpr float kUsualLoss = 1;
  // Short commands are no likelier to be other speech than those of this size.
  constexpr float kLeastWords = 4;
  std::vector<WordMeasures> words;
  float sum = kUsualLoss;
  for (size_t i = 0; i < path.words.size(); ++i)
    sum += words.emplace_back(OfWords(path, i, i + 1, rival)).phone_loss;
  const auto num_words = static_cast<float>(words.size());
  for (WordMeasures& word : words) {
    word.others_loss = (sum - word.phone_loss) / num_words;
    word.log_words = std::log(std::max(num_words, kLeastWords));
  }
  return words;
}

}  // namespace lexivox
