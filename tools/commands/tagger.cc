#include "tools/commands/tagger.h"

#include "decoder/tagging/lattice_tagging.h"
#include "tools/program/console.h"

namespace lexivox {
namespace {

std::vector<TaggedSentence> ReadTreebanks(const std::vector<std::string>& paths,
                                          bool universal) {
  std::vector<TaggedSentence> sentences;
  for (const std::string& path : paths) {
    TextReader reader = TextReader::Open(path, PrintWarning);
    for (TaggedSentence& sentence : ParseConllu(&reader, universal))
      sentences.push_back(std::move(sentence));
  }
  return sentences;
}

}  // namespace

int RunTaggerTrain(const TaggerOptions& options) {
  const bool universal = options.column == "upos";
  const TagCounts counts = CountTags(
      ReadTreebanks(options.treebanks, universal), options.order, universal);
  OutputFile output(options.output);
  WriteTagCounts(counts, &output);
  output.Commit();
  return kExitDone;
}

int RunTaggerEval(const TaggerOptions& options) {
  const Tagger tagger = Tagger::Load(options.tagger);
  TaggingOptions tagging;
  tagging.tokenize = false;
  size_t num_tokens = 0;
  size_t num_right = 0;
  for (const TaggedSentence& sentence :
       ReadTreebanks(options.treebanks, tagger.is_universal())) {
    std::vector<std::string> words;
    for (const TaggedToken& token : sentence) words.push_back(token.word);
    const std::vector<std::string> tags = TagSentence(words, tagger, tagging);
    for (size_t i = 0; i < tags.size(); ++i)
      num_right += tags[i] == sentence[i].tag ? 1 : 0;
    num_tokens += tags.size();
  }
  WriteWholeFile(options.output,
                 fmt::format("accuracy {:.2f}% ({} of {} tokens)\n",
                             100.0 * static_cast<double>(num_right) /
                                 static_cast<double>(num_tokens),
                             num_right, num_tokens));
  return kExitDone;
}

}  // namespace lexivox
