#ifndef LEXIVOX_TRAINING_STAGES_H_
#define LEXIVOX_TRAINING_STAGES_H_

#include <Eigen/Core>
#include <functional>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "base/binary_reader.h"
#include "training/job.h"

namespace lexivox {

// Writes the members that it is shown, or reads them back. A checkpoint is a
// cache: no other build need read it.
class StateArchive {
 public:
  StateArchive() = default;
  explicit StateArchive(BinaryReader reader) : reader_(std::move(reader)) {}

  template <class... Members>
  void operator()(Members&... members) {
    (Transfer(members), ...);
  }

  const std::string& bytes() const { return bytes_; }

 private:
  void TransferBytes(void* data, size_t size);

  template <class Sequence>
  void TransferItems(Sequence& items) {
    size_t size = items.size();
    Transfer(size);
    items.resize(size);
    for (auto& item : items) Transfer(item);
  }

  void Transfer(std::string& text) { TransferItems(text); }
  template <class T>
  void Transfer(std::vector<T>& items) {
    TransferItems(items);
  }
  template <class A, class B>
  void Transfer(std::pair<A, B>& pair) {
    (*this)(pair.first, pair.second);
  }

  template <int kColumns, int kOrder>
  void Transfer(
      Eigen::Matrix<float, Eigen::Dynamic, kColumns, kOrder>& matrix) {
    std::pair shape(matrix.rows(), matrix.cols());
    Transfer(shape);
    matrix.resize(shape.first, shape.second);
    TransferBytes(matrix.data(), matrix.size() * sizeof(float));
  }

  template <class T>
  void Transfer(T& member) {
    if constexpr (std::is_trivially_copyable_v<T>) {
      TransferBytes(&member, sizeof(T));
    } else {
      member.Serialize(*this);
    }
  }

  std::optional<BinaryReader> reader_;
  std::string bytes_;
};

// Runs a job's stages, with a checkpoint after each.
class Stages {
 public:
  // `key` stands for all that the result depends on, and `visit` shows the
  // archive all that a stage leaves for the next. If the job resumes, this
  // restores that, or throws if the key differs. Stages that go on from others'
  // results have the second file.
  Stages(const Job& job, uint64_t key, std::function<void(StateArchive&)> visit,
         const char* file = kCheckpointFile);

  // Does nothing if the checkpoint has this stage.
  void Run(std::string name, const std::function<void()>& work);

 private:
  std::string path_;
  std::string second_path_;
  uint64_t key_;
  std::function<void(StateArchive&)> visit_;
  size_t num_done_ = 0;
  size_t num_seen_ = 0;
};

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_STAGES_H_
