#ifndef LEXIVOX_TESTS_BENCHMARKS_CHOSEN_MODEL_H_
#define LEXIVOX_TESTS_BENCHMARKS_CHOSEN_MODEL_H_

#include <cstdlib>

#include "decoder/model/installed_files.h"
#include "lexivox/lexivox.h"

namespace lexivox {

// The default model, or that of `./dev bench --model` or `--debian`, or the
// labels of stored scores.
inline ModelOptions ChosenModel() {
  ModelOptions options;
  if (const char* model = std::getenv("LEXIVOX_BENCH_MODEL"))
    options.acoustic_model = model;
  if (const char* labels = std::getenv("LEXIVOX_BENCH_LABELS"))
    options.labels.emplace().file = labels;
  if (std::getenv("LEXIVOX_BENCH_DEBIAN") == nullptr) return options;
  options.acoustic_model = DebianAcousticModel();
  options.language_model = DebianLanguageModel();
  return options;
}

}  // namespace lexivox

#endif  // LEXIVOX_TESTS_BENCHMARKS_CHOSEN_MODEL_H_
