#ifndef LEXIVOX_TRAINING_SPEECH_CEPSTRA_FILE_H_
#define LEXIVOX_TRAINING_SPEECH_CEPSTRA_FILE_H_

#include <Eigen/Core>
#include <atomic>
#include <cstdint>

#include "base/file.h"

namespace lexivox {

// Matrices in a scratch file, so that memory does not hold a corpus's frames.
// Any thread may call.
class CepstraFile {
 public:
  // Returns the place to read it from.
  int64_t Append(const Eigen::MatrixXf& cepstra);
  void Read(int64_t place, size_t num_values, float* values) const;

 private:
  File file_ = File::Temporary();
  std::atomic<int64_t> size_{0};
};

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_SPEECH_CEPSTRA_FILE_H_
