#include "acoustic/gmm/adaptation.h"

#include <algorithm>
#include <cmath>

#include "acoustic/gmm/mixture.h"
#include "base/error.h"

namespace lexivox {
namespace {

PackedMixtures PackedLike(const PackedMixtures& old,
                          const GaussianMixtures& mixtures) {
  return old.densities.empty()
             ? PackMixtures(mixtures)
             : PackWithOutline(ToMixtures(mixtures), old.fixed_scale);
}

}  // namespace

void AdaptableModel::SetMeans(std::vector<float> new_means,
                              std::vector<float> new_twin_means) {
  model.mixtures.means = std::move(new_means);
  twin.means = std::move(new_twin_means);
  model.packed = PackedLike(model.packed, model.mixtures);
  if (model.has_twin())
    model.unadapted_packed = PackedLike(model.unadapted_packed, twin);
  model.topology.fingerprint = model.mixtures.Fingerprint();
}

std::string ToAdaptationBytes(const AdaptableModel& adapted) {
  std::string body;
  AppendValue(adapted.base_fingerprint, &body);
  for (const GaussianMixtures* mixtures :
       {&adapted.model.mixtures, &adapted.twin}) {
    AppendValue<uint32_t>(mixtures->means.size(), &body);
    body += BytesOf<float>(mixtures->means);
  }
  return kAdaptationFormat.Seal(body);
}

void ApplyAdaptation(std::string_view bytes, const std::string& name,
                     AdaptableModel* adapted) {
  constexpr float kLargestMean = 1e6;
  BinaryReader reader = kAdaptationFormat.Unseal(bytes, name);
  const bool has_same_base =
      reader.Read<uint64_t>() == adapted->base_fingerprint;
  const auto read_means = [&](const GaussianMixtures& old) {
    if (!has_same_base || reader.Read<uint32_t>() != old.means.size())
      Fail(
          "{}: was made for another model than the one beside it; remove it, "
          "or adapt again",
          name);
    std::vector<float> means = reader.ReadVector<float>(old.means.size());
    if (!std::all_of(means.begin(), means.end(),
                     [](float mean) { return std::abs(mean) <= kLargestMean; }))
      reader.Reject("a number is out of range");
    return means;
  };
  std::vector<float> means = read_means(adapted->model.mixtures);
  adapted->SetMeans(std::move(means), read_means(adapted->twin));
}

}  // namespace lexivox
