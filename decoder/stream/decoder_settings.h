#ifndef LEXIVOX_DECODER_STREAM_DECODER_SETTINGS_H_
#define LEXIVOX_DECODER_STREAM_DECODER_SETTINGS_H_

#include <optional>

#include "acoustic/acoustic_model.h"
#include "decoder/search/search.h"
#include "frontend/features/frontend_config.h"
#include "lexivox/lexivox.h"

namespace lexivox {

inline constexpr int kMaxAlternatives = 100000;

// RecognizerOptions with the preset filled in and times in frames.
struct DecoderSettings {
  SearchOptions search;
  // If it decodes again after adapting.
  std::optional<SearchOptions> first_pass;
  // If set, for the pass of a speaker-adaptive model that finds a new speaker's
  // transform.
  std::optional<SearchOptions> scout;
  bool adapts;
  bool rejects;
  std::optional<double> min_confidence;
  bool rates_words;         // Of a grammar, even where it does not reject.
  bool drops_noise = true;  // Utterances that are no speech.
  bool keeps_frames;        // All of the stream's, for decoding parts again.
  float lm_weight;
  float density_beam;
  size_t outline_step;  // See Scorer::Reset().
  int learning_step;    // See Speaker::Learn().

  bool is_live;
  FrameIndex block_frames;
  FrameIndex mean_lookahead_frames;
  FrameIndex endpoint_frames;
  FrameIndex max_utterance_frames;
};

// Throws if an option is out of range.
DecoderSettings ResolveSettings(const RecognizerOptions& options,
                                const AcousticModel& model);

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_STREAM_DECODER_SETTINGS_H_
