#include "training/trainer.h"

#include "acoustic/gmm/model_folder.h"
#include "acoustic/gmm/native/native_format.h"
#include "base/archive.h"
#include "base/output_file.h"
#include "base/text_reader.h"
#include "decoder/model/installed_files.h"
#include "graph/lm/compact_format.h"
#include "training/acoustic_trainer.h"
#include "training/corpus/holding_back.h"
#include "training/cutting/long_clips.h"
#include "training/head/head_trainer.h"
#include "training/speech/letter_dictionary.h"
#include "training/speech/transcript_models.h"
#include "training/word_errors.h"

namespace lexivox {
namespace {

// English text has few words that the dictionary lacks, and other languages
// share few with it.
bool SuitsCorpus(const std::string& dictionary,
                 const std::vector<CorpusEntry>& corpus) {
  constexpr double kLeastShare = 0.7;
  Vocabulary known;
  for (TextReader reader(dictionary, ""); reader.NextLine();)
    known.Add(reader.fields()[0]);
  double num_known = 0;
  double num_words = 0;
  for (const CorpusEntry& entry : corpus) {
    for (const WrittenWord& word : WordsOfTranscript(entry.text)) {
      if (HasDigit(word.word)) continue;
      ++num_words;
      if (known.Find(word.word) != kNoLabel) ++num_known;
    }
  }
  return num_known >= kLeastShare * num_words;
}

NamedBytes ChooseDictionary(const std::vector<CorpusEntry>& corpus,
                            const TrainingOptions& options, const Job& job) {
  if (!options.dictionary.empty())
    return ReadDictionaryFile(options.dictionary, job.warn);
  if (!options.first_model.empty()) {
    const std::string own =
        ModelFolder(FindModel(options.first_model).gmm_folder).dictionary();
    return ReadDictionaryFile(own.empty() ? DebianDictionary() : own, job.warn);
  }
  if (!options.uses_letters && options.digraphs.empty()) {
    NamedBytes english = ReadDictionaryFile(DebianDictionary(), job.warn);
    if (SuitsCorpus(english.bytes, corpus)) return english;
    job.report(
        "the texts are not English and there is no --dict, so letters serve as "
        "phones");
  }
  return {LetterDictionary(corpus, options.digraphs, job),
          "the dictionary of letters"};
}

// The language model has not seen the held-back texts.
std::string TestModel(const ModelOptions& options,
                      const std::vector<Clip>& trained_on,
                      const CheckedCorpus& checked,
                      const TrainingLexicon& lexicon, const Job& job) {
  const auto sources = std::make_shared<const ModelSources>(options);
  const auto model = std::make_shared<const CompiledModel>(
      sources, CompileLanguageModel(
                   *sources, ModelOfTranscripts(trained_on, {}, lexicon)));
  if (const std::vector<Clip>& held_back = checked.held_back;
      !held_back.empty())
    return fmt::format(
        "word errors on {}: {}; {}",
        Counted(held_back.size(), "held-back recording"),
        MeasureWordErrors(model, held_back, lexicon, job.workers).ToText(),
        checked.num_speakers_held_back > 0
            ? fmt::format("whole speakers were held back ({}), so these voices "
                          "are new to it",
                          checked.num_speakers_held_back)
            : "no whole speaker could be held back, so new voices may do far "
              "worse");
  const std::vector<Clip> some(
      trained_on.begin(),
      trained_on.begin() + static_cast<ptrdiff_t>(
                               std::min(trained_on.size(), kLeastToHoldBack)));
  return fmt::format(
      "word errors on {} that it was trained on, as none were held "
      "back: {}",
      Counted(some.size(), "recording"),
      MeasureWordErrors(model, some, lexicon, job.workers).ToText());
}

}  // namespace

void ListLeftOut(const TrainingSet& set, const Job& job,
                 CheckedCorpus* checked) {
  std::vector<const CorpusEntry*> misfits;
  for (size_t clip = 0; clip < set.clips.size(); ++clip) {
    if (!set.IsAligned(clip)) misfits.push_back(&set.clips[clip].entry);
  }
  checked->left_out.AddMisfits(misfits, job.warn);
  checked->left_out.Write(job);
}

std::string ConcludeTraining(const ModelOptions& model, const TrainingSet& set,
                             const TrainingLexicon& lexicon, const Job& job,
                             CheckedCorpus* checked) {
  ListLeftOut(set, job, checked);
  return TestModel(model, set.clips, *checked, lexicon, job);
}

std::string Train(const std::vector<CorpusEntry>& corpus,
                  const TrainingOptions& options, const Job& job) {
  const auto write = [&](const char* file, const std::string& bytes) {
    WriteWholeFile(job.model_folder + "/" + file, bytes);
  };
  std::optional<HeadTrainer> head_trainer;
  if (options.head) head_trainer.emplace(*options.head, job);
  const NamedBytes dictionary = ChooseDictionary(corpus, options, job);
  TrainingLexicon lexicon(dictionary, job.warn);
  CheckedCorpus checked = CheckCorpus(corpus, dictionary.name, job, &lexicon);
  write(kNativeDictionaryFile,
        dictionary.bytes + (EndsWith(dictionary.bytes, "\n") ? "" : "\n") +
            GuessedEntries(lexicon));
  CutLongClips(OpenFirstModel(options, job), lexicon, job, &checked);
  HoldBackSpeakers(job, &checked);

  const uint64_t key = HashBytes(dictionary.bytes, checked.Key());
  TrainingSet set(std::move(checked.clips),
                  job.work_folder + "/" + kFeaturesFile);
  const NativeModel gmm = TrainAcousticModel(lexicon, options, job, key, &set);
  WriteNativeModel(gmm, job.model_folder);
  if (const std::string variants = VariantsDictionary(set, lexicon);
      !variants.empty())
    write(kNativeVariantsFile, variants);
  write(kNativeLanguageModelFile, ToCompactBytes(ModelOfTranscripts(
                                      set.clips, checked.held_back, lexicon)));

  ModelOptions model;
  model.acoustic_model = job.model_folder;
  if (head_trainer) {
    head_trainer->StartNew(gmm, /*borrows=*/true);
    write(kHeadFile, ToHeadBytes(head_trainer->Run(nullptr, key, &set)));
    write(kHeadCalibrationFile, ToHeadCalibrationText({}));
    model.encoder = options.head->encoder;
  }
  return ConcludeTraining(model, set, lexicon, job, &checked);
}

}  // namespace lexivox
