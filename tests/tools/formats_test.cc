#include <nlohmann/json.hpp>

#include "base/text_reader.h"
#include "tests/support/test_files.h"
#include "tools/formats/output_formats.h"

namespace lexivox {
namespace {

class OutputFormatsTest : public FolderTest {
 protected:
  // Each word takes 0.4 s, from one hour on.
  static std::string Format(const std::string& name, const std::string& text,
                            const std::string& id = "talk") {
    Result result;
    result.text = text;
    for (const std::string_view spelling : SplitFields(text)) {
      Word& word = result.words.emplace_back();
      word.text = spelling;
      word.end_seconds = 3600 + 0.4 * static_cast<double>(result.words.size());
      word.start_seconds = word.end_seconds - 0.4;
    }
    const std::unique_ptr<Formatter> formatter =
        FindOutputFormat(name).make({id});
    std::string output = formatter->Begin();
    output += formatter->Add(result, 0);
    return output + formatter->End(3700);
  }

  const std::string awkward_ = R"(<i> "é" &amp; --> {\an8})";
};

TEST_F(OutputFormatsTest, CtmIsScoredBySclite) {
  Put("hyp.ctm", Format("ctm", "go forward ten meters"));
  Put("ref.stm", "talk 1 me 3600 3700 go forward two meters\n");
  EXPECT_THAT(Output("sctk sclite -r ref.stm stm -h hyp.ctm ctm -o dtl stdout"),
              testing::ContainsRegex("Total Error += +25.0%"));
}

TEST_F(OutputFormatsTest, SubtitlesHaveReadableCuesThatFfmpegAccepts) {
  std::string text;
  for (int i = 0; i < 60; ++i) text += i % 3 == 0 ? "extraordinary " : "word ";
  for (const std::string format : {"srt", "vtt"}) {
    Put("a." + format, Format(format, text));
    Output(
        "ffprobe -v error -show_entries packet=duration_time -of csv=p=0 a." +
        format +
        " | awk -F, 'NF && ($1 > 7 || $1 < 1) {exit 1} END {exit NR < 4}'");
    EXPECT_EQ(SplitFields(Output("ffmpeg -v error -i a." + format +
                                 " -f srt - | grep '[a-z]' | tr -d '\\r' | awk "
                                 "'length > 42 {exit 1} 1'")),
              SplitFields(text));
  }
}

TEST_F(OutputFormatsTest, MarkupInWordsStaysText) {
  const nlohmann::json object =
      nlohmann::json::parse(Format("jsonl", awkward_, "a\"\\\n\xff"));
  EXPECT_EQ(object["text"], awkward_);
  EXPECT_EQ(object["id"], "a\"\\\n\uFFFD");
  EXPECT_THAT(Format("vtt", awkward_),
              HasSubstr(R"(&lt;i&gt; "é" &amp;amp; --&gt; {\an8})"));
  Put("a.srt", Format("srt", awkward_));
  EXPECT_THAT(
      Output(
          R"(ffmpeg -v error -i a.srt -c:s text -f srt - | sed 's/\xe2\x81\xa0//g')"),
      HasSubstr(awkward_));
}

TEST_F(OutputFormatsTest, TextGridOpensInPraat) {
  Put("a.TextGrid", Format("textgrid", awkward_));
  Put("read.praat",
      "Read from file: \"a.TextGrid\"\nn = Get number of intervals: 1\nword$ = "
      "Get label of interval: 1, 3\nt = Get start time of interval: 1, "
      "3\nwriteInfoLine: n, \" \", word$, \" \", t\n");
  EXPECT_EQ(Output("HOME=$PWD praat_nogui --run read.praat"),
            "7 \"é\" 3600.4\n");
}

}  // namespace
}  // namespace lexivox
