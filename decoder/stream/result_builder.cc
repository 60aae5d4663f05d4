#include "decoder/stream/result_builder.h"

#include <algorithm>
#include <unordered_set>
#include <utility>

#include "base/unicode.h"
#include "decoder/lattice/best_paths.h"
#include "decoder/model/installed_files.h"
#include "decoder/search/spelling.h"
#include "decoder/tagging/lattice_tagging.h"

namespace lexivox {
namespace {

std::vector<std::string> TextsOf(const Result& result) {
  std::vector<std::string> texts;
  for (const Word& word : result.words) texts.push_back(word.text);
  return texts;
}

void AddSlots(const Utterance& utterance, Result* result) {
  std::vector<std::string> sentence = TextsOf(*result);
  for (size_t i = 0; i < sentence.size(); ++i) {
    if (utterance.model->IsFree(utterance.words[i].label))
      sentence[i] = kAnyWord;
  }
  for (const SlotParser::Found& found :
       utterance.model->slots->Parse(sentence)) {
    Result said;
    said.start_seconds = said.end_seconds =
        found.first_word == 0 ? result->start_seconds
                              : result->words[found.first_word - 1].end_seconds;
    for (size_t i = found.first_word; i < found.end_word; ++i)
      AppendWord(result->words[i], &said);
    result->slots.push_back({found.tag->name,
                             found.tag->value.value_or(said.text),
                             said.start_seconds, said.end_seconds});
  }
}

void JoinUnknownWords(std::vector<Word>* words) {
  std::vector<Word> joined;
  for (Word& word : *words) {
    if (word.text == kUnknownWord) word.text = kVosksUnknownWord;
    if (word.text == kVosksUnknownWord && !joined.empty() &&
        joined.back().text == word.text) {
      joined.back().end_seconds = word.end_seconds;
    } else {
      joined.push_back(std::move(word));
    }
  }
  words->swap(joined);
}

// Writes the words as the user's lists have them. Returns for each whether it
// is a hotword.
std::vector<bool> WriteAsListed(const Utterance& utterance,
                                std::vector<Word>* words) {
  if (utterance.model && utterance.model->joins_unknown_words)
    JoinUnknownWords(words);
  return utterance.model && utterance.model->hotwords
             ? utterance.model->hotwords->Respell(words)
             : std::vector<bool>(words->size());
}

// One for each segment.
std::vector<Word> TimedWords(const Utterance& utterance) {
  std::vector<Word> words;
  for (size_t i = 0; i < utterance.words.size(); ++i) {
    const Segment& segment = utterance.words[i];
    const Topology& topology = utterance.model->topology();
    const FrameClock& clock = topology.clock;
    Word& word = words.emplace_back();
    word.text = utterance.TextOf(segment);
    word.start_seconds =
        clock.SecondsAt(utterance.first_frame + segment.start_frame);
    word.end_seconds = clock.SecondsAt(
        utterance.first_frame +
        ReportedEnd(topology, utterance.words, i, utterance.num_frames));
  }
  return words;
}

void SetWords(std::vector<Word> words, Result* result) {
  result->words.clear();
  result->text.clear();
  for (Word& word : words) AppendWord(std::move(word), result);
}

// A CTC model writes Chinese and Japanese a character at a time, so those get
// no spaces between them.
void CloseUpSyllables(std::string* text) {
  const std::u32string spaced = ToCodePoints(*text);
  std::u32string closed;
  for (size_t i = 0; i < spaced.size(); ++i) {
    if (spaced[i] != U' ' || i == 0 || !IsUnspacedSyllable(spaced[i - 1]) ||
        !IsUnspacedSyllable(spaced[i + 1]))
      closed += spaced[i];
  }
  if (closed.size() < spaced.size()) *text = ToUtf8(closed);
}

Result ClosedUp(Result result) {
  CloseUpSyllables(&result.text);
  for (Alternative& other : result.alternatives) CloseUpSyllables(&other.text);
  for (Slot& slot : result.slots) CloseUpSyllables(&slot.value);
  return result;
}

Alternative AlternativeOf(const LatticePath& path, const Utterance& utterance) {
  const Lattice& lattice = *utterance.lattice;
  std::vector<Word> words;
  const auto frame_of = [&](LatticeState state) {
    return static_cast<int32_t>(lattice.frames[state] - utterance.first_frame);
  };
  const auto seconds = [&](int32_t frame) {
    return lattice.frame_seconds *
           static_cast<double>(utterance.first_frame + frame);
  };
  std::vector<Segment> segments;
  for (const LatticeArc& arc : path.words)
    segments.push_back({arc.word, frame_of(arc.from), frame_of(arc.to)});
  for (size_t i = 0; i < segments.size(); ++i) {
    Word& word = words.emplace_back();
    word.text = lattice.words[segments[i].label];
    word.start_seconds = seconds(segments[i].start_frame);
    word.end_seconds = seconds(ReportedEnd(utterance.model->topology(),
                                           segments, i, utterance.num_frames));
  }
  WriteAsListed(utterance, &words);
  Result said;
  SetWords(std::move(words), &said);
  return {std::move(said.text), path.cost, std::move(said.words)};
}

// Two paths may become one text as they are written.
std::vector<Alternative> AlternativesOf(const Utterance& utterance,
                                        size_t count) {
  constexpr size_t kPathsBetweenChecks = 1024;
  std::vector<Alternative> alternatives;
  std::unordered_set<std::string> texts;
  size_t num_paths = 0;
  ForEachBestPath(*utterance.lattice, count, [&](const LatticePath& path) {
    if (++num_paths % kPathsBetweenChecks == 0)
      utterance.model->sources->CheckInterrupt();
    Alternative alternative = AlternativeOf(path, utterance);
    if (texts.insert(alternative.text).second)
      alternatives.push_back(std::move(alternative));
  });
  return alternatives;
}

std::optional<Punctuator> PunctuatorFor(const ModelSources& sources) {
  const Topology& topology = sources.acoustic().topology;
  if (topology.is_ctc()
          ? topology.labels->is_english()
          : LetterToSound::ForPhones(PhoneFinder(topology.phone_names))
                .has_value())
    return Punctuator::Load(ShippedPunctuator());
  sources.warn()(fmt::format(
      "{}: lacks the phones of English, so its sentences only get a capital "
      "and a full stop at long pauses; commas, question marks, names and "
      "numerals are left undone",
      sources.name()));
  return std::nullopt;
}

}  // namespace

ResultBuilder::ResultBuilder(const RecognizerOptions& options,
                             const ModelSources& sources)
    : options_(options), closes_up_(sources.acoustic().topology.is_ctc()) {
  if (options.tags) tagger_ = Tagger::Load(options.tagger);
  if (options.readable)
    writer_.emplace(PunctuatorFor(sources), /*has_times=*/true);
}

void AppendWord(Word word, Result* result) {
  if (result->words.empty()) result->start_seconds = word.start_seconds;
  result->end_seconds = word.end_seconds;
  result->text += (result->words.empty() ? "" : " ") + word.text;
  result->words.push_back(std::move(word));
}

Result PartialResult(const Utterance& utterance) {
  Result result;
  result.is_final = false;
  std::vector<Word> words = TimedWords(utterance);
  WriteAsListed(utterance, &words);
  SetWords(std::move(words), &result);
  if (utterance.model && utterance.model->topology().is_ctc())
    CloseUpSyllables(&result.text);
  return result;
}

void ResultBuilder::Add(Utterance utterance) {
  std::vector<Word> words = TimedWords(utterance);
  if (options_.confidence || utterance.model->spots_keywords) {
    for (size_t i = 0; i < utterance.confidences.size(); ++i)
      words[i].confidence = utterance.confidences[i];
  }
  std::vector<bool> is_hotword = WriteAsListed(utterance, &words);
  Result result;
  SetWords(std::move(words), &result);
  result.is_fallback = utterance.is_fallback;
  if (tagger_) AddTags(&result);
  if (utterance.model->slots) AddSlots(utterance, &result);
  if (utterance.lattice) {
    result.alternatives = AlternativesOf(utterance, options_.num_alternatives);
    if (options_.lattice)
      result.lattice = std::make_shared<Lattice>(std::move(*utterance.lattice));
  }
  waiting_.push_back({std::move(result), std::move(is_hotword)});
}

Result ResultBuilder::TakeFirst(bool ends_stream) {
  Spoken spoken = std::move(waiting_.front());
  waiting_.pop_front();
  if (writer_) {
    const Passage passage{spoken.result.words, std::move(spoken.is_hotword)};
    // What a live stream has ready depends on how it was chunked.
    const Span<Word> next = waiting_.empty() || options_.live
                                ? Span<Word>()
                                : Span<Word>(waiting_.front().result.words);
    SetWords(ends_stream ? writer_->WriteLast(passage)
                         : writer_->Write(passage, next),
             &spoken.result);
  }
  return closes_up_ ? ClosedUp(std::move(spoken.result))
                    : std::move(spoken.result);
}

std::vector<Result> ResultBuilder::Take() {
  const size_t num_held = writer_ && !options_.live ? 1 : 0;
  std::vector<Result> results;
  while (waiting_.size() > num_held)
    results.push_back(TakeFirst(/*ends_stream=*/false));
  return results;
}

std::vector<Result> ResultBuilder::Finish() {
  std::vector<Result> results;
  while (!waiting_.empty()) results.push_back(TakeFirst(waiting_.size() == 1));
  if (writer_) writer_->WriteLast({});
  return results;
}

// A word sequence's best tagging does not depend on the rest of its lattice.
void ResultBuilder::AddTags(Result* result) const {
  const std::vector<std::string> tags =
      TagSentence(TextsOf(*result), *tagger_, {});
  for (size_t i = 0; i < tags.size(); ++i) result->words[i].tag = tags[i];
}

}  // namespace lexivox
