#include "lexivox/lexivox.h"

#include <algorithm>
#include <utility>

#include "decoder/compiled_model.h"
#include "decoder/stream_decoder.h"
#include "frontend/resampler.h"

namespace lexivox {

std::string Version() { return LEXIVOX_VERSION; }

Model::Model(const ModelOptions& options)
    : data_(std::make_shared<Data>(Data{CompileModel(options)})) {}

int Model::sample_rate_hz() const {
  return data_->acoustic.frontend.mfcc.sample_rate_hz;
}

class Recognizer::Impl {
 public:
  Impl(const Model& model, const RecognizerOptions& options)
      : model_(ModelAccess::Compiled(model)),
        decoder_(*model_, ResolveSettings(options, mfcc())) {}

  std::vector<Result> Accept(Span<float> samples, int sample_rate_hz) {
    // Keeps the buffers small however much the caller passes at once.
    constexpr size_t kMostSamplesAtOnce = 1 << 14;
    if (!resampler_) {
      resampler_.emplace(sample_rate_hz, mfcc().sample_rate_hz);
      sample_rate_hz_ = sample_rate_hz;
    }
    if (sample_rate_hz != sample_rate_hz_)
      Fail(
          "the sample rate changed from {} to {} Hz; call Finish() between "
          "streams",
          sample_rate_hz_, sample_rate_hz);
    std::vector<Result> results;
    for (size_t begin = 0; begin < samples.size();
         begin += kMostSamplesAtOnce) {
      AddResults(
          decoder_.Accept(resampler_->Process(samples.Slice(
              begin, std::min(begin + kMostSamplesAtOnce, samples.size())))),
          &results);
    }
    return results;
  }

  Result Partial() const {
    Result result = ToResult(decoder_.Partial());
    result.is_final = false;
    return result;
  }

  std::vector<Result> Finish() {
    std::vector<Result> results;
    if (resampler_) AddResults(decoder_.Accept(resampler_->Flush()), &results);
    resampler_.reset();
    AddResults(decoder_.Finish(), &results);
    return results;
  }

  void Reset() {
    resampler_.reset();
    decoder_.Reset();
  }

 private:
  const MfccConfig& mfcc() const { return model_->acoustic.frontend.mfcc; }
  double Seconds(FrameIndex frame) const {
    return static_cast<double>(frame * mfcc().shift_samples) /
           mfcc().sample_rate_hz;
  }

  void AddResults(const std::vector<Utterance>& utterances,
                  std::vector<Result>* results) const {
    for (const Utterance& utterance : utterances)
      results->push_back(ToResult(utterance));
  }

  Result ToResult(const Utterance& utterance) const {
    const Lexicon& lexicon = model_->graph.lexicon;
    Result result;
    for (const Segment& segment : utterance.words) {
      Word word;
      word.text = lexicon.words[lexicon.word_of[segment.label]];
      word.start_seconds = Seconds(utterance.first_frame + segment.start_frame);
      word.end_seconds = Seconds(utterance.first_frame + segment.end_frame);
      result.text += (result.text.empty() ? "" : " ") + word.text;
      result.words.push_back(std::move(word));
    }
    if (!result.words.empty()) {
      result.start_seconds = result.words.front().start_seconds;
      result.end_seconds = result.words.back().end_seconds;
    }
    return result;
  }

  std::shared_ptr<const CompiledModel> model_;
  StreamDecoder decoder_;
  std::optional<Resampler> resampler_;
  int sample_rate_hz_ = 0;
};

Recognizer::Recognizer(const Model& model, const RecognizerOptions& options)
    : impl_(std::make_unique<Impl>(model, options)) {}
Recognizer::Recognizer(Recognizer&& other) noexcept = default;
Recognizer& Recognizer::operator=(Recognizer&& other) noexcept = default;
Recognizer::~Recognizer() = default;

std::vector<Result> Recognizer::Accept(const float* samples, size_t num_samples,
                                       int sample_rate_hz) {
  return impl_->Accept({samples, num_samples}, sample_rate_hz);
}
Result Recognizer::Partial() const { return impl_->Partial(); }
std::vector<Result> Recognizer::Finish() { return impl_->Finish(); }
void Recognizer::Reset() { impl_->Reset(); }

}  // namespace lexivox
