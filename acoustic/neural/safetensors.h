#ifndef LEXIVOX_ACOUSTIC_NEURAL_SAFETENSORS_H_
#define LEXIVOX_ACOUSTIC_NEURAL_SAFETENSORS_H_

#include <map>
#include <string>
#include <vector>

#include "base/array.h"

namespace lexivox {

// What a model's folder calls its weights.
inline constexpr const char* kEncoderFile = "model.safetensors";

// The tensors of a file in Hugging Face's safetensors format: the size of a
// JSON header, that header, and the numbers.
class Safetensors {
 public:
  using Shape = std::vector<size_t>;

  // Throws if the header is damaged, or the file is shorter than it says.
  Safetensors(Array<char> bytes, std::string name);

  // Maps a file, whose tensors then take memory only while they are read.
  static Safetensors Open(const std::string& path);

  size_t num_bytes() const { return bytes_.size(); }
  const std::string& name() const { return name_; }
  bool Has(const std::string& tensor) const {
    return entries_.count(tensor) != 0;
  }
  const Shape& ShapeOf(const std::string& tensor) const {
    return Find(tensor).shape;
  }
  // Throws unless it has that shape, and finite floats of 16 or 32 bits.
  std::vector<float> Read(const std::string& tensor, const Shape& shape) const;

 private:
  struct Entry {
    std::string type;
    Shape shape;
    std::string_view bytes;
  };

  const Entry& Find(const std::string& tensor) const;

  Array<char> bytes_;
  bool is_mapped_ = false;
  std::string name_;
  std::map<std::string, Entry> entries_;
};

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_NEURAL_SAFETENSORS_H_
