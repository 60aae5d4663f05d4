#ifndef LEXIVOX_DECODER_ALIGNMENT_TEXT_ALIGNER_H_
#define LEXIVOX_DECODER_ALIGNMENT_TEXT_ALIGNER_H_

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "decoder/alignment/transcript.h"
#include "decoder/two_pass_decoder.h"
#include "lexivox/lexivox.h"

namespace lexivox {

// Aligns a recording of any length with its text, an utterance at a time: each
// is decoded with the grammar of the text from where the last one stopped.
class TextAligner {
 public:
  TextAligner(std::shared_ptr<const ModelSources> sources,
              const std::string& text, const std::string& text_name);

  void Accept(Span<float> samples, int sample_rate_hz);
  // Throws if the text is not that of the audio.
  std::vector<Result> Finish();

 private:
  std::shared_ptr<const CompiledModel> ModelFrom(size_t token);
  void DropChanceMatches(std::vector<std::optional<size_t>>* tokens) const;
  void AddUtterance(const Utterance& utterance);
  Result& ResultFor(Match match, bool starts_anew, double start_seconds);
  void SkipTo(size_t token);
  void WarnOfGaps() const;
  // Marks it as spent. Whoever succeeds and leaves it usable takes that back.
  void BeginCall();

  std::shared_ptr<const ModelSources> sources_;
  std::string text_name_;
  std::optional<Transcript> transcript_;
  GraphParts graph_;  // Its grammar changes with each utterance.
  Transcript::Window window_;
  std::optional<TwoPassDecoder> decoder_;
  size_t next_token_ = 0;
  bool is_spent_ = false;
  std::vector<Result> results_;
};

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_ALIGNMENT_TEXT_ALIGNER_H_
