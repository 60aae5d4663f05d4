#include "decoder/tagging/tag_counts.h"

#include <algorithm>

#include "base/unicode.h"
#include "graph/fst/labels.h"

namespace lexivox {
namespace {

constexpr std::string_view kTaggerMagic = "lexivox-tagger";
constexpr uint32_t kTaggerVersion = 1;
// A word with this many tokens has states of its own.
constexpr size_t kFrequentWordTokens = 300;

std::string JoinStates(const std::vector<std::string>& states) {
  std::string joined;
  for (const std::string& state : states) joined += " " + state;
  return joined;
}

void ReadCountLine(const TextReader& reader, TagCounts* counts) {
  const std::vector<std::string_view>& fields = reader.fields();
  const bool is_transition = fields[0] == "transition" && fields.size() >= 4 &&
                             fields.size() <= size_t{3} + counts->order;
  if (!is_transition && (fields[0] != "emission" || fields.size() != 4))
    reader.Reject(
        "expected a transition or an emission; train the tagger again");
  const double count = reader.ToCount(fields[1], ~0U);
  if (count == 0)
    reader.Reject("a count must be positive; train the tagger again");
  if (is_transition) {
    counts->transitions[{fields.begin() + 2, fields.end()}] = count;
  } else {
    counts->emissions[std::string(fields[2])][std::string(fields[3])] = count;
  }
}

}  // namespace

std::vector<TaggedSentence> ParseConllu(TextReader* reader, bool universal) {
  std::vector<TaggedSentence> sentences;
  while (reader->NextLine()) {
    if (reader->line()[0] == '#') continue;
    // A word may hold a space, so tabs rule if the line has them all.
    std::vector<std::string_view> fields = SplitAt(reader->line(), '\t');
    if (fields.size() != 10) fields = reader->fields();
    if (fields.size() < 5)
      reader->Reject("expected the ten columns of CoNLL-U");
    // A range or an empty node.
    if (fields[0].find_first_of("-.") != std::string_view::npos) continue;
    if (reader->ToCount(Trim(fields[0]), ~0U) == 1 || sentences.empty())
      sentences.emplace_back();
    const std::string tag =
        WithoutSpaces(std::string(Trim(fields[universal ? 3 : 4])));
    if (tag.empty() || tag[0] == '<' ||
        tag.find(kStateWordMark) != std::string::npos ||
        Trim(fields[1]).empty())
      reader->Reject(
          "needs a word, and a tag with no '<' in front or '{}' inside",
          kStateWordMark);
    sentences.back().push_back({WithoutSpaces(FoldCase(Trim(fields[1]))), tag});
  }
  const auto has_tag = [](const TaggedSentence& sentence) {
    return sentence[0].tag != "_";
  };
  if (std::none_of(sentences.begin(), sentences.end(), has_tag))
    Fail(
        "{}: holds no {} tags; give a CoNLL-U file that has them, or change "
        "--column",
        reader->name(), universal ? "UPOS" : "XPOS");
  return sentences;
}

TagCounts CountTags(const std::vector<TaggedSentence>& sentences, int order,
                    bool universal) {
  std::map<std::string_view, size_t> num_tokens;
  for (const TaggedSentence& sentence : sentences) {
    for (const TaggedToken& token : sentence) ++num_tokens[token.word];
  }
  TagCounts counts;
  counts.order = order;
  counts.universal = universal;
  for (const TaggedSentence& sentence : sentences) {
    std::vector<std::string> window = {kSentenceStart};
    const auto advance = [&](const std::string& state) {
      if (window.size() > static_cast<size_t>(order))
        window.erase(window.begin());
      window.push_back(state);
      ++counts.transitions[window];
    };
    for (const TaggedToken& token : sentence) {
      advance(num_tokens[token.word] >= kFrequentWordTokens
                  ? token.tag + kStateWordMark + token.word
                  : token.tag);
      ++counts.emissions[token.word][window.back()];
    }
    advance(kSentenceEnd);
  }
  return counts;
}

void WriteTagCounts(const TagCounts& counts, OutputFile* file) {
  file->Write(fmt::format("{} {} {} {}\n", kTaggerMagic, kTaggerVersion,
                          counts.order, counts.universal ? "upos" : "xpos"));
  for (const auto& [states, count] : counts.transitions)
    file->Write(
        fmt::format("transition {:.0f}{}\n", count, JoinStates(states)));
  for (const auto& [word, states] : counts.emissions) {
    for (const auto& [state, count] : states)
      file->Write(fmt::format("emission {:.0f} {} {}\n", count, word, state));
  }
  file->Write("end\n");
}

TagCounts ParseTagCounts(TextReader* reader) {
  if (!reader->NextLine() || reader->fields()[0] != kTaggerMagic ||
      reader->fields().size() < 2)
    reader->Reject(
        "this is not a tagger; make one with 'lexivox tagger train'");
  if (reader->ToCount(reader->fields()[1], ~0U) != kTaggerVersion ||
      reader->fields().size() != 4)
    reader->Reject("the tagger is of a later format; upgrade Lexivox");
  TagCounts counts;
  counts.order =
      static_cast<int>(reader->ToCount(reader->fields()[2], kMaxTaggerOrder));
  counts.universal = reader->fields()[3] == "upos";
  while (reader->NextLine() && reader->line() != "end")
    ReadCountLine(*reader, &counts);
  if (reader->fields().empty() || counts.emissions.empty() ||
      counts.transitions.empty())
    reader->Reject("the tagger is cut short; train it again");
  return counts;
}

}  // namespace lexivox
