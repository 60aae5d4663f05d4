#include "training/trainer.h"

#include "acoustic/gmm/model_folder.h"
#include "acoustic/gmm/native/native_format.h"
#include "base/archive.h"
#include "base/output_file.h"
#include "decoder/model/installed_files.h"
#include "graph/lm/compact_format.h"
#include "training/acoustic_trainer.h"
#include "training/speech/transcript_models.h"
#include "training/word_errors.h"

namespace lexivox {
namespace {

NamedBytes ReadDictionary(const std::string& path, const Job& job) {
  return {TextReader::Open(path, job.warn).text(), InputName(path)};
}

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
    return ReadDictionary(options.dictionary, job);
  if (!options.first_model.empty()) {
    const std::string own =
        ModelFolder(FindModel(options.first_model).gmm_folder).dictionary();
    return ReadDictionary(own.empty() ? DebianDictionary() : own, job);
  }
  if (!options.uses_letters) {
    NamedBytes english = ReadDictionary(DebianDictionary(), job);
    if (SuitsCorpus(english.bytes, corpus)) return english;
    job.report(
        "the texts are not English and there is no --dict, so letters serve as "
        "phones");
  }
  return {LetterDictionary(corpus), "the dictionary of letters"};
}

// Throws now what would otherwise end the run after its first stage.
void CheckFirstModel(const std::string& folder, const Job& job) {
  ModelOptions options;
  options.acoustic_model = folder;
  options.dictionary = job.model_folder + "/" + kNativeDictionaryFile;
  ModelSources(options).LoadPronouncer(IgnoreWarning);
}

// The language model has not seen the held-back texts.
std::string TestModel(const ModelOptions& options,
                      const std::vector<Clip>& trained_on,
                      const std::vector<Clip>& held_back,
                      const TrainingLexicon& lexicon, const Job& job) {
  const auto sources = std::make_shared<const ModelSources>(options);
  const auto model = std::make_shared<const CompiledModel>(
      sources, CompileLanguageModel(
                   *sources, ModelOfTranscripts(trained_on, {}, lexicon)));
  if (!held_back.empty())
    return fmt::format(
        "word errors on {} held-back recordings: {}", held_back.size(),
        MeasureWordErrors(model, held_back, lexicon, job.workers).ToText());
  const std::vector<Clip> some(
      trained_on.begin(),
      trained_on.begin() + static_cast<ptrdiff_t>(
                               std::min(trained_on.size(), kLeastToHoldBack)));
  return fmt::format(
      "word errors on {} recordings that it was trained on, as none were held "
      "back: {}",
      some.size(),
      MeasureWordErrors(model, some, lexicon, job.workers).ToText());
}

}  // namespace

std::string ConcludeTraining(const ModelOptions& model, const TrainingSet& set,
                             const TrainingLexicon& lexicon, const Job& job,
                             CheckedCorpus* checked) {
  std::vector<const CorpusEntry*> misfits;
  for (size_t clip = 0; clip < set.clips.size(); ++clip) {
    if (!set.IsAligned(clip)) misfits.push_back(&set.clips[clip].entry);
  }
  checked->left_out.AddMisfits(misfits, job.warn);
  checked->left_out.Write(job);
  return TestModel(model, set.clips, checked->held_back, lexicon, job);
}

std::string Train(const std::vector<CorpusEntry>& corpus,
                  const TrainingOptions& options, const Job& job) {
  const auto write = [&](const char* file, const std::string& bytes) {
    WriteWholeFile(job.model_folder + "/" + file, bytes);
  };
  const NamedBytes dictionary = ChooseDictionary(corpus, options, job);
  TextReader reader(dictionary.bytes, dictionary.name);
  TrainingLexicon lexicon(&reader, job.warn);
  CheckedCorpus checked =
      CheckCorpus(corpus, dictionary.name, kLeastToHoldBack, job, &lexicon);
  write(kNativeDictionaryFile,
        dictionary.bytes + (EndsWith(dictionary.bytes, "\n") ? "" : "\n") +
            GuessedEntries(lexicon));
  if (!options.first_model.empty()) CheckFirstModel(options.first_model, job);

  const uint64_t key = HashBytes(dictionary.bytes, checked.Key());
  TrainingSet set(std::move(checked.clips),
                  job.work_folder + "/" + kFeaturesFile);
  WriteNativeModel(TrainAcousticModel(lexicon, options, job, key, &set),
                   job.model_folder);
  if (const std::string variants = VariantsDictionary(set, lexicon);
      !variants.empty())
    write(kNativeVariantsFile, variants);
  write(kNativeLanguageModelFile, ToCompactBytes(ModelOfTranscripts(
                                      set.clips, checked.held_back, lexicon)));

  ModelOptions model;
  model.acoustic_model = job.model_folder;
  return ConcludeTraining(model, set, lexicon, job, &checked);
}

}  // namespace lexivox
