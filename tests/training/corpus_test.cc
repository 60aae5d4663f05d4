#include "training/corpus/corpus.h"

#include "tests/support/test_files.h"

namespace lexivox {
namespace {

class Corpora : public FolderTest {
 protected:
  std::vector<std::string> Read(const std::string& name) {
    std::vector<std::string> rows;
    for (const CorpusEntry& entry : ReadCorpus(Path(name), IgnoreWarning)) {
      refusals_ += entry.refusal;
      if (!entry.refusal.empty()) continue;
      rows.push_back(fmt::format(
          "{}|{}|{}|{}|{}", entry.id, entry.path.substr(Path("").size()),
          entry.speaker, entry.text,
          entry.excerpt.value_or(Excerpt()).start_seconds));
    }
    return rows;
  }

  std::string refusals_;
};

TEST_F(Corpora, ComeAsKaldiFolders) {
  Put("k/a.wav", "");
  Put("k/wav.scp", "a a.wav\r\nb cat b.wav |\r\n");
  Put("k/text", "a go on\na1 go\na2 on\nb no\n");
  EXPECT_THAT(Read("k"), ElementsAre("a|k/a.wav||go on|0"));
  EXPECT_THAT(refusals_, HasSubstr("wav.scp:2: the entry is a command"));
  Put("k/segments", "a1 a 0 1.5\nb1 b 0 1\na2 a 1.5 -1\n");
  Put("k/utt2spk", "a1 ann\na2 bo\nb1 bo\n");
  EXPECT_THAT(Read("k"),
              ElementsAre("a1|k/a.wav|ann|go|0", "a2|k/a.wav|bo|on|1.5"));
  Put("k/segments", "a1 a 2 1\na2 a 1.5 -1\n");
  EXPECT_THAT(Read("k"), ElementsAre("a2|k/a.wav|bo|on|1.5"));
  EXPECT_THAT(refusals_, HasSubstr("segments:1: give a start"));
}

TEST_F(Corpora, ComeAsLibriSpeechTreesAndAsRecordingsBesideTexts) {
  for (const char* file :
       {"l/7/8/7-8-1.flac", "t/ann/x y.WAV", "t/ann/._x y.WAV", "t/z.mp3"})
    Put(file, "");
  Put("l/7/8/7-8.trans.txt", "7-8-1 GO ON\n");
  Put("t/ann/x y.lab", "Go on.");
  EXPECT_THAT(Read("l"), ElementsAre("7-8-1|l/7/8/7-8-1.flac|7|GO ON|0"));
  EXPECT_THAT(Read("t"),
              ElementsAre("x y|t/ann/x y.WAV|ann|Go on.|0", "z|t/z.mp3|||0"));
}

TEST_F(Corpora, ComeAsCommonVoiceTables) {
  Put("c/clips/a.mp3", "");
  Put("c/train.tsv",
      "client_id\tpath\tsentence\tage\nann\ta.mp3\t\"Go\" "
      "on.\t\n\tb.mp3\tNo.\t30\n");
  EXPECT_THAT(Read("c/train.tsv"),
              ElementsAre("a|c/clips/a.mp3|ann|\"Go\" on.|0",
                          "b|c/clips/b.mp3||No.|0"));
  EXPECT_THAT(ErrorOf([&] { Read("c/clips/a.mp3"); }),
              HasSubstr("expected the columns path and sentence"));
}

TEST_F(Corpora, ComeAsASpreadsheetSavesThem) {
  for (const std::string gap : {"\t", ",", ";"}) {
    Put("t.csv",
        fmt::format("My clips\r\n\r\n\"Client ID\"{0}Path{0}SENTENCE\r\n"
                    "ann{0}a.mp3{0}\"\"\"Go\"\"{0} on.\"\r\n{0}{0}\r\n"
                    "\"bo\"{0}\"b.mp3\"{0}\"No\r\nmore.\"",
                    gap));
    EXPECT_THAT(Read("t.csv"),
                ElementsAre("a|a.mp3|ann|\"Go\"" + gap + " on.|0",
                            "b|b.mp3|bo|No\nmore.|0"));
  }
}

TEST_F(Corpora, LoseNoRowToAQuotationThatCommonVoiceLeavesOpen) {
  Put("t.tsv", "path\tsentence\na.mp3\t\"Go on.\nb.mp3\tNo.\"\n");
  EXPECT_THAT(Read("t.tsv"),
              ElementsAre("a|a.mp3||\"Go on.|0", "b|b.mp3||No.\"|0"));
}

}  // namespace
}  // namespace lexivox
