#include "tests/support/neural_models.h"
#include "tests/support/test_files.h"

namespace lexivox {
namespace {

class Hub : public FolderTest {
 protected:
  // Runs it with empty caches, beside a mock hub whose address is HUB.
  ShellResult WithHub(const std::string& script) const {
    return Shell(fmt::format(
        "unset ${{!HF_*}} HUGGINGFACE_HUB_CACHE {{http,all,no}}_proxy "
        "{{ALL,NO}}_PROXY\n"
        "export XDG_CACHE_HOME=$PWD/cache ENCODER='{}/model.safetensors'\n"
        "coproc python3 -B $SOURCE/tests/tools/mock_hub.py \"$ENCODER\"\n"
        "trap \"kill $COPROC_PID\" EXIT\n"
        "read -r port <&$COPROC\n"
        "HUB=http://127.0.0.1:$port\n"
        "export HF_ENDPOINT=$HUB/missing\n{}",
        TinyEncoderFolder(), script));
  }

  void ExpectRefusal(const std::string& setup, const std::string& cause) const {
    const ShellResult result =
        WithHub(setup + " lexivox model get neural-tiny");
    EXPECT_EQ(result.status, 1) << setup;
    EXPECT_THAT(result.err, HasSubstr(cause));
    EXPECT_EQ(result.out, "");
    EXPECT_EQ(Output("find . -path '*/hub*'"), "") << setup;
  }
};

TEST_F(Hub, DownloadsOnceAtFirstUseAndSaysSo) {
  Put("phrases", "go forward ten meters");
  const std::string command =
      "lexivox transcribe $GO --model neural-tiny --phrases phrases";
  const ShellResult first = WithHub(
      "lexivox model list | grep -c 'not downloaded'; "
      "HF_ENDPOINT=$HUB/moved/ " +
      command);
  EXPECT_EQ(first.out, "2\ngo forward ten meters\n");
  EXPECT_THAT(first.err,
              AllOf(HasSubstr("downloading openai/whisper-tiny (151 MB"),
                    HasSubstr("[##########          ]  50%")));
  const ShellResult second =
      WithHub(command + "; lexivox model list | grep whisper-tiny");
  EXPECT_EQ(second.err, "");
  EXPECT_THAT(second.out, AllOf(HasSubstr("ten meters\n"),
                                HasSubstr("151 MB  Apache-2.0  /")));
}

TEST_F(Hub, LeavesNothingOfADownloadThatFails) {
  ExpectRefusal("", "404");
  ExpectRefusal("HF_ENDPOINT=$HUB/broken", "bytes remaining");
  ExpectRefusal("HF_ENDPOINT=$HUB/page", "ended after 26 of");
  ExpectRefusal("HF_ENDPOINT=$HUB/changed", "checksum");
  ExpectRefusal("ulimit -f 1000; HF_ENDPOINT=$HUB/whole", "cannot write");
  ExpectRefusal("HF_ENDPOINT=http://me:secret@127.0.0.1:1",
                "lexivox: http://127.0.0.1:1/openai/whisper-tiny");
  ExpectRefusal("HF_HUB_OFFLINE=True HF_ENDPOINT=$HUB/whole",
                "HF_HUB_OFFLINE is set");
}

TEST_F(Hub, GivesAWav2Vec2WholeOrNotAtAll) {
  Output(
      "mkdir -p served/me; cp -r $SOURCE/tests/acoustic/wav2vec2/stable "
      "served/me/ctc\n"
      "cd served/me; cp -r ctc bert; sed -i s/Wav2Vec2ForCTC/BertModel/ "
      "bert/config.json\n"
      "cp -r ctc pickled; mv pickled/model.safetensors "
      "pickled/pytorch_model.bin\n"
      "cp -r ctc huge; truncate -s 50M huge/model.safetensors");
  const auto get = [&](const std::string& manner, const std::string& name) {
    return WithHub(fmt::format(
        "HF_ENDPOINT=$HUB/{} lexivox transcribe $GO --model {}", manner, name));
  };
  EXPECT_THAT(get("whole", "me/none").err, HasSubstr("no public model"));
  EXPECT_THAT(get("whole", "me/bert").err,
              HasSubstr("me/bert: describes a 'BertModel'"));
  EXPECT_THAT(get("whole", "me/pickled").err, HasSubstr("no safetensors"));
  EXPECT_THAT(get("whole", "me/huge").err, HasSubstr("is longer than"));
  EXPECT_THAT(get("page", "me/ctc").err, HasSubstr("not a safetensors file"));
  EXPECT_EQ(Output("find . -path '*/hub/*' -type f"), "");
  const ShellResult first = get("whole", "me/ctc");
  EXPECT_THAT(first.err, HasSubstr("downloading me/ctc"));
  EXPECT_NE(first.out, "");
  EXPECT_EQ(get("missing", "me/ctc").out, first.out);
  EXPECT_THAT(WithHub("lexivox model list").out, HasSubstr("me/ctc"));
}

TEST_F(Hub, GoesThroughAProxy) {
  const ShellResult result = WithHub(
      "folder=$(http_proxy=$HUB HF_ENDPOINT=http://127.0.0.1:1/whole lexivox "
      "model get neural-tiny); cmp \"$folder/model.safetensors\" \"$ENCODER\"");
  EXPECT_EQ(result.status, 0) << result.err;
}

TEST_F(Hub, UsesACopyInTheHubsOwnCache) {
  const std::string copy = "hub/models--openai--whisper-tiny/snapshots/abc";
  const ShellResult result = WithHub(fmt::format(
      "mkdir -p cache/huggingface/{0}; ln -s \"$ENCODER\" "
      "cache/huggingface/{0}\n"
      "lexivox model get neural-tiny; mv cache/huggingface home\n"
      "HF_HOME=home lexivox model get neural-tiny\n"
      "HF_HUB_OFFLINE=1 HF_HUB_CACHE=home/hub lexivox model get neural-tiny",
      copy));
  EXPECT_EQ(result.err, "");
  EXPECT_THAT(result.out,
              testing::EndsWith(fmt::format(
                  "/cache/huggingface/{0}\nhome/{0}\nhome/{0}\n", copy)));
}

}  // namespace
}  // namespace lexivox
