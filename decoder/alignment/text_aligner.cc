#include "decoder/alignment/text_aligner.h"

#include <algorithm>
#include <set>
#include <utility>

#include "decoder/alignment/anchors.h"
#include "decoder/alignment/text_grammars.h"
#include "decoder/search/spelling.h"
#include "graph/grammars/phone_loop.h"

namespace lexivox {
namespace {

// What this narrow search gets wrong is forced later.
constexpr SearchOptions kListeningSearch = {70, 150};
constexpr size_t kListeningOutlineStep = 4;
constexpr SearchOptions kRelisteningSearch = {100, 600};
// Wide enough to carry a skip or a stray until the audio bears it out.
constexpr SearchOptions kForcingSearch = {190, 400};
constexpr float kDensityBeam = 2.5F;

// A shorter run of matches may be chance, unless others flank it.
constexpr size_t kLeastAnchorPhones = 16;
// The words at each end of a run may belong to the fault beside it.
constexpr size_t kMarginWords = 2;
// Tokens with several readings are left to forcing, but no more in a row.
constexpr size_t kMostTokensBetweenAnchors = 30;
// A stretch with more is listened to again, with a model of its own words.
constexpr size_t kMostTokensToForceAtOnce = 120;
constexpr int kNumRelistenings = 3;
constexpr size_t kMostForcedTokens = 1000;
constexpr size_t kLeastTokensToRetry = 5;
constexpr double kLeastSecondsOfToken = 0.15;
// "Spoken noise", as Kaldi and Montreal Forced Aligner call it.
constexpr const char* kUnknownPhone = "spn";

DecoderSettings AlignmentSettings(const AcousticModel& model,
                                  SearchOptions search, bool adapts) {
  RecognizerOptions options;
  options.preset = Preset::kFast;
  const Calibration& calibration = model.calibration;
  options.beam = search.beam * calibration.lm_weight / kNominalLmWeight *
                 calibration.alignment.beam_scale;
  options.max_active = search.max_active;
  options.lm_weight = calibration.lm_weight * calibration.alignment.weight;
  options.adapt = adapts;
  DecoderSettings settings = ResolveSettings(options, model);
  if (adapts) settings.effort.outline_step = kListeningOutlineStep;
  settings.strictness.drops_noise = false;
  settings.effort.density_beam = kDensityBeam;
  return settings;
}

// Where a gap holds no more text than the margins of the runs beside it, these
// of its heard words are other speech and need no second search.
Span<Segment> FarFromEnds(Span<Segment> heard, const FrameClock& clock) {
  constexpr size_t kEdgeWords = kMarginWords + 3;
  constexpr double kLeastSeconds = 1.5;
  if (heard.size() <= 2 * kEdgeWords) return {};
  const Span<Segment> middle =
      heard.Slice(kEdgeWords, heard.size() - kEdgeWords);
  return middle.back().end_frame - middle.front().start_frame >=
                 clock.FramesIn(kLeastSeconds)
             ? middle
             : Span<Segment>();
}

// A few words that cannot be pronounced cost only themselves.
void CheckLanguage(const Transcript& transcript, const std::string& text_name) {
  constexpr size_t kMostUnknownInAnyText = 3;
  std::set<std::string> unknown;
  size_t num_unknown = 0;
  for (size_t token = 0; token < transcript.num_tokens(); ++token) {
    if (!transcript.IsUnknown(token)) continue;
    unknown.insert(transcript.script().words[token].word);
    ++num_unknown;
  }
  if (unknown.size() > kMostUnknownInAnyText &&
      4 * num_unknown > 3 * transcript.num_tokens())
    Fail(
        "{}: the dictionary lacks most of its words, so use a model of its "
        "language, or --add-dict: {}",
        text_name, ListSome({unknown.begin(), unknown.end()}));
}

GraphParts CompileLexicon(const ModelSources& sources,
                          const Transcript& transcript,
                          const std::string& text_name) {
  CheckLanguage(transcript, text_name);
  const AcousticModel& model = sources.acoustic();
  const StringTable words = transcript.words().ToTable();
  std::vector<std::vector<Pronunciation>> pronunciations =
      transcript.pronunciations();
  pronunciations[Transcript::kOtherSpeech] = SinglePhones(model.topology);
  for (size_t token = 0; token < transcript.num_tokens(); ++token) {
    if (transcript.IsUnknown(token))
      pronunciations[Transcript::kUnknownSpeech] =
          pronunciations[Transcript::kOtherSpeech];
  }
  InsertionCosts costs = model.calibration.insertion_costs;
  costs.noise += model.calibration.alignment.noise;
  Acceptor::Builder nothing;
  nothing.AddState();
  return sources.CompileGraph(
      {BuildLexicon(words, pronunciations), nothing.Build(0)}, costs);
}

}  // namespace

TextAligner::TextAligner(std::shared_ptr<const ModelSources> sources,
                         const Pronouncer& pronouncer, const std::string& text,
                         const std::string& text_name, const Speaker& speaker)
    : sources_(std::move(sources)),
      text_name_(text_name),
      transcript_(ReadScript(text, text_name, pronouncer.splitter()),
                  pronouncer),
      graph_(CompileLexicon(*sources_, transcript_, text_name)),
      recording_(ListeningModel({0, transcript_.num_tokens()}),
                 AlignmentSettings(sources_->acoustic(), kListeningSearch,
                                   /*adapts=*/true),
                 speaker) {}

std::shared_ptr<const CompiledModel> TextAligner::ModelOf(
    const Acceptor& acceptor) const {
  GraphParts graph = graph_;
  graph.SetAcceptor(acceptor);
  return std::make_shared<CompiledModel>(sources_, std::move(graph));
}

std::shared_ptr<const CompiledModel> TextAligner::ListeningModel(
    TokenRange range) const {
  return ModelOf(
      ListeningGrammar(transcript_, ExpectedWords(transcript_, range).words));
}

std::vector<WordId> TextAligner::WordIdsOf(Span<Segment> words) const {
  std::vector<WordId> ids;
  for (const Segment& word : words)
    ids.push_back(graph_.lexicon.word_of[word.label]);
  return ids;
}

std::vector<TextAligner::Anchor> TextAligner::FindAnchors(
    Span<Segment> heard, TokenRange range) const {
  const ExpectedWords expected(transcript_, range);
  const auto is_among_plain = [&](size_t token) {
    return transcript_.IsPlain(token) &&
           (token == 0 || transcript_.IsPlain(token - 1)) &&
           (token + 1 == transcript_.num_tokens() ||
            transcript_.IsPlain(token + 1));
  };
  std::vector<Anchor> anchors;
  const std::vector<MatchRun> runs =
      MatchInOrder(WordIdsOf(heard), expected.words);
  const auto phones_of = [&](const MatchRun& run) {
    size_t count = 0;
    for (const Segment& word :
         heard.Slice(run.first_heard, run.first_heard + run.size))
      count += graph_.lexicon.phones[word.label].size();
    return count;
  };
  for (size_t i = 0; i < runs.size(); ++i) {
    const MatchRun& run = runs[i];
    const bool is_flanked = i > 0 && i + 1 < runs.size() &&
                            runs[i - 1].Adjoins(run) &&
                            run.Adjoins(runs[i + 1]);
    if (phones_of(run) < kLeastAnchorPhones && !is_flanked) continue;
    const size_t margin = std::min(kMarginWords, (run.size - 1) / 2);
    const bool starts_both = run.first_heard == 0 && run.first_in_text == 0;
    const bool ends_both =
        run.first_heard + run.size == heard.size() &&
        run.first_in_text + run.size == expected.words.size();
    const size_t* tokens = &expected.tokens[run.first_in_text];
    for (size_t first = 0, end = 0; first < run.size; first = end) {
      const size_t token = tokens[first];
      while (end < run.size && tokens[end] == token) ++end;
      const size_t last = anchors.empty() ? range.first : anchors.back().token;
      if ((starts_both || first >= margin) &&
          (ends_both || end + margin <= run.size) &&
          (is_among_plain(token) || token > last + kMostTokensBetweenAnchors))
        anchors.push_back(
            {token, run.first_heard + first, run.first_heard + end});
    }
  }
  return anchors;
}

void TextAligner::PlaceByAnchors(Span<Segment> heard, Stretch stretch,
                                 int num_tries_left) {
  const std::vector<Anchor> anchors = FindAnchors(heard, stretch.tokens);
  size_t next_word = 0;
  for (const Anchor& anchor : anchors) {
    const Stretch gap{
        {stretch.tokens.first, anchor.token},
        {stretch.frames.first, heard[anchor.first_word].start_frame}};
    const Span<Segment> heard_in_gap =
        heard.Slice(next_word, anchor.first_word);
    const size_t num_margins = next_word > 0 ? 2 : 1;
    if (gap.tokens.size() > num_margins * kMarginWords) {
      Place(gap, num_tries_left);
    } else if (gap.tokens.size() > 0 || !heard_in_gap.empty()) {
      Force(gap, FarFromEnds(heard_in_gap, clock()));
    }
    for (const Segment& word : heard.Slice(anchor.first_word, anchor.end_word))
      placed_.Add(word, anchor.token);
    stretch.tokens.first = anchor.token + 1;
    stretch.frames.first = placed_.words.back().end_frame;
    next_word = anchor.end_word;
  }
  if (anchors.empty()) {
    // The same search would find no more.
    Place(stretch, num_tries_left < kNumRelistenings ? 0 : num_tries_left);
  } else if (stretch.tokens.size() > kMarginWords) {
    Place(stretch, num_tries_left);
  } else if (stretch.tokens.size() > 0 || next_word < heard.size()) {
    Force(stretch, FarFromEnds(heard.Slice(next_word, heard.size()), clock()));
  }
}

void TextAligner::Place(Stretch stretch, int num_tries_left) {
  sources_->CheckInterrupt();
  if (stretch.tokens.size() <= kMostTokensToForceAtOnce || num_tries_left == 0)
    return Force(stretch, {});
  PlaceByAnchors(
      recording_.Decode(*ListeningModel(stretch.tokens),
                        AlignmentSettings(sources_->acoustic(),
                                          kRelisteningSearch, /*adapts=*/false),
                        stretch.frames),
      stretch, num_tries_left - 1);
}

TextAligner::Path TextAligner::Read(Stretch stretch, FrameRange hole,
                                    bool is_faulty) {
  const AcousticModel& model = sources_->acoustic();
  const ReadingGrammar reading(transcript_, stretch.tokens, kMostForcedTokens,
                               model.calibration.alignment.misreading_weight,
                               is_faulty);
  Path path;
  path.words = recording_.Decode(
      *ModelOf(reading.acceptor()),
      AlignmentSettings(model, kForcingSearch, /*adapts=*/false),
      stretch.frames, hole);
  path.tokens = reading.TokensOf(WordIdsOf(path.words));
  return path;
}

TextAligner::Losses TextAligner::LossesOf(const Path& path,
                                          TokenRange range) const {
  Losses losses{0, 0};
  std::vector<bool> is_read(range.size());
  for (size_t i = 0; i < path.words.size(); ++i) {
    if (const std::optional<size_t> token = path.tokens[i]) {
      is_read[*token - range.first] = true;
    } else {
      losses.num_frames += path.words[i].end_frame - path.words[i].start_frame;
    }
  }
  for (size_t token = range.first; token < range.end; ++token) {
    if (!is_read[token - range.first] && !transcript_.place(token).is_aside)
      ++losses.num_tokens;
  }
  return losses;
}

void TextAligner::Force(Stretch stretch, Span<Segment> other_speech) {
  if (stretch.frames.first >= stretch.frames.end) return;
  sources_->CheckInterrupt();
  FrameRange hole{0, 0};
  if (!other_speech.empty())
    hole = {other_speech.front().start_frame, other_speech.back().end_frame};
  Path path = Read(stretch, hole, /*is_faulty=*/false);
  // Where wrong words come thick, it is cheapest to give up the right ones too.
  // Chance does not win back two fifths of both the text and the speech.
  if (const Losses lost = LossesOf(path, stretch.tokens);
      lost.num_tokens >= kLeastTokensToRetry &&
      lost.num_frames >=
          clock().FramesIn(kLeastSecondsOfToken * kLeastTokensToRetry)) {
    Path retried = Read(stretch, hole, /*is_faulty=*/true);
    const Losses still = LossesOf(retried, stretch.tokens);
    if (10 * still.num_tokens <= 6 * lost.num_tokens &&
        10 * still.num_frames <= 6 * lost.num_frames)
      path = std::move(retried);
  }
  const size_t num_before =
      std::partition_point(
          path.words.begin(), path.words.end(),
          [&](const Segment& word) { return word.start_frame < hole.first; }) -
      path.words.begin();
  // A word may reach into the hole.
  if (num_before > 0)
    hole.first =
        std::max<FrameIndex>(hole.first, path.words[num_before - 1].end_frame);
  for (size_t i = 0; i < num_before; ++i)
    placed_.Add(path.words[i], path.tokens[i]);
  if (hole.first < hole.end)
    placed_.Add(
        {graph_.lexicon.labels[Transcript::kOtherSpeech][0],
         static_cast<int32_t>(hole.first), static_cast<int32_t>(hole.end)},
        std::nullopt);
  for (size_t i = num_before; i < path.words.size(); ++i)
    placed_.Add(path.words[i], path.tokens[i]);
}

void TextAligner::AddSpokenWord(size_t index, bool measures_misfit,
                                Alignment::Token* token) {
  const AcousticModel& model = sources_->acoustic();
  const Segment& word = placed_.words[index];
  const auto seconds = [&](size_t offset) {
    return clock().SecondsAt(word.start_frame +
                             static_cast<FrameIndex>(offset));
  };
  // The audio ended as it began.
  if (static_cast<size_t>(word.num_frames()) <
      graph_.lexicon.phones[word.label].size())
    return;
  if (!std::exchange(token->is_spoken, true))
    token->word.start_seconds = seconds(0);
  token->word.end_seconds = clock().SecondsAt(ReportedEnd(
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
          graph_.lexicon.phones[word.label][states[i].phone_index];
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
  std::vector<WordId> words = WordIdsOf(placed_.words);
  std::set<std::string> unknown;
  for (size_t token = 0; token < transcript_.num_tokens(); ++token) {
    const bool is_spoken = alignment->tokens[token].is_spoken;
    if (!is_spoken && transcript_.place(token).is_aside) continue;
    if (transcript_.IsUnknown(token))
      unknown.insert(script().words[token].word);
    if (is_spoken) continue;
    const Transcript::Way way = transcript_.UsualWay(token);
    words.insert(words.end(), way.begin(), way.end());
  }
  std::set<std::string> guessed;
  for (const WordId word : words) {
    if (transcript_.IsGuessed(word)) guessed.insert(transcript_.words()[word]);
  }
  alignment->unpronounceable_words.assign(unknown.begin(), unknown.end());
  alignment->guessed_words.assign(guessed.begin(), guessed.end());
}

void TextAligner::Accept(Span<float> samples, int sample_rate_hz) {
  recording_.Accept(samples, sample_rate_hz);
  seconds_accepted_ +=
      sources_->acoustic().SecondsIn(samples.size(), sample_rate_hz);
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
    if (!placed_.tokens[i] || transcript_.IsUnknown(*placed_.tokens[i]))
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
  PlaceByAnchors(heard, {{0, transcript_.num_tokens()}, recording_.frames()},
                 kNumRelistenings);
  Alignment alignment;
  alignment.tokens.resize(transcript_.num_tokens());
  for (size_t i = 0; i < alignment.tokens.size(); ++i) {
    alignment.tokens[i].word.text = script().words[i].written;
    alignment.tokens[i].is_unknown = transcript_.IsUnknown(i);
  }
  size_t num_tokens_before = 0;
  for (size_t i = 0; i < placed_.words.size(); ++i) {
    if (const std::optional<size_t> token = placed_.tokens[i]) {
      sources_->CheckInterrupt();
      AddSpokenWord(i, measures_misfit, &alignment.tokens[*token]);
      num_tokens_before = *token + 1;
      continue;
    }
    if (i == 0 || placed_.tokens[i - 1])
      alignment.other_speech.push_back(
          {num_tokens_before, clock().SecondsAt(placed_.words[i].start_frame),
           0});
    alignment.other_speech.back().end_seconds =
        clock().SecondsAt(placed_.words[i].end_frame);
  }
  CheckMatch(script(), alignment, text_name_);
  ListUnknownWords(&alignment);
  return alignment;
}

}  // namespace lexivox
