#ifndef LEXIVOX_ACOUSTIC_GMM_KALDI_KALDI_READER_H_
#define LEXIVOX_ACOUSTIC_GMM_KALDI_KALDI_READER_H_

#include <Eigen/Core>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "base/affixes.h"
#include "base/binary_reader.h"

namespace lexivox {

// Reads the values of a Kaldi file in binary mode.
class KaldiReader {
 public:
  KaldiReader(std::string_view bytes, const std::string& name);

  std::string_view Token() { return bytes_.ReadUntil(" "); }
  bool NextIs(std::string_view token) const {
    return StartsWith(bytes_.rest(), token);
  }
  void Expect(std::string_view token);

  int32_t Integer();
  // One within [min, max].
  int32_t Integer(std::string_view what, int32_t min, int32_t max);
  float Float();
  std::vector<int32_t> Integers();
  Eigen::VectorXf Vector();
  Eigen::MatrixXf Matrix();

  [[noreturn]] void Reject(std::string_view problem) const {
    bytes_.Reject(problem);
  }

 private:
  void ExpectWidth();
  std::vector<float> Numbers(char precision, size_t count);

  BinaryReader bytes_;
};

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_GMM_KALDI_KALDI_READER_H_
