#include <algorithm>
#include <iterator>
#include <utility>

#include "acoustic/gmm/speaker_profile.h"
#include "base/file.h"
#include "decoder/stream/recognizer_access.h"
#include "decoder/stream/result_builder.h"
#include "decoder/stream/two_pass_decoder.h"
#include "lexivox/lexivox.h"

namespace lexivox {

struct Recognizer::Impl {
  // With `former`, it decodes with that acoustic model in place of the user's.
  Impl(std::shared_ptr<const CompiledModel> users_model,
       RecognizerOptions users_options,
       const std::shared_ptr<const ModelSources>& former = nullptr)
      : model(std::move(users_model)),
        options(std::move(users_options)),
        sources(former ? former : model->sources),
        builder(options, *sources),
        decoder(Prepared(model, options.hotwords),
                ResolveSettings(options, sources->acoustic()),
                [this](Utterance utterance) {
                  builder.Add(std::move(utterance));
                }) {}

  std::shared_ptr<const CompiledModel> Prepared(
      std::shared_ptr<const CompiledModel> given,
      const std::vector<std::string>& hotwords) const {
    if (given->sources != sources)
      given = std::make_shared<CompiledModel>(given->recompile(sources));
    const std::vector<Term> terms =
        ReadHotwords(hotwords, "the hotwords", *sources);
    return terms.empty() || !given->TakesHotwords()
               ? given
               : std::make_shared<CompiledModel>(given, terms);
  }

  void Change(std::shared_ptr<const CompiledModel> new_model,
              std::vector<std::string> hotwords) {
    decoder.SetModel(
        {decoder.num_frames_accepted(), Prepared(new_model, hotwords)});
    model = std::move(new_model);
    options.hotwords = std::move(hotwords);
  }

  // A failure may leave the stream in any state, so it is dropped. The next
  // call gives its finished results.
  template <class Work>
  std::vector<Result> Decode(const Work& work) {
    try {
      work();
    } catch (...) {
      decoder.Reset(Speaker(decoder.speaker()));
      Keep(builder.Finish());
      throw;
    }
    return std::exchange(results, {});
  }

  void Keep(std::vector<Result> more) {
    std::move(more.begin(), more.end(), std::back_inserter(results));
  }

  void Reset(const Speaker& speaker) {
    decoder.Reset(speaker);
    builder.Finish();
    results.clear();
  }

  std::shared_ptr<const CompiledModel> model;  // The last that the user gave.
  RecognizerOptions options;
  std::shared_ptr<const ModelSources> sources;
  ResultBuilder builder;
  TwoPassDecoder decoder;
  std::vector<Result> results;
};

Recognizer::Recognizer(const Model& model, const RecognizerOptions& options)
    : impl_(std::make_unique<Impl>(ModelAccess::Compiled(model), options)) {}
Recognizer::Recognizer(Recognizer&& other) noexcept = default;
Recognizer& Recognizer::operator=(Recognizer&& other) noexcept = default;
Recognizer::~Recognizer() = default;

std::vector<Result> Recognizer::Accept(const float* samples, size_t num_samples,
                                       int sample_rate_hz) {
  return impl_->Decode([&] {
    impl_->decoder.Accept({samples, num_samples}, sample_rate_hz);
    impl_->Keep(impl_->builder.Take());
  });
}

Result Recognizer::Partial() const { return impl_->decoder.Partial(); }

std::vector<Result> Recognizer::Finish() {
  return impl_->Decode([&] {
    impl_->decoder.Finish();
    impl_->Keep(impl_->builder.Finish());
  });
}

void Recognizer::SetModel(const Model& model) {
  const std::shared_ptr<const CompiledModel> compiled =
      ModelAccess::Compiled(model);
  if (compiled->sources != impl_->model->sources)
    Fail(
        "the new model must come from the recognizer's own, through "
        "Model::WithGrammar() or the like");
  impl_->Change(compiled, impl_->options.hotwords);
}

void Recognizer::SetHotwords(const std::vector<std::string>& hotwords) {
  impl_->Change(impl_->model, hotwords);
}

void Recognizer::Reset() {
  if (impl_->sources != impl_->model->sources)
    impl_ = std::make_unique<Impl>(impl_->model, impl_->options);
  impl_->Reset(Speaker());
}

void Recognizer::SaveProfile(const std::string& path) const {
  WriteProfile(impl_->decoder.speaker(),
               GmmModel::Of(impl_->sources->acoustic()), path);
}

void Recognizer::LoadProfile(const std::string& path) {
  const std::string bytes = ReadWholeFile(path);
  const std::shared_ptr<const ModelSources>& own = impl_->model->sources;
  const std::shared_ptr<const ModelSources> former =
      own->FormerDefaultFor(ProfileFingerprint(bytes, path));
  const Speaker speaker = ParseProfile(
      bytes, path, GmmModel::Of((former ? former : own)->acoustic()));
  if (former || impl_->sources != own)
    impl_ = std::make_unique<Impl>(impl_->model, impl_->options, former);
  impl_->Reset(speaker);
}

void RecognizerAccess::DropStream(Recognizer* recognizer) {
  recognizer->impl_->Reset(Speaker(recognizer->impl_->decoder.speaker()));
}

void RecognizerAccess::CopySpeaker(const Recognizer& from, Recognizer* to) {
  to->impl_->decoder.Reset(from.impl_->decoder.speaker());
}

}  // namespace lexivox
