#include "decoder/alignment/text_aligner.h"

#include <algorithm>
#include <set>
#include <utility>

#include "decoder/alignment/word_placer.h"
#include "decoder/search/spelling.h"

namespace lexivox {
namespace {

// "Spoken noise", as Kaldi and Montreal Forced Aligner call it.
constexpr const char* kUnknownPhone = "spn";

}  // namespace

TextAligner::TextAligner(std::shared_ptr<const ModelSources> sources,
                         const Pronouncer& pronouncer, const std::string& text,
                         const std::string& text_name, const Speaker& speaker)
    : text_name_(text_name),
      search_(std::move(sources),
              Transcript(ReadScript(text, text_name, pronouncer.splitter()),
                         pronouncer),
              text_name),
      recording_(search_.ListeningModel({0, transcript().num_tokens()}),
                 search_.SettingsOf(TextSearch::Pass::kListening), speaker) {}

void TextAligner::AddSpokenWord(size_t index, bool measures_misfit,
                                Alignment::Token* token) {
  const AcousticModel& model = search_.sources().acoustic();
  const Segment& word = placed_.words[index];
  const auto seconds = [&](size_t offset) {
    return search_.clock().SecondsAt(word.start_frame +
                                     static_cast<FrameIndex>(offset));
  };
  // The audio ended as it began.
  if (static_cast<size_t>(word.num_frames()) <
      search_.lexicon().phones[word.label].size())
    return;
  if (!std::exchange(token->is_spoken, true))
    token->word.start_seconds = seconds(0);
  token->word.end_seconds = search_.clock().SecondsAt(ReportedEnd(
      model.topology, placed_.words, index, recording_.frames().end));
  std::vector<Phone>& phones = token->word.phones;
  if (token->is_unknown) {
    phones = {
        {kUnknownPhone, token->word.start_seconds, token->word.end_seconds}};
    return;
  }
  const std::vector<AlignedFrame> states =
      recording_.Align(placed_.words, index);
  for (size_t i = 0; i < states.size(); ++i) {
    if (i == 0 || states[i].phone_index != states[i - 1].phone_index) {
      const PhoneId phone =
          search_.lexicon().phones[word.label][states[i].phone_index];
      phones.push_back(
          {std::string(WithoutPositionMark(model.topology.phone_names[phone])),
           seconds(i), 0});
    }
    phones.back().end_seconds =
        i + 1 < states.size() ? seconds(i + 1) : token->word.end_seconds;
  }
  if (measures_misfit)
    token->misfit = std::max(token->misfit, recording_.Misfit(word, states));
}

// Only the readings that were taken count, or the usual one where none was.
void TextAligner::ListUnknownWords(Alignment* alignment) const {
  std::vector<WordId> words = search_.WordIdsOf(placed_.words);
  std::set<std::string> unknown;
  for (size_t token = 0; token < transcript().num_tokens(); ++token) {
    const bool is_spoken = alignment->tokens[token].is_spoken;
    if (!is_spoken && transcript().place(token).is_aside) continue;
    if (transcript().IsUnknown(token))
      unknown.insert(script().words[token].word);
    if (is_spoken) continue;
    const Transcript::Way way = transcript().UsualWay(token);
    words.insert(words.end(), way.begin(), way.end());
  }
  std::set<std::string> guessed;
  for (const WordId word : words) {
    if (transcript().IsGuessed(word))
      guessed.insert(transcript().words()[word]);
  }
  alignment->unpronounceable_words.assign(unknown.begin(), unknown.end());
  alignment->guessed_words.assign(guessed.begin(), guessed.end());
}

void TextAligner::Accept(Span<float> samples, int sample_rate_hz) {
  recording_.Accept(samples, sample_rate_hz);
  seconds_accepted_ +=
      search_.sources().acoustic().SecondsIn(samples.size(), sample_rate_hz);
}

const Speaker& TextAligner::FinishLearning() {
  recording_.Finish();
  return recording_.speaker();
}

std::vector<TextAligner::LabelledFrames> TextAligner::Labels() {
  std::vector<LabelledFrames> labels;
  FrameIndex reached = 0;
  const auto add_pause = [&](FrameIndex end) {
    if (reached < end) labels.push_back({{reached, end}, {}});
  };
  for (size_t i = 0; i < placed_.words.size(); ++i) {
    const Segment& word = placed_.words[i];
    add_pause(word.start_frame);
    reached = word.end_frame;
    if (!placed_.tokens[i] || transcript().IsUnknown(*placed_.tokens[i]))
      continue;
    LabelledFrames spoken{{word.start_frame, word.end_frame}, {}};
    for (const AlignedFrame& state : recording_.Align(placed_.words, i))
      spoken.senones.push_back(state.senone);
    if (!spoken.senones.empty()) labels.push_back(std::move(spoken));
  }
  add_pause(recording_.frames().end);
  return labels;
}

Alignment TextAligner::Finish(bool measures_misfit) {
  const std::vector<Segment> heard = recording_.Finish();
  placed_ = PlaceWords(search_, heard, &recording_);
  Alignment alignment;
  alignment.tokens.resize(transcript().num_tokens());
  for (size_t i = 0; i < alignment.tokens.size(); ++i) {
    alignment.tokens[i].word.text = script().words[i].written;
    alignment.tokens[i].is_unknown = transcript().IsUnknown(i);
  }
  size_t num_tokens_before = 0;
  for (size_t i = 0; i < placed_.words.size(); ++i) {
    if (const std::optional<size_t> token = placed_.tokens[i]) {
      search_.sources().CheckInterrupt();
      AddSpokenWord(i, measures_misfit, &alignment.tokens[*token]);
      num_tokens_before = *token + 1;
      continue;
    }
    if (i == 0 || placed_.tokens[i - 1])
      alignment.other_speech.push_back(
          {num_tokens_before,
           search_.clock().SecondsAt(placed_.words[i].start_frame), 0});
    alignment.other_speech.back().end_seconds =
        search_.clock().SecondsAt(placed_.words[i].end_frame);
  }
  CheckMatch(script(), alignment, text_name_);
  ListUnknownWords(&alignment);
  return alignment;
}

}  // namespace lexivox
