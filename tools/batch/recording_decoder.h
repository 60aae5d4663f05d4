#ifndef LEXIVOX_TOOLS_BATCH_RECORDING_DECODER_H_
#define LEXIVOX_TOOLS_BATCH_RECORDING_DECODER_H_

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "frontend/audio/channel_watcher.h"
#include "tools/batch/decode_options.h"
#include "tools/batch/lattice_writer.h"

namespace lexivox {

// Decodes one recording into a format's text and into lattices, with its
// channels mixed or each on its own.
class RecordingDecoder {
 public:
  using TextHandler = std::function<void(const std::string&)>;

  // `recognizers` has one for each split channel, or one in all.
  RecordingDecoder(const DecodeOptions& options, const AcousticModel& model,
                   Subject subject, PcmFormat format,
                   std::vector<Recognizer>* recognizers, TextHandler write);

  void Accept(Span<float> frames);
  // The lattices are written only if the recording `is_whole`.
  void Finish(bool is_whole);

  bool has_mixed_different_speech() const {
    return watcher_.HearsDifferentSpeech();
  }
  // Whether its words have confidences, and those are low.
  bool is_doubtful() const;

 private:
  void Deliver(std::vector<Result> results, int channel);

  const AcousticModel& model_;
  Subject subject_;
  PcmFormat format_;
  std::vector<Recognizer>& recognizers_;
  TextHandler write_;
  std::unique_ptr<Formatter> formatter_;
  std::vector<LatticeWriter> lattices_;  // By recognizer.
  ChannelMixer mixer_;
  ChannelWatcher watcher_;
  std::vector<float> samples_;
  size_t num_frames_ = 0;
  double num_rated_words_ = 0;
  double sum_of_confidences_ = 0;
  // Split channels' results wait here, by start and channel.
  std::multimap<std::pair<double, int>, Result> waiting_;
};

}  // namespace lexivox

#endif  // LEXIVOX_TOOLS_BATCH_RECORDING_DECODER_H_
