#ifndef LEXIVOX_DECODER_LATTICE_RESCORING_H_
#define LEXIVOX_DECODER_LATTICE_RESCORING_H_

#include "base/error.h"
#include "decoder/lattice/lattice.h"
#include "graph/fst/acceptor.h"
#include "graph/fst/backoff_encoding.h"
#include "graph/fst/vocabulary.h"

namespace lexivox {

// Gives lattices the costs of another language model.
class Rescorer {
 public:
  Rescorer(WordAcceptor model, BackoffEncoding encoding, WarningHandler warn);

  // Replaces the LM costs, keeping every path's times and acoustic cost. A word
  // that the model lacks is <unk> if it has that; otherwise its paths are lost.
  Lattice Rescore(const Lattice& lattice) const;
  // Splits the costs of a lattice that has just their sum, given that it was
  // made with this model.
  Lattice SeparateCosts(const Lattice& lattice) const;

 private:
  Lattice RescoreUtterance(Lattice lattice,
                           const std::vector<WordId>& model_words) const;

  WordAcceptor model_;
  WordFinder finder_;
  BackoffEncoding encoding_;
  WarningHandler warn_;
};

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_LATTICE_RESCORING_H_
