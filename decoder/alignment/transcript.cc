#include "decoder/alignment/transcript.h"

#include <algorithm>
#include <map>
#include <utility>

namespace lexivox {

Transcript::Transcript(Script script, const Pronouncer& pronouncer)
    : script_(std::move(script)) {
  words_.Add(kUnknownWord);
  std::map<std::vector<Reading>, uint32_t> ids;
  for (size_t token = 0; token < num_tokens(); ++token) {
    const auto [entry, is_new] =
        ids.emplace(pronouncer.ReadingsOf(script_.words, token), ids.size());
    reading_ids_.push_back(entry->second);
    if (!is_new) continue;
    std::vector<WordReading>& readings = distinct_readings_.emplace_back();
    for (const Reading& reading : entry->first) {
      WordReading& choices = readings.emplace_back();
      for (const Choice& choice : reading) {
        std::vector<Way>& ways = choices.emplace_back(choice.size());
        for (size_t i = 0; i < choice.size(); ++i) {
          for (const std::string& word : WordsOfWay(choice[i]))
            ways[i].push_back(words_.Add(word));
        }
      }
    }
  }
}

Transcript::Way Transcript::UsualWay(size_t token) const {
  Way way;
  for (const std::vector<Way>& choice : readings(token)[0])
    way.insert(way.end(), choice[0].begin(), choice[0].end());
  return way;
}

bool Transcript::IsPlain(size_t token) const {
  const WordReading& usual = readings(token)[0];
  return !place(token).is_aside && readings(token).size() == 1 &&
         std::all_of(usual.begin(), usual.end(),
                     [](const auto& choice) { return choice.size() == 1; });
}

}  // namespace lexivox
