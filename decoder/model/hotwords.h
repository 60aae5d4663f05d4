#ifndef LEXIVOX_DECODER_MODEL_HOTWORDS_H_
#define LEXIVOX_DECODER_MODEL_HOTWORDS_H_

#include <string>
#include <unordered_map>
#include <vector>

#include "decoder/model/model_sources.h"
#include "graph/grammars/terms.h"

namespace lexivox {

// Each string is a line, or a whole file of them, and messages call them
// `name`.
std::vector<Term> ReadHotwords(const std::vector<std::string>& lines,
                               const std::string& name,
                               const ModelSources& sources);

// A list of terms, compiled to be spliced into one language model's graph.
class Hotwords {
 public:
  Hotwords(const std::vector<Term>& terms, const GraphParts& host,
           const AcousticModel& model);

  const GraphParts& guest() const { return guest_; }
  // Of both. A word of the host that is a term is spelled as in the list.
  const Lexicon& lexicon() const { return lexicon_; }
  // Does the same for phrases, and returns for each word whether it is part of
  // a term.
  std::vector<bool> Respell(std::vector<Word>* words) const;

 private:
  // With the list's spellings.
  StringTable HostWords(const GraphParts& host) const;

  // By the first word, folded; the longest first.
  std::unordered_map<std::string, std::vector<std::vector<std::string>>>
      spellings_;
  GraphParts guest_;
  Lexicon lexicon_;
};

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_MODEL_HOTWORDS_H_
