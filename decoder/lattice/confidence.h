#ifndef LEXIVOX_DECODER_LATTICE_CONFIDENCE_H_
#define LEXIVOX_DECODER_LATTICE_CONFIDENCE_H_

#include <string_view>
#include <vector>

#include "decoder/lattice/lattice.h"

namespace lexivox {

// Word posteriors in a lattice with one path for each word sequence.
class WordPosteriors {
 public:
  // The lattice's costs are multiplied by `cost_scale`.
  WordPosteriors(const Lattice& lattice, double cost_scale);

  // The most that a word, in any of its spellings, is believed in any frame of
  // [start, end).
  double Posterior(const std::vector<std::string_view>& spellings,
                   FrameIndex start, FrameIndex end) const;

 private:
  const Lattice& lattice_;
  std::vector<double> arc_posteriors_;
  std::vector<std::vector<uint32_t>> arcs_of_words_;
};

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_LATTICE_CONFIDENCE_H_
