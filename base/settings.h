#ifndef LEXIVOX_BASE_SETTINGS_H_
#define LEXIVOX_BASE_SETTINGS_H_

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "base/text_reader.h"

namespace lexivox {

// The settings of a toolkit's option file, in any of the forms "-name value",
// "--name=value" and a flat JSON object. In the second, "_" is "-" and capitals
// do not count, as in Kaldi. Errors name the file and the line.
class Settings {
 public:
  explicit Settings(TextReader* reader);
  // An empty path gives no settings, which messages call `missing_name`.
  static Settings Read(const std::string& path,
                       const std::string& missing_name = "defaults");

  const std::string& name() const { return name_; }
  bool is_json() const { return is_json_; }
  bool Has(const std::string& key) const { return values_.count(key) != 0; }
  std::string Text(const std::string& key, std::string_view fallback) const;
  double Number(const std::string& key, double fallback, double min,
                double max) const;
  int Integer(const std::string& key, int fallback, int min, int max) const;
  bool Flag(const std::string& key, bool fallback) const;
  // The index of the value among `choices`, the first of which is the default.
  size_t Choice(const std::string& key,
                const std::vector<std::string>& choices) const;

  // Refuses a setting that nothing has asked for, unless it is among the
  // `harmless` ones.
  void RejectUnread(const std::vector<std::string>& harmless) const;
  [[noreturn]] void Reject(const std::string& key,
                           std::string_view problem) const;
  // For a setting that asks for features that Lexivox does not compute.
  [[noreturn]] void RejectUnsupported(const std::string& key) const;

 private:
  struct Value {
    std::string text;
    size_t line_number;
    mutable bool was_read = false;
  };

  void AddJson(const std::string& text);
  void AddLine(const TextReader& reader);

  std::string name_;
  bool is_json_;
  std::map<std::string, Value> values_;
};

}  // namespace lexivox

#endif  // LEXIVOX_BASE_SETTINGS_H_
