#include "tools/batch/entry_aligner.h"

#include <algorithm>
#include <filesystem>

#include "base/file.h"
#include "tools/formats/alignment_output.h"
#include "tools/hub/models.h"
#include "tools/program/console.h"

namespace lexivox {
namespace {

constexpr double kSecondsToLearnVoice = 60;

std::string NameOfText(const CorpusEntry& entry) {
  return entry.text_file.empty() ? "the text of " + NameOf(entry)
                                 : entry.text_file;
}

AlignedEntry Unspoken(const CorpusEntry& entry) {
  AlignedEntry aligned;
  if (entry.whole_id.empty()) return aligned;
  aligned.script = ParseScript(entry.text, NameOfText(entry));
  for (const WrittenWord& word : aligned.script.words)
    aligned.alignment.tokens.emplace_back().word.text = word.written;
  return aligned;
}

// People mark coughs and pauses in a speaker's tier too.
bool HoldsOnlyTags(const Script& script) {
  return std::all_of(script.places.begin(), script.places.end(),
                     [](const Script::Place& place) {
                       return place.is_aside && !place.is_doubtful;
                     });
}

}  // namespace

std::string NameOf(const CorpusEntry& entry) {
  return std::filesystem::path(entry.folder) / entry.id;
}

EntryAligner::EntryAligner(const std::vector<CorpusEntry>& entries,
                           const DecodeOptions& options)
    : entries_(entries),
      options_(options),
      sources_(OpenSources(ModelOptionsFor(options))),
      pronouncer_(sources_->LoadPronouncer(PrintWarning)),
      casts_(entries.size()) {
  if (!sources_->acoustic().can_adapt()) return;
  std::map<std::string, std::shared_ptr<Cast>> by_recording;
  for (const std::vector<size_t>& own : GroupBySpeaker(entries)) {
    const std::string& path = entries[own[0]].path;
    // A pipe cannot be heard twice.
    if (own.size() == 1 || path == kStandardStream ||
        (PathExists(path) && !IsRegularFile(path)))
      continue;
    std::shared_ptr<Cast>& cast = by_recording[path];
    if (!cast) cast = std::make_shared<Cast>();
    cast->entries.insert(cast->entries.end(), own.begin(), own.end());
    for (const size_t index : own) casts_[index] = cast;
  }
}

std::unique_ptr<TextAligner> EntryAligner::Listen(
    const CorpusEntry& entry, const Speaker& speaker, double most_seconds,
    RecordingOpener* opener) const {
  AudioSource* source = opener->Open(entry);
  if (entry.text.empty() && entry.text_file.empty())
    Fail("{}: has no text in the corpus; add what is said", NameOf(entry));
  auto aligner = std::make_unique<TextAligner>(
      sources_, pronouncer_, entry.text, NameOfText(entry), speaker);
  WarnOfLowRate(entry.path, source->sample_rate_hz(), sources_->acoustic());
  for (std::vector<float> samples;
       aligner->seconds_accepted() < most_seconds && source->Read(&samples);)
    aligner->Accept(samples, source->sample_rate_hz());
  return aligner;
}

void EntryAligner::LearnVoices(Cast* cast) const {
  std::sort(cast->entries.begin(), cast->entries.end());
  RecordingOpener opener = MakeOpener(IgnoreWarning);
  std::map<std::string, double> seconds_heard;
  for (const size_t index : cast->entries) {
    const CorpusEntry& entry = entries_[index];
    Speaker& speaker = cast->voices[entry.speaker];
    double& seconds = seconds_heard[entry.speaker];
    if (seconds >= kSecondsToLearnVoice) continue;
    try {
      const std::unique_ptr<TextAligner> aligner =
          Listen(entry, speaker, kSecondsToLearnVoice - seconds, &opener);
      seconds += aligner->seconds_accepted();
      speaker = aligner->FinishLearning();
    } catch (const Error&) {
      // Aligning it will say what is wrong.
    }
  }
}

Speaker EntryAligner::VoiceOf(size_t index) {
  Cast* cast = casts_[index].get();
  if (cast == nullptr) return {};
  std::call_once(cast->is_learned, [&] { LearnVoices(cast); });
  return cast->voices.at(entries_[index].speaker);
}

AlignedEntry EntryAligner::Align(size_t index, RecordingOpener* opener) {
  const CorpusEntry& entry = entries_[index];
  AlignedEntry aligned;
  try {
    aligned = Unspoken(entry);
    aligned.doubt.status = Doubt::Status::kAligned;
    if (entry.is_interval && entry.refusal.empty() &&
        HoldsOnlyTags(aligned.script))
      return aligned;
    const std::unique_ptr<TextAligner> aligner =
        Listen(entry, VoiceOf(index), HUGE_VAL, opener);
    aligned.seconds = aligner->seconds_accepted();
    aligned.alignment = aligner->Finish(/*measures_misfit=*/true);
    aligned.script = aligner->script();
    aligned.doubt = RateAlignment(aligned.script, aligned.alignment);
  } catch (const Error& error) {
    PrintError(error.what());
    aligned.doubt.status = Doubt::Status::kFailed;
    aligned.doubt.remark = error.what();
  }
  return aligned;
}

void EntryAligner::Release(size_t index) { casts_[index].reset(); }

AlignedSegment ToSegment(const CorpusEntry& entry, const AlignedEntry& aligned,
                         const OutputFormat& format) {
  const Excerpt part = entry.excerpt.value_or(Excerpt());
  AlignedSegment segment{entry.is_interval ? entry.tier : entry.speaker,
                         part.start_seconds,
                         std::isfinite(part.end_seconds)
                             ? std::max(part.start_seconds, part.end_seconds)
                             : part.start_seconds + aligned.seconds,
                         entry.text,
                         {}};
  PlaceResults(aligned.script, aligned.alignment, format, &segment);
  return segment;
}

}  // namespace lexivox
