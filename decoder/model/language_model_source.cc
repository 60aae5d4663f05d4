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

// Lattices store these names, so a default with other costs needs another.
constexpr const char* kFormerDefaultName = "default";
constexpr const char* kDefaultLmName = "default-2";

// Beside Debian's model, and then beside those two.
constexpr double kFormerShareOfBooks = 0.7;
constexpr double kShareOfBooks = 0.8;
constexpr double kShareOfModern = 0.2;
// Debian's rarer n-grams are worth less than the books' in the same memory.
constexpr double kDebianPruning = 5e-8;

std::string BooksModel() { return ShippedModelFolder() + "/books.lxlm"; }
std::string ModernModel() { return ShippedModelFolder() + "/modern.lxlm"; }

}  // namespace

LanguageModelSource::LanguageModelSource(const std::string& path)
    : files_{path} {
  if (path.empty())
    files_ = {BooksModel(), DebianLanguageModel(), ModernModel()};
}

LanguageModelSource LanguageModelSource::Named(const std::string& name) {
  const bool is_former = name == kFormerDefaultName;
  LanguageModelSource source(is_former || name == kDefaultLmName ? "" : name);
  if (is_former) source.files_.pop_back();
  return source;
}

std::string LanguageModelSource::name() const {
  if (is_default()) return has_modern() ? kDefaultLmName : kFormerDefaultName;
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
  NgramModel older = MixModels(
      books.get(), debian, has_modern() ? kShareOfBooks : kFormerShareOfBooks);
  if (!has_modern()) return older;
  between_steps();
  return MixModels(ReadNgramModel(files_[2], warn), older, kShareOfModern);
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
  Vocabulary shipped;
  for (const std::string& path : {BooksModel(), ModernModel()}) {
    const Vocabulary own = ParseCompactVocabulary(ReadWholeFile(path), path);
    size_t num_shared = 0;
    for (size_t i = 1; i < words.size(); ++i)
      num_shared += own.Find(words[i]) != kNoLabel ? 1 : 0;
    for (WordId id = 1; num_shared + 1 == own.size() && id < own.size(); ++id)
      shipped.Add(own[id]);
  }
  return shipped;
}

}  // namespace lexivox
