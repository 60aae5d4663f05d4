// Usage: train_punctuator OUTPUT TEXT... For models/punctuation/recipe.sh; it
// is not installed.

#include <algorithm>
#include <thread>

#include "base/output_file.h"
#include "base/text_reader.h"
#include "tools/program/console.h"
#include "training/punctuation/punctuator_trainer.h"

int main(int argc, char** argv) try {
  namespace lx = lexivox;
  if (argc < 3) lx::Fail("usage: train_punctuator OUTPUT TEXT...");
  lx::MarkedText text;
  for (int i = 2; i < argc; ++i)
    text.AddProse(lx::TextReader::Open(argv[i], lx::PrintWarning).text());
  lx::PrintNote(fmt::format("{} words", text.tokens().size()));
  const lx::Workers workers{std::max(1U, std::thread::hardware_concurrency())};
  lx::WriteWholeFile(argv[1], lx::ToPunctuatorBytes(lx::TrainPunctuator(
                                  text, 1, workers, lx::PrintNote)));
  return 0;
} catch (const std::exception& error) {
  lexivox::PrintError(error.what());
  return 1;
}
