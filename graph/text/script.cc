#include "graph/text/script.h"

#include <algorithm>

#include "base/text_reader.h"
#include "graph/text/markup.h"

namespace lexivox {
namespace {

constexpr size_t kMostLabelWords = 4;
// An opening bracket with no partner this near is a slip.
constexpr size_t kMostAsideWords = 80;

bool Has(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

void AddLine(const std::string& line, size_t line_number, size_t cue,
             Script* script) {
  bool starts_sentence = true;
  for (WrittenWord& word : SplitProse(line)) {
    script->places.push_back({line_number, cue, starts_sentence, false});
    starts_sentence = word.ends_sentence;
    script->words.push_back(std::move(word));
  }
}

// The end of the label that starts at a word, or else that word: "Q:",
// "Dr. Jones (off):", or in a play "HAMLET. To be".
size_t EndOfLabel(const Script& script, size_t first) {
  const std::vector<WrittenWord>& words = script.words;
  const auto is_on_line = [&](size_t i) {
    return i < words.size() &&
           script.places[i].line_number == script.places[first].line_number;
  };
  const bool starts_line = first == 0 || !is_on_line(first - 1);
  bool is_in_capitals = true;
  for (size_t i = first; i < first + kMostLabelWords && is_on_line(i); ++i) {
    const char initial = words[i].written[words[i].word_begin];
    if (initial >= 'a' && initial <= 'z' && !Has(words[i].leading(), "(") &&
        !(starts_line && i == first))
      break;
    if (Has(words[i].trailing(), ":")) return i + 1;
    is_in_capitals &= words[i].is_in_capitals();
    if (starts_line && is_in_capitals && words[i].trailing() == "." &&
        i <= first + 1 && is_on_line(i + 2) && words[i].ends_sentence &&
        !(words[i + 1].is_in_capitals() && words[i + 2].is_in_capitals()))
      return i + 1;
  }
  return first;
}

size_t EndOfBrackets(const Script& script, size_t first) {
  constexpr std::pair<const char*, const char*> kPairs[] = {
      {"[", "]"}, {"(", ")"}, {"{", "}"}, {"<", ">"}, {"*", "*"}, {"♪", "♪"}};
  const std::vector<WrittenWord>& words = script.words;
  for (const auto& [open, close] : kPairs) {
    if (!Has(words[first].leading(), open)) continue;
    for (size_t i = first; i < std::min(first + kMostAsideWords, words.size());
         ++i) {
      if (Has(words[i].trailing(), close)) return i + 1;
    }
  }
  return first;
}

// A footnote's raised number, or the time at which a line begins.
bool IsMark(const Script& script, size_t index) {
  const std::string& word = script.words[index].word;
  const bool starts_line = index == 0 || script.places[index - 1].line_number !=
                                             script.places[index].line_number;
  return ToCodePoints(word).find_first_not_of(U"⁰¹²³⁴⁵⁶⁷⁸⁹") ==
             std::u32string::npos ||
         (starts_line && Has(word, ":") &&
          word.find_first_not_of("0123456789:.,") == std::string::npos);
}

void MarkAsides(Script* script) {
  std::vector<Script::Place>& places = script->places;
  for (size_t first = 0; first < places.size();) {
    size_t end =
        IsMark(*script, first) ? first + 1 : EndOfBrackets(*script, first);
    if (end == first && places[first].starts_sentence)
      end = EndOfLabel(*script, first);
    for (size_t i = first; i < end; ++i) places[i].is_aside = true;
    if (end < places.size())
      places[end].starts_sentence |=
          places[first].starts_sentence && end > first;
    first = std::max(end, first + 1);
  }
}

}  // namespace

Script ReadScript(const std::string& bytes, const std::string& name) {
  Script script;
  TextReader reader(bytes, name);
  script.subtitles = ParseSubtitles(reader.text());
  if (script.subtitles) {
    // They are written back, so they keep their odd spaces.
    if (auto exact = ParseSubtitles(DecodeText(bytes, name, TextForm::kWords));
        exact && exact->cues.size() == script.subtitles->cues.size())
      script.subtitles = std::move(exact);
    for (size_t i = 0; i < script.subtitles->cues.size(); ++i) {
      const SubtitleFile::Cue& cue = script.subtitles->cues[i];
      size_t line_number = cue.line_number;
      for (const std::string& line : cue.lines)
        AddLine(WithoutMarkup(line, /*is_subtitle=*/true), ++line_number, i,
                &script);
    }
  }
  while (!script.subtitles && reader.NextLine())
    AddLine(WithoutMarkup(reader.line(), /*is_subtitle=*/false),
            reader.line_number(), 0, &script);
  if (script.words.empty())
    Fail("{}: holds no words; give the text that is spoken", name);
  MarkAsides(&script);
  return script;
}

}  // namespace lexivox
