#include "decoder/alignment/transcript.h"

#include <algorithm>
#include <map>
#include <utility>

namespace lexivox {

Transcript::Transcript(Script script, const Pronouncer& pronouncer)
    : script_(std::move(script)) {
  words_.Add(kUnknownWord);
  words_.Add("<spn>");
  pronunciations_.resize(words_.size());
  is_guessed_.resize(words_.size());
  std::map<std::vector<Reading>, uint32_t> ids;
  for (size_t token = 0; token < num_tokens(); ++token) {
    const auto [entry, is_new] =
        ids.emplace(pronouncer.ReadingsOf(script_.words, token), ids.size());
    reading_ids_.push_back(entry->second);
    if (is_new) distinct_readings_.push_back(Number(entry->first, pronouncer));
  }
}

// Keeps only the ways that can be pronounced.
std::vector<Transcript::WordReading> Transcript::Number(
    const std::vector<Reading>& readings, const Pronouncer& pronouncer) {
  const auto add_way = [&](const std::string& text, std::vector<Way>* ways) {
    Way way;
    for (const std::string& word : WordsOfWay(text)) {
      way.push_back(words_.Add(word));
      if (way.back() == pronunciations_.size()) {
        bool is_guess = false;
        pronunciations_.push_back(pronouncer.Pronounce(word, &is_guess));
        is_guessed_.push_back(is_guess);
      }
      if (pronunciations_[way.back()].empty()) return;
    }
    ways->push_back(std::move(way));
  };
  std::vector<WordReading> numbered;
  for (const Reading& reading : readings) {
    WordReading choices(reading.size());
    bool is_whole = !reading.empty();
    for (size_t i = 0; i < reading.size(); ++i) {
      for (const std::string& way : reading[i]) add_way(way, &choices[i]);
      is_whole &= !choices[i].empty();
    }
    if (is_whole) numbered.push_back(std::move(choices));
  }
  if (numbered.empty())
    numbered.emplace_back(1, std::vector<Way>(1, Way{kUnknownSpeech}));
  return numbered;
}

Transcript::Way Transcript::UsualWay(size_t token) const {
  Way way;
  for (const std::vector<Way>& choice : readings(token)[0])
    way.insert(way.end(), choice[0].begin(), choice[0].end());
  return way;
}

bool Transcript::IsPlain(size_t token) const {
  const WordReading& usual = readings(token)[0];
  return !place(token).is_aside && !IsUnknown(token) &&
         readings(token).size() == 1 &&
         std::all_of(usual.begin(), usual.end(),
                     [](const auto& choice) { return choice.size() == 1; });
}

}  // namespace lexivox
