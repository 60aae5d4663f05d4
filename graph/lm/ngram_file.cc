#include "graph/lm/ngram_file.h"

#include <utility>

#include "base/file.h"
#include "base/text_reader.h"
#include "graph/lm/arpa.h"
#include "graph/lm/compact_format.h"
#include "graph/lm/sphinx_trie.h"

namespace lexivox {

NgramModel ReadNgramModel(const std::string& path, const WarningHandler& warn) {
  return ParseNgramModel(ReadWholeFile(path, warn), InputName(path), warn);
}

NgramModel ParseNgramModel(std::string bytes, const std::string& name,
                           const WarningHandler& warn) {
  if (StartsWith(bytes, kSphinxTrieMagic)) return ParseSphinxTrie(bytes, name);
  if (StartsWith(bytes, kCompactLmFormat.magic))
    return ParseCompactModel(bytes, name);
  if (bytes.substr(0, 32).find("Darpa Trigram LM") != std::string::npos) {
    Fail("{}: is a Sphinx DMP model; convert it to ARPA with sphinx_lm_convert",
         name);
  }
  if (StartsWith(bytes, "mmap lm "))
    Fail(
        "{}: is a binary file of KenLM; give the ARPA file that it was made "
        "from",
        name);
  TextReader reader(std::move(bytes), name, TextForm::kWords);
  return ParseArpa(&reader, warn);
}

}  // namespace lexivox
