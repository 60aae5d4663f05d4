#include "graph/grammars/jsgf_parser.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace lexivox {
namespace {

class JsgfParser {
 public:
  explicit JsgfParser(const TextReader& reader) : rest_(reader.text()) {
    file_.path = reader.name();
  }

  JsgfFile Parse() {
    while (!AtEnd()) {
      const std::string_view word = TakeBareWord();
      const std::string keyword = FoldCase(word);
      if (StartsWith(keyword, "#jsgf")) {
        TakeThrough(';');
      } else if (keyword == "grammar") {
        file_.name = Trim(TakeThrough(';'));
      } else if (keyword == "import") {
        file_.imports.push_back(ParseRuleName());
        Expect(";");
      } else if (keyword.empty() || keyword == "public") {
        ParseRule(!keyword.empty());
      } else {
        Reject(
            fmt::format("expected a rule such as 'public <command> = go | "
                        "stop;' in place of {}",
                        Quote(word)));
      }
    }
    return std::move(file_);
  }

 private:
  using Kind = JsgfExpansion::Kind;

  [[noreturn]] void Reject(const std::string& problem) const {
    Fail("{}:{}: {}", file_.path, line_number_, problem);
  }

  std::string_view Advance(size_t count) {
    const std::string_view taken = rest_.substr(0, count);
    line_number_ += std::count(taken.begin(), taken.end(), '\n');
    rest_.remove_prefix(taken.size());
    return taken;
  }

  // Skips white space and comments first.
  bool AtEnd() {
    while (true) {
      Advance(rest_.find_first_not_of(" \t\n\v\f"));
      if (StartsWith(rest_, "//")) {
        Advance(rest_.find('\n'));
      } else if (StartsWith(rest_, "/*")) {
        if (rest_.find("*/", 2) == std::string_view::npos)
          Reject("the comment never ends; add */");
        Advance(rest_.find("*/", 2) + 2);
      } else {
        return rest_.empty();
      }
    }
  }

  bool Take(std::string_view mark) {
    return !AtEnd() && StartsWith(rest_, mark) && !Advance(mark.size()).empty();
  }

  void Expect(std::string_view mark) {
    if (!Take(mark))
      Reject(fmt::format("expected '{}' before {}", mark,
                         rest_.empty()
                             ? "the end"
                             : Quote(rest_.substr(0, rest_.find('\n')))));
  }

  // A slash starts a weight, but within a word only a comment.
  std::string_view TakeBareWord() {
    if (AtEnd() || rest_[0] == '/') return "";
    const std::string_view word =
        rest_.substr(0, rest_.find_first_of(" \t\n\v\f;=|*+<>()[]{}\""));
    const bool meets_comment =
        EndsWith(word, "/") && rest_.substr(word.size(), 1) == "*";
    return Advance(
        std::min(word.find("//"), word.size() - (meets_comment ? 1 : 0)));
  }

  // The text before `end`, in which a backslash protects the next character.
  std::string TakeThrough(char end) {
    std::string text;
    for (size_t i = 0; i < rest_.size(); ++i) {
      if (rest_[i] == end) {
        Advance(i + 1);
        return text;
      }
      if (rest_[i] == '\\' && i + 1 < rest_.size()) ++i;
      text += rest_[i];
    }
    Reject(fmt::format("what starts here never ends; add {}", end));
  }

  JsgfExpansion Node(Kind kind, std::string_view name = "") const {
    return {kind, std::string(name), line_number_, 1, {}};
  }

  JsgfExpansion ParseRuleName() {
    Expect("<");
    return Node(Kind::kRule, Trim(TakeThrough('>')));
  }

  void ParseRule(bool is_public) {
    const std::string name = ParseRuleName().name;
    if (file_.rules.count(name) != 0)
      Reject(fmt::format("the rule <{}> is defined twice; keep one", name));
    Expect("=");
    file_.rules[name] = {is_public, ParseAlternatives(0)};
    Expect(";");
  }

  JsgfExpansion ParseAlternatives(int depth) {
    if (depth > kMaxJsgfNesting / 5)
      Reject(fmt::format(
          "brackets nest deeper than the limit of {}; flatten the rule",
          kMaxJsgfNesting / 5));
    JsgfExpansion alternatives = Node(Kind::kAlternatives);
    do {
      JsgfExpansion sequence = Node(Kind::kSequence);
      if (Take("/")) sequence.weight = ParseWeight();
      while (!AtEnd() &&
             std::string_view(";|)]").find(rest_[0]) == std::string_view::npos)
        sequence.parts.push_back(ParseItem(depth));
      if (sequence.parts.empty())
        Reject("an alternative is empty; write <NULL> for that");
      alternatives.parts.push_back(std::move(sequence));
    } while (Take("|"));
    return alternatives;
  }

  double ParseWeight() {
    const std::string text = TakeThrough('/');
    const double weight =
        ParseNumber(Trim(text.substr(0, text.find_first_of("fF"))))
            .value_or(-1);
    if (weight < 0 || weight > 1e30)
      Reject(fmt::format("the weight {} must be a number of 0 or more",
                         Quote(text)));
    return weight;
  }

  JsgfExpansion ParseItem(int depth) {
    JsgfExpansion item = ParseAtom(depth);
    // A tag stays within the brackets or the star, to mark only what is said.
    bool may_skip = item.kind == Kind::kOptional;
    if (may_skip) item = JsgfExpansion(std::move(item.parts[0]));
    for (int num_tags = 0; !AtEnd() && std::string_view("*+{").find(rest_[0]) !=
                                           std::string_view::npos;) {
      const char mark = Advance(1)[0];
      may_skip |= mark == '*';
      if (mark != '{') {
        if (item.kind != Kind::kRepeat)
          item = Wrapped(Kind::kRepeat, std::move(item));
        continue;
      }
      if (++num_tags > kMaxJsgfTags)
        Reject(fmt::format(
            "more than the limit of {} tags stand in a row; remove some",
            kMaxJsgfTags));
      item = Wrapped(Kind::kTagged, std::move(item));
      item.name = TakeThrough('}');
    }
    return may_skip ? Wrapped(Kind::kOptional, std::move(item)) : item;
  }

  JsgfExpansion Wrapped(Kind kind, JsgfExpansion inner) const {
    JsgfExpansion outer = Node(kind);
    outer.parts.push_back(std::move(inner));
    return outer;
  }

  JsgfExpansion ParseAtom(int depth) {
    if (rest_[0] == '<') return ParseRuleName();
    if (rest_[0] == '(' || rest_[0] == '[') {
      const bool is_optional = Advance(1) == "[";
      JsgfExpansion group = ParseAlternatives(depth + 1);
      Expect(is_optional ? "]" : ")");
      return is_optional ? Wrapped(Kind::kOptional, std::move(group)) : group;
    }
    const bool is_quoted = Take("\"");
    const std::string text =
        is_quoted ? TakeThrough('"') : std::string(TakeBareWord());
    if (text.empty() && !is_quoted)
      Reject(fmt::format("'{}' cannot stand here; is a ';' missing before it?",
                         rest_[0]));
    JsgfExpansion words = Node(Kind::kSequence);
    for (const std::string_view word : SplitFields(text))
      words.parts.push_back(Node(Kind::kWord, word));
    return words.parts.size() == 1 ? words.parts[0] : words;
  }

  std::string_view rest_;
  size_t line_number_ = 1;
  JsgfFile file_;
};

}  // namespace

JsgfFile ParseJsgf(std::string bytes, const std::string& path) {
  // Such as "#JSGF V1.0 ISO8859-5 ru;".
  const std::string header(Trim(std::string_view{bytes}.substr(
      0, std::min<size_t>(bytes.find(';'), 200))));
  if (const std::vector<std::string_view> fields = SplitFields(header);
      fields.size() > 2 && FoldCase(fields[0]) == "#jsgf")
    bytes =
        FromDeclaredEncoding(std::move(bytes), std::string(fields[2]), path);
  const TextReader reader(std::move(bytes), path);
  return JsgfParser(reader).Parse();
}

}  // namespace lexivox
