#ifndef LEXIVOX_TOOLS_BATCH_ENTRY_ALIGNER_H_
#define LEXIVOX_TOOLS_BATCH_ENTRY_ALIGNER_H_

#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "decoder/alignment/text_aligner.h"
#include "tools/batch/doubt_report.h"
#include "tools/batch/recording_opener.h"
#include "training/corpus/corpus_entry.h"

namespace lexivox {

// What came of one entry. If it failed, none of its words is spoken.
struct AlignedEntry {
  Script script;
  Alignment alignment;
  double seconds = 0;  // Of its audio.
  Doubt doubt;
};

// Aligns a corpus's entries, from any thread. Each starts from what its
// speaker's first minute taught, so no result depends on the threads or on
// which others were done before.
class EntryAligner {
 public:
  // Both must outlive it.
  EntryAligner(const std::vector<CorpusEntry>& entries,
               const DecodeOptions& options);

  RecordingOpener MakeOpener(WarningHandler warn) const {
    return {options_, sources_->acoustic(), std::move(warn)};
  }
  // Bad input costs that entry, with an error on standard error.
  AlignedEntry Align(size_t index, RecordingOpener* opener);
  // Call it once for each entry, aligned or not. The last frees a voice.
  void Release(size_t index);

 private:
  // The speakers who are first heard in one recording. Their voices are learned
  // in one pass through it.
  struct Cast {
    std::vector<size_t> entries;
    std::once_flag is_learned;
    std::map<std::string, Speaker> voices;
  };

  // Reads until `most_seconds`.
  std::unique_ptr<TextAligner> Listen(const CorpusEntry& entry,
                                      const Speaker& speaker,
                                      double most_seconds,
                                      RecordingOpener* opener) const;
  void LearnVoices(Cast* cast) const;
  Speaker VoiceOf(size_t index);

  const std::vector<CorpusEntry>& entries_;
  const DecodeOptions& options_;
  std::shared_ptr<const ModelSources> sources_;
  Pronouncer pronouncer_;
  std::vector<std::shared_ptr<Cast>> casts_;  // By entry; null if it is alone.
};

// What messages and reports call it.
std::string NameOf(const CorpusEntry& entry);
// An entry that is a part of a recording, on that recording's clock.
AlignedSegment ToSegment(const CorpusEntry& entry, const AlignedEntry& aligned,
                         const OutputFormat& format);

}  // namespace lexivox

#endif  // LEXIVOX_TOOLS_BATCH_ENTRY_ALIGNER_H_
