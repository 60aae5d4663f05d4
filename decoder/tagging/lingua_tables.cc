#include "decoder/tagging/lingua_tables.h"

#include <algorithm>

#include "base/file.h"
#include "base/unicode.h"
#include "graph/fst/labels.h"

namespace lexivox {
namespace {

constexpr const char* kLinguaFolder = "/usr/share/perl5/Lingua/EN/Tagger/";

std::string PennTag(std::string_view name) {
  static const std::map<std::string_view, std::string> kRenamed = {
      {"det", "DT"}, {"prps", "PRP$"}, {"wps", "WP$"},  {"pp", "."},
      {"ppc", ","},  {"ppd", "$"},     {"ppl", "``"},   {"ppr", "''"},
      {"pps", ":"},  {"lrb", "-LRB-"}, {"rrb", "-RRB-"}};
  if (kRenamed.count(name) != 0) return kRenamed.at(name);
  std::string tag(name);
  std::transform(tag.begin(), tag.end(), tag.begin(), [](char letter) {
    return letter >= 'a' && letter <= 'z' ? letter - 'a' + 'A' : letter;
  });
  return tag;
}

// Calls visit(key, tag, number) for each line `key: { tag: number, ... }`.
template <class Visit>
void ReadLinguaTable(const std::string& path, const Visit& visit) {
  for (TextReader reader = TextReader::Open(path); reader.NextLine();) {
    const size_t brace = reader.line().rfind(": {");
    if (brace == std::string_view::npos) continue;
    std::string_view key = reader.line().substr(0, brace);
    if (key.size() > 2 && key[0] == '"') key = key.substr(1, key.size() - 2);
    for (const std::string_view entry :
         SplitAt(SplitAt(reader.line().substr(brace + 3), '}')[0], ',')) {
      const std::vector<std::string_view> sides = SplitAt(entry, ':');
      visit(key, PennTag(Trim(sides.front())),
            reader.ToNumber(Trim(sides.back())));
    }
  }
}

}  // namespace

std::vector<std::string> LinguaTableFiles() {
  std::vector<std::string> paths;
  for (const char* file : {"words.yml", "tags.yml", "unknown.yml"}) {
    paths.push_back(std::string(kLinguaFolder) + file);
    if (!PathExists(paths.back()))
      Fail(
          "{}: the default tagger is missing; install the package "
          "liblingua-en-tagger-perl, or give --tagger",
          paths.back());
  }
  return paths;
}

TagCounts ImportLinguaTables(const std::vector<std::string>& files) {
  TagCounts counts;
  std::map<std::string, double> totals;
  ReadLinguaTable(files[0], [&](std::string_view word, const std::string& tag,
                                double count) {
    counts.emissions[FoldCase(word)][tag] += count;
    totals[tag] += count;
  });
  // The table has probabilities, and a full stop in place of sentence ends.
  ReadLinguaTable(files[1], [&](std::string_view name, const std::string& tag,
                                double probability) {
    const std::string before = PennTag(name);
    counts.transitions[{before, tag}] = probability * totals[before];
    counts.transitions[{before == "." ? kSentenceStart : before,
                        tag == "." ? kSentenceEnd : tag}] =
        probability * totals[before];
  });
  ReadLinguaTable(files[2], [&](std::string_view name, const std::string& tag,
                                double count) {
    for (const std::string ending : {"ed", "ing", "ly", "s", "tion"}) {
      if (name == "-" + ending + "-") counts.endings[ending][tag] = count;
    }
    if (name == "-unknown-") counts.endings[""][tag] = count;
  });
  return counts;
}

}  // namespace lexivox
