#include "decoder/lattice/slf.h"

#include <cmath>
#include <map>
#include <optional>
#include <set>

#include "base/unicode.h"
#include "graph/vocabulary.h"

namespace lexivox {
namespace {

// A leading backslash also keeps a word from being taken for !NULL.
std::string EscapeSlf(std::string_view text) {
  std::string escaped;
  for (const unsigned char byte : text) {
    const bool needs_backslash =
        byte == '\\' || byte == '"' ||
        (escaped.empty() && (byte == '\'' || byte == '!'));
    escaped += byte <= ' ' ? fmt::format("\\{:03o}", byte)
                           : std::string(needs_backslash ? "\\" : "") +
                                 static_cast<char>(byte);
  }
  return escaped;
}

std::string UnescapeSlf(std::string_view text) {
  if (text.size() > 2 && text.front() == '"' && text.back() == '"')
    text = text.substr(1, text.size() - 2);
  std::string plain;
  for (size_t i = 0; i < text.size(); ++i) {
    const std::string_view digits = text.substr(i + 1, 3);
    if (text[i] == '\\' && digits.size() == 3 &&
        digits.find_first_not_of("01234567") == std::string_view::npos) {
      plain += static_cast<char>(std::stoi(std::string(digits), nullptr, 8));
      i += 3;
    } else {
      plain += text[i] == '\\' && !digits.empty() ? text[++i] : text[i];
    }
  }
  return plain;
}

class SlfParser {
 public:
  explicit SlfParser(TextReader* reader) : reader_(*reader) {
    file_.id = StemOf(reader->name());
  }

  LatticeFile Parse() {
    do {
      if (reader_.line()[0] != '#') ReadLine();
    } while (reader_.NextLine());
    Lattice& lattice = file_.lattice;
    if (num_arcs_ != lattice.arcs.size() || node_words_.empty())
      reader_.Reject("declares {} links and holds {}; get the file again",
                     num_arcs_, lattice.arcs.size());
    std::set<LatticeState> starts;
    for (LatticeState state = 0; state < lattice.num_states(); ++state)
      starts.insert(state);
    std::set<LatticeState> ends = starts;
    for (LatticeArc& arc : lattice.arcs) {
      if (arc.word == kNoLabel) arc.word = node_words_[arc.to];
      if (arc.word != kNoLabel) arc.acoustic_cost += word_cost_;
      starts.erase(arc.to);
      ends.erase(arc.from);
    }
    if ((!start_ && starts.size() != 1) || (!end_ && ends.size() != 1))
      reader_.Reject("there must be one start node and one end node");
    lattice.words = words_.ToTable();
    lattice.Sort(start_ ? StateOf(*start_) : *starts.begin(),
                 end_ ? StateOf(*end_) : *ends.begin());
    file_.format = LatticeFormat::kSlf;
    return std::move(file_);
  }

 private:
  // The value of a field of this line, by its short or its long name.
  std::optional<std::string_view> Field(std::string_view name,
                                        std::string_view long_name = "") const {
    for (const std::string_view field : reader_.fields()) {
      const size_t equals = field.find('=');
      if (equals > 0 && equals != std::string_view::npos &&
          (field.substr(0, equals) == name ||
           field.substr(0, equals) == long_name))
        return field.substr(equals + 1);
    }
    return std::nullopt;
  }

  double Number(std::string_view name, std::string_view long_name,
                double fallback) const {
    const std::optional<std::string_view> text = Field(name, long_name);
    const double number = text ? reader_.ToNumber(*text) : fallback;
    if (std::abs(number) > 1e12) reader_.Reject("{} is too large", name);
    return number;
  }

  LatticeState StateOf(std::optional<std::string_view> number) {
    const auto [entry, is_new] = states_.emplace(
        reader_.ToCount(number.value_or(""), ~0U), states_.size());
    if (is_new) {
      file_.lattice.AddState(0);
      node_words_.push_back(kNoLabel);
    }
    return entry->second;
  }

  WordId WordOfLine() {
    const std::string_view text = Field("W", "WORD").value_or("");
    for (const char* marker :
         {"", "!NULL", "!SENT_START", "!SENT_END", "<s>", "</s>", "<sil>"}) {
      if (text == marker) return kNoLabel;
    }
    return words_.Add(UnescapeSlf(text));
  }

  void ReadLine() {
    Lattice& lattice = file_.lattice;
    if (Field("J")) {
      lattice.arcs.push_back(
          {StateOf(Field("S", "START")), StateOf(Field("E", "END")),
           WordOfLine(),
           static_cast<float>(0 - log_base_ * Number("a", "acoustic", 0)),
           static_cast<float>(0 - log_base_ * Number("l", "language", 0))});
    } else if (Field("I")) {
      const LatticeState state = StateOf(Field("I"));
      lattice.frames[state] =
          std::llround(Number("t", "time", 0) / lattice.frame_seconds);
      node_words_[state] = WordOfLine();
    } else {
      if (const auto id = Field("U", "UTTERANCE")) file_.id = UnescapeSlf(*id);
      if (const auto count = Field("L", "LINKS"))
        num_arcs_ = reader_.ToCount(*count, ~0U);
      if (Field("start")) start_ = Field("start");
      if (Field("end")) end_ = Field("end");
      if (Field("base")) log_base_ = std::log(Number("base", "", M_E));
      if (!(log_base_ > 0)) reader_.Reject("base must be above 1");
      word_cost_ = static_cast<float>(-Number("wdpenalty", "", -word_cost_));
      lattice.lm_weight =
          static_cast<float>(Number("lmscale", "", lattice.lm_weight));
    }
  }

  TextReader& reader_;
  LatticeFile file_;
  Vocabulary words_;
  std::map<uint32_t, LatticeState> states_;
  std::vector<WordId> node_words_;
  std::optional<std::string_view> start_;
  std::optional<std::string_view> end_;
  size_t num_arcs_ = 0;
  double log_base_ = 1;
  float word_cost_ = 0;
};

}  // namespace

bool IsSlf(const TextReader& reader) {
  for (const char* opening : {"VERSION=", "V=", "UTTERANCE=", "U=", "N=",
                              "NODES=", "lmscale=", "#"}) {
    if (StartsWith(reader.line(), opening)) return true;
  }
  return false;
}

LatticeFile ParseSlf(TextReader* reader) { return SlfParser(reader).Parse(); }

void WriteSlf(const LatticeFile& file, OutputFile* output) {
  const Lattice& lattice = file.lattice;
  output->Write(fmt::format(
      "VERSION=1.0\nUTTERANCE={}\nlmscale={}\nstart=0\nend={}\nN={} L={}\n",
      EscapeSlf(file.id), lattice.lm_weight, lattice.end(),
      lattice.num_states(), lattice.arcs.size()));
  for (size_t i = 0; i < lattice.num_states(); ++i)
    output->Write(fmt::format(
        "I={} t={:.2f}\n", i,
        static_cast<double>(lattice.frames[i]) * lattice.frame_seconds));
  for (size_t i = 0; i < lattice.arcs.size(); ++i) {
    const LatticeArc& arc = lattice.arcs[i];
    output->Write(fmt::format(
        "J={} S={} E={} W={} a={} l={}\n", i, arc.from, arc.to,
        arc.word == kNoLabel ? "!NULL" : EscapeSlf(lattice.words[arc.word]),
        0 - arc.acoustic_cost, 0 - arc.lm_cost));
  }
}

}  // namespace lexivox
