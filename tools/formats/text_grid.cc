#include "tools/formats/text_grid.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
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
        "\"{}\"\n        xmin = 0\n        xmax = {}\n        intervals: size "
        "= {}\n",
        number, name_, end_seconds_, intervals_.size());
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
    for (const Word& word : result.words) {
      words_[channel].Add(word.start_seconds, word.end_seconds, word.text);
      for (const Phone& phone : word.phones)
        phones_.Add(phone.start_seconds, phone.end_seconds, phone.name);
    }
    return "";
  }

  std::string End(double duration_seconds) override {
    // Praat refuses a grid of no length.
    double end = std::max(std::round(duration_seconds * 1000) / 1000, 0.001);
    for (const Tier& tier : words_) end = std::max(end, tier.end_seconds());
    int num_tiers = 0;
    std::string tiers;
    for (Tier& tier : words_) tiers += tier.Print(++num_tiers, end);
    if (phones_.end_seconds() > 0) tiers += phones_.Print(++num_tiers, end);
    return fmt::format(
        "File type = \"ooTextFile\"\nObject class = \"TextGrid\"\n\nxmin = "
        "0\nxmax = {}\ntiers? <exists>\nsize = {}\nitem []:\n{}",
        end, num_tiers, tiers);
  }

 private:
  std::vector<Tier> words_;  // By channel.
  Tier phones_{"phones"};
};

}  // namespace

std::unique_ptr<Formatter> MakeTextGridFormatter(const Subject& subject) {
  return std::make_unique<TextGridFormatter>(subject);
}

}  // namespace lexivox
