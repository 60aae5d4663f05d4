#include "training/adaptation/adapter.h"

#include "acoustic/gmm/native/native_format.h"
#include "base/output_file.h"
#include "base/text_reader.h"
#include "graph/lm/compact_format.h"
#include "training/adaptation/heard_speech.h"
#include "training/adaptation/mean_estimation.h"
#include "training/corpus/holding_back.h"
#include "training/speech/transcript_models.h"
#include "training/stages.h"
#include "training/word_errors.h"

namespace lexivox {
namespace {

// The second round aligns with the first's result, and so also gets recordings
// that the old model could not follow.
constexpr int kNumAdaptationRounds = 2;
// The held-back recordings are learned in the end, so they cost nothing.
constexpr size_t kLeastToTestAdaptation = 2;

class Adapter {
 public:
  Adapter(const std::vector<CorpusEntry>& corpus, const ModelOptions& options,
          const Job& job)
      : job_(job),
        sources_(std::make_shared<const ModelSources>(options)),
        base_(sources_->folder().Import()),
        classes_(base_.model),
        lexicon_(sources_->LoadPronouncer(job.warn)),
        corpus_(CheckCorpus(corpus,
                            sources_->dictionary().empty()
                                ? "the dictionary"
                                : sources_->dictionary(),
                            job, &lexicon_)) {
    HoldBackRecordings(kLeastToTestAdaptation, job, &corpus_);
  }

  std::string Run() {
    const std::string dictionary =
        sources_->dictionary().empty()
            ? ""
            : ReadDictionaryFile(sources_->dictionary()).bytes;
    Stages stages(
        job_,
        HashBytes(dictionary, corpus_.Key() + base_.model.topology.fingerprint),
        [&](StateArchive& archive) { archive(heard_); });
    for (int round = 1; round <= kNumAdaptationRounds; ++round) {
      stages.Run(fmt::format("round-{}", round), [&] {
        heard_ = Hear(corpus_.clips, /*is_first=*/round == 1);
        const size_t num_clips = corpus_.clips.size();
        job_.report(fmt::format(
            "round {}/{}: {} of {} {}", round, kNumAdaptationRounds,
            num_clips - heard_.misfits.size(), Counted(num_clips, "recording"),
            num_clips == 1 ? "fits its text" : "fit their texts"));
      });
    }
    const HeardSpeech rest = Hear(corpus_.held_back, /*is_first=*/false);
    LeaveOutMisfits(rest);
    std::string result = Test();
    heard_.Add(rest);
    Write(dictionary);
    return result;
  }

 private:
  AdaptableModel Estimate() const {
    AdaptableModel adapted = base_;
    adapted.SetMeans(EstimateMeans(base_.model.mixtures, heard_.main, classes_),
                     base_.model.has_twin()
                         ? EstimateMeans(base_.twin, heard_.twin, classes_)
                         : std::vector<float>());
    return adapted;
  }

  // At first the transforms would take away all that there is to learn. Later
  // they only part one speaker from another.
  HeardSpeech Hear(const std::vector<Clip>& clips, bool is_first) const {
    if (clips.empty()) return {};
    Job job = job_;
    if (!is_first) job.warn = IgnoreWarning;
    return HearClips(clips, *sources_, is_first ? base_ : Estimate(),
                     lexicon_.pronouncer(), /*uses_transforms=*/!is_first, job);
  }

  void LeaveOutMisfits(const HeardSpeech& rest) {
    std::vector<const CorpusEntry*> misfits;
    for (const size_t clip : heard_.misfits)
      misfits.push_back(&corpus_.clips[clip].entry);
    for (const size_t clip : rest.misfits)
      misfits.push_back(&corpus_.held_back[clip].entry);
    if (misfits.size() == corpus_.clips.size() + corpus_.held_back.size())
      Fail(
          "no recording fits its text; check that the texts belong to the "
          "recordings, and the model to the language");
    corpus_.left_out.AddMisfits(misfits, job_.warn);
  }

  // The default language model is English.
  bool NeedsLanguageModel() const {
    return sources_->folder().language_model().empty() &&
           !lexicon_.pronouncer().is_english();
  }

  std::string Test() const {
    const GraphParts graph =
        NeedsLanguageModel()
            ? CompileLanguageModel(
                  *sources_, ModelOfTranscripts(corpus_.clips, {}, lexicon_))
            : sources_->LoadGraph({});
    return CompareModels(sources_, sources_->WithAcoustic(Estimate().model),
                         graph, corpus_, lexicon_, job_.workers);
  }

  void Write(const std::string& dictionary) const {
    const auto write = [&](const char* file, const std::string& bytes) {
      WriteWholeFile(job_.model_folder + "/" + file, bytes);
    };
    sources_->folder().CopyTo(job_.model_folder);
    write(kAdaptationFile, ToAdaptationBytes(Estimate()));
    if (!dictionary.empty()) write(kNativeDictionaryFile, dictionary);
    if (NeedsLanguageModel())
      write(kNativeLanguageModelFile,
            ToCompactBytes(ModelOfTranscripts(corpus_.clips, corpus_.held_back,
                                              lexicon_)));
    corpus_.left_out.Write(job_);
  }

  const Job& job_;
  std::shared_ptr<const ModelSources> sources_;
  AdaptableModel base_;
  SoundClasses classes_;
  TrainingLexicon lexicon_;
  CheckedCorpus corpus_;
  HeardSpeech heard_;
};

}  // namespace

std::string Adapt(const std::vector<CorpusEntry>& corpus,
                  const ModelOptions& options, const Job& job) {
  return Adapter(corpus, options, job).Run();
}

}  // namespace lexivox
