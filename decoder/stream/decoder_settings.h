#ifndef LEXIVOX_DECODER_STREAM_DECODER_SETTINGS_H_
#define LEXIVOX_DECODER_STREAM_DECODER_SETTINGS_H_

#include <optional>

#include "acoustic/acoustic_model.h"
#include "decoder/commands/verifier.h"
#include "decoder/search/range_decoder.h"
#include "lexivox/lexivox.h"

namespace lexivox {

inline constexpr int kMaxAlternatives = 100000;

// RecognizerOptions with the preset filled in and times in frames.
struct DecoderSettings {
  SearchOptions search;
  Preset preset;
  Effort effort;
  float lm_weight;
  bool adapts;
  // If it decodes again after adapting.
  std::optional<SearchOptions> first_pass;
  // If set, for a pass that only finds a new speaker's transform.
  std::optional<Focus> scouting;
  Strictness strictness;
  bool rates_words;   // Even where nothing is rejected.
  bool keeps_frames;  // All of the stream's, for decoding parts again.
  bool is_live;
  bool falls_back;
  std::function<void(const std::string& reason)> on_rejection;  // Or null.

  FrameClock clock;
  FrameIndex block_frames;
  FrameIndex pause_block_frames;  // While an endpoint may be near.
  FrameIndex lookahead_frames;    // By which the policy listens ahead.
  FrameIndex margin_frames;  // Beside activity, and still part of the speech.
  FrameIndex endpoint_frames;
  FrameIndex max_utterance_frames;
};

// Throws if an option is out of range.
DecoderSettings ResolveSettings(const RecognizerOptions& options,
                                const AcousticModel& model);

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_STREAM_DECODER_SETTINGS_H_
