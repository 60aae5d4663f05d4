// Usage: swap_benchmark PHRASES. Times a recognizer's change to those phrases.

#include <algorithm>
#include <chrono>

#include "base/text_reader.h"
#include "lexivox/lexivox.h"
#include "tests/benchmarks/chosen_model.h"

int main(int argc, char** argv) {
  if (argc != 2) return 2;
  std::vector<std::string> phrases;
  for (auto reader = lexivox::TextReader::Open(argv[1]); reader.NextLine();)
    phrases.emplace_back(reader.line());
  const lexivox::Model model(lexivox::ChosenModel());
  lexivox::Recognizer recognizer(model);
  std::vector<double> milliseconds(21);
  for (double& elapsed : milliseconds) {
    const auto start = std::chrono::steady_clock::now();
    recognizer.SetModel(model.WithPhrases(phrases));
    recognizer.Finish();  // Makes the change take effect.
    elapsed = std::chrono::duration<double, std::milli>(
                  std::chrono::steady_clock::now() - start)
                  .count();
  }
  std::sort(milliseconds.begin(), milliseconds.end());
  fmt::print("{} phrases are ready in {:.0f} ms (median).\n", phrases.size(),
             milliseconds[milliseconds.size() / 2]);
}
