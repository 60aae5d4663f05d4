#ifndef LEXIVOX_ACOUSTIC_GMM_SCORING_SENONE_GRAPH_BUILDER_H_
#define LEXIVOX_ACOUSTIC_GMM_SCORING_SENONE_GRAPH_BUILDER_H_

#include "acoustic/acoustic_model.h"

namespace lexivox {

SenoneGraph BuildSenoneGraph(const AcousticModel& model, size_t num_senones);

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_GMM_SCORING_SENONE_GRAPH_BUILDER_H_
