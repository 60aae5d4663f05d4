#ifndef LEXIVOX_DECODER_INSTALLED_FILES_H_
#define LEXIVOX_DECODER_INSTALLED_FILES_H_

#include <string>

namespace lexivox {

// Each returns `path`, or if that is empty the installed US English file.
std::string AcousticModelOrDefault(const std::string& path);
std::string DictionaryOrDefault(const std::string& path);
std::string LanguageModelOrDefault(const std::string& path);

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_INSTALLED_FILES_H_
