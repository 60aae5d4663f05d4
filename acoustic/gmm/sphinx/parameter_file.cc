#include "acoustic/gmm/sphinx/parameter_file.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "acoustic/gmm/gaussian_mixtures.h"
#include "base/text_reader.h"

namespace lexivox {
namespace {

constexpr uint32_t kByteOrderMark = 0x11223344;
constexpr float kMaxParameter = 1e15F;

struct SendumpHeader {
  bool has_clusters = false;
  bool has_nibbles = false;
};

SendumpHeader ReadSendumpHeader(BinaryReader* reader) {
  constexpr uint32_t kMaxLineBytes = 9999;
  reader->set_swap_bytes(BinaryReader(*reader).Read<uint32_t>() >
                         kMaxLineBytes);
  SendumpHeader header;
  while (const uint32_t length =
             reader->ReadCount("header bytes", 0, kMaxLineBytes)) {
    const std::string_view line = reader->ReadBytes(length);
    header.has_clusters |= StartsWith(line, "cluster_count 1");
    header.has_nibbles |= StartsWith(line, "cluster_bits 4");
  }
  return header;
}

}  // namespace

BinaryReader OpenSphinxParameters(std::string_view bytes,
                                  const std::string& name) {
  BinaryReader reader(bytes, name);
  reader.ReadUntil("endhdr\n");
  const auto mark = reader.Read<uint32_t>();
  if (mark != kByteOrderMark && mark != __builtin_bswap32(kByteOrderMark))
    reader.Reject("the byte-order mark is missing");
  reader.set_swap_bytes(mark != kByteOrderMark);
  return reader;
}

std::vector<float> ReadSphinxFloats(size_t expected, BinaryReader* reader) {
  if (reader->Read<uint32_t>() != expected)
    reader->Reject("the number of values does not fit the dimensions");
  std::vector<float> values = reader->ReadVector<float>(expected);
  if (!std::all_of(values.begin(), values.end(), [](float value) {
        return std::abs(value) <= kMaxParameter;
      })) {
    reader->Reject("a value is infinite or not a number");
  }
  return values;
}

SphinxMatrices ParseSphinxMatrices(std::string_view bytes,
                                   const std::string& name) {
  BinaryReader reader = OpenSphinxParameters(bytes, name);
  SphinxMatrices matrices;
  matrices.num_matrices = reader.ReadCount("matrices", 1, kMaxSenones);
  matrices.num_rows = reader.ReadCount("rows", 1, kMaxDensities);
  matrices.num_columns = reader.ReadCount("columns", 1, kMaxDensities);
  matrices.values = ReadSphinxFloats(
      size_t{matrices.num_matrices} * matrices.num_rows * matrices.num_columns,
      &reader);
  return matrices;
}

void NormalizeRows(float floor, float zero_floor, SphinxMatrices* counts) {
  for (auto row = counts->values.begin(); row != counts->values.end();
       row += counts->num_columns) {
    const auto end = row + counts->num_columns;
    const float total = std::accumulate(
        row, end, 0.0F,
        [](float sum, float count) { return sum + std::max(count, 0.0F); });
    std::transform(row, end, row, [&](float count) {
      return count > 0 ? std::max(count / total, floor) : zero_floor;
    });
  }
}

SphinxGaussians ParseSphinxGaussians(std::string_view bytes,
                                     const std::string& name) {
  BinaryReader reader = OpenSphinxParameters(bytes, name);
  SphinxGaussians gaussians;
  gaussians.num_codebooks = reader.ReadCount("codebooks", 1, kMaxSenones);
  const uint32_t num_streams = reader.ReadCount("streams", 1, kMaxStreams);
  gaussians.num_densities = reader.ReadCount("densities", 1, kMaxDensities);
  std::vector<uint32_t>& starts = gaussians.stream_starts;
  starts = {0};
  for (uint32_t i = 0; i < num_streams; ++i)
    starts.push_back(
        starts.back() +
        reader.ReadCount("features", 1, kMaxFeatures - starts.back()));
  const std::vector<float> stored = ReadSphinxFloats(
      size_t{gaussians.num_codebooks} * gaussians.num_densities * starts.back(),
      &reader);
  gaussians.values.resize(stored.size());
  const float* next = stored.data();
  for (size_t codebook = 0; codebook < gaussians.num_codebooks; ++codebook) {
    for (uint32_t stream = 0; stream < num_streams; ++stream) {
      const size_t length = starts[stream + 1] - starts[stream];
      for (size_t density = 0; density < gaussians.num_densities;
           ++density, next += length) {
        std::copy_n(
            next, length,
            &gaussians.values[(codebook * gaussians.num_densities + density) *
                                  starts.back() +
                              starts[stream]]);
      }
    }
  }
  return gaussians;
}

SphinxMatrices ParseSphinxSendump(std::string_view bytes,
                                  const std::string& name, uint32_t num_senones,
                                  uint32_t num_streams,
                                  uint32_t num_densities) {
  BinaryReader reader(bytes, name);
  const SendumpHeader header = ReadSendumpHeader(&reader);
  const auto dequantize = [](uint8_t code) {
    return static_cast<float>(std::pow(1.0001, -1024.0 * code));
  };
  std::array<float, 256> weight_of{};
  size_t num_columns = num_senones;
  if (header.has_clusters) {
    const std::vector<uint8_t> clusters = reader.ReadVector<uint8_t>(16);
    std::transform(clusters.begin(), clusters.end(), weight_of.begin(),
                   dequantize);
  } else {
    reader.ReadCount("densities", num_densities, num_densities);
    num_columns = reader.ReadCount("senones", num_senones, num_senones + 8);
    for (size_t code = 0; code < weight_of.size(); ++code)
      weight_of[code] = dequantize(code);
  }
  const size_t row_bytes =
      header.has_nibbles ? (num_columns + 1) / 2 : num_columns;
  const size_t num_rows = size_t{num_streams} * num_densities;
  const std::vector<uint8_t> codes =
      reader.ReadVector<uint8_t>(num_rows * row_bytes);
  SphinxMatrices weights{num_senones, num_streams, num_densities,
                         std::vector<float>(num_rows * num_senones)};
  for (size_t row = 0; row < num_rows; ++row) {
    const uint8_t* row_codes = &codes[row * row_bytes];
    for (size_t senone = 0; senone < num_senones; ++senone) {
      const int code = header.has_nibbles
                           ? (row_codes[senone / 2] >> (senone % 2 * 4)) & 0xF
                           : row_codes[senone];
      weights.values[senone * num_rows + row] = weight_of[code];
    }
  }
  return weights;
}

}  // namespace lexivox
