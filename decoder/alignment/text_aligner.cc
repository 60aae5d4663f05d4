#include "decoder/alignment/text_aligner.h"

#include <algorithm>
#include <utility>

#include "decoder/result_builder.h"
#include "graph/grammars/phone_loop.h"

namespace lexivox {
namespace {

// Among other speech or after a skip, fewer words than this in a row may be
// chance.
constexpr size_t kLeastSureRun = 4;
// A longer skip has more text to find a chance match in, and loses more if it
// is wrong.
constexpr size_t kLongSkipTokens = 60;
constexpr size_t kLeastSureRunAfterLongSkip = 8;
// Wide enough to carry a skip or a stray until the audio bears it out.
constexpr float kAlignmentBeam = 190;
constexpr uint32_t kAlignmentTokens = 400;
constexpr float kAlignmentDensityBeam = 2.5F;

std::vector<Phone> PhonesOf(const Utterance& utterance, size_t word) {
  const AcousticModel& model = utterance.model->acoustic();
  const std::vector<AlignedFrame>& frames = utterance.frames[word];
  const auto seconds = [&](size_t offset) {
    return model.frontend.mfcc.SecondsAt(utterance.first_frame +
                                         utterance.words[word].start_frame +
                                         static_cast<FrameIndex>(offset));
  };
  std::vector<Phone> phones;
  for (size_t i = 0; i < frames.size(); ++i) {
    if (i == 0 || frames[i].phone_index != frames[i - 1].phone_index) {
      const PhoneId phone =
          utterance.model->lexicon()
              .phones[utterance.words[word].label][frames[i].phone_index];
      phones.push_back(
          {std::string(WithoutPositionMark(model.phone_names[phone])),
           seconds(i), 0});
    }
    phones.back().end_seconds = seconds(i + 1);
  }
  return phones;
}

void AppendWord(Word word, Result* result) {
  result->text += (result->text.empty() ? "" : " ") + word.text;
  result->end_seconds = word.end_seconds;
  result->words.push_back(std::move(word));
}

}  // namespace

TextAligner::TextAligner(std::shared_ptr<const ModelSources> sources,
                         const std::string& text, const std::string& text_name)
    : sources_(std::move(sources)), text_name_(text_name) {
  TextReader reader(text, text_name);
  transcript_.emplace(&reader);
  const WarningHandler& warn = sources_->warn();
  std::vector<std::vector<Pronunciation>> pronunciations =
      sources_->LoadPronouncer(warn).PronounceAll(
          transcript_->words(), text_name, /*may_leave_out=*/true, warn);
  pronunciations[Transcript::kOtherSpeech] = SinglePhones(sources_->acoustic());
  graph_ = sources_->CompileGraph(
      {BuildLexicon(transcript_->words(), pronunciations),
       transcript_->WindowAt(0).grammar});

  DecoderSettings settings = ResolveSettings({}, sources_->acoustic());
  settings.search = {kAlignmentBeam * settings.lm_weight / kNominalLmWeight,
                     kAlignmentTokens};
  settings.density_beam = kAlignmentDensityBeam;
  settings.aligns_phones = true;
  decoder_.emplace(ModelFrom(0), settings, [this](const Utterance& utterance) {
    AddUtterance(utterance);
    if (next_token_ != window_.first_token)
      decoder_->SetModel({0, ModelFrom(next_token_)});
  });
}

std::shared_ptr<const CompiledModel> TextAligner::ModelFrom(size_t token) {
  window_ = transcript_->WindowAt(token);
  graph_.SetGrammar(window_.grammar);
  return std::make_shared<CompiledModel>(sources_, graph_,
                                         /*is_grammar=*/false);
}

// A false match would move the window on for good, so a short run of words
// counts only where the text leads straight into it and it leads straight on.
void TextAligner::DropChanceMatches(
    std::vector<std::optional<size_t>>* tokens) const {
  std::vector<std::optional<size_t>>& matches = *tokens;
  size_t expected = next_token_;
  for (size_t first = 0, end = 0; first < matches.size(); first = end) {
    end = first + 1;
    if (!matches[first]) continue;
    while (end < matches.size() && matches[end] &&
           *matches[end] <= *matches[end - 1] + 2)
      ++end;
    const bool is_expected = *matches[first] <= expected + 1;
    const bool follows_reading = first == 0 || matches[first - 1].has_value();
    const size_t after = *matches[end - 1] + 1;
    const bool ends_cleanly = end == matches.size() ||
                              after == transcript_->tokens().size() ||
                              transcript_->tokens()[after].starts_sentence;
    const size_t least_run = *matches[first] > expected + kLongSkipTokens
                                 ? kLeastSureRunAfterLongSkip
                                 : kLeastSureRun;
    if (end - first >= least_run ||
        (is_expected && ends_cleanly && (follows_reading || end - first > 1)) ||
        (is_expected && follows_reading && end - first > 1)) {
      expected = after;
    } else {
      std::fill(matches.data() + first, matches.data() + end, std::nullopt);
    }
  }
}

void TextAligner::AddUtterance(const Utterance& utterance) {
  std::vector<WordId> ids;
  for (const Segment& segment : utterance.words)
    ids.push_back(graph_.lexicon.word_of[segment.label]);
  std::vector<std::optional<size_t>> tokens = Transcript::Match(window_, ids);
  DropChanceMatches(&tokens);
  std::vector<Word> words = PartialResult(utterance).words;
  for (size_t i = 0; i < words.size(); ++i) {
    if (!tokens[i]) {
      ResultFor(Match::kNotInText, false, words[i].start_seconds).end_seconds =
          words[i].end_seconds;
      continue;
    }
    SkipTo(*tokens[i]);
    const Transcript::Token& token = transcript_->tokens()[next_token_++];
    words[i].text = token.written;
    words[i].phones = PhonesOf(utterance, i);
    Result& result = ResultFor(Match::kSpoken, i == 0 || token.starts_sentence,
                               words[i].start_seconds);
    AppendWord(std::move(words[i]), &result);
  }
}

Result& TextAligner::ResultFor(Match match, bool starts_anew,
                               double start_seconds) {
  if (starts_anew || results_.empty() || results_.back().match != match) {
    Result& result = results_.emplace_back();
    result.match = match;
    result.start_seconds = result.end_seconds = start_seconds;
  }
  return results_.back();
}

void TextAligner::SkipTo(size_t token) {
  for (; next_token_ < token; ++next_token_) {
    Word word;
    word.text = transcript_->tokens()[next_token_].written;
    word.start_seconds = word.end_seconds =
        results_.empty() ? 0 : results_.back().end_seconds;
    Result& result = ResultFor(Match::kNotSpoken, false, word.start_seconds);
    AppendWord(std::move(word), &result);
  }
}

void TextAligner::BeginCall() {
  if (std::exchange(is_spent_, true))
    Fail("{}: the aligner has finished or failed; make a new one", text_name_);
}

void TextAligner::Accept(Span<float> samples, int sample_rate_hz) {
  BeginCall();
  decoder_->Accept(samples, sample_rate_hz);
  is_spent_ = false;
}

std::vector<Result> TextAligner::Finish() {
  BeginCall();
  decoder_->Finish();
  SkipTo(transcript_->tokens().size());
  size_t num_spoken = 0;
  double matched_seconds = 0;
  double other_seconds = 0;
  for (const Result& result : results_) {
    if (result.match == Match::kSpoken) num_spoken += result.words.size();
    (result.match == Match::kSpoken ? matched_seconds : other_seconds) +=
        result.end_seconds - result.start_seconds;
  }
  if (num_spoken == 0 ||
      (2 * num_spoken < next_token_ && matched_seconds < other_seconds)) {
    Fail(
        "{}: mismatch: only {} of its {} words were heard in the audio; check "
        "that it is the text of this recording",
        text_name_, num_spoken, next_token_);
  }
  WarnOfGaps();
  return std::move(results_);
}

void TextAligner::WarnOfGaps() const {
  size_t token = 0;
  for (const Result& result : results_) {
    if (result.match == Match::kNotSpoken)
      sources_->warn()(fmt::format("{}:{}: not spoken: {}", text_name_,
                                   transcript_->tokens()[token].line_number,
                                   Quote(result.text)));
    if (result.match == Match::kNotInText)
      sources_->warn()(
          fmt::format("{}: lacks what is said from {:.2f} to {:.2f} s",
                      text_name_, result.start_seconds, result.end_seconds));
    token += result.words.size();
  }
}

}  // namespace lexivox
