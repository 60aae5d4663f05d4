#include "training/trainer.h"

#include "acoustic/gmm/native/native_format.h"
#include "base/output_file.h"
#include "tests/support/test_files.h"

namespace lexivox {
namespace {

using Training = FolderTest;

TEST_F(Training, GivesTheSameModelOnAnyNumberOfThreads) {
  TrainingOptions options;
  options.dictionary = Put(
      "dict", "ten T EH N\nof AH V\nof(2) AH\nclubs K L AH B Z\nfive F AY V\n");
  options.num_copies = options.num_mmi_rounds = 1;
  const std::vector<CorpusEntry> corpus = {
      {{"a", TestData("cards/001.wav"), "", ""}, "ten of clubs"},
      {{"b", TestData("cards/004.wav"), "", ""}, "five five"}};
  const auto train = [&](const std::string& name, size_t num_threads) {
    Job job;
    job.model_folder = job.work_folder = Path(name);
    job.workers.num_threads = num_threads;
    CreateFolders(job.model_folder);
    Train(corpus, options, job);
    return Get(name + "/" + kNativeAcousticFile);
  };
  EXPECT_TRUE(train("alone", 1) == train("together", 3));
}

}  // namespace
}  // namespace lexivox
