#include "decoder/alignment/alignment.h"

#include <algorithm>

#include "base/text_reader.h"
#include "decoder/stream/result_words.h"
#include "graph/lexicon/pronouncer.h"

namespace lexivox {

void CheckMatch(const Script& script, const Alignment& alignment,
                const std::string& text_name) {
  // Less than this in a row turns up by chance in any long speech.
  constexpr size_t kLeastSurePhones = 10;
  constexpr size_t kPhonesOfSentence = 40;
  size_t num_words = 0;
  size_t num_spoken = 0;
  size_t run_phones = 0;
  size_t most_run_phones = 0;
  double spoken_seconds = 0;
  bool has_speech = false;
  for (size_t i = 0; i < alignment.tokens.size(); ++i) {
    const Alignment::Token& token = alignment.tokens[i];
    if (!token.is_spoken && script.places[i].is_aside) continue;
    spoken_seconds += token.word.end_seconds - token.word.start_seconds;
    has_speech |= token.is_spoken;
    if (token.is_unknown) continue;
    ++num_words;
    num_spoken += token.is_spoken ? 1 : 0;
    run_phones = token.is_spoken ? run_phones + token.word.phones.size() : 0;
    most_run_phones = std::max(most_run_phones, run_phones);
  }
  double other_seconds = 0;
  for (const Alignment::OtherSpeech& other : alignment.other_speech)
    other_seconds += other.end_seconds - other.start_seconds;
  if (!has_speech && other_seconds == 0)
    Fail("{}: mismatch: the audio holds no speech; check the recording",
         text_name);
  const bool fills_audio = spoken_seconds >= other_seconds;
  const bool holds_enough =
      (most_run_phones >= kPhonesOfSentence ? 4 : 2) * num_spoken >= num_words;
  const bool is_sure = most_run_phones >= kLeastSurePhones;
  if (fills_audio + holds_enough + is_sure >= 2) return;
  if (num_spoken == num_words)
    Fail(
        "{}: mismatch: it is too short to be found among so much other "
        "speech; give more of what is said",
        text_name);
  Fail(
      "{}: mismatch: the audio has only {} of its {}; check that "
      "it is the text of this recording",
      text_name, num_spoken, Counted(num_words, "word"));
}

void WarnOfFaults(const Script& script, const Alignment& alignment,
                  const std::string& text_name, const WarningHandler& warn) {
  if (!alignment.unpronounceable_words.empty())
    warn(fmt::format(
        "{}: these have no pronunciation and are aligned as unknown speech "
        "unless --add-dict gives one: {}",
        text_name, ListSome(alignment.unpronounceable_words)));
  WarnOfUnknownWords(text_name, {}, alignment.guessed_words, warn);
  size_t token = 0;
  for (const Result& result : ToResults(script, alignment)) {
    if (result.match == Match::kNotSpoken && !script.places[token].is_aside)
      warn(fmt::format("{}:{}: not spoken: {}", text_name,
                       script.places[token].line_number, Quote(result.text)));
    if (result.match == Match::kNotInText)
      warn(fmt::format("{}: lacks what is said from {:.2f} to {:.2f} s",
                       text_name, result.start_seconds, result.end_seconds));
    token += result.words.size();
  }
}

std::vector<Result> ToResults(const Script& script,
                              const Alignment& alignment) {
  std::vector<Result> results;
  auto other = alignment.other_speech.begin();
  for (size_t i = 0;; ++i) {
    for (;
         other != alignment.other_speech.end() && other->num_tokens_before == i;
         ++other) {
      Result& result = results.emplace_back();
      result.match = Match::kNotInText;
      result.start_seconds = other->start_seconds;
      result.end_seconds = other->end_seconds;
    }
    if (i == alignment.tokens.size()) return results;
    const bool is_spoken = alignment.tokens[i].is_spoken;
    const Match match = is_spoken ? Match::kSpoken : Match::kNotSpoken;
    const double now = results.empty() ? 0 : results.back().end_seconds;
    Word word = alignment.tokens[i].word;
    if (!is_spoken) word.start_seconds = word.end_seconds = now;
    if (results.empty() || results.back().match != match ||
        (is_spoken
             ? script.places[i].starts_sentence ||
                   word.start_seconds - now >= kPauseSeconds
             : script.places[i].is_aside != script.places[i - 1].is_aside))
      results.emplace_back().match = match;
    AppendWord(std::move(word), &results.back());
  }
}

}  // namespace lexivox
