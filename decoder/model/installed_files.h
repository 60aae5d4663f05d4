#ifndef LEXIVOX_DECODER_MODEL_INSTALLED_FILES_H_
#define LEXIVOX_DECODER_MODEL_INSTALLED_FILES_H_

#include <string>

namespace lexivox {

// Each throws, with the remedy, if the file is not installed.

// The folder of one of Lexivox's own models, by default the US English GMM.
std::string ShippedModelFolder(const std::string& name = "en-us");

// From Debian's pocketsphinx-en-us.
std::string ShippedPunctuator();

std::string DebianAcousticModel();
std::string DebianDictionary();
std::string DebianLanguageModel();

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_MODEL_INSTALLED_FILES_H_
