#include "python/native/options.h"

#include <nanobind/stl/optional.h>

#include <optional>
#include <type_traits>

namespace lexivox::python {
namespace {

// Leaves `target` alone if the option is missing or None.
template <class T>
void Take(const nb::dict& options, const char* name, T* target) {
  const nb::object value = options.get(name, nb::none());
  if (value.is_none()) return;
  if constexpr (std::is_same_v<T, std::string>) {
    *target = BytesOf(nb::cast<nb::bytes>(value));
  } else if constexpr (std::is_same_v<T, std::vector<std::string>>) {
    for (const nb::handle item : value)
      target->push_back(BytesOf(nb::cast<nb::bytes>(item)));
  } else if constexpr (std::is_same_v<T, std::optional<std::string>> ||
                       std::is_same_v<
                           T, std::optional<std::vector<std::string>>>) {
    Take(options, name, &target->emplace());
  } else if (!nb::try_cast(value, *target)) {
    throw nb::type_error((std::string(name) + " cannot be " +
                          nb::repr(value).c_str() +
                          "; see help(lexivox.Options)")
                             .c_str());
  }
}

}  // namespace

std::string BytesOf(const nb::bytes& bytes) {
  return {bytes.c_str(), bytes.size()};
}

ModelOptions ModelOptionsOf(const nb::dict& given) {
  ModelOptions options;
  Take(given, "acoustic_model", &options.acoustic_model);
  Take(given, "encoder", &options.encoder);
  Take(given, "dictionary", &options.dictionary);
  Take(given, "added_dictionaries", &options.added_dictionaries);
  Take(given, "language_model", &options.language_model);
  Take(given, "grammar", &options.grammar);
  Take(given, "grammar_text", &options.grammar_text);
  Take(given, "phrases", &options.phrases);
  Take(given, "phrase_list", &options.phrase_list);
  Take(given, "keywords", &options.keywords);
  Take(given, "keyword_list", &options.keyword_list);
  Take(given, "vocabulary", &options.vocabulary);
  Take(given, "graph", &options.graph);
  if (given.contains("frame_seconds")) {
    LabelOptions& labels = options.labels.emplace();
    Take(given, "label_file", &labels.file);
    Take(given, "label_list", &labels.list);
    Take(given, "frame_seconds", &labels.frame_seconds);
    Take(given, "blank", &labels.blank);
    Take(given, "word_bonus", &labels.word_bonus);
  }
  options.on_warning = KeepWarning;
  options.check_interrupt = CheckSignals;
  return options;
}

RecognizerOptions RecognizerOptionsOf(const nb::dict& given) {
  RecognizerOptions options;
  options.preset = static_cast<Preset>(nb::cast<int>(given["preset"]));
  Take(given, "beam", &options.beam);
  Take(given, "max_active", &options.max_active);
  Take(given, "lm_weight", &options.lm_weight);
  Take(given, "adapt", &options.adapt);
  Take(given, "reject", &options.reject);
  Take(given, "live", &options.live);
  Take(given, "endpoint", &options.endpoint_seconds);
  Take(given, "max_utterance", &options.max_utterance_seconds);
  Take(given, "confidence", &options.confidence);
  Take(given, "min_confidence", &options.min_confidence);
  Take(given, "alternatives", &options.num_alternatives);
  Take(given, "tags", &options.tags);
  Take(given, "tagger", &options.tagger);
  Take(given, "hotwords", &options.hotwords);
  Take(given, "readable", &options.readable);
  Take(given, "fallback", &options.fallback);
  options.tags |= !options.tagger.empty();
  return options;
}

std::vector<std::string> HotwordsOf(const nb::dict& given) {
  std::vector<std::string> hotwords;
  Take(given, "hotwords", &hotwords);
  return hotwords;
}

}  // namespace lexivox::python
