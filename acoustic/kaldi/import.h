#ifndef LEXIVOX_ACOUSTIC_KALDI_IMPORT_H_
#define LEXIVOX_ACOUSTIC_KALDI_IMPORT_H_

#include "acoustic/acoustic_model.h"
#include "acoustic/kaldi/recipe.h"

namespace lexivox {

AcousticModel ImportKaldiModel(const KaldiRecipe& recipe);

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_KALDI_IMPORT_H_
