#include "decoder/stream/decoder_settings.h"

#include <array>
#include <cmath>

#include "base/error.h"
#include "frontend/features/mean_gate.h"

namespace lexivox {
namespace {

struct PresetValues {
  float beam;
  uint32_t max_active;
  float density_beam = 0;
  size_t outline_step = 1;
  int learning_step = 1;
  size_t cache_megabytes = 4;
};
using Presets = std::array<PresetValues, 3>;

// An imported model scores every senone, so narrower beams would save it
// little.
constexpr Presets kFullScoringPresets = {
    {{64, 1100, 3}, {85, 1700, 3.5F}, {105, 3000, 5}}};
constexpr Presets kOutlinePresets = {
    {{57, 500, 0, 2, 2, 1}, {86, 1500}, {110, 3000}}};

constexpr float kLatticeBeam = 40;
constexpr float kScoutBeam = 74;
constexpr uint32_t kScoutTokens = 1200;

template <class T>
T InRange(const char* name, T value, T min, T max) {
  if (!(value >= min && value <= max))
    Fail("{} is {}; set it within {} to {}", name, value, min, max);
  return value;
}

}  // namespace

DecoderSettings ResolveSettings(const RecognizerOptions& options,
                                const AcousticModel& model) {
  // A model whose scores are sharper needs both a larger LM weight and wider
  // beams.
  const float scale = model.lm_weight / kNominalLmWeight;
  const float beam_scale = scale * model.beam_scale;
  const Presets& presets =
      model.packed.densities.empty() ? kFullScoringPresets : kOutlinePresets;
  const PresetValues& preset = presets.at(static_cast<size_t>(options.preset));
  const auto frames = [&](double seconds) {
    return std::lround(seconds / model.frontend.mfcc.SecondsAt(1));
  };
  DecoderSettings settings{};
  settings.search.beam =
      InRange("the beam", options.beam.value_or(beam_scale * preset.beam), 1.0F,
              HUGE_VALF);
  settings.search.max_active =
      InRange("max-active",
              options.max_active.value_or(static_cast<int>(preset.max_active)),
              1, INT32_MAX);

  InRange("the number of alternatives", options.num_alternatives, 0,
          kMaxAlternatives);
  if (options.confidence || options.min_confidence ||
      options.num_alternatives > 0 || options.lattice) {
    settings.search.lattice_beam = InRange(
        "the lattice beam", options.lattice_beam.value_or(scale * kLatticeBeam),
        1.0F, 1000.0F);
  }
  settings.lm_weight =
      InRange("the LM weight", options.lm_weight.value_or(model.lm_weight),
              0.0F, 1000.0F);
  settings.density_beam = preset.density_beam;
  settings.outline_step = preset.outline_step;
  settings.learning_step = preset.learning_step;
  settings.search.cache_bytes = preset.cache_megabytes << 20;
  settings.adapts = options.adapt;
  if (options.preset == Preset::kDefault && !options.live)
    settings.scout = SearchOptions{beam_scale * kScoutBeam, kScoutTokens};
  if (options.preset == Preset::kAccurate && options.adapt && !options.live)
    settings.first_pass =
        SearchOptions{beam_scale * presets[1].beam, presets[1].max_active};
  settings.rejects = options.reject;
  settings.rates_words = options.confidence;
  if (options.min_confidence)
    settings.min_confidence =
        InRange("the least confidence", *options.min_confidence, 0.0, 1.0);
  settings.is_live = options.live;
  settings.block_frames = options.live ? 4 : 16;
  settings.mean_lookahead_frames =
      options.live ? 0 : frames(kMeanLookaheadSeconds);
  settings.endpoint_frames =
      frames(InRange("the endpoint delay in seconds",
                     options.endpoint_seconds.value_or(0.5), 0.1, 3600.0));
  settings.max_utterance_frames =
      frames(InRange("the longest utterance in seconds",
                     options.max_utterance_seconds, 2.0, 3600.0));
  return settings;
}

}  // namespace lexivox
