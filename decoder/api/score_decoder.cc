#include <iterator>
#include <optional>

#include "decoder/api/scores_access.h"
#include "decoder/model/compiled_model.h"
#include "decoder/stream/result_words.h"
#include "frontend/audio/audio_source.h"
#include "lexivox/lexivox.h"

namespace lexivox {
namespace {

RecognizerOptions WithoutCuts(RecognizerOptions options) {
  constexpr double kLongestSeconds = 3600;
  options.endpoint_seconds = options.max_utterance_seconds = kLongestSeconds;
  return options;
}

Result AsOneResult(std::vector<Result> results) {
  if (results.size() == 1) return std::move(results[0]);
  Result whole;
  for (Result& result : results) {
    for (Word& word : result.words) AppendWord(std::move(word), &whole);
    whole.slots.insert(whole.slots.end(), result.slots.begin(),
                       result.slots.end());
    whole.is_fallback |= result.is_fallback;
  }
  return ClosedUp(std::move(whole));
}

}  // namespace

// Whole recordings and streams have a recognizer each, as they are cut
// differently.
struct ScoreDecoder::Impl {
  Impl(const Model& given_model, const RecognizerOptions& given_options)
      : model(given_model),
        options(given_options),
        whole(model, WithoutCuts(options)) {
    if (sources().acoustic().scores_per_frame() == 0)
      Fail(
          "a ScoreDecoder needs a model with labels; for audio, use a "
          "Recognizer");
  }

  const ModelSources& sources() const {
    return *ModelAccess::Compiled(model)->sources;
  }

  Recognizer& Stream() {
    return stream ? *stream : stream.emplace(model, options);
  }

  std::vector<Result> Feed(const Scores& scores, Recognizer* recognizer) const {
    std::vector<Result> results;
    ScoresAccess::ForEachBlock(scores, sources(), [&](Span<float> rows) {
      for (Result& result :
           recognizer->Accept(rows.data(), rows.size(), kRateOfScores))
        results.push_back(std::move(result));
    });
    return results;
  }

  Model model;
  RecognizerOptions options;
  Recognizer whole;
  std::optional<Recognizer> stream;
  size_t num_frames = 0;  // Of that.
};

ScoreDecoder::ScoreDecoder(const Model& model, const RecognizerOptions& options)
    : impl_(std::make_unique<Impl>(model, options)) {}
ScoreDecoder::ScoreDecoder(ScoreDecoder&& other) noexcept = default;
ScoreDecoder& ScoreDecoder::operator=(ScoreDecoder&& other) noexcept = default;
ScoreDecoder::~ScoreDecoder() = default;

Result ScoreDecoder::Decode(const Scores& scores) {
  size_t num_frames = 0;
  ScoresAccess::Check(scores, impl_->sources(), &num_frames);
  impl_->whole.Reset();  // The last call may have been interrupted.
  std::vector<Result> results = impl_->Feed(scores, &impl_->whole);
  for (Result& result : impl_->whole.Finish())
    results.push_back(std::move(result));
  return AsOneResult(std::move(results));
}

std::vector<Result> ScoreDecoder::Accept(const Scores& scores) {
  Recognizer& stream = impl_->Stream();
  ScoresAccess::Check(scores, impl_->sources(), &impl_->num_frames);
  try {
    return impl_->Feed(scores, &stream);
  } catch (...) {
    Reset();
    throw;
  }
}

Result ScoreDecoder::Partial() const { return impl_->Stream().Partial(); }

std::vector<Result> ScoreDecoder::Finish() {
  impl_->num_frames = 0;
  return impl_->Stream().Finish();
}

void ScoreDecoder::SetModel(const Model& model) {
  impl_->whole.SetModel(model);
  if (impl_->stream) impl_->stream->SetModel(model);
  impl_->model = model;
}

void ScoreDecoder::SetHotwords(const std::vector<std::string>& hotwords) {
  impl_->whole.SetHotwords(hotwords);
  if (impl_->stream) impl_->stream->SetHotwords(hotwords);
  impl_->options.hotwords = hotwords;
}

void ScoreDecoder::Reset() {
  impl_->num_frames = 0;
  if (impl_->stream) impl_->stream->Reset();
}

}  // namespace lexivox
