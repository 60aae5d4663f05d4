#include "training/corpus/corpus.h"

#include "tests/support/test_files.h"

namespace lexivox {
namespace {

class Corpora : public FolderTest {
 protected:
  std::vector<std::string> Read(const std::string& name) {
    std::vector<std::string> rows;
    const auto warn = [&](const std::string& message) { warnings_ += message; };
    for (const CorpusEntry& entry : ReadCorpus(Path(name), warn)) {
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
  std::string warnings_;
};

TEST_F(Corpora, ComeAsKaldiFolders) {
  Put("k/a.wav", "");
  Put("k/wav.scp", "a a.wav\r\nb make b.wav |\r\n");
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

TEST_F(Corpora, TakeAPipeThatOnlyDecodesForItsFile) {
  Put("k/a b.flac", "");
  Put("k/text", "a go\n");
  for (const std::string pipe :
       {"flac -cds 'a b.flac' |",
        "/usr/bin/sox \"a b.flac\" -r 16000 -t wav - rate 16k|",
        "ffmpeg -v error -i 'a b.flac' -ar 16000 -f wav pipe:1 2>/dev/null |",
        "flac -c -d 'a b.flac' | sox -t wav - -t wav - |",
        "sph2pipe -f wav -p -c 2 'a b.flac' |"}) {
    Put("k/wav.scp", "a " + pipe);
    EXPECT_THAT(Read("k"), ElementsAre("a|k/a b.flac||go|0")) << pipe;
  }
  EXPECT_EQ(ReadCorpus(Path("k"), IgnoreWarning)[0].excerpt->channel, 1);
  for (const std::string pipe :
       {"sox 'a b.flac' -t wav - speed 0.9 |",
        "ffmpeg -ss 1 -i 'a b.flac' -f wav - |",
        "sox -t raw 'a b.flac' -t wav - |", "cat 'a b.flac' 'a b.flac' |",
        "cat 'a b.flac' | tac |", "cat \"$a b.flac\" |"}) {
    Put("k/wav.scp", "a " + pipe);
    refusals_.clear();
    EXPECT_THAT(Read("k"), ElementsAre()) << pipe;
    EXPECT_THAT(refusals_, HasSubstr("is a command")) << pipe;
  }
}

TEST_F(Corpora, ComeAsPeopleTypeTables) {
  Put("wavs/a.wav", "");
  Put("wavs/b.wav", "");
  for (const char* table :
       {"File, Text\na.wav, Go, on.\nb, \"No\"\n", "a.wav,Go, on.\nb.wav,No",
        "a|Go, 1|Go, on.\nb|No|No",
        "transcript;age;file_name\nGo, on.;3;C:\\mine\\a.wav\nNo;;b.mp3"}) {
    Put("t.csv", table);
    EXPECT_THAT(Read("t.csv"),
                ElementsAre("a|wavs/a.wav||Go, on.|0", "b|wavs/b.wav||No|0"))
        << table;
  }
  Put("t.csv", "path,sentence\na.wav,\"Go on.\nb.wav,No.\"\n,Lost\n");
  EXPECT_EQ(Read("t.csv").size(), 2);
  EXPECT_THAT(
      warnings_,
      HasSubstr("names no file for these texts, which are left out: 'Lost'"));
}

TEST_F(Corpora, ComeAsTheTopFolderOfAnyCommonVoiceRelease) {
  for (const std::string name : {"a", "b", "c", "d"})
    Put("cv/fa/clips/" + name + ".mp3", "");
  const std::string head = "client_id\tpath\tsentence\n";
  Put("cv/fa/validated.tsv", head + "ann\ta\tGo\n");
  Put("cv/fa/train.tsv", head + "ann\ta.mp3\tGo\n");
  Put("cv/fa/other.tsv", head + "bo\tb.mp3\tOn\n");
  Put("cv/fa/invalidated.tsv", head + "bo\tc.mp3\tNo\n");
  Put("cv/fa/reported.tsv", "sentence\treason\nGo\tnone\n");
  EXPECT_THAT(Read("cv"), ElementsAre("a|cv/fa/clips/a.mp3|ann|Go|0",
                                      "b|cv/fa/clips/b.mp3|bo|On|0",
                                      "d|cv/fa/clips/d.mp3|fa/clips||0"));
  EXPECT_THAT(warnings_, HasSubstr("voted down, and are left out: c"));
  EXPECT_EQ(ReadCorpora({Path("cv/fa/train.tsv"), Path("cv/fa/validated.tsv")},
                        IgnoreWarning)
                .size(),
            1);
  Put("cv/sw/validated.tsv", head);
  EXPECT_THAT(ErrorOf([&] { Read("cv"); }), HasSubstr("several languages"));
  Put("one/cv-valid-train/s.mp3", "");
  Put("one/cv-valid-train.csv",
      "filename,text,up_votes\ncv-valid-train/s.mp3,go,1\n");
  EXPECT_THAT(Read("one"), ElementsAre("s|one/cv-valid-train/s.mp3||go|0"));
  Put("ss/audios/s.mp3", "");
  Put("ss/ss-corpus-en.tsv",
      "client_id\taudio_file\tprompt\ttranscription\nc\ts.mp3\tWhy?\tSo.\n");
  EXPECT_THAT(Read("ss"), ElementsAre("s|ss/audios/s.mp3|c|So.|0"));
}

TEST_F(Corpora, UseEachRecordingOnceOrNameIt) {
  Put("c/ann/a.txt", "go");
  Put("c/ann/lone.txt", "go");
  Put("c/ann/b.txt", "on");
  Put("away/c.txt", "now");
  Output(
      R"(cp $SENTENCE away/c.wav; cd c; cp $SENTENCE ann/a.wav; touch ann/a.mp3; cp $SENTENCE ann/b.take
ln -s ann alias; ln -s .. ann/up; ln -s .. top; ln -s ../away bo; ln -s none gone; ln -s ann/a.wav z.wav; cp ann/a.txt z.txt)");
  EXPECT_THAT(Read("c"),
              ElementsAre("a|c/ann/a.wav|ann|go|0", "b|c/ann/b.take|ann|on|0",
                          "c|c/bo/c.wav|bo|now|0"));
  for (const char* name :
       {"alias: is a link", "up: is a link", "top: is a link",
        "gone: cannot be reached", "a.mp3: is passed over",
        "texts: ann/lone.txt", "used once: z"})
    EXPECT_THAT(warnings_, HasSubstr(name));
}

TEST_F(Corpora, LoseOnlyTheLineWithANul) {
  using std::string_literals::operator""s;
  Put("k/a.wav", "");
  Put("k/wav.scp", "a a.wav\nb a.wav\nc a.\0wav\n"s);
  Put("k/text", "a go\nb o\0n\nc no\n"s);
  EXPECT_THAT(Read("k"), ElementsAre("a|k/a.wav||go|0"));
  EXPECT_THAT(
      warnings_,
      HasSubstr("k/text: has NUL bytes in these lines; type them again: 2"));
  EXPECT_THAT(refusals_,
              AllOf(HasSubstr("the text of b"), HasSubstr("wav.scp:3")));
  Put("k/t.tsv", "path\tsentence\nb.wav\to\0n\na.wav\tgo\n"s);
  EXPECT_THAT(Read("k/t.tsv"), ElementsAre("a|k/a.wav||go|0"));
}

TEST_F(Corpora, RefuseATextFarTooLongForItsAudio) {
  Output(
      "mkdir c; cp $SENTENCE c/a.wav; { yes go || true; } | head -20000 "
      ">c/a.txt");
  EXPECT_THAT(Read("c"), ElementsAre());
  EXPECT_THAT(refusals_, HasSubstr("a.txt: has 20000 words, far too many"));
}

}  // namespace
}  // namespace lexivox
