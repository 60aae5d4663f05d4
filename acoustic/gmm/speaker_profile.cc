#include "acoustic/gmm/speaker_profile.h"

#include "base/affixes.h"
#include "base/archive.h"
#include "base/binary_reader.h"
#include "base/output_file.h"
#include "base/sealed_file.h"

namespace lexivox {
namespace {

// Version 2 adds the counts of phones. A speaker without any is still written
// as version 1.
constexpr uint32_t kVersionWithPhones = 2;
constexpr SealedFormat kProfileFormat = {"LXVSPEAK", kVersionWithPhones,
                                         "a speaker profile"};

// Visits the arrays of a profile, in the order of the file.
template <class AnySpeaker, class Visit>
void VisitProfile(AnySpeaker& speaker, const Visit& visit) {
  visit(&speaker.mean.count, 1);
  visit(speaker.mean.sum.data(), speaker.mean.sum.size());
  visit(speaker.mean.sum_of_squares.data(), speaker.mean.sum_of_squares.size());
  visit(speaker.transform.data(), speaker.transform.size());
  visit(&speaker.stats.num_frames, 1);
  visit(speaker.stats.linear.data(), speaker.stats.linear.size());
  visit(speaker.stats.quadratic.data(), speaker.stats.quadratic.size());
  visit(speaker.phone_frames.data(), speaker.phone_frames.size());
}

// Returns a reader at the fingerprint.
BinaryReader OpenProfile(std::string_view bytes, const std::string& name,
                         uint32_t* version) {
  if (!StartsWith(bytes, kProfileFormat.magic))
    Fail("{}: is not a speaker profile; name another file", name);
  BinaryReader reader(bytes, name);
  reader.ReadBytes(kProfileFormat.magic.size());
  *version = reader.Read<uint32_t>();
  if (*version > kProfileFormat.version)
    Fail("{}: is a speaker profile of a later format; upgrade Lexivox", name);
  return reader;
}

}  // namespace

void WriteProfile(const Speaker& speaker, const GmmModel& model,
                  const std::string& path) {
  std::string body;
  AppendValue(model.topology.fingerprint, &body);
  VisitProfile(speaker, [&](const auto* values, size_t count) {
    body += BytesOf(Span<std::decay_t<decltype(*values)>>(values, count));
  });
  SealedFormat format = kProfileFormat;
  if (speaker.phone_frames.size() == 0) format.version = 1;
  WriteWholeFile(path, format.Seal(body));
}

uint64_t ProfileFingerprint(std::string_view bytes, const std::string& name) {
  uint32_t version = 0;
  return OpenProfile(bytes, name, &version).Read<uint64_t>();
}

Speaker ParseProfile(std::string_view bytes, const std::string& name,
                     const GmmModel& model) {
  uint32_t version = 0;
  BinaryReader reader = OpenProfile(bytes, name, &version);
  if (reader.Read<uint64_t>() != model.topology.fingerprint)
    Fail(
        "{}: is a speaker profile for another acoustic model; use that model, "
        "or name another file",
        name);
  Speaker speaker(model.frontend);
  if (version >= kVersionWithPhones)
    speaker.phone_frames.resize(
        static_cast<Eigen::Index>(model.topology.phone_names.size()));
  VisitProfile(speaker, [&](auto* values, size_t count) {
    for (size_t i = 0; i < count; ++i)
      values[i] = reader.Read<std::remove_reference_t<decltype(*values)>>();
  });
  const uint64_t checksum = HashBytes(bytes.substr(0, reader.position()));
  if (reader.Read<uint64_t>() != checksum)
    Fail("{}: the speaker profile is damaged; delete it to start afresh", name);
  return speaker;
}

}  // namespace lexivox
