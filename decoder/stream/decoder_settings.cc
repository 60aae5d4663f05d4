#include "decoder/stream/decoder_settings.h"

#include <cmath>

#include "base/error.h"
#include "frontend/features/mean_gate.h"

namespace lexivox {
namespace {

constexpr float kLatticeBeam = 40;
constexpr float kScoutBeam = 74;
constexpr uint32_t kScoutTokens = 1200;
constexpr size_t kScoutOutlineStep = 2;
// Scores are worked out for eight frames at once, so less would waste work.
constexpr double kLiveBlockSeconds = 0.08;
constexpr double kLivePauseBlockSeconds = 0.04;
constexpr double kFileBlockSeconds = 0.16;

template <class T>
T InRange(const char* name, T value, T min, T max) {
  if (!(value >= min && value <= max))
    Fail("{} is {}; set it within {} to {}", name, value, min, max);
  return value;
}

}  // namespace

DecoderSettings ResolveSettings(const RecognizerOptions& options,
                                const AcousticModel& model) {
  const Calibration& calibration = model.calibration;
  const float scale = calibration.sharpness();
  const float beam_scale = scale * calibration.beam_scale;
  const auto& presets = calibration.presets;
  const Effort& preset = presets.at(static_cast<size_t>(options.preset));
  const auto frames = [&](double seconds) {
    return model.topology.clock.FramesIn(seconds);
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
      InRange("the LM weight",
              options.lm_weight.value_or(calibration.lm_weight), 0.0F, 1000.0F);
  settings.preset = options.preset;
  settings.effort = preset;
  settings.effort.is_live = options.live;
  settings.search.cache_bytes = size_t{preset.cache_megabytes} << 20;
  settings.search.sure_blank_share = preset.sure_blank_share;
  settings.adapts = options.adapt && model.can_adapt();
  if (options.preset == Preset::kDefault)
    settings.scouting = {kScoutOutlineStep,
                         SearchOptions{beam_scale * kScoutBeam, kScoutTokens}};
  if (options.preset == Preset::kAccurate && settings.adapts && !options.live)
    settings.first_pass =
        SearchOptions{beam_scale * presets[1].beam, presets[1].max_active};
  settings.strictness.rejects = options.reject;
  if (options.fallback && !options.reject)
    Fail("the fallback is for what is rejected; leave rejection on");
  settings.falls_back = options.fallback;
  settings.on_rejection = options.on_rejection;
  settings.rates_words = options.confidence || options.min_confidence;
  if (options.min_confidence)
    settings.strictness.min_confidence =
        InRange("the least confidence", *options.min_confidence, 0.0, 1.0);
  settings.is_live = options.live;
  settings.clock = model.topology.clock;
  settings.block_frames =
      frames(options.live ? kLiveBlockSeconds : kFileBlockSeconds);
  settings.pause_block_frames =
      frames(options.live ? kLivePauseBlockSeconds : kFileBlockSeconds);
  settings.lookahead_frames = options.live || model.topology.is_ctc()
                                  ? 0
                                  : frames(kMeanLookaheadSeconds);
  settings.margin_frames = frames(kSpeechMarginSeconds);
  settings.endpoint_frames = frames(
      InRange("the endpoint delay in seconds",
              options.endpoint_seconds.value_or(calibration.endpoint_seconds),
              0.1, 3600.0));
  settings.max_utterance_frames =
      frames(InRange("the longest utterance in seconds",
                     options.max_utterance_seconds, 2.0, 3600.0));
  return settings;
}

}  // namespace lexivox
