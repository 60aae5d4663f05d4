#include "training/corpus/grid_corpus.h"

#include <algorithm>
#include <numeric>

#include "base/file.h"
#include "frontend/audio/audio_file.h"
#include "graph/text/text_grid_file.h"

namespace lexivox {
namespace {

constexpr double kStepSeconds = 0.1;

// By channel and step. None unless there are several channels.
std::vector<std::vector<double>> EnergiesOf(const std::string& path) {
  std::vector<std::vector<double>> energies;
  try {
    const std::unique_ptr<AudioSource> source =
        OpenAudioFile(path, IgnoreWarning);
    const size_t width = source->num_channels();
    if (width == 1) return {};
    energies.resize(width);
    const auto step_size =
        static_cast<size_t>(kStepSeconds * source->sample_rate_hz()) * width;
    size_t count = 0;
    for (std::vector<float> block; source->ReadFrames(&block);) {
      for (const float sample : block) {
        std::vector<double>& own = energies[count % width];
        own.resize(count++ / step_size + 1);
        own.back() += sample * sample;
      }
    }
  } catch (const Error&) {
    return {};  // Whoever reads it next will say what is wrong.
  }
  return energies;
}

// By tier.
std::vector<std::optional<int>> ChannelsOf(
    const std::vector<SpeakerTier>& tiers, const std::string& path) {
  constexpr double kLeastShare = 0.75;
  std::vector<std::optional<int>> channels(tiers.size());
  if (tiers.size() < 2 || !IsRegularFile(path)) return channels;
  const std::vector<std::vector<double>> energies = EnergiesOf(path);
  for (size_t tier = 0; tier < tiers.size() && !energies.empty(); ++tier) {
    std::vector<double> sums;
    for (const std::vector<double>& steps : energies) {
      const auto at = [&](double seconds) {
        return steps.begin() + static_cast<ptrdiff_t>(std::clamp(
                                   seconds / kStepSeconds, 0.0,
                                   static_cast<double>(steps.size())));
      };
      double& sum = sums.emplace_back();
      for (const SpeakerTier::Interval& each : tiers[tier].intervals)
        sum = std::accumulate(
            at(each.start_seconds),
            at(std::max(each.start_seconds, each.end_seconds)), sum);
    }
    const auto most = std::max_element(sums.begin(), sums.end());
    if (*most > kLeastShare * std::accumulate(sums.begin(), sums.end(), 0.0))
      channels[tier] = most - sums.begin();
  }
  return channels;
}

}  // namespace

std::vector<CorpusEntry> EntriesOfGrid(const CorpusEntry& whole,
                                       const WarningHandler& warn) {
  const std::vector<SpeakerTier> tiers =
      ParseTextGrid(whole.text, whole.text_file, warn);
  if (tiers.empty())
    Fail("{}: has no interval with speech; type what is said in a tier",
         whole.text_file);
  const std::vector<std::optional<int>> channels =
      ChannelsOf(tiers, whole.path);
  CorpusEntry blank = whole;
  blank.text.clear();
  blank.whole_id = whole.id;
  blank.is_interval = true;
  std::vector<CorpusEntry> entries;
  for (size_t i = 0; i < tiers.size(); ++i) {
    for (const SpeakerTier::Interval& interval : tiers[i].intervals) {
      CorpusEntry& entry = entries.emplace_back(blank);
      if (tiers[i].names_speaker) entry.speaker = entry.tier = tiers[i].name;
      entry.id = fmt::format(
          "{}-{}-{:.2f}", whole.id,
          tiers[i].names_speaker ? entry.tier : std::to_string(i + 1),
          interval.start_seconds);
      entry.excerpt = {interval.start_seconds, interval.end_seconds,
                       channels[i]};
      entry.text = interval.text;
      entry.text_file += fmt::format(":{}", interval.line_number);
      if (interval.end_seconds <= interval.start_seconds)
        entry.refusal = entry.text_file + ": give the interval a later end";
    }
  }
  std::stable_sort(entries.begin(), entries.end(),
                   [](const CorpusEntry& a, const CorpusEntry& b) {
                     return a.excerpt->start_seconds < b.excerpt->start_seconds;
                   });
  return entries;
}

}  // namespace lexivox
