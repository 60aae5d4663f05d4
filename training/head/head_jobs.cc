#include "training/head/head_jobs.h"

#include "acoustic/gmm/model_folder.h"
#include "acoustic/gmm/native/native_format.h"
#include "base/archive.h"
#include "base/output_file.h"
#include "base/text_reader.h"
#include "decoder/model/installed_files.h"
#include "decoder/model/model_place.h"
#include "training/alignment/forced_alignment.h"
#include "training/alignment/misfits.h"
#include "training/corpus/holding_back.h"
#include "training/cutting/long_clips.h"
#include "training/head/head_trainer.h"
#include "training/speech/takes.h"
#include "training/trainer.h"
#include "training/word_errors.h"

namespace lexivox {
namespace {

// With its adaptation, but for features with no transform, as many speakers
// have only a few seconds.
NativeModel AligningModel(const ModelFolder& folder) {
  if (!PathExists(folder.path() + "/" + kNativeAcousticFile))
    Fail(
        "{}: is a model of another toolkit; a head needs a GMM from 'lexivox "
        "train'",
        folder.path());
  NativeModel gmm = ReadNativeModel(folder.path());
  const AdaptableModel adapted = folder.Import();
  gmm.mixtures = ToMixtures(adapted.model.has_twin() ? adapted.twin
                                                     : adapted.model.mixtures);
  return gmm;
}

// A corpus, and the finished GMM that aligns it for a head.
class HeadJob {
 public:
  HeadJob(const ModelOptions& base, const HeadOptions& options, const Job& job)
      : job_(job),
        folder_(FindModel(base.acoustic_model).gmm_folder),
        gmm_(AligningModel(folder_)),
        trainer_(options, job),
        own_dictionary_(base.dictionary.empty() ? folder_.dictionary()
                                                : base.dictionary),
        dictionary_(ReadDictionaryFile(
            own_dictionary_.empty() ? DebianDictionary() : own_dictionary_,
            job.warn)),
        lexicon_(dictionary_, job.warn) {
    if (lexicon_.phones() != gmm_.phones)
      Fail(
          "{}: has other phones than {}; give the dictionary that it was "
          "trained with",
          dictionary_.name, folder_.path());
    result_.acoustic_model = job.model_folder;
    result_.encoder = options.encoder;
  }

  std::string Train(const std::vector<CorpusEntry>& corpus) {
    // The shipped heads' recipe must not lean on what it is to make.
    trainer_.StartNew(gmm_, /*borrows=*/folder_.path() != ShippedModelFolder());
    CheckedCorpus checked = Check(corpus);
    HoldBackSpeakers(job_, &checked);
    const uint64_t key = KeyOf(checked);
    TrainingSet set(std::move(checked.clips), FeaturesPath());
    Write(trainer_.Run([&] { Align(&set); }, key, &set),
          ToHeadCalibrationText({}));
    return ConcludeTraining(result_, set, lexicon_, job_, &checked);
  }

  std::string Adapt(const std::vector<CorpusEntry>& corpus, ModelOptions base) {
    base.encoder = result_.encoder;
    const std::vector<std::string> files =
        FindModel(base.acoustic_model).HeadFiles();
    const Head head = ParseHeadBytes(ReadWholeFile(files[0]), files[0]);
    trainer_.StartFrom(head, base.acoustic_model);
    if (head.phones != gmm_.phones)
      Fail("{}: has other phones than its GMM; train it again", files[0]);
    const auto before = std::make_shared<const ModelSources>(base);
    CheckedCorpus checked = Check(corpus);
    HoldBackRecordings(kLeastToHoldBack, job_, &checked);
    TrainingSet set(checked.clips, FeaturesPath());
    const auto align = [&] {
      Align(&set);
      const FeatureSpace space{gmm_.projection, {}};
      for (const size_t clip :
           FindMisfits({set, set.AlignedTakes(), space, job_.workers}, gmm_))
        set.SetAlignment(clip, {});
    };
    Write(trainer_.Run(align, KeyOf(checked), &set), ReadWholeFile(files[1]));
    ListLeftOut(set, job_, &checked);
    return CompareModels(before, std::make_shared<const ModelSources>(result_),
                         before->LoadGraph({}), checked, lexicon_,
                         job_.workers);
  }

 private:
  std::string FeaturesPath() const {
    return job_.work_folder + "/" + kFeaturesFile;
  }

  uint64_t KeyOf(const CheckedCorpus& checked) const {
    return HashBytes(ToAcousticBytes(gmm_),
                     HashBytes(dictionary_.bytes, checked.Key()));
  }

  CheckedCorpus Check(const std::vector<CorpusEntry>& corpus) {
    CheckedCorpus checked =
        CheckCorpus(corpus, dictionary_.name, job_, &lexicon_);
    ModelOptions model;
    model.dictionary = own_dictionary_;
    CutLongClips(std::make_shared<const ModelSources>(
                     model, std::make_shared<GmmModel>(folder_.Load())),
                 lexicon_, job_, &checked);
    return checked;
  }

  void Align(TrainingSet* set) const {
    set->mfcc = gmm_.mfcc;
    set->silence = gmm_.silence;
    AddRecordedTakes(job_.workers, job_.warn, set);
    job_.workers.ForEach("aligning", set->clips.size(), [&](size_t clip) {
      if (set->takes[clip].num_frames == 0) return;
      set->SetAlignment(
          clip,
          ForceAlignment(set->clips[clip].words,
                         set->Features(set->takes[clip], {gmm_.projection, {}}),
                         lexicon_, gmm_));
    });
    const std::vector<const Take*> aligned = set->RequireAlignedTakes();
    job_.report(fmt::format("{} aligned, {:.1f} minutes",
                            Counted(aligned.size(), "recording"),
                            set->mfcc.SecondsAt(CountFrames(aligned)) / 60));
  }

  void Write(const Head& head, const std::string& calibration) const {
    const auto write = [&](const char* file, const std::string& bytes) {
      WriteWholeFile(job_.model_folder + "/" + file, bytes);
    };
    write(kHeadFile, ToHeadBytes(head));
    write(kHeadCalibrationFile, calibration);
    // The GMM gives a live stream its partial results. A folder without one has
    // the shipped one.
    if (folder_.path() != ShippedModelFolder() || !own_dictionary_.empty())
      folder_.CopyTo(job_.model_folder);
    if (!own_dictionary_.empty())
      write(kNativeDictionaryFile, dictionary_.bytes);
  }

  const Job& job_;
  ModelFolder folder_;
  NativeModel gmm_;
  HeadTrainer trainer_;
  std::string own_dictionary_;  // Empty for the default one.
  NamedBytes dictionary_;
  TrainingLexicon lexicon_;
  ModelOptions result_;
};

}  // namespace

std::string TrainHead(const std::vector<CorpusEntry>& corpus,
                      const ModelOptions& base, const HeadOptions& options,
                      const Job& job) {
  return HeadJob(base, options, job).Train(corpus);
}

std::string AdaptHead(const std::vector<CorpusEntry>& corpus,
                      const ModelOptions& base, const HeadOptions& options,
                      const Job& job) {
  return HeadJob(base, options, job).Adapt(corpus, base);
}

}  // namespace lexivox
