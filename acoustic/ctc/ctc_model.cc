#include "acoustic/ctc/ctc_model.h"

#include <cmath>

#include "acoustic/ctc/ctc_stream.h"
#include "base/error.h"

namespace lexivox {
namespace {

// Tuned on facebook/wav2vec2-base-960h, but on no measure that depends on its
// frames or labels. Costs are plain nats.
Calibration CtcCalibration(const FrameClock& clock) {
  constexpr float kSureBlankShare = 0.6F;
  constexpr float kAllowanceOfSecond = 50;
  Calibration calibration;
  calibration.lm_weight = 0.8F;
  calibration.presets = {{{90, 40}, {120, 200}, {160, 1000}}};
  for (size_t preset : {0, 1})
    calibration.presets[preset].sure_blank_share = kSureBlankShare;
  calibration.insertion_costs = {1.5F, 0, 0, 0, 1.5F};
  // One wrong letter costs about as much as a whole wrong word does a GMM.
  calibration.alignment.weight = 2;
  calibration.alignment.beam_scale = 2.5F;

  Verification& fits = calibration.verification;
  fits.word = {-0.3F, {}};
  fits.word.weights.whole_loss = -0.62F;
  fits.word.weights.log_phones = 2.12F;
  fits.word.weights.log_words = 1.39F;
  fits.keyword = {1.52F, {}};
  fits.keyword.weights.whole_loss = -0.65F;
  fits.keyword.weights.log_phones = 2.81F;
  fits.sentence.fixed = 20;
  fits.sentence.for_each_frame =
      kAllowanceOfSecond * static_cast<float>(clock.frame_seconds());
  fits.lattice = {0.93F, -0.35F, 0.01F, 0.5F};
  return calibration;
}

}  // namespace

CtcModel::CtcModel(LabelSet labels, FrameClock clock) {
  std::vector<std::string> names;
  for (size_t i = 0; i < labels.size(); ++i) names.push_back(labels[i].name);
  topology.clock = clock;
  topology.num_senones = labels.size();
  topology.phone_names = StringTable(names);
  topology.silence = labels.blank();
  if (labels.boundary()) topology.noises = std::vector{*labels.boundary()};
  topology.fingerprint = labels.fingerprint();
  topology.labels = std::make_shared<const LabelSet>(std::move(labels));
  calibration = CtcCalibration(clock);
  // One spike stands for all of a piece, which may be a long word.
  if (topology.labels->has_pieces()) calibration.endpoint_seconds *= 2;
}

std::unique_ptr<ScoreStream> CtcModel::OpenStream(
    int /*source_rate_hz*/, const Effort& /*effort*/) const {
  return std::make_unique<CtcStream>(*topology.labels);
}

FrameClock ClockOfScores(double frame_seconds) {
  constexpr int32_t kTicksInSecond = 1000000;
  if (!(frame_seconds >= 0.001 && frame_seconds <= 1))
    Fail("a frame cannot last {} seconds; give from 0.001 to 1, such as 0.02",
         frame_seconds);
  return {kTicksInSecond,
          static_cast<int32_t>(std::lround(frame_seconds * kTicksInSecond))};
}

}  // namespace lexivox
