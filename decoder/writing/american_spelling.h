#ifndef LEXIVOX_DECODER_WRITING_AMERICAN_SPELLING_H_
#define LEXIVOX_DECODER_WRITING_AMERICAN_SPELLING_H_

#include <string>

namespace lexivox {

// "color" for "colour". The word is in lower case, and most stay as they are.
std::string InAmericanSpelling(const std::string& word);

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_WRITING_AMERICAN_SPELLING_H_
