// lexivox._native, which only the package itself calls. Paths and users' texts
// arrive as bytes.

#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <atomic>
#include <utility>

#include "decoder/stream/recognizer_access.h"
#include "frontend/audio/signatures.h"
#include "graph/grammars/phrase_lines.h"
#include "lexivox/lexivox.h"
#include "python/native/audio.h"
#include "python/native/options.h"
#include "python/native/results.h"
#include "python/native/score_decoder.h"
#include "python/native/vosk.h"

namespace lexivox::python {
namespace {

nb::list ToTexts(const std::vector<std::string>& lines) {
  nb::list texts;
  for (const std::string& line : lines) texts.append(ToText(line));
  return texts;
}

// Refuses a second thread, and keeps the results of an interrupted call for the
// next.
class GuardedRecognizer {
 public:
  GuardedRecognizer(const Model& model, RecognizerOptions options)
      : recognizer_(MakeWithoutGil([&] {
          options.on_rejection = [this](const std::string& reason) {
            if (rejections_.size() < kMostRejections)
              rejections_.push_back(reason);
          };
          return Recognizer(model, options);
        })),
        model_rate_hz_(model.sample_rate_hz()) {}

  nb::list Accept(const Audio& audio) {
    const Claim claim(&is_busy_);
    WithoutGil([&] { Feed(audio); });
    return ToPython(std::exchange(results_, {}));
  }

  nb::list Finish() {
    const Claim claim(&is_busy_);
    WithoutGil([&] { Keep(recognizer_.Finish()); });
    return ToPython(std::exchange(results_, {}));
  }

  // Whatever happens, the stream is over afterwards.
  nb::list Transcribe(const Audio& audio) {
    const Claim claim(&is_busy_);
    return ToPython(MakeWithoutGil([&] {
      try {
        Feed(audio);
      } catch (...) {
        results_.clear();
        RecognizerAccess::DropStream(&recognizer_);
        throw;
      }
      Keep(recognizer_.Finish());
      return std::exchange(results_, {});
    }));
  }

  nb::object Partial() {
    const Claim claim(&is_busy_);
    return ToPython({recognizer_.Partial()})[0];
  }

  // For the server's log.
  nb::list TakeRejections() {
    const Claim claim(&is_busy_);
    return ToTexts(std::exchange(rejections_, {}));
  }

  void SetModel(const Model& model) {
    const Claim claim(&is_busy_);
    WithoutGil([&] { recognizer_.SetModel(model); });
  }

  void SetHotwords(const nb::dict& given) {
    const Claim claim(&is_busy_);
    const std::vector<std::string> hotwords = HotwordsOf(given);
    WithoutGil([&] { recognizer_.SetHotwords(hotwords); });
  }

  void Reset() {
    const Claim claim(&is_busy_);
    results_.clear();
    WithoutGil([&] { recognizer_.Reset(); });
  }

  void SaveProfile(const nb::bytes& path) {
    const Claim claim(&is_busy_);
    WithoutGil([&, name = BytesOf(path)] { recognizer_.SaveProfile(name); });
  }

  void LoadProfile(const nb::bytes& path) {
    const Claim claim(&is_busy_);
    WithoutGil([&, name = BytesOf(path)] {
      recognizer_.LoadProfile(name);
      results_.clear();
    });
  }

 private:
  static constexpr size_t kMostRejections = 16;

  void Keep(std::vector<Result> results) {
    for (Result& result : results) results_.push_back(std::move(result));
  }

  void Feed(const Audio& audio) {
    audio.ForEachBlock([&](const std::vector<float>& samples, int rate_hz) {
      Keep(recognizer_.Accept(samples.data(), samples.size(), rate_hz));
      if (4 * rate_hz <= 3 * model_rate_hz_ &&
          !std::exchange(has_warned_, true))
        KeepWarning(std::to_string(rate_hz) +
                    " Hz audio is less accurate with a model for " +
                    std::to_string(model_rate_hz_) +
                    " Hz; a model for that rate does better");
    });
  }

  Recognizer recognizer_;
  int model_rate_hz_;
  bool has_warned_ = false;
  std::vector<Result> results_;
  std::vector<std::string> rejections_;
  std::atomic<bool> is_busy_{false};
};

nb::list Align(const nb::dict& given, const Audio& audio, const nb::bytes& text,
               const nb::bytes& text_name) {
  return ToPython(
      MakeWithoutGil([&, options = ModelOptionsOf(given),
                      script = BytesOf(text), name = BytesOf(text_name)] {
        Aligner aligner(options, script, name);
        audio.ForEachBlock([&](const std::vector<float>& samples, int rate_hz) {
          aligner.Accept(samples.data(), samples.size(), rate_hz);
        });
        return aligner.Finish();
      }));
}

void TranslateError(const std::exception_ptr& thrown, void* /*payload*/) {
  try {
    std::rethrow_exception(thrown);
  } catch (const nb::builtin_exception&) {
    throw;
  } catch (const std::runtime_error& error) {
    InPython([&] {
      PyErr_SetObject(
          nb::module_::import_("lexivox._errors").attr("Error").ptr(),
          ToText(error.what()).ptr());
    });
  }
}

// What the package's own readers share with the library's.
void DefineReaders(nb::module_& module) {
  module.def("read_lines", [](const nb::bytes& path) {
    return ToTexts(MakeWithoutGil(
        [name = BytesOf(path)] { return ReadEveryLine(name, KeepWarning); }));
  });
  module.def("read_phrases", [](const nb::bytes& path) {
    return ToTexts(MakeWithoutGil([name = BytesOf(path)] {
      return PlainPhrases(ReadEveryLine(name, KeepWarning), name, KeepWarning);
    }));
  });
  module.def("is_coded_audio", [](const nb::bytes& head) {
    return HasAudioSignature(BytesOf(head).substr(0, kSignatureBytes));
  });
}

}  // namespace

NB_MODULE(_native, module) {
  // Objects that a daemon thread holds at exit are no fault.
  nb::set_leak_warnings(false);
  AwaitWorkAtExit();
  nb::register_exception_translator(TranslateError);
  module.def("version", Version);
  module.def("align", Align);
  DefineReaders(module);
  DefineScoreDecoder(module);
  DefineVosk(module);
  module.def("punctuate", [](const nb::bytes& text) {
    return ToText(
        MakeWithoutGil([words = BytesOf(text)] { return Punctuate(words); }));
  });
  module.def("load_model", [](const nb::dict& given) {
    return MakeWithoutGil(
        [options = ModelOptionsOf(given)] { return Model(options); });
  });

  nb::class_<Audio>(module, "Audio")
      .def_static("of_file",
                  [](const nb::bytes& path, const nb::bytes& name,
                     std::optional<int> rate_hz, std::optional<int> track) {
                    return Audio(BytesOf(path), BytesOf(name), rate_hz, track);
                  })
      .def_static("of_samples", [](nb::handle samples, int rate_hz) {
        return Audio(samples, rate_hz);
      });

  nb::class_<Model>(module, "Model")
      .def("sample_rate", &Model::sample_rate_hz)
      .def("has_word",
           [](const Model& model, const nb::bytes& word) {
             return MakeWithoutGil(
                 [&, text = BytesOf(word)] { return model.HasWord(text); });
           })
      .def("with_language", [](const Model& model, const nb::dict& given) {
        return MakeWithoutGil([&, options = ModelOptionsOf(given)] {
          return model.With(options);
        });
      });

  nb::class_<GuardedRecognizer>(module, "Recognizer")
      .def("__init__",
           [](GuardedRecognizer* self, const Model& model,
              const nb::dict& given) {
             new (self) GuardedRecognizer(model, RecognizerOptionsOf(given));
           })
      .def("accept", &GuardedRecognizer::Accept)
      .def("finish", &GuardedRecognizer::Finish)
      .def("transcribe", &GuardedRecognizer::Transcribe)
      .def("partial", &GuardedRecognizer::Partial)
      .def("take_rejections", &GuardedRecognizer::TakeRejections)
      .def("set_model", &GuardedRecognizer::SetModel)
      .def("set_hotwords", &GuardedRecognizer::SetHotwords)
      .def("reset", &GuardedRecognizer::Reset)
      .def("save_profile", &GuardedRecognizer::SaveProfile)
      .def("load_profile", &GuardedRecognizer::LoadProfile);
}

}  // namespace lexivox::python
