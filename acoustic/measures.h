#ifndef LEXIVOX_ACOUSTIC_MEASURES_H_
#define LEXIVOX_ACOUSTIC_MEASURES_H_

#include <array>
#include <cstddef>

namespace lexivox {

// That some words are speech, and not tones, music or clatter.
struct SpeechMeasures {
  // By how many nats a frame they fit better than silence and noise do: the
  // mean, and what a fifth of the frames exceed.
  float mean_gain = 0;
  float high_gain = 0;
  // How far the spectrum moves, over how far it moves in 10 ms: in 40 and 80 ms
  // at its steadiest, and in 80 ms at its liveliest. Speech glides, where tones
  // stand still and noise jitters.
  float least_short_glide = 0;
  float least_long_glide = 0;
  float most_long_glide = 0;
  float peakiness = 0;  // How far the peaks of the level stand out.

  // In the order of a calibration file. An older one has only the first few.
  static constexpr size_t kLeastInFile = 6;
  static constexpr auto All() {
    using Self = SpeechMeasures;
    return std::array{&Self::mean_gain,         &Self::high_gain,
                      &Self::least_short_glide, &Self::least_long_glide,
                      &Self::most_long_glide,   &Self::peakiness};
  }
};

// That some words were said, and nothing that only sounds like them. A loss is
// the nats by which free phones fit better.
struct WordMeasures {
  // The root of the mean over its phones of each one's loss for a frame.
  float phone_loss = 0;
  // The root of the whole loss, with that of the pauses beside it.
  float whole_loss = 0;
  // By how many nats a frame it fits better than silence and noise do.
  float gain = 0;
  float log_centiseconds = 0;
  float log_phones = 0;
  // The roots of the loss in the pauses beside it, in its last phone, and in
  // its worst.
  float pause_loss = 0;
  float last_loss = 0;
  float worst_loss = 0;
  // For a frame of the word and of its worst phone, by a neural model. Where
  // that is unsure, a loss says less.
  float cost = 0;
  float worst_cost = 0;
  // The mean `phone_loss` of the rest of its sentence, which noise and an
  // accent raise as well.
  float others_loss = 0;
  // Of its sentence. The more words fit, the likelier that this one was meant.
  float log_words = 0;

  // In the order of a calibration file. An older one has only the first few.
  static constexpr size_t kLeastInFile = 5;
  static constexpr auto All() {
    using Self = WordMeasures;
    return std::array{
        &Self::phone_loss,       &Self::whole_loss,  &Self::gain,
        &Self::log_centiseconds, &Self::log_phones,  &Self::pause_loss,
        &Self::last_loss,        &Self::worst_loss,  &Self::cost,
        &Self::worst_cost,       &Self::others_loss, &Self::log_words};
  }
};

// That a whole sentence of a grammar was said.
struct SentenceMeasures {
  double loss = 0;
  size_t num_word_frames = 0;
};

// A logistic regression on such measures.
template <class Measures>
struct LogisticFit {
  double LogOdds(const Measures& measures) const {
    double sum = bias;
    for (const auto measure : Measures::All())
      sum += weights.*measure * measures.*measure;
    return sum;
  }

  float bias;
  Measures weights;
};

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_MEASURES_H_
