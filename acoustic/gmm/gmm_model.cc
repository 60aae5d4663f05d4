#include "acoustic/gmm/gmm_model.h"

#include "acoustic/gmm/scoring/senone_graph_builder.h"
#include "base/error.h"

namespace lexivox {

const GmmModel& GmmModel::Of(const AcousticModel& model) {
  const auto* gmm = dynamic_cast<const GmmModel*>(&model);
  if (gmm == nullptr)
    Fail(
        "this acoustic model does not adapt to speakers, and has no profiles; "
        "go without one, or use a GMM");
  return *gmm;
}

void GmmModel::Complete() {
  topology.clock = frontend.mfcc.clock();
  topology.num_senones = mixtures.num_senones();
  topology.fingerprint = mixtures.Fingerprint();
  senone_graph = BuildSenoneGraph(&topology);
}

}  // namespace lexivox
