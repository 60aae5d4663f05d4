#include "decoder/stream/result_builder.h"

#include <utility>

#include "decoder/lattice/best_paths.h"
#include "decoder/tagging/lattice_tagging.h"

namespace lexivox {
namespace {

std::vector<std::string> TextsOf(const Result& result) {
  std::vector<std::string> texts;
  for (const Word& word : result.words) texts.push_back(word.text);
  return texts;
}

void AddSlots(const SlotParser& parser, Result* result) {
  for (const SlotParser::Found& found : parser.Parse(TextsOf(*result))) {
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

Alternative AlternativeOf(const LatticePath& path, const Lattice& lattice) {
  Alternative alternative{path.Text(lattice), path.cost, {}};
  for (const LatticeArc& arc : path.words) {
    Word& word = alternative.words.emplace_back();
    word.text = lattice.words[arc.word];
    word.start_seconds =
        lattice.frame_seconds * static_cast<double>(lattice.frames[arc.from]);
    word.end_seconds =
        lattice.frame_seconds * static_cast<double>(lattice.frames[arc.to]);
  }
  return alternative;
}

}  // namespace

ResultBuilder::ResultBuilder(const RecognizerOptions& options)
    : options_(options) {
  if (options.tags) tagger_ = Tagger::Load(options.tagger);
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
  for (const Segment& segment : utterance.words) {
    const Lexicon& lexicon = utterance.model->lexicon();
    const FrameClock& clock = utterance.model->topology().clock;
    Word word;
    word.text = lexicon.words[lexicon.word_of[segment.label]];
    word.start_seconds =
        clock.SecondsAt(utterance.first_frame + segment.start_frame);
    word.end_seconds =
        clock.SecondsAt(utterance.first_frame + segment.end_frame);
    AppendWord(std::move(word), &result);
  }
  return result;
}

Result ResultBuilder::Final(Utterance utterance) const {
  Result result = PartialResult(utterance);
  result.is_final = true;
  if (tagger_) AddTags(&result);
  if (utterance.model->slots) AddSlots(*utterance.model->slots, &result);
  if (options_.confidence || utterance.model->spots_keywords) {
    for (size_t i = 0; i < utterance.confidences.size(); ++i)
      result.words[i].confidence = utterance.confidences[i];
  }
  if (!utterance.lattice) return result;
  Lattice& lattice = *utterance.lattice;
  for (const LatticePath& path : BestPaths(lattice, options_.num_alternatives))
    result.alternatives.push_back(AlternativeOf(path, lattice));
  if (options_.lattice)
    result.lattice = std::make_shared<Lattice>(std::move(lattice));
  return result;
}

// A word sequence's best tagging does not depend on the rest of its lattice.
void ResultBuilder::AddTags(Result* result) const {
  const std::vector<std::string> tags =
      TagSentence(TextsOf(*result), *tagger_, {});
  for (size_t i = 0; i < tags.size(); ++i) result->words[i].tag = tags[i];
}

}  // namespace lexivox
