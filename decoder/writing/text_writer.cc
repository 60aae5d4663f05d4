#include "decoder/writing/text_writer.h"

#include <algorithm>
#include <utility>

#include "base/text_reader.h"
#include "base/unicode.h"
#include "decoder/writing/spoken_numbers.h"
#include "decoder/writing/written_forms.h"
#include "graph/lexicon/pronouncer.h"
#include "graph/text/spoken_forms.h"

namespace lexivox {
namespace {

// An utterance ends in a pause, of which a live stream has heard only the
// start.
constexpr double kUsualPauseSeconds = 0.8;

std::string InLowerCase(std::string_view word) {
  return WithPlainApostrophes(LowerCase(word));
}

// In "one hundred twenty-five" and "twenty twenty four." a part of the number
// cannot be read, so the rest must stay too.
void KeepBrokenNumbers(Span<Word> heard, std::vector<std::string>* words) {
  const auto is_number = [](const std::string& word) {
    return ReadSpokenNumber({&word, 1}) || ValueOfScale(word) > 0;
  };
  const auto keep_from = [&](size_t index, int step) {
    for (; index < words->size() && is_number((*words)[index]); index += step)
      (*words)[index].clear();
  };
  for (size_t i = 0; i < heard.size(); ++i) {
    if (is_number((*words)[i])) continue;
    const std::string text = InLowerCase(heard[i].text);
    constexpr const char* kLetters = "abcdefghijklmnopqrstuvwxyz";
    if (is_number(text.substr(0, text.find_first_not_of(kLetters))))
      keep_from(i - 1, -1);
    if (is_number(text.substr(text.find_last_not_of(kLetters) + 1)))
      keep_from(i + 1, 1);
  }
}

// Some language models are all in capitals. In others, capitals are meant.
std::vector<std::string> WordsToWrite(const Passage& passage) {
  bool is_in_capitals = true;
  for (size_t i = 0; i < passage.words.size(); ++i)
    is_in_capitals &= passage.is_spelled[i] ||
                      IsMarker(passage.words[i].text) ||
                      !HasSmallLetter(passage.words[i].text);
  std::vector<std::string> words;
  for (size_t i = 0; i < passage.words.size(); ++i) {
    const std::string& text = passage.words[i].text;
    const bool stays = passage.is_spelled[i] || IsMarker(text) ||
                       (!is_in_capitals && LowerCase(text) != text);
    words.push_back(stays ? "" : InLowerCase(text));
  }
  KeepBrokenNumbers(passage.words, &words);
  return words;
}

// Returns whether that ends a sentence. A mark that is there already stays, but
// in a name such as "Yahoo!" it ends none.
bool AddMark(Mark mark, bool is_name, std::string* text) {
  const bool is_marked = text->find_last_of(".?!,;:") + 1 == text->size();
  if (is_marked && !is_name && !EndsInAbbreviation(*text))
    return text->find_last_of(".?!") + 1 == text->size();
  if (mark == Mark::kComma) *text += ',';
  if (mark == Mark::kQuestion) *text += '?';
  if (mark == Mark::kFullStop && !is_marked) *text += '.';
  return mark == Mark::kFullStop || mark == Mark::kQuestion;
}

bool IsOnlySigns(std::string_view word) {
  const std::vector<CharacterKind> kinds = KindsOf(ToCodePoints(word));
  return std::none_of(kinds.begin(), kinds.end(), [](CharacterKind kind) {
    return kind == CharacterKind::kLetter || kind == CharacterKind::kDigit;
  });
}

Word Merged(Span<Word> said, std::string_view text) {
  Word word = said.back();
  word.text = text;
  word.start_seconds = said.front().start_seconds;
  for (const Word& each : said)
    word.confidence = std::min(word.confidence, each.confidence);
  return word;
}

// In "5 p.m." and "$3 million", the second part begins at its own word.
void AppendRun(Span<Word> said, const std::string& text,
               std::vector<Word>* written) {
  const size_t space = text.find(' ');
  if (space == std::string::npos || said.size() == 1)
    return written->push_back(Merged(said, text));
  size_t cut = said.size() - 1;
  for (size_t i = 1; i < said.size(); ++i) {
    if (StartsWith(text.substr(space + 1), InLowerCase(said[i].text))) cut = i;
  }
  written->push_back(Merged(said.Slice(0, cut), text.substr(0, space)));
  written->push_back(
      Merged(said.Slice(cut, said.size()), text.substr(space + 1)));
}

}  // namespace

std::vector<Punctuator::Verdict> TextWriter::Judge(Span<Word> words,
                                                   Span<Word> next) {
  std::vector<Word> all(words.begin(), words.end());
  all.insert(all.end(), next.begin(),
             next.begin() + std::min(next.size(), Punctuator::kReachWords));
  std::vector<Punctuator::Heard> heard = earlier_;
  for (size_t i = 0; i < all.size(); ++i) {
    heard.push_back({InLowerCase(all[i].text), std::nullopt});
    if (has_times_)
      heard.back().pause_seconds =
          i + 1 < all.size()
              ? std::max(all[i + 1].start_seconds - all[i].end_seconds, 0.0)
              : kUsualPauseSeconds;
  }
  std::vector<Punctuator::Verdict> verdicts(heard.size());
  if (punctuator_) verdicts = punctuator_->Judge(heard);
  for (size_t i = 0; !punctuator_ && i < heard.size(); ++i) {
    if (heard[i].pause_seconds >= kUsualPauseSeconds)
      verdicts[i].mark = Mark::kFullStop;
  }
  // A sign that stands alone, as in "30 ℃", belongs to the word before it.
  for (size_t i = 1; i < heard.size(); ++i) {
    if (IsOnlySigns(heard[i].word)) verdicts[i - 1].mark = Mark::kNone;
  }
  const size_t end = earlier_.size() + words.size();
  const Span<Punctuator::Verdict> own =
      Span<Punctuator::Verdict>(verdicts).Slice(earlier_.size(), end);
  earlier_.assign(heard.data() + end - std::min(end, Punctuator::kReachWords),
                  heard.data() + end);
  return {own.begin(), own.end()};
}

std::vector<Word> TextWriter::Compose(const Passage& passage,
                                      Span<Punctuator::Verdict> verdicts) {
  const std::vector<std::string> words = WordsToWrite(passage);
  std::vector<WrittenRun> runs;
  if (punctuator_)
    runs = ChooseWrittenForms(words, verdicts, punctuator_->table());
  for (size_t i = 0; !punctuator_ && i < words.size(); ++i)
    runs.push_back({1, words[i]});
  std::vector<Word> written;
  size_t end = 0;
  for (auto& [num_words, text] : runs) {
    const size_t first = std::exchange(end, end + num_words);
    if (text.empty()) text = passage.words[first].text;
    // "iPhone" keeps its spelling there too.
    if (begins_sentence_ && !passage.is_spelled[first] &&
        text == LowerCase(text))
      text = Capitalized(text);
    // A script without capitals has marks of its own.
    if (punctuator_ || HasSmallLetter(text) || text != LowerCase(text))
      begins_sentence_ =
          AddMark(verdicts[end - 1].mark, passage.is_spelled[first], &text);
    AppendRun(Span<Word>(passage.words).Slice(first, end), text, &written);
  }
  return written;
}

std::vector<Word> TextWriter::Write(const Passage& passage, Span<Word> next) {
  return Compose(passage, Judge(passage.words, next));
}

std::vector<Word> TextWriter::WriteLast(const Passage& passage) {
  std::vector<Punctuator::Verdict> verdicts = Judge(passage.words, {});
  if (!verdicts.empty()) verdicts.back().mark = verdicts.back().end;
  std::vector<Word> written = Compose(passage, verdicts);
  earlier_.clear();
  begins_sentence_ = true;
  return written;
}

}  // namespace lexivox
