#ifndef LEXIVOX_DECODER_TAGGING_TAG_COUNTS_H_
#define LEXIVOX_DECODER_TAGGING_TAG_COUNTS_H_

#include <map>
#include <string>
#include <vector>

#include "base/output_file.h"
#include "base/text_reader.h"

namespace lexivox {

inline constexpr int kMaxTaggerOrder = 3;
inline constexpr char kStateWordMark = '~';

struct TaggedToken {
  std::string word;  // With its case folded.
  std::string tag;
};
using TaggedSentence = std::vector<TaggedToken>;

// Reads a CoNLL-U treebank, with universal tags (UPOS) or its own (XPOS).
std::vector<TaggedSentence> ParseConllu(TextReader* reader, bool universal);

// What a tagger is estimated from, and what a tagger file holds.
//
// A state of the HMM is a tag or, for a very frequent word, "TAG~word": such
// words predict their neighbours better than their tags do.
struct TagCounts {
  int order = 1;  // The number of earlier states that a state depends on.
  bool universal = false;
  // States, <s> and </s>.
  std::map<std::vector<std::string>, double> transitions;
  // By word, then state.
  std::map<std::string, std::map<std::string, double>> emissions;
  // By the ending of an unknown word, then state. If empty, rare words give
  // them.
  std::map<std::string, std::map<std::string, double>> endings;
};

TagCounts CountTags(const std::vector<TaggedSentence>& sentences, int order,
                    bool universal);
void WriteTagCounts(const TagCounts& counts, OutputFile* file);
TagCounts ParseTagCounts(TextReader* reader);

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_TAGGING_TAG_COUNTS_H_
