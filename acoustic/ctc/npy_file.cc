#include "acoustic/ctc/npy_file.h"

#include <algorithm>
#include <cmath>

#include "base/affixes.h"
#include "base/binary_reader.h"
#include "base/file.h"
#include "base/text_reader.h"

namespace lexivox {
namespace {

constexpr std::string_view kNpyMagic = "\x93NUMPY";

// The header is a Python dictionary. Gives all that follows a key's colon.
std::string_view AfterNpyKey(std::string_view header, std::string_view key,
                             const std::string& name) {
  const size_t colon = header.find(':', header.find(key));
  if (colon == std::string_view::npos)
    Fail("{}: its header lacks {}; save it again with numpy.save", name, key);
  return Trim(header.substr(colon + 1));
}

void ReadNpyType(std::string_view type, const std::string& name,
                 ScoreMatrix* matrix) {
  type = type.substr(std::min<size_t>(type.size(), 1));
  type = type.substr(0, type.find_first_of("'\""));
  if (type.find('O') != std::string_view::npos)
    Fail(
        "{}: holds pickled Python objects, which are never loaded; save one "
        "array of floats, frames by labels, in each file",
        name);
  if (type.size() != 3 || type[1] != 'f' ||
      type.find_first_of("248") != type.size() - 1)
    Fail(
        "{}: holds numbers of the type {}; save the scores as float16, "
        "float32 or float64",
        name, Quote(type));
  matrix->bytes_of_number = type[2] - '0';
  matrix->swaps_bytes = type[0] == '>';
}

void ReadNpyShape(std::string_view shape, const std::string& name,
                  ScoreMatrix* matrix) {
  constexpr double kMostSize = 1e12;
  shape = shape.substr(0, shape.find(')'));
  shape.remove_prefix(std::min<size_t>(shape.size(), 1));
  std::vector<size_t> sizes;
  for (std::string_view part : SplitAt(shape, ',')) {
    part = Trim(part.substr(0, part.find('L')));  // As Python 2 wrote them.
    if (part.empty()) continue;
    const double size = ParseNumber(part).value_or(-1);
    if (size < 0 || size > kMostSize)
      Fail("{}: its shape is damaged; save it again with numpy.save", name);
    sizes.push_back(static_cast<size_t>(size));
  }
  // A batch of one may come first, or as PyTorch's loss takes it, second.
  for (size_t axis = 0; axis < 2; ++axis) {
    if (sizes.size() == 3 && sizes[axis] == 1)
      sizes.erase(sizes.begin() + static_cast<ptrdiff_t>(axis));
  }
  if (sizes.size() != 2)
    Fail("{}: has the shape {}; give one recording's scores, frames by labels",
         name, Quote(fmt::format("({})", shape)));
  matrix->num_frames = sizes[0];
  matrix->num_labels = sizes[1];
}

Array<char> BytesOfScoreFile(const std::string& path) {
  if (IsRegularFile(path) && path != kStandardStream) {
    AnnounceInput(path);
    Array<char> mapped = File::OpenForReading(path).Map();
    if (StartsWith(BytesOf<char>(mapped), kNpyMagic)) return mapped;
  }
  const std::string bytes = ReadWholeFile(path);
  return std::vector<char>(bytes.begin(), bytes.end());
}

class ScoreFileSource final : public AudioSource {
 public:
  ScoreFileSource(const std::string& path, const Topology& topology,
                  const Excerpt& excerpt)
      : bytes_(BytesOfScoreFile(path)),
        matrix_(ParseNpy(BytesOf<char>(bytes_), InputName(path))) {
    matrix_.Check(*topology.labels, InputName(path));
    const auto frame_at = [&](double seconds) {
      return static_cast<size_t>(
          std::clamp(std::round(seconds / topology.clock.frame_seconds()), 0.0,
                     static_cast<double>(matrix_.num_frames)));
    };
    next_ = frame_at(excerpt.start_seconds);
    end_ = frame_at(excerpt.end_seconds);
    if (next_ == matrix_.num_frames && excerpt.start_seconds > 0)
      Fail(
          "{}: ends before the segment at {} s; check the times and the "
          "length of a frame",
          InputName(path), excerpt.start_seconds);
    SetFormatOfScores();
  }

  bool ReadFrames(std::vector<float>* frames) override {
    next_ += matrix_.ReadBlock(next_, end_, frames);
    return !frames->empty();
  }

  double FractionRead() const override {
    return static_cast<double>(next_) /
           static_cast<double>(std::max<size_t>(end_, 1));
  }

 private:
  Array<char> bytes_;
  ScoreMatrix matrix_;
  size_t next_ = 0;
  size_t end_ = 0;
};

}  // namespace

ScoreMatrix ParseNpy(std::string_view bytes, const std::string& name) {
  if (StartsWith(bytes, "PK"))
    Fail(
        "{}: is an archive, as of numpy.savez or torch.save; save one array "
        "with numpy.save",
        name);
  if (!StartsWith(bytes, kNpyMagic))
    Fail("{}: is no .npy file; with labels, give scores that numpy.save wrote",
         name);
  BinaryReader reader(bytes, name);
  reader.ReadBytes(kNpyMagic.size());
  const bool is_first_version = reader.ReadBytes(2)[0] == 1;
  const std::string_view header = reader.ReadBytes(
      is_first_version ? reader.Read<uint16_t>() : reader.Read<uint32_t>());
  ScoreMatrix matrix;
  ReadNpyType(AfterNpyKey(header, "descr", name), name, &matrix);
  ReadNpyShape(AfterNpyKey(header, "shape", name), name, &matrix);
  matrix.is_by_label =
      StartsWith(AfterNpyKey(header, "fortran_order", name), "True");
  matrix.data = reader.rest().data();
  const size_t num_numbers = reader.rest().size() / matrix.bytes_of_number;
  if (matrix.num_labels > 0 &&
      matrix.num_frames > num_numbers / matrix.num_labels)
    Fail("{}: is cut short, at {} of its {} by {} numbers; save it again", name,
         num_numbers, matrix.num_frames, matrix.num_labels);
  return matrix;
}

std::unique_ptr<AudioSource> OpenScoreFile(const std::string& path,
                                           const Topology& topology,
                                           const Excerpt& excerpt) {
  return std::make_unique<ScoreFileSource>(path, topology, excerpt);
}

}  // namespace lexivox
