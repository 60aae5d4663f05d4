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
      "Aligner AudioReader Model Recognizer Version WriteLattice\n");
  EXPECT_THAT(
      Output("groff -man -Tascii -ww root/usr/share/man/man1/lexivox.1"),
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

  // Both use the package's model, and not the source tree's.
  Put("root/usr/share/lexivox/models/en-us/calibration.txt", "");
  for (const char* command :
       {"root/usr/bin/lexivox transcribe $GO", "example/stream <$GO"})
    EXPECT_THAT(
        Shell(command).err,
        HasSubstr("root/usr/share/lexivox/models/en-us/calibration.txt"));
}

}  // namespace
}  // namespace lexivox
