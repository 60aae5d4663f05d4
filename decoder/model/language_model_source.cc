#include "decoder/model/language_model_source.h"

#include <filesystem>
#include <future>

#include "base/cache.h"
#include "base/file.h"
#include "decoder/model/installed_files.h"
#include "graph/lm/compact_format.h"
#include "graph/lm/model_editing.h"
#include "graph/lm/ngram_file.h"

namespace lexivox {
namespace {

// Lattices store this name, so a default with other costs needs another.
constexpr const char* kDefaultLmName = "default";
constexpr double kShareOfBooks = 0.7;
// Debian's rarer n-grams are worth less than the books' in the same memory.
constexpr double kDebianPruning = 5e-8;

std::string BooksModel() { return ShippedModelFolder() + "/books.lxlm"; }

}  // namespace

LanguageModelSource::LanguageModelSource(const std::string& path)
    : files_{path} {
  if (path.empty()) files_ = {BooksModel(), DebianLanguageModel()};
}

LanguageModelSource LanguageModelSource::Named(const std::string& name) {
  return LanguageModelSource(name == kDefaultLmName ? "" : name);
}

std::string LanguageModelSource::name() const {
  if (is_default()) return kDefaultLmName;
  if (files_[0] == kStandardStream || !IsRegularFile(files_[0])) return "";
  std::error_code ignored;
  return std::filesystem::canonical(files_[0], ignored);
}

std::string LanguageModelSource::title() const {
  return is_default() ? "the default language model" : InputName(files_[0]);
}

NgramModel LanguageModelSource::Read(
    const WarningHandler& warn,
    const std::function<void()>& between_steps) const {
  if (!is_default()) return ReadNgramModel(files_[0], warn);
  std::future<NgramModel> books =
      std::async([&] { return ReadNgramModel(files_[0], IgnoreWarning); });
  NgramModel debian = ReadNgramModel(files_[1], warn);
  between_steps();
  debian = PruneByEntropy(debian, kDebianPruning);
  between_steps();
  return MixModels(books.get(), debian, kShareOfBooks);
}

WordAcceptor LanguageModelSource::LoadAcceptor(
    const WarningHandler& warn) const {
  return CacheEntry("lm", files_)
      .LoadOrBuild(
          [&](const WarningHandler& keep) { return Read(keep).ToAcceptor(); },
          warn);
}

Vocabulary WordsFromDefaultModel(const StringTable& words) {
  // Spares small models the reading.
  constexpr size_t kLeastWords = 50000;
  if (words.size() < kLeastWords) return {};
  Vocabulary books =
      ParseCompactVocabulary(ReadWholeFile(BooksModel()), BooksModel());
  size_t num_shared = 0;
  for (size_t i = 1; i < words.size(); ++i)
    num_shared += books.Find(words[i]) != kNoLabel ? 1 : 0;
  return num_shared + 1 == books.size() ? std::move(books) : Vocabulary();
}

}  // namespace lexivox
