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

// About as many as a misread word or two have.
constexpr size_t kMostStrayPhones = 10;

// Heard words that read the text in order, leaving out single words at most.
struct MatchRun {
  size_t first;
  size_t end;
  size_t first_token;
  size_t end_token;

  size_t size() const { return end - first; }
};

std::vector<MatchRun> RunsOf(const std::vector<std::optional<size_t>>& tokens) {
  std::vector<MatchRun> runs;
  for (size_t i = 0; i < tokens.size(); ++i) {
    if (!tokens[i]) continue;
    if (runs.empty() || runs.back().end != i ||
        *tokens[i] > runs.back().end_token + 1)
      runs.push_back({i, i, *tokens[i], 0});
    runs.back().end = i + 1;
    runs.back().end_token = *tokens[i] + 1;
  }
  return runs;
}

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
  const AlignmentCosts& alignment = sources_->acoustic().alignment;
  transcript_.emplace(&reader, alignment.misreading_weight);
  const WarningHandler& warn = sources_->warn();
  std::vector<std::vector<Pronunciation>> pronunciations =
      sources_->LoadPronouncer(warn).PronounceAll(
          transcript_->words(), text_name, /*may_leave_out=*/true, warn);
  pronunciations[Transcript::kOtherSpeech] = SinglePhones(sources_->acoustic());
  InsertionCosts costs = sources_->acoustic().insertion_costs;
  costs.noise += alignment.noise;
  graph_ = sources_->CompileGraph(
      {BuildLexicon(transcript_->words(), pronunciations),
       transcript_->WindowAt(0).grammar},
      costs);

  DecoderSettings settings = ResolveSettings({}, sources_->acoustic());
  settings.search = {kAlignmentBeam * settings.lm_weight / kNominalLmWeight,
                     kAlignmentTokens};
  settings.lm_weight *= alignment.weight;
  settings.density_beam = kAlignmentDensityBeam;
  settings.aligns_phones = true;
  settings.scout.reset();
  decoder_.emplace(ModelFrom(0), settings, [this](const Utterance& utterance) {
    AddUtterance(utterance);
    if (next_token_ != window_.first_token)
      decoder_->SetModel({0, ModelFrom(next_token_)});
  });
}

std::shared_ptr<const CompiledModel> TextAligner::ModelFrom(size_t token) {
  window_ = transcript_->WindowAt(token);
  graph_.SetGrammar(window_.grammar);
  return std::make_shared<CompiledModel>(sources_, graph_);
}

// A false match would move the window on for good. So a short run of words
// counts only if it is next in the text, and fills the utterance or lies close
// beside a sure run.
void TextAligner::DropChanceMatches(
    std::vector<std::optional<size_t>>* tokens) const {
  std::vector<std::optional<size_t>>& matches = *tokens;
  const std::vector<MatchRun> runs = RunsOf(matches);
  const auto adjoin = [](const MatchRun& a, const MatchRun& b) {
    return b.first - a.end <= kMostStrayPhones &&
           b.first_token - a.end_token < kLeastSureRun;
  };
  size_t expected = next_token_;
  bool was_kept = false;
  for (size_t i = 0; i < runs.size(); ++i) {
    const MatchRun& run = runs[i];
    const size_t skip = run.first_token - expected;
    const bool ends_cleanly =
        run.end == matches.size() ||
        run.end_token == transcript_->tokens().size() ||
        transcript_->tokens()[run.end_token].starts_sentence;
    const bool stands_alone = skip <= 1 && (run.first == 0 ? 1 : 0) +
                                                   (ends_cleanly ? 1 : 0) +
                                                   (run.size() > 1 ? 1 : 0) >=
                                               2;
    const bool leads_on = skip < kLeastSureRun && i + 1 < runs.size() &&
                          runs[i + 1].size() > 1 && adjoin(run, runs[i + 1]);
    was_kept =
        run.size() >= (skip > kLongSkipTokens ? kLeastSureRunAfterLongSkip
                                              : kLeastSureRun) ||
        stands_alone || leads_on || (was_kept && adjoin(runs[i - 1], run));
    if (was_kept) {
      expected = run.end_token;
    } else {
      std::fill(matches.data() + run.first, matches.data() + run.end,
                std::nullopt);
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
  if (results_.empty())
    Fail("{}: mismatch: the audio holds no speech; check the recording",
         text_name_);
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
