#include <nlohmann/json.hpp>

#include "tests/support/test_files.h"

namespace lexivox {
namespace {

class VoiceCommands : public FolderTest {
 protected:
  // 0 if it is rejected.
  double LeastConfidence(const std::string& audio,
                         const std::string& phrase) const {
    Put("phrase", phrase);
    return std::stod("0" + Output("lexivox transcribe " + audio +
                                  " --phrases phrase --format ctm | cut -d' ' "
                                  "-f6 | sort -n | sed -n 1p"));
  }
};

TEST_F(VoiceCommands, WithOneWrongWordHaveALowConfidence) {
  Output("flite -voice rms -o lock.wav -t 'lock the door'");
  EXPECT_GT(LeastConfidence("$GO", "go forward ten meters"), 0.7);
  EXPECT_LT(LeastConfidence("$GO", "go forward two meters"), 0.3);
  EXPECT_GT(LeastConfidence("lock.wav", "lock the door"), 0.7);
  EXPECT_LT(LeastConfidence("lock.wav", "unlock the door"), 0.3);
}

TEST_F(VoiceCommands, AreRejectedBelowTheLeastConfidence) {
  Put("wrong", "go forward two meters");
  Put("right", "go forward ten meters");
  const std::string transcribe = "lexivox transcribe $GO --min-confidence ";
  EXPECT_EQ(Output(transcribe + "0.5 --phrases wrong"), "");
  EXPECT_EQ(Output(transcribe + "0 --phrases wrong"),
            "go forward two meters\n");
  EXPECT_EQ(Output(transcribe + "0.5 --phrases right"),
            "go forward ten meters\n");
  EXPECT_THAT(Refusal(transcribe + "2 --phrases right", 2),
              HasSubstr("--min-confidence"));
}

TEST_F(VoiceCommands, AreNeitherMadeNorLostByOtherSounds) {
  Output(R"(make() { sox -R -n -r 16k -b 16 "$@"; }
make hiss.wav synth 8 pinknoise vol 0.003
make 1.wav synth 0.25 sine 880 fade 0.01 0.25 0.05 vol 0.4 pad 1 0.7 repeat 3
make 2.wav synth 0.1 whitenoise band 900 2q fade l 0.002 0.1 0.09 norm -9 pad 0.3 0.1 repeat 15
make 3.wav synth 0.4 pluck %-9 synth 0.4 pluck mix %-2 vol 0.4 repeat 15
make 4.wav synth 2 pinknoise vol 0.1 pad 2 0 repeat 1
sox -r 16k -b 16 -e signed -c 1 $GO go.wav
for i in 1 2 3 4; do sox -R -m $i.wav hiss.wav sound$i.wav; sox sound$i.wav go.wav sound$i.wav both$i.wav; done)");
  const std::string grammar = " --grammar $TEST_DATA/goforward.gram";
  for (const std::string& language :
       {std::string(), grammar, grammar + " --no-reject"}) {
    EXPECT_EQ(Output("lexivox transcribe sound?.wav" + language), "")
        << language;
    EXPECT_EQ(Output("lexivox transcribe both?.wav" + language +
                     " | uniq -c | xargs"),
              "4 go forward ten meters\n")
        << language;
  }
}

TEST_F(VoiceCommands, GiveTheirSlotsInJson) {
  Put("go.gram",
      "public <go> = go (forward {way=+} | back {way=-}) ((two | ten) meters) "
      "{how far};");
  for (const std::string command : {"transcribe $GO", "listen - <$GO"}) {
    const auto result = nlohmann::json::parse(Output(
        "lexivox " + command + " --grammar go.gram --format jsonl | tail -1"));
    const nlohmann::json& words = result["words"];
    const nlohmann::json expected = {{{"name", "way"},
                                      {"value", "+"},
                                      {"start", words[1]["start"]},
                                      {"end", words[1]["end"]}},
                                     {{"name", "how far"},
                                      {"value", "ten meters"},
                                      {"start", words[2]["start"]},
                                      {"end", words[3]["end"]}}};
    EXPECT_EQ(result["slots"], expected);
  }
  EXPECT_THAT(Output("lexivox transcribe $GO --grammar "
                     "$TEST_DATA/goforward.gram --format jsonl"),
              testing::Not(HasSubstr("slots")));
}

TEST_F(VoiceCommands, MayBeWrittenWithSignsAbbreviationsAndForeignLetters) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"wake me at seven o'clock", "wake me at 7:00"},
      {"set it to minus five degrees", "set it to -5 degrees"},
      {"switch to H D M I two", "switch to hdmi 2"},
      {"call Soren", "call søren"},
      {"open the V P N's page", "open the vpn's page"}};
  std::string phrases = "wake me at 7:30\nset it to 5 degrees\n";
  for (const auto& [said, written] : cases) phrases += written + "\n";
  Put("phrases", phrases);
  for (const auto& [said, written] : cases) {
    Put("said", said);
    EXPECT_EQ(Output("flite -voice rms -o a.wav -f said; lexivox transcribe "
                     "a.wav --phrases phrases 2>log"),
              written + "\n");
  }
}

TEST_F(VoiceCommands, SpotKeywordsThatNoDictionaryHas) {
  Put("keywords", "Dashwoode\r\n\r\nhey computer\r\n");
  const std::string audio = Sentence(870);
  for (const std::string& command :
       {"transcribe $GO " + audio, "listen - <" + audio})
    EXPECT_EQ(Output("lexivox " + command + " --keywords keywords 2>log"),
              "dashwoode\n");
  Put("none", "\n");
  EXPECT_THAT(Refusal("lexivox transcribe $GO --keywords none"),
              HasSubstr("none: holds no"));
}

TEST_F(VoiceCommands, AreNoLessSureForHavingTwoSpellings) {
  const double alone = LeastConfidence("$GO", "go forward ten meters");
  EXPECT_NEAR(LeastConfidence("$GO",
                              "go forward ten meters\ngo forward 10 meters\n"
                              "go forward 10 metres\ngo forward ten metres"),
              alone, 0.05);
  Output("flite -voice rms -o a.wav -t 'set it to twenty one'");
  EXPECT_NEAR(LeastConfidence("a.wav", "set it to 21\nset it to twenty one"),
              LeastConfidence("a.wav", "set it to twenty one"), 0.1);
}

TEST_F(VoiceCommands, TakeFreeSpeechIntoASlot) {
  Put("g", "public <a> = he might <ANY> {what} himself | go <ANY> {how};");
  for (const std::string model : {"", " --model neural-tiny"}) {
    Output("lexivox model get neural-tiny &>log");
    const auto slots_of = [&](const std::string& command) {
      const nlohmann::json result = nlohmann::json::parse(Output(
          fmt::format("lexivox {} --grammar g --format jsonl{} | tail -1",
                      command, model)));
      return result["slots"][0]["value"].get<std::string>();
    };
    EXPECT_EQ(slots_of("transcribe $SENTENCE"), "even have been made amiable");
    EXPECT_EQ(slots_of("listen - <$GO"), "forward ten meters");
  }
  EXPECT_EQ(Output("lexivox transcribe " + Sentence(880) + " --grammar g"), "");
  Output("echo forward tin meters | lexivox lm train - >own.arpa");
  EXPECT_EQ(Output("lexivox transcribe $GO --grammar g --lm own.arpa"),
            "go forward tin meters\n");
  EXPECT_THAT(Refusal("lexivox graph build --grammar g -o N.fst"),
              HasSubstr("g: has <ANY>"));
  EXPECT_THAT(Refusal("lexivox transcribe $GO --lm own.arpa --grammar "
                      "$TEST_DATA/goforward.gram"),
              HasSubstr("has no <ANY>"));
}

TEST_F(VoiceCommands, FallBackToFreeSpeechWhichIsMarked) {
  Put("phrases", "go forward ten meters");
  Output("sox -r 16k -b 16 -e signed -c 1 $GO $SENTENCE both.wav");
  const std::string flags = " --phrases phrases --fallback";
  const std::string both = "go forward ten meters\n[fallback] " +
                           Output("lexivox transcribe $SENTENCE");
  EXPECT_EQ(Output("lexivox transcribe both.wav" + flags), both);
  EXPECT_EQ(Output("lexivox listen - <both.wav" + flags), both);
  EXPECT_EQ(Output("lexivox transcribe both.wav --format jsonl" + flags +
                   " | grep -n -o '\"fallback\":true'"),
            "2:\"fallback\":true\n");
  Output(
      "echo he mite even have been made amiable himself | lexivox lm train "
      "- >own.arpa");
  EXPECT_THAT(Output("lexivox transcribe $SENTENCE --lm own.arpa" + flags),
              HasSubstr("[fallback] he mite"));
  EXPECT_THAT(Refusal("lexivox transcribe $GO --fallback", 2),
              HasSubstr("--fallback needs"));
}

}  // namespace
}  // namespace lexivox
