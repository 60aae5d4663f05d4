#include "graph/lm/arpa.h"

#include <algorithm>
#include <array>
#include <iterator>
#include <utility>

#include "base/unicode.h"

namespace lexivox {
namespace {

class ArpaParser {
 public:
  explicit ArpaParser(TextReader* reader) : reader_(*reader) {}

  NgramModel Parse(const WarningHandler& warn) {
    ReadCounts();
    while (reader_.line() != "\\end\\") ReadSection();
    if (tables_[0].size() == 0)
      reader_.Reject("the model has no 1-grams; get the file again");
    for (const NgramTable& table : tables_) {
      if (table.size() != declared_[table.order() - 1]) {
        warn(fmt::format("{}: declares {} {}-grams and holds {}",
                         reader_.name(), declared_[table.order() - 1],
                         table.order(), table.size()));
      }
    }
    return {std::move(vocabulary_), std::move(tables_)};
  }

 private:
  void Advance() {
    if (!reader_.NextLine())
      reader_.Reject(
          "the file ends before \\end\\; it is cut short, so get it again");
  }

  // The preamble is free text: it ends at a \data\ line that counts follow.
  void ReadCounts() {
    bool follows_mark = false;
    while (!follows_mark || reader_.fields()[0] != "ngram" ||
           reader_.line().find('=') == std::string_view::npos ||
           !ParseNumber(Trim(SplitAt(reader_.line(), '=').back()))) {
      follows_mark = reader_.line() == "\\data\\";
      if (!reader_.NextLine())
        Fail(
            "{}: has no \\data\\ section; give an ARPA or Sphinx trie language "
            "model",
            reader_.name());
    }
    for (; reader_.fields()[0] == "ngram"; Advance()) {
      const std::vector<std::string_view> sides =
          SplitAt(reader_.FieldsFrom(1), '=');
      if (sides.size() != 2 ||
          reader_.ToCount(Trim(sides[0]), kMaxNgramOrder) !=
              tables_.size() + 1) {
        reader_.Reject("expected 'ngram {}=COUNT'", tables_.size() + 1);
      }
      declared_.push_back(reader_.ToCount(Trim(sides[1]), ~uint32_t{0}));
      tables_.emplace_back(tables_.size() + 1);
    }
  }

  void ReadSection() {
    const auto table = std::find_if(
        tables_.begin(), tables_.end(), [&](const NgramTable& candidate) {
          return reader_.line() ==
                 fmt::format("\\{}-grams:", candidate.order());
        });
    if (table == tables_.end())
      reader_.Reject(
          "expected \\N-grams: with N up to {}, or \\end\\, in place of {}",
          tables_.size(), Quote(reader_.line()));
    for (Advance(); reader_.line()[0] != '\\'; Advance()) ReadNgram(&*table);
  }

  void ReadNgram(NgramTable* table) {
    const std::vector<std::string_view>& fields = reader_.fields();
    const size_t order = table->order();
    if (fields.size() != order + 1 && fields.size() != order + 2) {
      reader_.Reject(
          "expected a log probability, {} words and perhaps a backoff weight",
          order);
    }
    std::array<WordId, kMaxNgramOrder> words{};
    for (size_t i = 0; i < order; ++i) words[i] = AddWord(fields[i + 1]);
    const bool has_backoff =
        fields.size() == order + 2 && order < tables_.size();
    table->Add(words.data(), ToCost(fields[0]),
               has_backoff ? ToCost(fields.back()) : 0);
  }

  WordId AddWord(std::string_view word) {
    if (word[0] != '<') return vocabulary_.Add(word);
    if (word == kEpsilonWord)
      reader_.Reject("the word {} is reserved; remove it", kEpsilonWord);
    const std::string folded = FoldCase(word);
    const bool is_special = folded == kSentenceStart ||
                            folded == kSentenceEnd || folded == kUnknownWord;
    return vocabulary_.Add(is_special ? folded : word);
  }

  float ToCost(std::string_view field) const {
    return static_cast<float>(-kLogOf10 *
                              std::clamp(reader_.ToNumber(field), -99.0, 99.0));
  }

  TextReader& reader_;
  Vocabulary vocabulary_;
  std::vector<NgramTable> tables_;
  std::vector<size_t> declared_;
};

}  // namespace

NgramModel ParseArpa(TextReader* reader, const WarningHandler& warn) {
  return ArpaParser(reader).Parse(warn);
}

void WriteArpa(const NgramModel& model, OutputFile* file) {
  file->Write("\\data\\\n");
  for (size_t order = 1; order <= model.order(); ++order)
    file->Write(fmt::format("ngram {}={}\n", order, model.table(order).size()));
  std::string line;
  for (size_t order = 1; order <= model.order(); ++order) {
    file->Write(fmt::format("\n\\{}-grams:\n", order));
    const NgramTable& table = model.table(order);
    for (size_t i = 0; i < table.size(); ++i) {
      line = fmt::format("{:.6f}", 0 - table.cost(i) / kLogOf10);
      for (size_t j = 0; j < order; ++j)
        line.append(j == 0 ? "\t" : " ")
            .append(model.vocabulary()[table.words(i)[j]]);
      if (table.backoff_cost(i) != 0)
        line += fmt::format("\t{:.6f}", -table.backoff_cost(i) / kLogOf10);
      file->Write(line += '\n');
    }
  }
  file->Write("\n\\end\\\n");
}

}  // namespace lexivox
