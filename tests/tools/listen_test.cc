#include "tests/support/test_files.h"

namespace lexivox {
namespace {

class ListenCommand : public FolderTest {
 protected:
  // Starts a private sound server whose default input hears what `play` plays.
  static std::string WithSoundServer(const std::string& script) {
    return R"sh(
export HOME=$PWD XDG_RUNTIME_DIR=$PWD PULSE_SERVER=unix:$PWD/s
export ASAN_OPTIONS=detect_leaks=0 # PulseAudio's libraries leak when ALSA unloads them.
pulseaudio -n --daemonize=no --exit-idle-time=-1 --use-pid-file=no \
  -L "module-native-protocol-unix socket=$PWD/s auth-anonymous=1" \
  -L "module-null-sink sink_name=mic norewinds=1" >server.log 2>&1 &
server=$!
trap 'kill $(jobs -p) 2>/dev/null || true' EXIT
await() { for _ in $(seq 400); do if eval "$1"; then return; fi; sleep 0.1; done; echo "no $1" >&2; false; }
await 'pactl list short sinks 2>/dev/null | grep -q mic'
play() {
  await "pactl list source-outputs | grep -q 'Corked: no'"
  sleep 1
  paplay -d mic --raw --rate=16000 --channels=1 --format=s16le $GO
}
)sh" + script;
  }
};

TEST_F(ListenCommand, FlushesPartialAndFinalResultsWhileThePipeIsOpen) {
  const std::string lines = Output(R"(
mkfifo in; lexivox listen - --format jsonl <in >out & exec 3>in
for i in $(seq 0 27); do dd if=$GO bs=3200 skip=$i count=1 status=none; sleep 0.05; done >&3
head -c 64000 /dev/zero >&3
for _ in $(seq 400); do grep -q '"final":true' out && break; sleep 0.1; done; cat out; exec 3>&-; wait)");
  EXPECT_THAT(
      lines,
      testing::ContainsRegex(
          R"("final":false.*"final":true[^]]*"text":"go forward ten meters")"));
}

TEST_F(ListenCommand, RewritesThePartialLineOnATerminal) {
  EXPECT_THAT(Output(R"(script -qec "lexivox listen - <$GO" /dev/null)"),
              AllOf(testing::ContainsRegex("\r\x1b\\[K\\[#+ *\\] go forward"),
                    HasSubstr("\r\x1b[Kgo forward ten meters\r\n")));
}

TEST_F(ListenCommand, HearsTheDefaultDeviceAndPrintsTheLastUtteranceOnCtrlC) {
  EXPECT_THAT(
      Output(WithSoundServer(
          "lexivox listen --list-devices; lexivox listen --endpoint 60 >out "
          "2>&1 & play; sleep 0.5; kill -INT $!; wait $!; cat out")),
      AllOf(HasSubstr("\tpulse\t"),
            testing::ContainsRegex("recording from device [0-9]+, default"),
            testing::EndsWith("\ngo forward ten meters\n")));
}

TEST_F(ListenCommand, WorksWithADeviceThatOffersOnly48KilohertzStereo) {
  EXPECT_EQ(
      Output(WithSoundServer("LD_PRELOAD=" LEXIVOX_PROGRAM_DIR
                             "/tests/libfixed_format_device.so lexivox "
                             "listen --device pulse >out 2>log & play; await "
                             "'test -s out'; kill $!; wait $!; cat out")),
      "go forward ten meters\n");
}

TEST_F(ListenCommand, SaysWhenTheDeviceIsMissingOrGoesAway) {
  EXPECT_THAT(Refusal(WithSoundServer("lexivox listen --device nonesuch")),
              AllOf(HasSubstr("busy"), HasSubstr("--list-devices")));
  const ShellResult result =
      Shell(WithSoundServer("timeout 60 lexivox listen --endpoint 60 & play; "
                            "sleep 0.5; kill $server; wait $!"));
  EXPECT_EQ(result.status, 1);
  EXPECT_EQ(result.out, "go forward ten meters\n");
  EXPECT_THAT(
      result.err,
      testing::MatchesRegex(
          "[^\n]*recording from[^\n]*\n[^\n]*stopped sending audio[^\n]*\n"));
  EXPECT_THAT(Refusal("echo 'pcm.default { type hw card 31 }' >none.conf; "
                      "ALSA_CONFIG_PATH=$PWD/none.conf lexivox listen"),
              HasSubstr("found no microphone"));
}

TEST_F(ListenCommand, RestartsADeviceThatStallsAndSaysWhatWasLost) {
  EXPECT_EQ(Output(WithSoundServer(
                "LD_PRELOAD=" LEXIVOX_PROGRAM_DIR
                "/tests/libstalling_device.so lexivox listen >out 2>log & "
                "await 'grep -q overrun log'; play; await 'test -s out'; kill "
                "$!; wait $!; cat out")),
            "go forward ten meters\n");
}

TEST_F(ListenCommand, NeverAbortsWhateverAlsasConfigurationLacks) {
  for (const char* text : {"", "pcm {}"}) {
    Put("a.conf", text);
    EXPECT_THAT(
        Refusal("ALSA_CONFIG_PATH=$PWD/a.conf lexivox listen --list-devices"),
        HasSubstr("lexivox listen -"));
  }
  EXPECT_THAT(
      Refusal("ALSA_CONFIG_PATH=$PWD/none lexivox listen --list-devices"),
      HasSubstr("lexivox listen -"));
  EXPECT_THAT(
      Output(WithSoundServer(
          "echo 'pcm.only { type pulse }' >a.conf; "
          "ALSA_CONFIG_PATH=$PWD/a.conf lexivox listen --list-devices")),
      HasSubstr("\tonly\t"));
}

}  // namespace
}  // namespace lexivox
