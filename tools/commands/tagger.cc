#include <string>
#include <vector>

#include "decoder/tagging/lattice_tagging.h"
#include "decoder/tagging/tag_counts.h"
#include "tools/commands/shared_flags.h"
#include "tools/program/command_line.h"
#include "tools/program/console.h"

namespace lexivox {
namespace {

struct TaggerOptions {
  std::vector<std::string> treebanks;
  std::string tagger;
  std::string output = "-";
  bool is_universal = false;
  int order = 2;
};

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

int RunTaggerTrain(const TaggerOptions& options) {
  const bool universal = options.is_universal;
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

void AddTagger(const Flags& parent) {
  const Flags group =
      parent.AddGroup("tagger", "Train and score part-of-speech taggers",
                      "lexivox tagger train train.conllu -o my.tagger");
  const auto train = group.AddCommand(
      "train", "Train a tagger on CoNLL-U",
      "lexivox tagger train train.conllu -o my.tagger", RunTaggerTrain);
  train.AddTexts("FILE", &train->treebanks, "", "CoNLL-U files").Required();
  AddOutputFlag(train, &train->output);
  train.AddNumber("--order", &train->order, 1, kMaxTaggerOrder, "N",
                  "Earlier tags that a tag depends on (default: 2)");
  train.AddChoice(
      "--column",
      [is_universal = &train->is_universal](const std::string& name) {
        *is_universal = name == "upos";
      },
      {"xpos", "upos"}, "Which tags (default: xpos)");

  const auto eval = group.AddCommand(
      "eval", "Print a tagger's accuracy on CoNLL-U",
      "lexivox tagger eval --tagger my.tagger test.conllu", RunTaggerEval);
  eval.AddTexts("FILE", &eval->treebanks, "", "CoNLL-U files").Required();
  AddTaggerFlag(eval, &eval->tagger);
}

const CommandEntry kTaggerEntry(9, AddTagger);

}  // namespace
}  // namespace lexivox
