#include "tools/vosk/messages.h"

#include <cmath>

namespace lexivox::vosk {
namespace {

using Json = nlohmann::json;

double InThousandths(double value) { return std::round(value * 1000) / 1000; }

void AddEntries(const std::vector<Word>& words, double offset_seconds,
                Json* entries) {
  for (const Word& word : words)
    entries->push_back(
        {{"conf", InThousandths(word.confidence.value_or(1))},
         {"end", InThousandths(offset_seconds + word.end_seconds)},
         {"start", InThousandths(offset_seconds + word.start_seconds)},
         {"word", word.text}});
}

Json EntriesOf(const std::vector<Heard>& parts, size_t count) {
  Json entries = Json::array();
  for (size_t i = 0; i < count; ++i)
    AddEntries(parts[i].result.words, parts[i].offset_seconds, &entries);
  return entries;
}

// The entries are left out if `words_key` is null.
Json SentenceOf(const Json& entries, const char* text_key,
                const char* words_key) {
  std::string text;
  for (const Json& entry : entries)
    text.append(text.empty() ? "" : " ")
        .append(entry["word"].get<std::string>());
  Json sentence = {{text_key, text}};
  if (words_key != nullptr && !entries.empty()) sentence[words_key] = entries;
  return sentence;
}

// With six decimals, whatever the locale.
std::string FixedNumber(double value) {
  constexpr int64_t kMillion = 1000000;
  const int64_t millionths = std::llround(std::abs(value) * kMillion);
  return (value < 0 ? "-" : "") + std::to_string(millionths / kMillion) + "." +
         std::to_string(kMillion + millionths % kMillion).substr(1);
}

std::string LaidOut(const Json& value, size_t depth) {
  if (value.is_number()) return FixedNumber(value.get<double>());
  if (!value.is_structured())
    return value.dump(-1, ' ', false, Json::error_handler_t::replace);
  std::string text;
  for (const auto& [key, item] : value.items()) {
    if (!text.empty()) text += value.is_array() ? ", " : ",\n";
    if (value.is_object())
      text.append(2 * depth + 2, ' ').append("\"").append(key).append("\" : ");
    text += LaidOut(item, depth + 1);
  }
  return value.is_array()
             ? "[" + text + "]"
             : "{\n" + text + "\n" + std::string(2 * depth, ' ') + "}";
}

std::string AsXmlText(const std::string& text) {
  std::string escaped;
  for (const char byte : text)
    escaped += byte == '&'   ? "&amp;"
               : byte == '<' ? "&lt;"
               : byte == '>' ? "&gt;"
                             : std::string(1, byte);
  return escaped;
}

}  // namespace

Json PartialMessage(const std::vector<Heard>& parts, bool shows_words) {
  return SentenceOf(EntriesOf(parts, parts.size()), "partial",
                    shows_words ? "partial_result" : nullptr);
}

Json FinalMessage(const std::vector<Heard>& parts, bool shows_words,
                  bool shows_alternatives) {
  const char* const words_key = shows_words ? "result" : nullptr;
  Json message = SentenceOf(EntriesOf(parts, parts.size()), "text", words_key);
  if (shows_alternatives) {
    Json rated = Json::array();
    if (parts.empty() || parts.back().result.alternatives.empty()) {
      message["confidence"] = 1.0;
      rated.push_back(message);
    } else {
      for (const Alternative& alternative : parts.back().result.alternatives) {
        Json entries = EntriesOf(parts, parts.size() - 1);
        AddEntries(alternative.words, parts.back().offset_seconds, &entries);
        rated.push_back(SentenceOf(entries, "text", words_key));
        // Vosk's confidence in an alternative is a log-likelihood.
        rated.back()["confidence"] = InThousandths(-alternative.cost);
      }
    }
    message = {{"alternatives", rated}};
  }
  for (const Heard& part : parts) {
    if (part.result.is_fallback) message["fallback"] = true;
  }
  return message;
}

std::string AsVosksJson(const Json& message) { return LaidOut(message, 0); }

std::string AsNlsml(const Json& message) {
  std::string xml = "<?xml version=\"1.0\"?>\n<result grammar=\"default\">\n";
  for (const Json& alternative : message["alternatives"]) {
    const std::string text = AsXmlText(alternative["text"]);
    xml.append("<interpretation grammar=\"default\" confidence=\"")
        .append(FixedNumber(alternative["confidence"]))
        .append("\">\n");
    if (text.empty()) {
      xml += "<instance/>\n<input><noinput/></input>\n";
    } else {
      xml.append("<input mode=\"speech\">")
          .append(text)
          .append("</input>\n<instance>")
          .append(text)
          .append("</instance>\n");
    }
    xml += "</interpretation>\n";
  }
  return xml + "</result>\n";
}

}  // namespace lexivox::vosk
