#include <utility>

#include "decoder/alignment/text_aligner.h"
#include "decoder/api/scores_access.h"
#include "frontend/audio/audio_source.h"
#include "lexivox/lexivox.h"

namespace lexivox {

struct Aligner::Impl {
  Impl(const ModelOptions& options, const std::string& text, std::string name)
      : text_name(std::move(name)),
        sources(std::make_shared<ModelSources>(options)),
        aligner(sources, sources->LoadPronouncer(sources->warn()), text,
                text_name, Speaker()) {}

  // Marks it as spent. Whoever succeeds and leaves it usable takes that back.
  void BeginCall() {
    if (std::exchange(is_spent, true))
      Fail("{}: the aligner has finished or failed; make a new one", text_name);
  }

  std::string text_name;
  std::shared_ptr<const ModelSources> sources;
  TextAligner aligner;
  bool is_spent = false;
  size_t num_frames = 0;  // Of scores.
};

Aligner::Aligner(const ModelOptions& options, const std::string& text,
                 const std::string& text_name)
    : impl_(std::make_unique<Impl>(options, text, text_name)) {}
Aligner::Aligner(Aligner&& other) noexcept = default;
Aligner& Aligner::operator=(Aligner&& other) noexcept = default;
Aligner::~Aligner() = default;

void Aligner::Accept(const float* samples, size_t num_samples,
                     int sample_rate_hz) {
  impl_->BeginCall();
  impl_->aligner.Accept({samples, num_samples}, sample_rate_hz);
  impl_->is_spent = false;
}

void Aligner::Accept(const Scores& scores) {
  ScoresAccess::Check(scores, *impl_->sources, &impl_->num_frames);
  impl_->BeginCall();
  ScoresAccess::ForEachBlock(scores, *impl_->sources, [&](Span<float> rows) {
    impl_->aligner.Accept(rows, kRateOfScores);
  });
  impl_->is_spent = false;
}

std::vector<Result> Aligner::Finish() {
  impl_->BeginCall();
  const Alignment alignment = impl_->aligner.Finish();
  const Script& script = impl_->aligner.script();
  WarnOfFaults(script, alignment, impl_->text_name, impl_->sources->warn());
  return ToResults(script, alignment);
}

}  // namespace lexivox
