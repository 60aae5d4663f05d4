#ifndef LEXIVOX_ACOUSTIC_GMM_COMPLETE_MODEL_H_
#define LEXIVOX_ACOUSTIC_GMM_COMPLETE_MODEL_H_

#include "acoustic/acoustic_model.h"
#include "acoustic/gmm/scoring/senone_graph_builder.h"

namespace lexivox {

// Sets what follows from the rest. Each importer ends with it.
inline void CompleteModel(AcousticModel* model) {
  model->fingerprint = model->mixtures.Fingerprint();
  model->senone_graph = BuildSenoneGraph(*model, model->mixtures.num_senones());
}

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_GMM_COMPLETE_MODEL_H_
