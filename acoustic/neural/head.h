#ifndef LEXIVOX_ACOUSTIC_NEURAL_HEAD_H_
#define LEXIVOX_ACOUSTIC_NEURAL_HEAD_H_

#include <string>
#include <string_view>
#include <vector>

#include "acoustic/calibration.h"
#include "acoustic/context_tree.h"
#include "acoustic/neural/dense_layer.h"
#include "base/sealed_file.h"
#include "base/text_reader.h"

namespace lexivox {

// The files of a head, in a model's folder; docs/formats.md has their layout.
inline constexpr const char* kHeadFile = "head.lxnh";
inline constexpr const char* kHeadCalibrationFile = "head-calibration.txt";
inline constexpr SealedFormat kHeadFormat = {"LXVNHEAD", 1, "a neural head"};

inline constexpr uint32_t kStatesInHeadPhone = 2;

// The calibration of a head, with the part that shapes its scores. A senone
// costs -acoustic_scale (log posterior - prior_weight log prior).
struct HeadCalibration : Calibration {
  HeadCalibration();

  float acoustic_scale = 1.4F;
  float prior_weight = 0.7F;
  // Of a phone that lasts one frame, and so leaves out its second state.
  float short_phone_cost = 8;
};

// A small network that turns the outputs of a frozen encoder into senone
// scores, as Lexivox's trainer makes it.
struct Head : TiedPhones {
  Head() { tree.num_states = kStatesInHeadPhone; }

  uint64_t encoder_fingerprint = 0;
  std::vector<uint32_t> taps;  // See WhisperEncoder::Encode().
  std::vector<float> input_means;
  std::vector<float> input_scales;
  std::vector<float> log_priors;  // By senone.
  // The last has an output for each senone, and then some to fill a tile.
  std::vector<DenseLayer> layers;
};

// Gives each of a head's inputs about the mean 0 and the variance 1.
void Standardize(Span<float> means, Span<float> scales, RowMatrix* inputs);

// Weights are rounded to 16 bits.
std::string ToHeadBytes(const Head& head);
Head ParseHeadBytes(std::string_view bytes, const std::string& name);

std::string ToHeadCalibrationText(HeadCalibration calibration);
HeadCalibration ParseHeadCalibration(TextReader* reader);

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_NEURAL_HEAD_H_
