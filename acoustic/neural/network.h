#ifndef LEXIVOX_ACOUSTIC_NEURAL_NETWORK_H_
#define LEXIVOX_ACOUSTIC_NEURAL_NETWORK_H_

#include <vector>

#include "acoustic/neural/dense_layer.h"
#include "acoustic/neural/linear.h"

namespace lexivox {

// One of our own networks, in 8 bits.
class Network {
 public:
  Network() = default;
  explicit Network(const std::vector<DenseLayer>& layers);

  // Takes a run of frames through all layers but the last.
  RowMatrix Summarize(RowMatrix frames) const;
  const Linear& last() const { return layers_.back(); }

  template <class Archive>
  void Serialize(Archive& archive) {
    archive(forms_);
    layers_.resize(forms_.size());
    for (Linear& layer : layers_) archive(layer);
  }

 private:
  Array<LayerForm> forms_;
  std::vector<Linear> layers_;
};

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_NEURAL_NETWORK_H_
