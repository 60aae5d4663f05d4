#ifndef LEXIVOX_ACOUSTIC_GMM_KALDI_KALDI_PARTS_H_
#define LEXIVOX_ACOUSTIC_GMM_KALDI_KALDI_PARTS_H_

#include <functional>
#include <string>

#include "base/file.h"
#include "base/settings.h"

namespace lexivox {

// Kaldi's options for each step from samples to features.
struct KaldiFeatureOptions {
  Settings mfcc;
  Settings cmvn;
  Settings
      context;  // For splicing if there is an `lda`, and otherwise for deltas.
  NamedBytes lda;
};

// A Kaldi GMM model, wherever it was kept.
struct KaldiParts {
  NamedBytes model;
  NamedBytes unadapted_model;  // Of speaker-adaptive training.
  NamedBytes tree;
  // The text of phones.txt, for a model with that many phones.
  std::function<NamedBytes(size_t num_phones)> phones;
  std::string silence;
  KaldiFeatureOptions features;
};

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_GMM_KALDI_KALDI_PARTS_H_
