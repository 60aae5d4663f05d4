#include "base/sealed_file.h"

#include "base/affixes.h"
#include "base/archive.h"
#include "base/error.h"

namespace lexivox {

std::string SealedFormat::Seal(std::string_view body) const {
  std::string bytes(magic);
  AppendValue(version, &bytes);
  bytes += body;
  AppendValue(HashBytes(bytes), &bytes);
  return bytes;
}

BinaryReader SealedFormat::Unseal(std::string_view bytes,
                                  const std::string& name) const {
  if (!StartsWith(bytes, magic))
    Fail("{}: is not {} of Lexivox, or is damaged; get it again", name,
         description);
  const std::string_view sealed =
      bytes.substr(0, bytes.size() - std::min(bytes.size(), sizeof(uint64_t)));
  BinaryReader reader(sealed, name);
  reader.ReadBytes(magic.size());
  if (reader.Read<uint32_t>() > version)
    Fail("{}: is {} of a later format; upgrade Lexivox", name, description);
  if (BinaryReader(bytes.substr(sealed.size()), name).Read<uint64_t>() !=
      HashBytes(sealed))
    Fail("{}: is cut short or damaged; get it again", name);
  return reader;
}

}  // namespace lexivox
