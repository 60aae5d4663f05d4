#ifndef LEXIVOX_ACOUSTIC_GMM_GMM_MODEL_H_
#define LEXIVOX_ACOUSTIC_GMM_GMM_MODEL_H_

#include <memory>

#include "acoustic/acoustic_model.h"
#include "acoustic/gmm/gaussian_mixtures.h"
#include "acoustic/gmm/scoring/fixed_point.h"
#include "acoustic/gmm/scoring/packed_mixtures.h"
#include "acoustic/gmm/scoring/senone_graph.h"
#include "frontend/features/frontend_config.h"

namespace lexivox {

// A GMM-HMM acoustic model in a form that names no toolkit.
struct GmmModel final : AcousticModel {
  // Throws if the model is of another kind.
  static const GmmModel& Of(const AcousticModel& model);

  // In gmm_stream.cc.
  std::unique_ptr<ScoreStream> OpenStream(int source_rate_hz,
                                          const Effort& effort) const override;
  float least_source_rate_hz() const override {
    return 2 * frontend.mfcc.high_hz;
  }
  bool can_adapt() const override { return true; }

  // Sets what follows from the rest. Each importer ends with it.
  void Complete();

  void Fit(SenoneId senone, const Eigen::Ref<const Eigen::VectorXf>& features,
           FrameFit* fit) const {
    // The packed densities are in memory anyway.
    if (packed.densities.empty())
      return FitFrame(mixtures, senone, features, fit);
    FitFrame(packed, senone, features, fit);
  }

  bool has_twin() const { return !unadapted_packed.blocks.empty(); }
  const PackedMixtures& PackedFor(bool is_adapted) const {
    return has_twin() && !is_adapted ? unadapted_packed : packed;
  }

  FrontendConfig frontend;
  GaussianMixtures mixtures;
  PackedMixtures packed;
  // The twin of a speaker-adaptive model: the same senones, for features with
  // no transform.
  PackedMixtures unadapted_packed;
  SenoneGraph senone_graph;
  // The speech that a speaker's first transform needs.
  float least_adaptation_seconds = 2;

  template <class Archive>
  void Serialize(Archive& archive) {
    archive(topology, calibration, frontend, mixtures, packed, unadapted_packed,
            senone_graph, least_adaptation_seconds);
  }
};

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_GMM_GMM_MODEL_H_
