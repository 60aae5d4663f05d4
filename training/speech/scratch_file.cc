#include "training/speech/cepstra_file.h"

#include <unistd.h>

#include <cerrno>

#include "base/error.h"

namespace lexivox {
namespace {

// `transfer` is pread() or pwrite(), which may do less than they are asked.
template <class Byte, class Transfer>
void TransferAll(const File& file, Byte* bytes, size_t size, int64_t place,
                 const Transfer& transfer) {
  for (size_t done = 0; done < size;) {
    const ssize_t count = transfer(file.descriptor(), bytes + done, size - done,
                                   place + static_cast<int64_t>(done));
    if (count <= 0 && errno != EINTR)
      Fail(
          "{}: cannot keep the features: {}; set TMPDIR to a folder with more "
          "room",
          file.name(), SystemError());
    done += count > 0 ? count : 0;
  }
}

}  // namespace

int64_t CepstraFile::Append(const Eigen::MatrixXf& cepstra) {
  const int64_t size = cepstra.size() * int64_t{sizeof(float)};
  const int64_t place = size_.fetch_add(size);
  TransferAll(file_, reinterpret_cast<const char*>(cepstra.data()), size, place,
              pwrite);
  return place;
}

void CepstraFile::Read(int64_t place, size_t num_values, float* values) const {
  TransferAll(file_, reinterpret_cast<char*>(values),
              num_values * sizeof(float), place, pread);
}

}  // namespace lexivox
