#ifndef LEXIVOX_BASE_ZIP_FILE_H_
#define LEXIVOX_BASE_ZIP_FILE_H_

#include <memory>
#include <string>
#include <vector>

namespace lexivox {

// A zip archive, whose members go by their names without any folder.
class ZipFile {
 public:
  explicit ZipFile(const std::string& path);

  std::vector<std::string> Names() const;
  bool Has(const std::string& name) const;
  std::string Read(const std::string& name) const;

 private:
  struct Closer {
    void operator()(void* archive) const;
  };

  // Makes it the current member.
  bool MoveTo(const std::string& name) const;

  std::string path_;
  std::unique_ptr<void, Closer> archive_;
};

}  // namespace lexivox

#endif  // LEXIVOX_BASE_ZIP_FILE_H_
