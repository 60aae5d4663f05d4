#include "decoder/stream/result_builder.h"

#include <algorithm>
#include <utility>

#include "decoder/model/installed_files.h"
#include "decoder/stream/result_words.h"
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
