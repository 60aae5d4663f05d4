#include "acoustic/neural/safetensors.h"

#include <fmt/format.h>

#include <Eigen/Core>
#include <cstring>
#include <nlohmann/json.hpp>

#include "base/affixes.h"
#include "base/error.h"
#include "base/file.h"
#include "base/platform.h"
#include "base/text_reader.h"

namespace lexivox {
namespace {

template <class Stored>
std::vector<float> AsFloats(std::string_view bytes) {
  std::vector<float> values(bytes.size() / sizeof(Stored));
  for (size_t i = 0; i < values.size(); ++i) {
    Stored value;
    std::memcpy(static_cast<void*>(&value), &bytes[i * sizeof(Stored)],
                sizeof(Stored));
    values[i] = static_cast<float>(value);
  }
  return values;
}

}  // namespace

Safetensors::Safetensors(Array<char> bytes, std::string name)
    : bytes_(std::move(bytes)), name_(std::move(name)) {
  const std::string_view all = BytesOf<char>(bytes_);
  if (StartsWith(all, "version https://git-lfs"))
    Fail("{}: only points to the weights; run 'git lfs pull' in its folder",
         name_);
  uint64_t size = 0;
  if (all.size() <= sizeof(size) || all[sizeof(size)] != '{')
    Fail("{}: is not a safetensors file; get it again", name_);
  std::memcpy(&size, all.data(), sizeof(size));
  const std::string_view header = all.substr(sizeof(size), size);
  if (header.size() < size) Fail("{}: is cut short; get it again", name_);
  // The largest models have one of a hundred kilobytes.
  constexpr size_t kMostHeaderBytes = size_t{4} << 20;
  if (size > kMostHeaderBytes)
    Fail(
        "{}: its header of {} bytes is too large for a model of speech; check "
        "that it is the right file",
        name_, size);
  const std::string_view data = all.substr(sizeof(size) + size);
  try {
    const nlohmann::json tensors = nlohmann::json::parse(header);
    for (const auto& [tensor, facts] : tensors.items()) {
      if (tensor == "__metadata__") continue;
      const auto [begin, end] =
          facts.at("data_offsets").get<std::pair<size_t, size_t>>();
      if (begin > end || end > data.size())
        Fail("{}: is cut short, before the end of {}; get it again", name_,
             Quote(tensor));
      entries_[tensor] = {facts.at("dtype").get<std::string>(),
                          facts.at("shape").get<Shape>(),
                          data.substr(begin, end - begin)};
    }
  } catch (const nlohmann::json::exception&) {
    Fail("{}: its header is damaged; get it again", name_);
  }
}

Safetensors Safetensors::Open(const std::string& path) {
  Safetensors file(File::OpenForReading(path).Map(), path);
  file.is_mapped_ = true;
  return file;
}

const Safetensors::Entry& Safetensors::Find(const std::string& tensor) const {
  if (!Has(tensor))
    Fail("{}: has no tensor {}; it is a model of another kind", name_, tensor);
  return entries_.at(tensor);
}

std::vector<float> Safetensors::Read(const std::string& tensor,
                                     const Shape& shape) const {
  const Entry& entry = Find(tensor);
  if (entry.shape != shape)
    Fail("{}: {} has the shape [{}], not [{}]; it is a model of another kind",
         name_, tensor, fmt::join(entry.shape, ", "), fmt::join(shape, ", "));
  std::vector<float> values;
  if (entry.type == "F32") {
    values = AsFloats<float>(entry.bytes);
  } else if (entry.type == "F16") {
    values = AsFloats<Eigen::half>(entry.bytes);
  } else if (entry.type == "BF16") {
    values = AsFloats<Eigen::bfloat16>(entry.bytes);
  } else {
    Fail("{}: {} is of the type {}; get the model in F32, F16 or BF16", name_,
         tensor, Quote(entry.type));
  }
  if (is_mapped_) ReleasePages(entry.bytes);
  double count = 1;
  for (const size_t size : shape) count *= static_cast<double>(size);
  // No trained weight comes near this, and below it no layer overflows.
  constexpr float kMostWeight = 1e5F;
  if (static_cast<double>(values.size()) != count ||
      !std::all_of(values.begin(), values.end(),
                   [](float value) { return std::abs(value) < kMostWeight; }))
    Fail("{}: {} is damaged; get the file again", name_, tensor);
  return values;
}

}  // namespace lexivox
