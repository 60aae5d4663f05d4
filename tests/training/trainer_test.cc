#include "training/trainer.h"

#include "acoustic/native/native_format.h"
#include "tests/support/recognition.h"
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
  const std::string alone = ToAcousticBytes(Train(corpus, options).acoustic);
  options.workers.num_threads = 3;
  EXPECT_TRUE(ToAcousticBytes(Train(corpus, options).acoustic) == alone);
}

}  // namespace
}  // namespace lexivox
