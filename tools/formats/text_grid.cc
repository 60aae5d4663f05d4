#include "tools/formats/text_grid.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

namespace lexivox {
namespace {

std::string Quoted(const std::string& text) {
  std::string quoted = "\"";
  for (const char character : text)
    quoted.append(character == '"' ? 2 : 1, character);
  return quoted + '"';
}

// Intervals that cover the time from 0 on without a gap.
class Tier {
 public:
  explicit Tier(std::string name) : name_(std::move(name)) {}

  void Add(double start_seconds, double end_seconds, const std::string& text) {
    AddUntil(start_seconds, "");
    AddUntil(end_seconds, text);
  }

  double end_seconds() const { return end_seconds_; }

  std::string Print(int number, double duration_seconds) {
    AddUntil(duration_seconds, "");
    std::string text = fmt::format(
        "    item [{}]:\n        class = \"IntervalTier\"\n        name = "
        "{}\n        xmin = 0\n        xmax = {}\n        intervals: size "
        "= {}\n",
        number, Quoted(name_), end_seconds_, intervals_.size());
    double start = 0;
    for (size_t i = 0; i < intervals_.size(); start = intervals_[i++].first) {
      text += fmt::format(
          "        intervals [{}]:\n            xmin = {}\n            xmax = "
          "{}\n            text = {}\n",
          i + 1, start, intervals_[i].first, Quoted(intervals_[i].second));
    }
    return text;
  }

 private:
  void AddUntil(double seconds, const std::string& text) {
    seconds = std::round(seconds * 1000) / 1000;
    if (seconds <= end_seconds_) return;
    intervals_.emplace_back(seconds, text);
    end_seconds_ = seconds;
  }

  std::string name_;
  std::vector<std::pair<double, std::string>> intervals_;  // Ends and texts.
  double end_seconds_ = 0;
};

std::string PrintGrid(std::vector<Tier> tiers, double duration_seconds) {
  // Praat refuses a grid of no length.
  double end = std::max(std::round(duration_seconds * 1000) / 1000, 0.001);
  for (const Tier& tier : tiers) end = std::max(end, tier.end_seconds());
  std::string text = fmt::format(
      "File type = \"ooTextFile\"\nObject class = \"TextGrid\"\n\nxmin = "
      "0\nxmax = {}\ntiers? <exists>\nsize = {}\nitem []:\n",
      end, tiers.size());
  int number = 0;
  for (Tier& tier : tiers) text += tier.Print(++number, end);
  return text;
}

void AddWords(const Result& result, Tier* words, Tier* phones) {
  for (const Word& word : result.words) {
    words->Add(word.start_seconds, word.end_seconds, word.text);
    for (const Phone& phone : word.phones)
      phones->Add(phone.start_seconds, phone.end_seconds, phone.name);
  }
}

// Named as Montreal Forced Aligner names them.
struct SpeakerTiers {
  explicit SpeakerTiers(const std::string& name)
      : utterances(Title(name, "utterances")),
        words(Title(name, "words")),
        phones(Title(name, "phones")) {}

  static std::string Title(const std::string& name, const char* part) {
    return name.empty() ? part : name + " - " + part;
  }

  // Segments may overlap in their margins.
  bool HasRoomFor(const AlignedSegment& segment) const {
    constexpr double kRoundingSeconds = 0.001;
    double first_seconds = (segment.start_seconds + segment.end_seconds) / 2;
    for (const Result& result : segment.results) {
      if (result.match == Match::kSpoken)
        first_seconds = std::min(first_seconds, result.start_seconds);
    }
    return first_seconds + kRoundingSeconds >= utterances.end_seconds();
  }

  Tier utterances;
  Tier words;
  Tier phones;
};

class TextGridFormatter : public Formatter {
 public:
  explicit TextGridFormatter(const Subject& subject) {
    if (!subject.is_split()) words_.emplace_back("words");
    // Montreal Forced Aligner names a speaker's tiers so.
    for (int channel = 0; channel < subject.num_split_channels; ++channel)
      words_.emplace_back(
          fmt::format("channel {} - words", subject.NumberOf(channel)));
  }

  std::string Add(const Result& result, int channel) override {
    AddWords(result, &words_[channel], &phones_);
    return "";
  }

  std::string End(double duration_seconds) override {
    std::vector<Tier> tiers = std::move(words_);
    if (phones_.end_seconds() > 0) tiers.push_back(std::move(phones_));
    return PrintGrid(std::move(tiers), duration_seconds);
  }

 private:
  std::vector<Tier> words_;  // By channel.
  Tier phones_{"phones"};
};

}  // namespace

std::unique_ptr<Formatter> MakeTextGridFormatter(const Subject& subject) {
  return std::make_unique<TextGridFormatter>(subject);
}

std::string TextGridOfSegments(const std::vector<AlignedSegment>& segments,
                               double duration_seconds) {
  std::map<std::string, std::vector<SpeakerTiers>> speakers;
  for (const AlignedSegment& segment : segments) {
    std::vector<SpeakerTiers>& own = speakers[segment.speaker];
    size_t lane = 0;
    while (lane < own.size() && !own[lane].HasRoomFor(segment)) ++lane;
    if (lane == own.size())
      own.emplace_back(lane == 0
                           ? segment.speaker
                           : fmt::format("{}({})", segment.speaker, lane + 1));
    own[lane].utterances.Add(segment.start_seconds, segment.end_seconds,
                             segment.text);
    for (const Result& result : segment.results) {
      if (result.match == Match::kSpoken)
        AddWords(result, &own[lane].words, &own[lane].phones);
    }
  }
  std::vector<Tier> tiers;
  for (const auto& [name, lanes] : speakers) {
    for (const SpeakerTiers& lane : lanes)
      tiers.insert(tiers.end(), {lane.utterances, lane.words, lane.phones});
  }
  return PrintGrid(std::move(tiers), duration_seconds);
}

}  // namespace lexivox
