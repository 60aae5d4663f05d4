#include "decoder/result_builder.h"

#include <utility>

#include "decoder/lattice/best_paths.h"
#include "decoder/lattice/confidence.h"
#include "decoder/tagging/lattice_tagging.h"

namespace lexivox {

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
    const MfccConfig& mfcc = utterance.model->acoustic().frontend.mfcc;
    Word word;
    word.text = lexicon.words[lexicon.word_of[segment.label]];
    word.start_seconds =
        mfcc.SecondsAt(utterance.first_frame + segment.start_frame);
    word.end_seconds =
        mfcc.SecondsAt(utterance.first_frame + segment.end_frame);
    AppendWord(std::move(word), &result);
  }
  return result;
}

Result ResultBuilder::Final(Utterance utterance) const {
  Result result = PartialResult(utterance);
  result.is_final = true;
  if (tagger_) AddTags(&result);
  if (!utterance.lattice) return result;
  Lattice& lattice = *utterance.lattice;
  lattice.frame_seconds =
      utterance.model->acoustic().frontend.mfcc.SecondsAt(1);
  lattice.language_model = utterance.model->language_model_name;
  if (options_.confidence) {
    const WordPosteriors posteriors(lattice);
    for (size_t i = 0; i < result.words.size(); ++i) {
      const Segment& segment = utterance.words[i];
      result.words[i].confidence = posteriors.Confidence(
          result.words[i].text, utterance.first_frame + segment.start_frame,
          utterance.first_frame + segment.end_frame,
          utterance.model->acoustic().confidence);
    }
  }
  for (const LatticePath& path : BestPaths(lattice, options_.num_alternatives))
    result.alternatives.push_back({path.Text(lattice), path.cost});
  if (options_.lattice)
    result.lattice = std::make_shared<Lattice>(std::move(lattice));
  return result;
}

// A word sequence's best tagging does not depend on the rest of its lattice.
void ResultBuilder::AddTags(Result* result) const {
  std::vector<std::string> words;
  for (const Word& word : result->words) words.push_back(word.text);
  const std::vector<std::string> tags = TagSentence(words, *tagger_, {});
  for (size_t i = 0; i < tags.size(); ++i) result->words[i].tag = tags[i];
}

}  // namespace lexivox
