#include "acoustic/neural/neural_model.h"

#include <cmath>
#include <utility>

#include "acoustic/gmm/scoring/senone_graph_builder.h"
#include "base/cache.h"
#include "base/file.h"

namespace lexivox {
namespace {

// The softmax would add the same to all costs of a frame, so it is left out.
std::vector<DenseLayer> GivingCosts(const Head& head,
                                    const HeadCalibration& calibration) {
  std::vector<DenseLayer> layers = head.layers;
  DenseLayer& last = layers.back();
  for (size_t i = 0; i < head.log_priors.size(); ++i)
    last.biases[i] =
        -calibration.acoustic_scale *
        (last.biases[i] - calibration.prior_weight * head.log_priors[i]);
  // Nor does this change their differences, and what is left rounds better.
  const auto senones = last.weights.topRows(head.log_priors.size());
  last.weights.rowwise() -= senones.colwise().mean().eval();
  last.weights *= -calibration.acoustic_scale;
  return layers;
}

}  // namespace

NeuralModel::NeuralModel(const Head& head,
                         const HeadCalibration& head_calibration)
    : encoder_fingerprint_(head.encoder_fingerprint),
      taps_(std::vector(head.taps)),
      input_means_(std::vector(head.input_means)),
      input_scales_(std::vector(head.input_scales)),
      network_(GivingCosts(head, head_calibration)) {
  calibration = head_calibration;
  // The encoder knows how long a sound lasts, so staying and going on are free.
  head.Describe(
      [&](SenoneId /*senone*/, uint32_t position, std::vector<float>* row) {
        row->back() = std::exp(-head_calibration.short_phone_cost);
        (*row)[position] = (*row)[position + 1] = 1;
      },
      &topology);
  topology.clock = kEncoderClock;
  topology.num_senones = head.log_priors.size();
  // Heads with one tree can share a graph.
  std::string tree(kHeadFormat.magic);
  head.AppendPhones(topology.num_senones, &tree);
  topology.fingerprint = HashBytes(tree);
  senone_graph_ = BuildSenoneGraph(&topology);
}

NeuralModel NeuralModel::LoadHead(const std::string& folder) {
  const std::string head = folder + "/" + kHeadFile;
  const std::string settings = folder + "/" + kHeadCalibrationFile;
  return CacheEntry("head", {head, settings}).LoadOrBuild([&] {
    TextReader reader = TextReader::Open(settings);
    return NeuralModel(ParseHeadBytes(ReadWholeFile(head), head),
                       ParseHeadCalibration(&reader));
  });
}

bool NeuralModel::SetEncoder(WhisperEncoder encoder) {
  if (encoder.fingerprint() != encoder_fingerprint_ ||
      taps_.back() > encoder.num_blocks() ||
      taps_.size() * encoder.width() != input_means_.size())
    return false;
  encoder_ = std::move(encoder);
  return true;
}

ByteRows NeuralModel::Summarize(const EncoderWindow& window) const {
  RowMatrix frames = encoder_.Encode(window.Bands(), taps_);
  Standardize(input_means_, input_scales_, &frames);
  frames = network_.Summarize(std::move(frames));
  ByteRows summaries;
  summaries.Round(frames.middleRows(window.num_leading, window.kept.size()));
  return summaries;
}

void NeuralModel::Score(const ByteInputs& summaries, FrameIndex num_frames,
                        RowMatrix* costs) const {
  costs->resize(num_frames,
                static_cast<Eigen::Index>(network_.last().num_outputs()));
  network_.last().Apply(summaries, Outcome::kStored, *costs);
}

}  // namespace lexivox
