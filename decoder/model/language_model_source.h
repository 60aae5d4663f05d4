#ifndef LEXIVOX_DECODER_MODEL_LANGUAGE_MODEL_SOURCE_H_
#define LEXIVOX_DECODER_MODEL_LANGUAGE_MODEL_SOURCE_H_

#include <string>
#include <vector>

#include "graph/lm/ngram_model.h"

namespace lexivox {

// An n-gram model's file, or the default: Lexivox's models of books and of
// today's language, mixed with Debian's. The former default, which stored
// lattices may name, lacks the second.
class LanguageModelSource {
 public:
  // An empty path means the default.
  explicit LanguageModelSource(const std::string& path);
  // The one that name() gave.
  static LanguageModelSource Named(const std::string& name);

  bool is_default() const { return files_.size() > 1; }
  // Stands for it in stored lattices: an absolute path, or a default's name.
  // Empty for a pipe, which cannot be read again.
  std::string name() const;
  // What messages call it.
  std::string title() const;
  const std::vector<std::string>& files() const { return files_; }

  NgramModel Read(
      const WarningHandler& warn,
      const std::function<void()>& between_steps = [] {}) const;
  // Compiled once and then mapped from the cache.
  WordAcceptor LoadAcceptor(const WarningHandler& warn) const;

 private:
  bool has_modern() const { return files_.size() > 2; }

  std::vector<std::string> files_;
};

// The words of each of Lexivox's own models that `words` has all of, as a model
// made from the default does.
Vocabulary WordsFromDefaultModel(const StringTable& words);

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_MODEL_LANGUAGE_MODEL_SOURCE_H_
