#include "base/settings.h"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "base/unicode.h"

namespace lexivox {

Settings::Settings(TextReader* reader)
    : name_(reader->name()), is_json_(StartsWith(Trim(reader->text()), "{")) {
  if (is_json_) {
    AddJson(reader->text());
  } else {
    while (reader->NextLine()) AddLine(*reader);
  }
}

Settings Settings::Read(const std::string& path,
                        const std::string& missing_name) {
  TextReader reader =
      path.empty() ? TextReader("", missing_name) : TextReader::Open(path);
  return Settings(&reader);
}

void Settings::AddJson(const std::string& text) {
  const nlohmann::json object =
      nlohmann::json::parse(text, nullptr, /*allow_exceptions=*/false);
  if (!object.is_object())
    Fail("{}: is not valid JSON; get the file again", name_);
  for (const auto& item : object.items()) {
    if (item.value().is_structured()) continue;
    const size_t position =
        std::min(text.find('"' + item.key() + '"'), text.size());
    const size_t line_number =
        1 + std::count(text.data(), text.data() + position, '\n');
    values_[item.key()] = {item.value().is_string()
                               ? item.value().get<std::string>()
                               : item.value().dump(),
                           line_number};
  }
}

void Settings::AddLine(const TextReader& reader) {
  const std::vector<std::string_view> fields =
      SplitFields(reader.line().substr(0, reader.line().find('#')));
  for (size_t i = 0; i < fields.size(); ++i) {
    if (StartsWith(fields[i], "--")) {
      const std::vector<std::string_view> parts =
          SplitAt(fields[i].substr(2), '=');
      std::string key = FoldCase(parts[0]);
      std::replace(key.begin(), key.end(), '_', '-');
      values_[key] = {std::string(parts.size() > 1 ? parts[1] : "true"),
                      reader.line_number()};
    } else if (fields[i][0] == '-' && i + 1 < fields.size()) {
      values_[std::string(fields[i].substr(1))] = {std::string(fields[i + 1]),
                                                   reader.line_number()};
      ++i;
    } else {
      reader.Reject(
          "{} is not a setting; write '-name value' or '--name=value'",
          Quote(fields[i]));
    }
  }
}

std::string Settings::Text(const std::string& key,
                           std::string_view fallback) const {
  if (!Has(key)) return std::string(fallback);
  values_.at(key).was_read = true;
  return values_.at(key).text;
}

double Settings::Number(const std::string& key, double fallback, double min,
                        double max) const {
  const std::optional<double> number =
      Has(key) ? ParseNumber(Text(key, "")) : fallback;
  if (!number || *number < min || *number > max)
    Reject(key, fmt::format("must be a number from {} to {}", min, max));
  return *number;
}

int Settings::Integer(const std::string& key, int fallback, int min,
                      int max) const {
  const double number = Number(key, fallback, min, max);
  if (number != std::floor(number)) Reject(key, "must be a whole number");
  return static_cast<int>(number);
}

bool Settings::Flag(const std::string& key, bool fallback) const {
  return Has(key)
             ? Choice(key, {"no", "yes", "false", "true", "0", "1", "f", "t"}) %
                       2 ==
                   1
             : fallback;
}

size_t Settings::Choice(const std::string& key,
                        const std::vector<std::string>& choices) const {
  const auto found = std::find(choices.begin(), choices.end(),
                               FoldCase(Text(key, choices[0])));
  if (found == choices.end())
    Reject(key, "is not supported; use one of " + ListSome(choices));
  return found - choices.begin();
}

void Settings::RejectUnread(const std::vector<std::string>& harmless) const {
  for (const auto& [key, value] : values_) {
    if (!value.was_read &&
        std::count(harmless.begin(), harmless.end(), key) == 0)
      RejectUnsupported(key);
  }
}

void Settings::RejectUnsupported(const std::string& key) const {
  Reject(key, "is not supported; use a model trained without it");
}

void Settings::Reject(const std::string& key, std::string_view problem) const {
  if (!Has(key)) Fail("{}: the setting {} {}", name_, key, problem);
  Fail("{}:{}: the setting {} = {} {}", name_, values_.at(key).line_number, key,
       Quote(values_.at(key).text), problem);
}

}  // namespace lexivox
