#include "tools/formats/subtitles.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <utility>

#include "base/array.h"
#include "base/unicode.h"
#include "graph/text/spoken_forms.h"

namespace lexivox {
namespace {

constexpr size_t kMaxLineCharacters = 42;
constexpr double kMaxCueSeconds = 7;

size_t CountCharacters(Span<Word> words) {
  size_t count = 0;
  for (const Word& word : words)
    count += (count == 0 ? 0 : 1) + ToCodePoints(word.text).size();
  return count;
}

size_t LongerLine(Span<Word> words, size_t num_first_words) {
  return std::max(CountCharacters(words.Slice(0, num_first_words)),
                  CountCharacters(words.Slice(num_first_words, words.size())));
}

bool EndsClause(const Word& word) { return word.text.back() == ','; }

// "Mr." and "p.m." mostly do not.
bool EndsSentence(const Word& word) {
  return word.text.back() == '?' ||
         (word.text.back() == '.' && !EndsInAbbreviation(word.text));
}

bool HasMark(const Word& word) {
  return EndsSentence(word) || std::string_view(",;:!").find(
                                   word.text.back()) != std::string_view::npos;
}

// The number of words on the first line that balances two lines best.
size_t LineBreak(Span<Word> words) {
  size_t best = words.size();
  if (CountCharacters(words) <= kMaxLineCharacters) return best;
  for (size_t i = 1; i < words.size(); ++i) {
    if (!EndsInTitle(words[i - 1].text) &&
        LongerLine(words, i) < LongerLine(words, best))
      best = i;
  }
  return best;
}

// The same after a clause, if both lines then fit and neither is a scrap.
size_t LineBreakAtClause(Span<Word> words) {
  constexpr size_t kLeastLineCharacters = 12;
  size_t best = 0;
  const size_t size = CountCharacters(words);
  for (size_t i = 1; size > kMaxLineCharacters && i < words.size(); ++i) {
    const size_t longer = LongerLine(words, i);
    if ((EndsClause(words[i - 1]) || EndsSentence(words[i - 1])) &&
        longer <= std::min(kMaxLineCharacters, size - kLeastLineCharacters) &&
        longer < LongerLine(words, best))
      best = i;
  }
  return best > 0 ? best : LineBreak(words);
}

bool FitsCue(Span<Word> words) {
  return words.size() == 1 ||
         (words.back().end_seconds - words.front().start_seconds <=
              kMaxCueSeconds &&
          LongerLine(words, LineBreak(words)) <= kMaxLineCharacters);
}

// The number of words before the best place to cut: a long pause or a
// punctuation mark, near the middle. Only a pause parts a title from its name.
size_t CueBreak(Span<Word> words, double seconds_of_mark) {
  constexpr double kSecondsOfSpace = 0.1;
  size_t best = 1;
  double best_score = 0;
  for (size_t i = 1; i < words.size(); ++i) {
    const Word& last = words[i - 1];
    const double pause = words[i].start_seconds - last.end_seconds +
                         (HasMark(last) ? seconds_of_mark : 0) +
                         (EndsInTitle(last.text) ? 0 : kSecondsOfSpace);
    const double score = pause * static_cast<double>(i * (words.size() - i));
    if (score > best_score) {
      best = i;
      best_score = score;
    }
  }
  return best;
}

std::string EscapeVtt(char character) {
  if (character == '&') return "&amp;";
  if (character == '<') return "&lt;";
  return character == '>' ? "&gt;" : std::string(1, character);
}

// SubRip has no escapes. An invisible word joiner breaks up what players would
// take for a tag, an override or a timing arrow.
std::string EscapeSrt(char character) {
  constexpr const char* kJoiner = "\u2060";
  if (character == '>') return std::string(kJoiner) + character;
  const bool opens_markup =
      character == '<' || character == '{' || character == '\\';
  return character + std::string(opens_markup ? kJoiner : "");
}

class SubtitleFormatter : public Formatter {
 public:
  SubtitleFormatter(bool is_vtt, Subject subject)
      : is_vtt_(is_vtt), subject_(std::move(subject)) {}

  std::string Begin() override { return is_vtt_ ? "WEBVTT\n\n" : ""; }

  void SetSpeaker(const std::string& name) override { speaker_ = name; }

  // Another channel's or speaker's cues may belong between these.
  std::string Add(const Result& result, int channel) override {
    // A shorter cue could not be read.
    constexpr double kLeastCueSeconds = 1;
    const Span<Word> words = result.words;
    for (size_t first = 0, end = 1; end <= words.size(); ++end) {
      const bool is_sentence =
          subject_.has_sentences && EndsSentence(words[end - 1]) &&
          words[end - 1].end_seconds - words[first].start_seconds >=
              kLeastCueSeconds;
      if (is_sentence || end == words.size())
        AddCues(words.Slice(std::exchange(first, end), end), channel);
    }
    return subject_.is_split() || speaker_ ? "" : TakeCues();
  }

  std::string End(double /*duration_seconds*/) override { return TakeCues(); }

 private:
  void AddCues(Span<Word> words, int channel) {
    if (!FitsCue(words)) {
      const size_t cut = CueBreak(words, subject_.has_sentences ? 1.5 : 0.3);
      AddCues(words.Slice(0, cut), channel);
      return AddCues(words.Slice(cut, words.size()), channel);
    }
    std::string cue = CueTimes(words.front().start_seconds,
                               words.back().end_seconds, is_vtt_) +
                      "\n";
    if (is_vtt_ && subject_.is_split())
      cue += fmt::format("<v Channel {}>", subject_.NumberOf(channel));
    if (is_vtt_ && !speaker_.value_or("").empty())
      cue += "<v " + EscapeCueText(*speaker_, is_vtt_) + ">";
    const size_t line_break =
        subject_.has_sentences ? LineBreakAtClause(words) : LineBreak(words);
    for (size_t i = 0; i < words.size(); ++i) {
      if (i > 0) cue += i == line_break ? '\n' : ' ';
      cue += EscapeCueText(words[i].text, is_vtt_);
    }
    cues_.emplace(words.front().start_seconds, std::move(cue));
  }

  std::string TakeCues() {
    std::string text;
    for (const auto& [start, cue] : std::exchange(cues_, {}))
      text += fmt::format("{}\n{}\n\n", ++num_cues_, cue);
    return text;
  }

  bool is_vtt_;
  Subject subject_;
  std::optional<std::string> speaker_;
  std::multimap<double, std::string> cues_;  // By start.
  size_t num_cues_ = 0;
};

}  // namespace

std::string CueTimestamp(double seconds, bool is_vtt) {
  const int64_t milliseconds = std::llround(seconds * 1000);
  return fmt::format("{:02}:{:02}:{:02}{}{:03}", milliseconds / 3600000,
                     milliseconds / 60000 % 60, milliseconds / 1000 % 60,
                     is_vtt ? '.' : ',', milliseconds % 1000);
}

std::string CueTimes(double start_seconds, double end_seconds, bool is_vtt) {
  // Players drop a cue of no length.
  constexpr double kLeastSeconds = 0.001;
  return CueTimestamp(start_seconds, is_vtt) + " --> " +
         CueTimestamp(std::max(end_seconds, start_seconds + kLeastSeconds),
                      is_vtt);
}

std::string EscapeCueText(std::string_view text, bool is_vtt) {
  std::string escaped;
  for (const char character : text)
    escaped += is_vtt ? EscapeVtt(character) : EscapeSrt(character);
  return escaped;
}

std::unique_ptr<Formatter> MakeSrtFormatter(const Subject& subject) {
  return std::make_unique<SubtitleFormatter>(false, subject);
}

std::unique_ptr<Formatter> MakeVttFormatter(const Subject& subject) {
  return std::make_unique<SubtitleFormatter>(true, subject);
}

}  // namespace lexivox
