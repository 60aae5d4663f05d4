#include "tools/formats/json_lines.h"

#include <nlohmann/json.hpp>
#include <utility>

#include "base/rounding.h"

namespace lexivox {
namespace {

using Json = nlohmann::ordered_json;

Json WordToJson(const Word& word) {
  Json object = {{"word", word.text},
                 {"start", Rounded(word.start_seconds)},
                 {"end", Rounded(word.end_seconds)}};
  if (word.confidence) object["conf"] = Rounded(*word.confidence);
  if (!word.tag.empty()) object["tag"] = word.tag;
  for (const Phone& phone : word.phones)
    object["phones"].push_back({{"phone", phone.name},
                                {"start", Rounded(phone.start_seconds)},
                                {"end", Rounded(phone.end_seconds)}});
  return object;
}

class JsonFormatter : public Formatter {
 public:
  explicit JsonFormatter(Subject subject) : subject_(std::move(subject)) {}

  void SetSpeaker(const std::string& name) override { speaker_ = name; }

  std::string Add(const Result& result, int channel) override {
    Json object = {{"id", subject_.id},
                   {"final", result.is_final},
                   {"start", Rounded(result.start_seconds)},
                   {"end", Rounded(result.end_seconds)},
                   {"text", result.text},
                   {"words", Json::array()}};
    if (subject_.is_split()) object["channel"] = subject_.NumberOf(channel);
    if (!speaker_.empty()) object["speaker"] = speaker_;
    if (result.is_fallback) object["fallback"] = true;
    if (result.match != Match::kSpoken)
      object["gap"] =
          result.match == Match::kNotSpoken ? "not spoken" : "not in text";
    for (const Word& word : result.words)
      object["words"].push_back(WordToJson(word));
    if (subject_.has_slots) object["slots"] = Json::array();
    for (const Slot& slot : result.slots)
      object["slots"].push_back({{"name", slot.name},
                                 {"value", slot.value},
                                 {"start", Rounded(slot.start_seconds)},
                                 {"end", Rounded(slot.end_seconds)}});
    for (const Alternative& alternative : result.alternatives)
      object["alternatives"].push_back(
          {{"text", alternative.text}, {"cost", Rounded(alternative.cost)}});
    return object.dump(-1, ' ', false, Json::error_handler_t::replace) + "\n";
  }

 private:
  Subject subject_;
  std::string speaker_;
};

}  // namespace

std::unique_ptr<Formatter> MakeJsonFormatter(const Subject& subject) {
  return std::make_unique<JsonFormatter>(subject);
}

}  // namespace lexivox
