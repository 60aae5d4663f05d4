#include "decoder/stream/two_pass_decoder.h"

#include <algorithm>
#include <utility>

#include "decoder/stream/result_words.h"
#include "frontend/audio/audio_source.h"

namespace lexivox {
namespace {

// The passes move in steps at fixed places, so chunking does not matter.
constexpr size_t kStepSeconds = 5;
constexpr size_t kStepsAhead = 12;

DecoderSettings LastPassSettings(DecoderSettings settings) {
  settings.adapts &= !settings.first_pass;
  return settings;
}

}  // namespace

TwoPassDecoder::TwoPassDecoder(
    const std::shared_ptr<const CompiledModel>& model,
    const DecoderSettings& settings, StreamDecoder::UtteranceHandler handler)
    : clock_(settings.clock),
      scores_per_frame_(model->acoustic().scores_per_frame()),
      last_pass_(model, LastPassSettings(settings), std::move(handler)) {
  if (settings.is_live && model->sources->has_guide())
    guide_.emplace(*model, settings, &last_pass_);
  if (!settings.first_pass) return;
  DecoderSettings quick = settings;
  quick.search = *settings.first_pass;
  quick.on_rejection = nullptr;
  first_pass_.emplace(model, quick, [this](const Utterance& /*utterance*/) {
    last_pass_.policy().Follow(first_pass_->policy().Lead());
  });
}

void TwoPassDecoder::StartStream(int sample_rate_hz) {
  if (scores_per_frame_ == 0) {
    resampler_.emplace(sample_rate_hz, clock_.sample_rate_hz);
    dc_blocker_ = DcBlocker(sample_rate_hz);
  } else if (sample_rate_hz != kRateOfScores) {
    Fail("a model with labels takes scores, not audio; use a ScoreDecoder");
  }
  sample_rate_hz_ = sample_rate_hz;
  if (first_pass_) first_pass_->Start(sample_rate_hz);
  if (guide_) guide_->Start(sample_rate_hz);
  last_pass_.Start(sample_rate_hz);
}

void TwoPassDecoder::Accept(Span<float> samples, int sample_rate_hz) {
  // Keeps the buffers small however much the caller passes at once.
  constexpr size_t kMostSamplesAtOnce = 1 << 14;
  if (!sample_rate_hz_) StartStream(sample_rate_hz);
  if (sample_rate_hz != sample_rate_hz_)
    Fail(
        "the sample rate changed from {} to {} Hz; call Finish() between "
        "streams",
        *sample_rate_hz_, sample_rate_hz);
  if (!resampler_) return AcceptResampled(samples);
  for (size_t begin = 0; begin < samples.size(); begin += kMostSamplesAtOnce) {
    AcceptResampled(resampler_->Process(dc_blocker_.Process(samples.Slice(
        begin, std::min(begin + kMostSamplesAtOnce, samples.size())))));
  }
}

void TwoPassDecoder::AcceptResampled(Span<float> samples) {
  num_accepted_ += static_cast<int64_t>(samples.size());
  if (guide_) return guide_->Accept(samples);
  if (!first_pass_) return last_pass_.Accept(samples);
  const size_t step = kStepSeconds * clock_.sample_rate_hz;
  waiting_.insert(waiting_.end(), samples.begin(), samples.end());
  while (num_heard_ + step <= waiting_.size()) {
    first_pass_->Accept({&waiting_[num_heard_], step});
    num_heard_ += step;
    if (num_heard_ > kStepsAhead * step) RunLastPass(step);
  }
}

void TwoPassDecoder::RunLastPass(size_t num_samples) {
  last_pass_.Accept({waiting_.data(), num_samples});
  waiting_.erase(waiting_.begin(),
                 waiting_.begin() + static_cast<ptrdiff_t>(num_samples));
  num_heard_ -= num_samples;
}

void TwoPassDecoder::Finish() {
  if (!sample_rate_hz_)
    StartStream(scores_per_frame_ == 0 ? clock_.sample_rate_hz : kRateOfScores);
  if (resampler_) AcceptResampled(resampler_->Flush());
  if (first_pass_) {
    first_pass_->Accept(
        Span<float>(waiting_).Slice(num_heard_, waiting_.size()));
    first_pass_->Finish();
    last_pass_.Accept(waiting_);
  }
  if (guide_) guide_->Finish();
  last_pass_.Finish();
  ClearStream();
}

Result TwoPassDecoder::Partial() const {
  return guide_ && resampler_ ? guide_->Partial()
                              : PartialResult(last_pass_.Partial());
}

void TwoPassDecoder::SetModel(
    const From<std::shared_ptr<const CompiledModel>>& model) {
  if (guide_) guide_->SetModel(*model.value, clock_.SecondsAt(model.frame));
  if (first_pass_) first_pass_->SetModel(model);
  last_pass_.SetModel(model);
}

void TwoPassDecoder::Reset(const Speaker& speaker) {
  if (first_pass_) first_pass_->Reset(speaker);
  if (guide_) guide_->Reset();
  last_pass_.Reset(speaker);
  ClearStream();
}

void TwoPassDecoder::ClearStream() {
  sample_rate_hz_.reset();
  resampler_.reset();
  waiting_.clear();
  num_heard_ = 0;
  num_accepted_ = 0;
}

}  // namespace lexivox
