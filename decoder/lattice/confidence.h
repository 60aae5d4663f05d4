#ifndef LEXIVOX_DECODER_LATTICE_CONFIDENCE_H_
#define LEXIVOX_DECODER_LATTICE_CONFIDENCE_H_

#include <string_view>
#include <vector>

#include "acoustic/acoustic_model.h"
#include "decoder/lattice/lattice.h"

namespace lexivox {

// Word posteriors in a lattice with one path for each word sequence.
class WordPosteriors {
 public:
  explicit WordPosteriors(const Lattice& lattice);

  // The most that the word is believed in any frame of [start, end).
  double Posterior(std::string_view word, FrameIndex start,
                   FrameIndex end) const;
  // The same, calibrated to be the chance that the word is right.
  double Confidence(std::string_view word, FrameIndex start, FrameIndex end,
                    ConfidenceFit fit) const;

 private:
  const Lattice& lattice_;
  std::vector<double> arc_posteriors_;
  std::vector<std::vector<uint32_t>> arcs_of_words_;
};

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_LATTICE_CONFIDENCE_H_
