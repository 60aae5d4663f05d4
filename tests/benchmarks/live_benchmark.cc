// Usage: live_benchmark RECORDING. Feeds it at the pace of a microphone, and
// prints the delays of partial and final results, in milliseconds.

#include <algorithm>
#include <chrono>
#include <map>
#include <thread>

#include "frontend/audio/audio_file.h"
#include "lexivox/lexivox.h"
#include "tests/benchmarks/chosen_model.h"

namespace lexivox {
namespace {

using Clock = std::chrono::steady_clock;

constexpr double kEndpointSeconds = 0.5;

void PrintDelays(const char* name, std::vector<double> seconds) {
  if (seconds.empty()) Fail("the recording gave no results");
  std::sort(seconds.begin(), seconds.end());
  fmt::print("| {} | {} | {:.0f} | {:.0f} |\n", name, seconds.size(),
             1000 * seconds[seconds.size() / 2],
             1000 * seconds[seconds.size() * 95 / 100]);
}

class DelayMeter {
 public:
  void NotePartial(const Result& partial, double now) {
    for (const Word& word : partial.words)
      first_seen_[word.text].emplace(word.end_seconds, now);
  }

  // A word that no partial result showed at its place appears with the final
  // one.
  void NoteFinal(const Result& result, double now, double audio_seconds) {
    final_delays.push_back(now - audio_seconds);
    endpoint_delays.push_back(now - result.end_seconds - kEndpointSeconds);
    for (const Word& word : result.words) {
      double seen = now;
      for (const auto& [end_seconds, time] : first_seen_[word.text]) {
        if (std::abs(end_seconds - word.end_seconds) < 0.1)
          seen = std::min(seen, time);
      }
      word_delays.push_back(seen - word.end_seconds);
    }
    first_seen_.clear();
  }

  std::vector<double> word_delays;
  std::vector<double> final_delays;
  std::vector<double> endpoint_delays;

 private:
  std::map<std::string, std::map<double, double>> first_seen_;
};

void MeasureDelays(const std::string& path) {
  RecognizerOptions options;
  options.live = true;
  options.endpoint_seconds = kEndpointSeconds;
  Recognizer recognizer(Model(ChosenModel()), options);
  const auto source = OpenAudioFile(path, IgnoreWarning);
  std::vector<float> samples;
  for (std::vector<float> block; source->Read(&block);)
    samples.insert(samples.end(), block.begin(), block.end());
  const int rate_hz = source->sample_rate_hz();
  const size_t chunk = rate_hz / 50;
  DelayMeter meter;
  const Clock::time_point start = Clock::now();
  for (size_t end = chunk; end <= samples.size(); end += chunk) {
    const double audio_seconds = static_cast<double>(end) / rate_hz;
    std::this_thread::sleep_until(start +
                                  std::chrono::duration<double>(audio_seconds));
    const std::vector<Result> results =
        recognizer.Accept(&samples[end - chunk], chunk, rate_hz);
    const double now =
        std::chrono::duration<double>(Clock::now() - start).count();
    for (const Result& result : results)
      meter.NoteFinal(result, now, audio_seconds);
    meter.NotePartial(recognizer.Partial(), now);
  }
  fmt::print(
      "| Delay | Count | Median, ms | 95th percentile, ms "
      "|\n|---|---|---|---|\n");
  PrintDelays("A word's end to its first partial result", meter.word_delays);
  PrintDelays("The audio that decides an endpoint to the final result",
              meter.final_delays);
  PrintDelays("Half a second after the last word to the final result",
              meter.endpoint_delays);
}

}  // namespace

}  // namespace lexivox

int main(int argc, char** argv) {
  if (argc != 2) return 2;
  lexivox::MeasureDelays(argv[1]);
}
