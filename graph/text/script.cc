#include "graph/text/script.h"

#include <algorithm>
#include <map>

#include "base/array.h"
#include "base/text_reader.h"
#include "graph/text/markup.h"
#include "graph/text/text_grid_file.h"

namespace lexivox {
namespace {

constexpr std::u32string_view kRaisedDigitSet = U"⁰¹²³⁴⁵⁶⁷⁸⁹";
constexpr size_t kMostLabelWords = 4;
// An opening bracket with no partner this near is a slip.
constexpr size_t kMostAsideWords = 80;

bool Has(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

bool IsAmong(char32_t character, std::u32string_view set) {
  return set.find(character) != std::u32string_view::npos;
}

// Frees the words of "[laughs]He", "ANN:He", "¹²He" and "he[citation needed]".
// A Markdown link's address goes.
std::string WithAsidesApart(const std::string& line) {
  const std::u32string old = ToCodePoints(line);
  const std::vector<CharacterKind> kinds = KindsOf(old);
  std::u32string apart;
  bool has_opened = false;
  for (size_t i = 0; i < old.size(); ++i) {
    if (old.compare(i, 6, U"](http") == 0) {
      apart += old[i];
      i = std::min(old.find(U')', i), old.size());
      continue;
    }
    const auto is_letter = [&](size_t at) {
      return at < old.size() && kinds[at] == CharacterKind::kLetter;
    };
    const bool is_capital = old[i] >= U'A' && old[i] <= U'Z';
    has_opened |= IsAmong(old[i], U"[{");
    // A lone brace is a letter in X-SAMPA.
    const bool opens_tag =
        (old[i] == U'[' ||
         (old[i] == U'{' && old.find(U'}', i) < old.find(U' ', i))) &&
        is_letter(i + 1) && is_letter(i + 2);
    if (i > 0 && ((is_letter(i) && IsAmong(old[i - 1], U"]}") && has_opened) ||
                  (is_capital && (IsAmong(old[i - 1], U"):") ||
                                  IsAmong(old[i - 1], kRaisedDigitSet))) ||
                  (opens_tag && !IsAmong(old[i - 1], U" \"“("))))
      apart += U' ';
    apart += old[i];
  }
  return ToUtf8(apart);
}

void AddLine(const std::string& line, size_t line_number, size_t cue,
             const WordSplitter& split, Script* script) {
  bool starts_sentence = true;
  for (WrittenWord& word : split(WithAsidesApart(line))) {
    script->places.push_back({line_number, cue, starts_sentence, false});
    starts_sentence = word.ends_sentence;
    script->words.push_back(std::move(word));
  }
}

void AddCues(const WordSplitter& split, Script* script) {
  script->own_words = FindOwnWords(*script->subtitles);
  for (size_t i = 0; i < script->own_words.size(); ++i) {
    const SubtitleFile::Cue& cue = script->subtitles->cues[i];
    const OwnWords own = script->own_words[i];
    size_t line_number = cue.line_number;
    size_t count = 0;
    for (const std::string& line : cue.lines) {
      const std::string plain = WithoutMarkup(line, script->subtitles->is_vtt);
      const size_t first = count;
      std::string kept;
      for (const WrittenWord& word : SplitProse(plain)) {
        if (count >= own.first && count < own.end) kept += word.written + " ";
        ++count;
      }
      AddLine(first >= own.first && count <= own.end ? plain : kept,
              ++line_number, i, split, script);
    }
  }
}

void AddIntervals(const TextReader& grid, const WordSplitter& split,
                  Script* script) {
  std::multimap<double, SpeakerTier::Interval> by_start;
  for (const SpeakerTier& tier :
       ParseTextGrid(grid.text(), grid.name(), IgnoreWarning)) {
    for (const SpeakerTier::Interval& interval : tier.intervals)
      by_start.emplace(interval.start_seconds, interval);
  }
  for (const auto& [start, interval] : by_start)
    AddLine(WithoutMarkup(interval.text, /*is_vtt=*/false),
            interval.line_number, 0, split, script);
}

bool HasColon(const WrittenWord& word) {
  return Has(word.trailing(), ":") || Has(word.trailing(), "：");
}

bool IsTime(const std::string& word) {
  return Has(word, ":") &&
         word.find_first_not_of("0123456789:.,") == std::string::npos;
}

bool IsOnSameLine(const Script& script, size_t a, size_t b) {
  return std::max(a, b) < script.places.size() &&
         script.places[a].line_number == script.places[b].line_number;
}

// The end of the label that starts at a word, or else that word: "Q:",
// "Dr. Jones (off):", "Ann - ", "Speaker 1 0:03", or in a play "HAMLET.".
size_t EndOfLabel(const Script& script, size_t first) {
  const std::vector<WrittenWord>& words = script.words;
  const bool starts_line = !IsOnSameLine(script, first, first - 1);
  bool is_name = true;
  bool is_in_capitals = true;
  for (size_t i = first;
       i < first + kMostLabelWords && IsOnSameLine(script, first, i); ++i) {
    const char initial = words[i].written[words[i].word_begin];
    is_name &= initial < 'a' || initial > 'z' || Has(words[i].leading(), "(");
    is_in_capitals &= words[i].is_in_capitals();
    if (HasColon(words[i]) && (is_name || starts_line)) return i + 1;
    if (!starts_line || !is_name) continue;
    const bool ends_line = !IsOnSameLine(script, first, i + 1);
    const bool stands_out =
        is_in_capitals && i + 2 < words.size() &&
        !(words[i + 1].is_in_capitals() && words[i + 2].is_in_capitals());
    if ((stands_out && (ends_line || (words[i].trailing() == "." &&
                                      words[i].ends_sentence))) ||
        (ends_line ? i > first && IsTime(words[i].word)
                   : words[i].trailing() == " -"))
      return i + 1;
  }
  return first;
}

size_t EndOfBrackets(const Script& script, size_t first) {
  constexpr std::pair<const char*, const char*> kPairs[] = {
      {"[", "]"},  {"(", ")"}, {"{", "}"},   {"<", ">"},  {"*", "*"},
      {"_", "._"}, {"♪", "♪"}, {"（", "）"}, {"【", "】"}};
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

// A footnote's raised number, or the times with which a line begins.
bool IsMark(const Script& script, size_t index) {
  const std::string& word = script.words[index].word;
  const bool opens_line = !IsOnSameLine(script, index, index - 1) ||
                          (script.places[index - 1].is_aside &&
                           IsTime(script.words[index - 1].word));
  return ToCodePoints(word).find_first_not_of(kRaisedDigitSet) ==
             std::u32string::npos ||
         (opens_line && IsTime(word));
}

bool MayBeSaidInBrackets(Span<WrittenWord> words) {
  constexpr size_t kMostDirectionWords = 3;
  const std::string_view open = words.front().leading();
  if (open.find_first_of("[{<") != std::string_view::npos || Has(open, "【"))
    return false;
  // Transcribers put double brackets around what they are not sure of.
  return words.size() > kMostDirectionWords || Has(open, "((") ||
         Has(open, "♪");
}

bool MayBeSaidAsLabel(Span<WrittenWord> words) {
  if (!HasColon(words.back())) return !IsTime(words.back().word);
  if (words.size() == 1 || HasDigit(words.back().word)) return false;
  return std::any_of(words.begin(), words.end(), [](const WrittenWord& word) {
    const std::string initial = ToUtf8(ToCodePoints(word.core()).substr(0, 1));
    return LowerCase(initial) == initial && !Has(word.leading(), "(");
  });
}

void MarkAsides(Script* script) {
  std::vector<Script::Place>& places = script->places;
  for (size_t first = 0; first < places.size();) {
    size_t end = EndOfBrackets(*script, first);
    const auto words = [&] {
      return Span<WrittenWord>(script->words).Slice(first, end);
    };
    bool is_doubtful = end > first && MayBeSaidInBrackets(words());
    if (end == first && IsMark(*script, first)) ++end;
    if (end == first && places[first].starts_sentence) {
      end = EndOfLabel(*script, first);
      is_doubtful = end > first && MayBeSaidAsLabel(words());
    }
    for (size_t i = first; i < end; ++i) {
      places[i].is_aside = true;
      places[i].is_doubtful = is_doubtful;
    }
    if (end < places.size())
      places[end].starts_sentence |=
          places[first].starts_sentence && end > first;
    first = std::max(end, first + 1);
  }
}

}  // namespace

Script ParseScript(const std::string& bytes, const std::string& name,
                   const WordSplitter& split) {
  Script script;
  TextReader reader(bytes, name);
  script.subtitles = ParseSubtitles(reader.text());
  if (script.subtitles) {
    // They are written back, so they keep their odd spaces.
    if (auto exact = ParseSubtitles(DecodeText(bytes, name, TextForm::kWords));
        exact && exact->cues.size() == script.subtitles->cues.size())
      script.subtitles = std::move(exact);
    AddCues(split, &script);
  } else if (IsTextGrid(reader.text())) {
    AddIntervals(reader, split, &script);
  } else {
    while (reader.NextLine())
      AddLine(WithoutMarkup(reader.line(), /*is_vtt=*/false),
              reader.line_number(), 0, split, &script);
  }
  MarkAsides(&script);
  return script;
}

Script ReadScript(const std::string& bytes, const std::string& name,
                  const WordSplitter& split) {
  Script script = ParseScript(bytes, name, split);
  if (script.words.empty())
    Fail("{}: holds no words; give the text that is spoken", name);
  return script;
}

}  // namespace lexivox
