#include "graph/text/script.h"

#include "tests/support/test_files.h"

namespace lexivox {
namespace {

// The words that are no asides.
std::string Speech(const std::string& text) {
  const Script script = ReadScript(text, "text");
  std::string speech;
  for (size_t i = 0; i < script.words.size(); ++i) {
    if (!script.places[i].is_aside)
      speech += (speech.empty() ? "" : " ") + script.words[i].word;
  }
  return speech;
}

TEST(Scripts, SetLabelsDirectionsAndMarkupAside) {
  for (const char* text : {"Q: Go on.",
                           "Dr. Ann Day (off): Go on.",
                           "interviewer: go on",
                           ">> SPEAKER 2: Go on.",
                           "HAMLET. Go on.",
                           "**Ann:** Go _on_",
                           "[00:01:02] Ann: Go on.",
                           "0:15 go on",
                           "Go (she laughs) on [door slams]",
                           "Go <laugh> on *sighs*",
                           "<p>Go&nbsp;<i>on</i></p>",
                           "Go on ²",
                           "[laughs]Go on[citation needed]",
                           "ANN:Go on",
                           "¹²Go <mark>on</mark>",
                           "HAMLET\nGo on\n[ends]",
                           "First witness: Go on",
                           "Ann - Go on",
                           "Speaker 1  0:03\nGo on",
                           "_Enter Ghost._\nGo on",
                           "[00:01.300 --> 00:05.000] Go on",
                           "0:01 - 0:05 Go on"})
    EXPECT_EQ(Speech(text), "go on") << text;
  EXPECT_EQ(Speech("And then he said this: go (on"),
            "and then he said this go on");
  EXPECT_EQ(Speech("GO ON. WE WAIT."), "go on we wait");
}

TEST(Scripts, TakeOnlyTheCuesOfSubtitles) {
  EXPECT_EQ(
      Speech("\r\n1\r\n00:00:01,000 --> 00:00:02,000\r\n{\\an8}<font "
             "color=\"red\">Go</font>\r\n2\r\n\r\n0:00:03.0-->0:00:04.0\r\n"
             "\r\n10\r\n\r\n"),
      "go 10");
  EXPECT_EQ(Speech("WEBVTT - title\nKind: captions\n\nNOTE not\nthis\n\nfirst "
                   "cue\n00:01.000 --> 00:02.000 align:left\n<v Ann Day>Go "
                   "<00:01.500><c.loud>on</c> &amp; on\n\nNOTE the end"),
            "go on & on");
  EXPECT_EQ(Speech("A title\n\n1\n0:01,0 -> 0:02,0\nGo on"), "go on");
  EXPECT_EQ(Speech("WEBVTT\n\n00:01.000 --> 00:02.000\n \nNote this"),
            "note this");
  EXPECT_THAT(ErrorOf([] { Speech("WEBVTT\n"); }),
              HasSubstr("text: holds no words"));
}

TEST(Scripts, DropTheMarkupOfRealSubtitleTools) {
  EXPECT_EQ(Speech("WEBVTT\n\n00:01.000 --> 00:02.000\n\nNOTE ask\n\n00:03.000 "
                   "--> 00:04.000\n"
                   "<ruby>go<rt>gou</rt></ruby> "
                   "<ruby>on<rp>(</rp><rt>onn</ruby> sch&ouml;n"),
            "go on schön");
  EXPECT_EQ(
      Speech(
          "1\n0:01,0 --> 0:02,0\n{i}Go{/i}\\Non<00:00:01.500>\\hnow<!-- x -->"),
      "go on now");
}

// Each cue is one text.
std::string SpeechOfCues(const std::vector<std::string>& cues) {
  std::string text = "WEBVTT\n\n";
  for (const std::string& cue : cues)
    text += "00:01.000 --> 00:02.000\n" + cue + "\n\n";
  const Script script = ReadScript(text, "text");
  std::string speech;
  for (size_t i = 0; i < script.words.size(); ++i)
    speech += script.words[i].word + std::to_string(script.places[i].cue);
  return speech;
}

TEST(Scripts, GiveEachWordOfRollingCaptionsToTheCueThatBringsIt) {
  EXPECT_EQ(SpeechOfCues({" \na<00:00:01.100><c> b</c>", "a b\n ", "a b\nc",
                          "c\n ", "c\nc", "c\n "}),
            "a0b0c2c4");
  EXPECT_EQ(SpeechOfCues({"a", "a\nb", "a\nb\nc", "b\nc\nd"}), "a0b1c2d3");
  EXPECT_EQ(SpeechOfCues({"a", "a b", "a b c", "d"}), "a0b1c2d3");
  EXPECT_EQ(
      SpeechOfCues({"<u>a</u> b c", "a <u>b</u> c", "a b c", "a b <u>c</u>"}),
      "a0b1c3");
  EXPECT_EQ(SpeechOfCues({"la la", "la la", "la la", "end"}),
            "la0la0la1la1la2la2end3");
}

}  // namespace
}  // namespace lexivox
