#include "tests/support/test_files.h"

namespace lexivox {
namespace {

using Packages = FolderTest;

TEST_F(Packages,
       HoldAProgramAManualCompletionAndALibraryThatTheExampleBuildsAgainst) {
  Output("cpack --config " LEXIVOX_PROGRAM_DIR
         "/CPackConfig.cmake -B . >log 2>&1; dpkg-deb -x ./*.deb root");
  EXPECT_THAT(Output("dpkg-deb -f ./*.deb Depends"),
              AllOf(HasSubstr("pocketsphinx-en-us"), HasSubstr("libsndfile"),
                    HasSubstr("libfst")));
  EXPECT_EQ(Output("root/usr/bin/lexivox transcribe $GO"),
            "go forward ten meters\n");
  EXPECT_EQ(
      Output("nm -DC --defined-only $(find root -name liblexivox.so) | grep -o "
             "' [A-Z] [a-z]*::[A-Za-z]*' | sed 's/.*:://' | sort -u | xargs"),
      "Aligner AudioReader Model Punctuate Recognizer ScoreDecoder Version "
      "WriteLattice\n");
  EXPECT_THAT(
      Output(
          "zcat root/usr/share/man/man1/lexivox.1.gz | groff -man -Tascii -ww"),
      AllOf(HasSubstr("--max-memory"), HasSubstr("lexivox tagger eval")));
  EXPECT_EQ(
      Output(R"(source root/usr/share/bash-completion/completions/lexivox
offer() { COMP_WORDS=(lexivox "$@") COMP_CWORD=$#; _lexivox; echo "${COMPREPLY[@]}"; }
offer tran; offer lm ''; offer transcribe --no-; offer listen --preset a)"),
      "transcribe\nscore convert train\n--no-reject --no-adapt\naccurate\n");
  EXPECT_EQ(
      Output(
          R"(cmake -S root/usr/share/doc/lexivox/examples -B example -G Ninja -DCMAKE_PREFIX_PATH=$PWD/root/usr >log
cmake --build example >log; example/stream <$GO
folder=$(dirname $(find root -name liblexivox.so))
g++ $SOURCE/examples/stream.cc $(PKG_CONFIG_PATH=$folder/pkgconfig pkg-config --cflags --libs lexivox)
LD_LIBRARY_PATH=$folder ./a.out <$GO)"),
      "go forward ten meters\ngo forward ten meters\n");

  // A binding loads this by its name alone, and may then change folders.
  EXPECT_EQ(Output(R"(python3 -c 'import ctypes, glob, os
library = ctypes.CDLL(*glob.glob("root/usr/lib/**/libvosk.so", recursive=True))
os.chdir("/")
print(library.vosk_model_new(b"default") != 0)')"),
            "True\n");

  // OpenFst's own tools arrive at the score that `lm score` prints.
  EXPECT_THAT(
      Output(
          R"(export LD_LIBRARY_PATH=$PWD/$(dirname $(find root -name '*-arc.so'))
lexivox lm convert --lm $TEST_DATA/turtle.lm.bin -o G.fst
fstinfo G.fst | grep 'arc type'; fstprint --save_isymbols=words G.fst >G.txt
printf '0 1 go\n1 2 home\n2\n' | fstcompile --acceptor --arc_type=tropical_LT_tropical --isymbols=words |
  fstcompose - G.fst | fstshortestpath | fstprint |
  awk -F, '{cost += $2} END {printf "%.4f", -cost / log(10)}')"),
      testing::EndsWith("tropical_LT_tropical\n-2.8939"));

  // Both use the package's model, and not the source tree's.
  Put("root/usr/share/lexivox/models/en-us/calibration.txt", "");
  for (const char* command :
       {"root/usr/bin/lexivox transcribe $GO", "example/stream <$GO"})
    EXPECT_THAT(
        Shell(command).err,
        HasSubstr("root/usr/share/lexivox/models/en-us/calibration.txt"));
}

TEST_F(Packages, PassLintianAndHoldNoPathOfTheBuildAndAHeaderForC) {
  Output("cpack --config " LEXIVOX_PROGRAM_DIR
         "/CPackConfig.cmake -B . >log 2>&1; dpkg-deb -x ./*.deb root");
  const ShellResult lintian = Shell("lintian --fail-on error ./*.deb");
  EXPECT_EQ(lintian.status, 0) << lintian.out;
  EXPECT_EQ(
      Shell("grep -rlF -e \"$SOURCE\" -e " LEXIVOX_PROGRAM_DIR " root").out,
      "");
  EXPECT_THAT(Get("root/usr/share/doc/lexivox/copyright"),
              HasSubstr("Apache-2.0"));
  Put("a.c",
      "#include <vosk_api.h>\nint main(void) { return "
      "!vosk_model_new(\"default\"); }");
  Output(
      "export LD_LIBRARY_PATH=$(dirname $(find $PWD/root -name "
      "liblexivox.so))\n"
      "gcc -std=c99 -Wall -pedantic a.c -Iroot/usr/include/lexivox "
      "-L$LD_LIBRARY_PATH/lexivox -lvosk; ./a.out");
}

}  // namespace
}  // namespace lexivox
