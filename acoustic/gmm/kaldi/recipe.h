#ifndef LEXIVOX_ACOUSTIC_GMM_KALDI_RECIPE_H_
#define LEXIVOX_ACOUSTIC_GMM_KALDI_RECIPE_H_

#include <string>
#include <vector>

#include "acoustic/gmm/kaldi/kaldi_parts.h"

namespace lexivox {

// The files that belong to a Kaldi model folder. A recipe keeps some of them
// apart, in conf/ and data/, which are looked for up to three folders above.
// A path is empty if there is no such file.
struct KaldiRecipe {
  explicit KaldiRecipe(const std::string& folder);

  std::vector<std::string> Files() const;
  KaldiParts Read() const;

  std::string model;
  std::string unadapted_model;  // Of speaker-adaptive training.
  std::string tree;
  std::string phones;
  std::string optional_silence;
  std::string mfcc_options;
  std::string cmvn_options;
  std::string splice_options;
  std::string delta_options;
  std::string lda;
  std::string lexicon;
};

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_GMM_KALDI_RECIPE_H_
