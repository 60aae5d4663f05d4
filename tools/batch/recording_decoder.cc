#include "tools/batch/recording_decoder.h"

#include <algorithm>

#include "acoustic/acoustic_model.h"

namespace lexivox {

RecordingDecoder::RecordingDecoder(const DecodeOptions& options,
                                   const AcousticModel& model, Subject subject,
                                   PcmFormat format,
                                   std::vector<Recognizer>* recognizers,
                                   TextHandler write)
    : model_(model),
      subject_(std::move(subject)),
      format_(format),
      recognizers_(*recognizers),
      write_(std::move(write)),
      formatter_(OutputFormatOf(options).make(subject_)),
      mixer_(format.num_channels),
      watcher_(format.sample_rate_hz, format.num_channels) {
  for (int channel = 0; channel < std::max(subject_.num_split_channels, 1);
       ++channel)
    lattices_.emplace_back(options, subject_.IdOfChannel(channel));
  write_(formatter_->Begin());
}

void RecordingDecoder::Accept(Span<float> frames) {
  num_frames_ += frames.size() / format_.num_channels;
  for (int channel = 0; channel < static_cast<int>(lattices_.size());
       ++channel) {
    if (subject_.is_split()) {
      TakeChannel(frames, format_.num_channels, channel, &samples_);
    } else {
      watcher_.Accept(frames);
      mixer_.Mix(frames, &samples_);
    }
    Deliver(recognizers_[channel].Accept(samples_.data(), samples_.size(),
                                         format_.sample_rate_hz),
            channel);
  }
}

void RecordingDecoder::Finish(bool is_whole) {
  for (int channel = 0; channel < static_cast<int>(lattices_.size()); ++channel)
    Deliver(recognizers_[channel].Finish(), channel);
  for (const auto& [place, result] : waiting_)
    write_(formatter_->Add(result, place.second));
  write_(
      formatter_->End(model_.SecondsIn(num_frames_, format_.sample_rate_hz)));
  // The first comes last, so that it shows that all are there.
  for (auto writer = lattices_.rbegin(); is_whole && writer != lattices_.rend();
       ++writer)
    writer->Commit();
}

bool RecordingDecoder::is_doubtful() const {
  constexpr double kLeastWords = 5;
  // Between the means of clean read speech and of crowd recordings.
  constexpr double kLeastMeanConfidence = 0.8;
  return num_rated_words_ >= kLeastWords &&
         sum_of_confidences_ < kLeastMeanConfidence * num_rated_words_;
}

void RecordingDecoder::Deliver(std::vector<Result> results, int channel) {
  for (Result& result : results) {
    lattices_[channel].Add(result);
    for (const Word& word : result.words) {
      num_rated_words_ += word.confidence ? 1 : 0;
      sum_of_confidences_ += word.confidence.value_or(0);
    }
    if (subject_.is_split()) {
      const double start = result.start_seconds;
      waiting_.emplace(std::pair(start, channel), std::move(result));
    } else {
      write_(formatter_->Add(result, channel));
    }
  }
}

}  // namespace lexivox
