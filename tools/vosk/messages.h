#ifndef LEXIVOX_TOOLS_VOSK_MESSAGES_H_
#define LEXIVOX_TOOLS_VOSK_MESSAGES_H_

#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "lexivox/lexivox.h"

namespace lexivox::vosk {

// Vosk's results, for the C library and the server alike.

// A result, and when its stream began.
struct Heard {
  Result result;
  double offset_seconds;
};

nlohmann::json PartialMessage(const std::vector<Heard>& parts,
                              bool shows_words);
// Makes one of any number of results. Alternatives differ in the last alone.
nlohmann::json FinalMessage(const std::vector<Heard>& parts, bool shows_words,
                            bool shows_alternatives);

// Laid out as Vosk does it, as programs cut the text out by its position.
std::string AsVosksJson(const nlohmann::json& message);
// The XML of MRCP servers, for a final message with alternatives.
std::string AsNlsml(const nlohmann::json& message);

}  // namespace lexivox::vosk

#endif  // LEXIVOX_TOOLS_VOSK_MESSAGES_H_
