#include "decoder/stream/keyword_task.h"

#include <algorithm>

#include "decoder/commands/keywords.h"

namespace lexivox {
namespace {

constexpr SearchOptions kKeywordSearch = {70, 150};
constexpr size_t kKeywordOutlineStep = 4;
constexpr double kSettlingSeconds = 0.2;
// Any speech is full of worse guesses.
constexpr double kLeastConfidenceToMention = 0.02;

DecoderSettings WithoutLattice(DecoderSettings settings) {
  settings.search.lattice_beam = 0;
  return settings;
}

}  // namespace

KeywordTask::KeywordTask(std::shared_ptr<const CompiledModel> model,
                         const DecoderSettings& settings)
    : Task(std::move(model), WithoutLattice(settings), /*has_rival=*/false),
      phones_(this->model().MakePhoneSearch()) {}

Focus KeywordTask::focus() const {
  return {kKeywordOutlineStep,
          SearchOptions{kKeywordSearch.beam * model().calibration().sharpness(),
                        kKeywordSearch.max_active}};
}

// Who says a wake phrase may well talk on.
bool KeywordTask::IsComplete() const {
  if (!settings().is_live) return false;
  const std::vector<Segment> words = Heard().words;
  const std::vector<KeywordHit> hits = FindKeywords(model().graph, words);
  return !hits.empty() && !hits.back().may_go_on &&
         search().num_frames() - words[hits.back().end - 1].end_frame >=
             model().topology().clock.FramesIn(kSettlingSeconds);
}

std::vector<Segment> KeywordTask::FreePhones(int32_t first, int32_t end,
                                             const Voice& voice) {
  const FrameIndex start = range().first;
  phones_.Decode(decoder().scores(), {start + first, start + end}, voice, {});
  std::vector<Segment> phones =
      WordsTo(*phones_.search(), phones_.search()->Finish().trace);
  for (Segment& phone : phones)
    phone = {phone.label, first + phone.start_frame, first + phone.end_frame};
  return phones;
}

std::vector<Utterance> KeywordTask::ResultsOf(Utterance utterance,
                                              const Voice& voice) {
  const Span<Segment> words = utterance.words;
  const EvidenceMeter meter = MeterIn(voice);
  std::vector<Utterance> found;
  for (const KeywordHit& hit : FindKeywords(model().graph, words)) {
    const std::vector<Segment> phones = FreePhones(
        std::max(words[hit.first].start_frame - meter.padding_frames(), 0),
        std::min(words[hit.end - 1].end_frame + meter.padding_frames(),
                 search().num_frames()),
        voice);
    const WordMeasures measures =
        meter.OfWords({model().lexicon(), words}, hit.first, hit.end,
                      {model().phone_loop->lexicon, phones});
    const double confidence = verifier().RateKeyword(measures);
    Utterance keyword{utterance.model,
                      utterance.first_frame,
                      {words.begin() + hit.first, words.begin() + hit.end},
                      {},
                      std::vector<double>(hit.end - hit.first, confidence),
                      utterance.speech_measures,
                      {measures}};
    keyword.num_frames = hit.end < words.size() ? words[hit.end].start_frame
                                                : utterance.num_frames;
    if (verifier().AcceptsKeyword(confidence)) {
      found.push_back(std::move(keyword));
    } else if (confidence >= kLeastConfidenceToMention) {
      Explain(keyword, Rejection::kDoubt);
    }
  }
  return found;
}

}  // namespace lexivox
