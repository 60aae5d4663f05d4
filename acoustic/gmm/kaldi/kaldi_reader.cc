#include "acoustic/gmm/kaldi/kaldi_reader.h"

#include <algorithm>
#include <cmath>

#include "base/error.h"

namespace lexivox {

KaldiReader::KaldiReader(std::string_view bytes, const std::string& name)
    : bytes_(bytes, name) {
  if (!NextIs({"\0B", 2}))
    Fail(
        "{}: is not in Kaldi's binary mode; convert it with gmm-copy, "
        "copy-tree or copy-matrix",
        name);
  bytes_.ReadBytes(2);
}

void KaldiReader::Expect(std::string_view token) {
  if (Token() != token) Reject(fmt::format("expected {}", token));
}

// Unsigned numbers have the width negated.
void KaldiReader::ExpectWidth() {
  if (std::abs(bytes_.Read<int8_t>()) != 4) Reject("expected a 32-bit number");
}

int32_t KaldiReader::Integer() {
  ExpectWidth();
  return bytes_.Read<int32_t>();
}

int32_t KaldiReader::Integer(std::string_view what, int32_t min, int32_t max) {
  const int32_t value = Integer();
  if (value < min || value > max)
    Reject(fmt::format("{} is {}, outside {} to {}", what, value, min, max));
  return value;
}

float KaldiReader::Float() {
  ExpectWidth();
  return bytes_.Read<float>();
}

std::vector<int32_t> KaldiReader::Integers() {
  return bytes_.ReadVector<int32_t>(static_cast<uint32_t>(Integer()));
}

std::vector<float> KaldiReader::Numbers(char precision, size_t count) {
  std::vector<float> values;
  if (precision == 'F') {
    values = bytes_.ReadVector<float>(count);
  } else {
    for (const double value : bytes_.ReadVector<double>(count))
      values.push_back(static_cast<float>(std::clamp(value, -1e30, 1e30)));
  }
  for (float& value : values) {
    if (std::isnan(value) || value > 1e15F)
      Reject("a value is infinite or not a number");
    value = std::max(value, -1e15F);
  }
  return values;
}

Eigen::VectorXf KaldiReader::Vector() {
  const std::string_view kind = Token();
  if (kind != "FV" && kind != "DV") Reject("expected a vector");
  const int32_t size = Integer("a vector's size", 0, INT32_MAX);
  return Eigen::Map<const Eigen::VectorXf>(Numbers(kind[0], size).data(), size);
}

Eigen::MatrixXf KaldiReader::Matrix() {
  const std::string_view kind = Token();
  if (kind != "FM" && kind != "DM") Reject("expected a matrix");
  const int32_t rows = Integer("a matrix's height", 1, 1 << 20);
  const int32_t columns = Integer("a matrix's width", 1, 1 << 20);
  return Eigen::Map<const Eigen::MatrixXf>(
             Numbers(kind[0], static_cast<size_t>(rows) * columns).data(),
             columns, rows)
      .transpose();
}

}  // namespace lexivox
