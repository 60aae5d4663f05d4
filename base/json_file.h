#ifndef LEXIVOX_BASE_JSON_FILE_H_
#define LEXIVOX_BASE_JSON_FILE_H_

#include <nlohmann/json.hpp>
#include <string>

namespace lexivox {

// The object or list in a text, however it was saved. Throws, naming the place.
nlohmann::json ParseJson(std::string bytes, const std::string& name);

}  // namespace lexivox

#endif  // LEXIVOX_BASE_JSON_FILE_H_
