#include "tests/support/ctc_scores.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/array.h"

namespace lexivox {

std::vector<std::string> EnglishLabels() {
  std::vector<std::string> labels = {"<pad>", "|", "'"};
  for (char letter = 'a'; letter <= 'z'; ++letter)
    labels.emplace_back(1, letter);
  return labels;
}

RowMatrix SpikesOf(std::string_view frames,
                   const std::vector<std::string>& labels) {
  constexpr float kFarBehind = -12;
  RowMatrix logits =
      RowMatrix::Constant(frames.size(), labels.size(), kFarBehind);
  Eigen::Index frame = 0;
  float logit = 0;
  bool is_within = false;
  for (const char sign : frames) {
    const std::string name = sign == '.'   ? "<pad>"
                             : sign == ' ' ? "|"
                                           : std::string(1, sign);
    if (sign == '(' || sign == ')') {
      is_within = sign == '(';
    } else {
      logits(frame, std::find(labels.begin(), labels.end(), name) -
                        labels.begin()) = logit--;
    }
    if (is_within) continue;
    ++frame;
    logit = 0;
  }
  return logits.topRows(frame);
}

ModelOptions WithLabels(std::vector<std::string> labels,
                        const std::string& language_model) {
  ModelOptions options;
  options.labels.emplace().list = std::move(labels);
  options.language_model = language_model;
  return options;
}

std::string NpyBytes(std::string_view type, std::string_view shape,
                     std::string_view data, bool is_fortran) {
  const std::string header =
      fmt::format("{{'descr': '{}', 'fortran_order': {}, 'shape': ({}), }}",
                  type, is_fortran ? "True" : "False", shape);
  return fmt::format("\x93NUMPY\x01{0}v{0}{1:<117}\n{2}", '\0', header, data);
}

std::string NpyBytes(const RowMatrix& logits) {
  return NpyBytes(
      "<f4", fmt::format("{}, {}", logits.rows(), logits.cols()),
      BytesOf<float>({logits.data(), static_cast<size_t>(logits.size())}));
}

}  // namespace lexivox
