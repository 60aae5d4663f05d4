#include "lexivox/lexivox.h"

#include <utility>

#include "acoustic/gmm/speaker_profile.h"
#include "base/file.h"
#include "decoder/alignment/text_aligner.h"
#include "decoder/lattice/lattice_file.h"
#include "decoder/stream/recognizer_access.h"
#include "decoder/stream/result_builder.h"
#include "decoder/stream/two_pass_decoder.h"
#include "frontend/audio/audio_file.h"

namespace lexivox {

std::string Version() { return LEXIVOX_VERSION; }

Model::Model(const ModelOptions& options)
    : Model(std::make_shared<ModelSources>(options), options) {}

Model::Model(const std::shared_ptr<const ModelSources>& sources,
             const ModelOptions& language)
    : data_(std::make_shared<Data>(sources, language)) {}

Model Model::With(const ModelOptions& language) const {
  return {data_->sources, language};
}

Model Model::WithLanguageModel(const std::string& path) const {
  ModelOptions language;
  language.language_model = path;
  return With(language);
}

Model Model::WithGrammar(const std::string& path) const {
  if (path.empty()) Fail("the grammar's path is empty; name a file");
  ModelOptions language;
  language.grammar = path;
  return With(language);
}

Model Model::WithPhrases(const std::vector<std::string>& phrases) const {
  ModelOptions language;
  language.phrase_list = phrases;
  return With(language);
}

Model Model::WithKeywords(const std::vector<std::string>& keywords) const {
  ModelOptions language;
  language.keyword_list = keywords;
  return With(language);
}

int Model::sample_rate_hz() const {
  return data_->topology().clock.sample_rate_hz;
}

void WriteLattice(const std::vector<Result>& results, const std::string& id,
                  LatticeFormat format, const std::string& path) {
  if (id.empty()) Fail("{}: the lattice's id is empty; give one", path);
  std::vector<const Lattice*> lattices;
  for (const Result& result : results) {
    if (!result.lattice)
      Fail("{}: a result has no lattice; set RecognizerOptions::lattice", path);
    lattices.push_back(result.lattice.get());
  }
  WriteLatticeFile({{ConcatenateUtterances(lattices), id, format}}, path);
}

struct Recognizer::Impl {
  // With `former`, it decodes with that acoustic model in place of the user's.
  Impl(std::shared_ptr<const CompiledModel> users_model,
       RecognizerOptions users_options,
       const std::shared_ptr<const ModelSources>& former = nullptr)
      : model(std::move(users_model)),
        options(std::move(users_options)),
        sources(former ? former : model->sources),
        builder(options),
        decoder(ForSources(model),
                ResolveSettings(options, sources->acoustic()),
                [this](Utterance utterance) {
                  results.push_back(builder.Final(std::move(utterance)));
                }) {}

  std::shared_ptr<const CompiledModel> ForSources(
      const std::shared_ptr<const CompiledModel>& given) const {
    return given->sources == sources
               ? given
               : std::make_shared<CompiledModel>(given->recompile(sources));
  }

  // A failure may leave the stream in any state, so it is dropped.
  template <class Work>
  std::vector<Result> Decode(const Work& work) {
    try {
      work();
    } catch (...) {
      decoder.Reset(Speaker(decoder.speaker()));
      throw;
    }
    return std::exchange(results, {});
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
  });
}

Result Recognizer::Partial() const { return impl_->decoder.Partial(); }

std::vector<Result> Recognizer::Finish() {
  return impl_->Decode([&] { impl_->decoder.Finish(); });
}

void Recognizer::SetModel(const Model& model) {
  const std::shared_ptr<const CompiledModel> compiled =
      ModelAccess::Compiled(model);
  if (compiled->sources != impl_->model->sources)
    Fail(
        "the new model must come from the recognizer's own, through "
        "Model::WithGrammar() or the like");
  impl_->decoder.SetModel(
      {impl_->decoder.num_frames_accepted(), impl_->ForSources(compiled)});
  impl_->model = compiled;
}

void Recognizer::Reset() {
  if (impl_->sources != impl_->model->sources)
    impl_ = std::make_unique<Impl>(impl_->model, impl_->options);
  impl_->decoder.Reset(Speaker());
  impl_->results.clear();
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
  impl_->decoder.Reset(speaker);
  impl_->results.clear();
}

void RecognizerAccess::CopySpeaker(const Recognizer& from, Recognizer* to) {
  to->impl_->decoder.Reset(from.impl_->decoder.speaker());
}

struct Aligner::Impl {
  Impl(const ModelOptions& options, const std::string& text, std::string name)
      : text_name(std::move(name)),
        sources(std::make_shared<ModelSources>(options)),
        pronouncer(sources->LoadPronouncer(sources->warn())),
        aligner(sources, pronouncer, ReadScript(text, text_name), text_name,
                Speaker()) {}

  // Marks it as spent. Whoever succeeds and leaves it usable takes that back.
  void BeginCall() {
    if (std::exchange(is_spent, true))
      Fail("{}: the aligner has finished or failed; make a new one", text_name);
  }

  std::string text_name;
  std::shared_ptr<const ModelSources> sources;
  Pronouncer pronouncer;
  TextAligner aligner;
  bool is_spent = false;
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

std::vector<Result> Aligner::Finish() {
  impl_->BeginCall();
  const Alignment alignment = impl_->aligner.Finish();
  const Script& script = impl_->aligner.script();
  WarnOfFaults(script, alignment, impl_->text_name, impl_->sources->warn());
  return ToResults(script, alignment);
}

struct AudioReader::Impl {
  std::unique_ptr<AudioSource> source;
};

AudioReader::AudioReader(const std::string& path, const AudioOptions& options)
    : impl_(std::make_unique<Impl>()) {
  AudioFileOptions file{std::nullopt, options.track};
  if (options.pcm_rate_hz) file.pcm = PcmFormat{*options.pcm_rate_hz, 1};
  if (options.track.value_or(1) < 1)
    Fail("{}: has no track {}; count them from 1", path, *options.track);
  impl_->source = OpenAudioFile(
      path, options.on_warning ? options.on_warning : IgnoreWarning, file);
}
AudioReader::AudioReader(AudioReader&& other) noexcept = default;
AudioReader& AudioReader::operator=(AudioReader&& other) noexcept = default;
AudioReader::~AudioReader() = default;

int AudioReader::sample_rate_hz() const {
  return impl_->source->sample_rate_hz();
}

bool AudioReader::Read(std::vector<float>* samples) {
  return impl_->source->Read(samples);
}

}  // namespace lexivox
