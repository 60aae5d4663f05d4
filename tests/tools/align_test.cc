#include <nlohmann/json.hpp>

#include "base/text_reader.h"
#include "tests/support/test_files.h"

namespace lexivox {
namespace {

using AlignCommand = FolderTest;

TEST_F(AlignCommand, WritesWordsAsTheyWereTypedWithTheirPhones) {
  Put("text", "“Go forward—\r\n10 Meters!”");
  std::vector<nlohmann::json> words;
  for (TextReader lines(Output("lexivox align $GO --text text"), "out");
       lines.NextLine();) {
    const nlohmann::json result = nlohmann::json::parse(lines.line());
    words.insert(words.end(), result["words"].begin(), result["words"].end());
  }
  ASSERT_EQ(words.size(), 4);
  EXPECT_EQ(words[0]["word"], "“Go");
  EXPECT_EQ(words[3]["word"], "Meters!”");
  ASSERT_EQ(words[2]["phones"].size(), 3);
  EXPECT_EQ(words[2]["phones"][1]["phone"], "EH");
  EXPECT_EQ(words[2]["phones"][0]["start"], words[2]["start"]);
  EXPECT_EQ(words[2]["phones"][2]["end"], words[2]["end"]);
}

TEST_F(AlignCommand, WritesSubtitlesCtmAndATwoTierTextGrid) {
  Put("text", "Go forward ten meters.");
  for (const std::string format : {"srt", "vtt"})
    EXPECT_THAT(Output("lexivox align $GO --text text --format " + format +
                       " | ffmpeg -v error -i - -f srt -"),
                HasSubstr("Go forward ten meters."));
  EXPECT_THAT(Output("lexivox align $GO --text text --format ctm"),
              testing::ContainsRegex("goforward 1 0.6[2-6] 0.5. forward"));
  Put("read.praat",
      "Read from file: \"a.TextGrid\"\nphone$ = Get label of interval: 2, "
      "2\nwriteInfoLine: phone$\n");
  EXPECT_EQ(Output("lexivox align $GO --text text --format textgrid -o "
                   "a.TextGrid; HOME=$PWD praat_nogui --run read.praat"),
            "G\n");
}

TEST_F(AlignCommand, MarksGapsAndReportsATextOfOtherAudio) {
  Put("text",
      "He might even have been made amiable himself.\nNobody reads this line "
      "about purple giraffes.\n");
  const ShellResult result = Shell("lexivox align $SENTENCE --text text");
  EXPECT_EQ(result.status, 0);
  EXPECT_THAT(result.out, HasSubstr(R"("gap":"not spoken")"));
  EXPECT_THAT(result.err, HasSubstr("text:2: not spoken"));
  EXPECT_THAT(Refusal("lexivox align $GO --text text"), HasSubstr("mismatch"));
}

TEST_F(AlignCommand, LetsTheAudioChooseAmongReadings) {
  Put("text", "On 6/18/1968 at 8:00 Henry VIII paid $2.5 million for 10 kg.");
  for (const std::string said :
       {"on june eighteenth nineteen sixty eight at eight o'clock henry the "
        "eighth paid two point five million dollars for ten kilograms",
        "on six eighteen nineteen sixty eight at eight henry eight paid two "
        "and a half million for ten kilos"})
    EXPECT_EQ(
        Output("flite -voice rms -o a.wav -t \"" + said +
               "\"; lexivox align a.wav --text text --format ctm | wc -l"),
        "12\n");
}

TEST_F(AlignCommand, GivesLabelsAndDirectionsNoTimeUnlessTheyAreSaid) {
  Put("plain", "Go forward ten meters.");
  Put("text", "A: Go <i>forward</i> (laughs)\nDR. DAY: [coughs] ten meters.");
  const std::string align = "lexivox align $GO --format ctm --text ";
  EXPECT_EQ(Output(align + "text"), Output(align + "plain"));
  Put("text", "Go: forward (ten meters)");
  EXPECT_EQ(Output(align + "text | cut -d' ' -f3,4"),
            Output(align + "plain | cut -d' ' -f3,4"));
}

TEST_F(AlignCommand, RetimesCuesAndKeepsAllElse) {
  const std::string strip =
      " 2>/dev/null | sed -E 's/[0-9:.,]+ --> [0-9:.,]+/T/'";
  Put("a.srt",
      "7\r\n00:01:00,000 --> "
      "00:01:02,000\r\n{\\an8}<i>Go\r\nforward</i>\r\n\r\n"
      "8\r\n00:01:03,000 --> 00:01:04,000\r\n♪\r\n\r\n"
      "9\r\n00:01:05,000 --> 00:01:06,000\r\n- 10 meters, Q&A giraffes\r\n");
  EXPECT_EQ(Output("lexivox align $GO --text a.srt --format srt" + strip),
            "7\nT\n{\\an8}<i>Go\nforward</i>\n\n8\nT\n♪\n\n9\nT\n- 10 meters, "
            "Q&A giraffes\n\n");
  EXPECT_EQ(Output("lexivox align $GO --text a.srt --format vtt" + strip),
            "WEBVTT\n\n7\nT\n<i>Go\nforward</i>\n\n8\nT\n♪\n\n9\nT\n- 10 "
            "meters, Q&amp;A giraffes\n\n");
  EXPECT_THAT(Output("lexivox align $GO --text a.srt -o b.srt 2>/dev/null; "
                     "ffprobe -v error -show_entries packet=pts_time -of "
                     "csv=p=0 b.srt | grep -o '^[0-9][0-9.]*'"),
              testing::MatchesRegex("0.4[0-9]*\n0.8[0-9]*\n1.1[0-9]*\n"));
  Put("a.vtt",
      "WEBVTT\n\nNOTE one\n\nintro\n09:00.000 --> 09:01.000 line:0\n<v Ann>Go "
      "forward <09:00.500>ten meters\n\nNOTE two\n");
  EXPECT_THAT(Output("lexivox align $GO --text a.vtt --format vtt" + strip),
              testing::MatchesRegex(
                  "WEBVTT\n\nNOTE one\n\nintro\nT line:0\n<v Ann>Go forward "
                  "<00:00:01.1..>ten meters\n\nNOTE two\n\n"));
}

TEST_F(AlignCommand, KeepsUnspokenWordsInSubtitles) {
  const std::string text =
      "Nobody says this. ANN: Go forward ten Жж meters, purple giraffes. Nor "
      "this.";
  Put("text", text);
  EXPECT_EQ(Output("lexivox align $GO --text text --format srt 2>/dev/null | "
                   "ffmpeg -v error -i - -f srt - | tr -d '\\r' | grep -vE -e "
                   "'-->|^[0-9]*$' | xargs"),
            text + "\n");
}

TEST_F(AlignCommand, TakesAWordWithoutPhonesForUnknownSpeech) {
  const auto starts = [&](const std::string& text) {
    Put("text", text);
    std::vector<double> seconds;
    for (TextReader lines(
             Shell("lexivox align $SENTENCE --text text --format ctm").out,
             "out");
         lines.NextLine();)
      seconds.push_back(lines.ToNumber(lines.fields()[2]));
    return seconds;
  };
  const std::vector<double> known =
      starts("He might even have been made amiable himself.");
  EXPECT_THAT(starts("He might ивен have been made любезным himself."),
              testing::Pointwise(testing::DoubleNear(0.07), known));
  const ShellResult result = Shell("lexivox align $SENTENCE --text text");
  EXPECT_THAT(result.out, HasSubstr(R"("phone":"spn")"));
  EXPECT_THAT(result.err, HasSubstr("aligned as unknown speech unless "
                                    "--add-dict gives one: ивен, любезным\n"));
  Put("text", "Он мог бы стать любезным.");
  EXPECT_THAT(Refusal("lexivox align $SENTENCE --text text"),
              HasSubstr("lacks most of its words"));
}

TEST_F(AlignCommand, TakesNoWordOfTheDictionaryForALabel) {
  Put("dict",
      "go: G OW\ngo T UW\n前进 F AO R W ER D\n十 T EH N\n米 M IY T ER Z\n");
  Put("text", "go: 前进十米。");
  EXPECT_EQ(Output("lexivox align $GO --text text --dict dict --format ctm | "
                   "cut -d' ' -f5 | xargs"),
            "go: 前进 十 米。\n");
}

TEST_F(AlignCommand, RetimesRollingCaptionsByTheirNewWords) {
  std::string text = "WEBVTT\n\n";
  for (const char* cue : {"go", "go\nforward<00:00:09.000><c> ten</c>",
                          "forward ten\n ", "forward ten\nmeters"})
    text += fmt::format("09:00.000 --> 09:01.000\n{}\n\n", cue);
  Put("a.vtt", text);
  EXPECT_THAT(
      Output("lexivox align $GO --text a.vtt --format vtt | grep -oE "
             "'(^|<)00:00:0...' | xargs"),
      testing::MatchesRegex(
          "00:00:00.4 00:00:00.6 <00:00:01.1 00:00:01.[45] 00:00:01.[45]\n"));
}

class CorpusCommand : public FolderTest {
 protected:
  CorpusCommand() {
    Output("mkdir -p c/ann/day1 c/bo; cp " + Sentence(880) +
           " c/ann/day1/a.wav; cp " + Sentence(890) +
           " c/ann/day1/b.wav; cp $SENTENCE c/bo/a.wav");
    Put("c/ann/day1/a.txt", "He was not an ill-disposed yungg man.");
    Put("c/ann/day1/b.lab",
        "Unless to be rather cold-hearted purple giraffes is to be "
        "ill-disposed.");
    Put("c/bo/a.txt", "He might even have been made amiable himself.");
  }
};

TEST_F(CorpusCommand, WritesGridsForPraatAndRanksThemByDoubt) {
  EXPECT_THAT(
      Output("lexivox align --corpus c -o out/"),
      testing::MatchesRegex(
          "doubt\trecording\t[^\n]*\n0.[1-9][^\n]*ann/day1/b\t[^\n]*\n"
          "(0.0[^\n]*\n){2}\nguessed word[^\n]*\nyungg\t1\tann/day1/a\n"));
  Put("read.praat",
      "Read from file: \"out/bo/a.TextGrid\"\nword$ = Get label of interval: "
      "1, "
      "2\nphone$ = Get label of interval: 2, 2\nwriteInfoLine: word$, "
      "phone$\n");
  EXPECT_EQ(Output("HOME=$PWD praat_nogui --run read.praat"), "HeHH\n");
}

TEST_F(CorpusCommand, GivesTheSameFilesWithThreadsShardsAndResuming) {
  EXPECT_EQ(Output(R"(align="lexivox align --corpus c"
$align -o one/ >report; $align -o two/ -j 2 | diff - report
$align -o parts/ --shard 1/2 >/dev/null; ls parts
$align -o parts/ --shard 2/2 >/dev/null
rm two/ann/day1/b.TextGrid; echo mended >two/bo/a.TextGrid
$align -o two/ --resume | diff - report; cat two/bo/a.TextGrid
diff -r one parts; diff -r one/ann two/ann)"),
            "ann\nmended\n");
}

TEST_F(CorpusCommand, GoesOnPastBadFiles) {
  Output(
      "cd c/bo; for id in wrong none binary; do cp a.wav $id.wav; done; "
      "cp a.txt junk.txt; cp a.txt junk.wav; cp a.wav binary.txt");
  Put("c/bo/wrong.txt", "Turn off the kitchen lamp.");
  const ShellResult result = Shell("lexivox align --corpus c -o out/");
  EXPECT_EQ(result.status, 1);
  for (const std::string id : {"wrong", "none", "binary", "junk"}) {
    EXPECT_THAT(result.out, HasSubstr("failed\tbo/" + id));
    EXPECT_THAT(result.err, HasSubstr("bo/" + id));
  }
  EXPECT_EQ(Output("find out -name '*.TextGrid' | wc -l"), "3\n");
  EXPECT_THAT(Refusal("lexivox align --corpus c", 2), HasSubstr("-o FOLDER/"));
}

TEST_F(CorpusCommand, NeverPassesAnOlderResultOffAfterAFailure) {
  Output(
      "lexivox align --corpus c -o out/; cp out/bo/a.TextGrid old; cp "
      "c/ann/day1/b.wav c/bo/a.wav");
  for (const std::string flag : {"", " --resume"})
    EXPECT_THAT(Shell("lexivox align --corpus c -o out/" + flag).out,
                HasSubstr("failed\tbo/a"));
  EXPECT_EQ(Get("out/bo/a.TextGrid"), Get("old"));
  Output(
      "cp $SENTENCE c/bo/a.wav; lexivox align --corpus c -o out/ --resume; "
      "echo mended >out/bo/a.TextGrid");
  EXPECT_EQ(Output("lexivox align --corpus c -o out/ --resume >report; cat "
                   "out/bo/a.TextGrid"),
            "mended\n");
}

TEST_F(CorpusCommand, FailsASegmentTooShortForItsWord) {
  Put("c/wav.scp", "r bo/a.wav");
  Put("c/text", "e even");
  for (const std::string end : {"1.001", "1.03"}) {
    Put("c/segments", "e r 1 " + end);
    EXPECT_THAT(Shell("lexivox align --corpus c -o out/").out,
                HasSubstr("failed\te"))
        << end;
  }
}

TEST_F(CorpusCommand, NamesAFolderThatItCannotListAndGoesOn) {
  const ShellResult result = Shell(R"(mkdir -m 0 c/lost+found; as=
((EUID != 0)) || as='setpriv --bounding-set=-dac_override,-dac_read_search'
$as lexivox align --corpus c -o out/ >report; rmdir c/lost+found; ls out/bo)");
  EXPECT_THAT(result.err, HasSubstr("c/lost+found: cannot list"));
  EXPECT_EQ(result.out, "a.TextGrid\n");
}

}  // namespace
}  // namespace lexivox
