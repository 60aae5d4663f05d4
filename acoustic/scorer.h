#ifndef LEXIVOX_ACOUSTIC_SCORER_H_
#define LEXIVOX_ACOUSTIC_SCORER_H_

#include <Eigen/Core>
#include <new>
#include <vector>

#include "acoustic/gaussian_mixtures.h"
#include "acoustic/packed_mixtures.h"

namespace lexivox {

// The kernels that this processor can run, fastest first.
std::vector<Kernel> AvailableKernels();

// Stand-ins for a senone on arcs that take no frame. They cost 0 in any frame,
// so that the search can look them up without a branch.
inline constexpr SenoneId kEpsilonSenone = -1;
inline constexpr SenoneId kWordEndSenone = -2;

// The -log likelihood of senone s in one frame is costs[s] + offset.
struct FrameScores {
  const float* costs;  // The least is 0. Indexed from kWordEndSenone.
  float offset;
  // The costs plus the acoustic lookahead. Their least stands at the senones
  // that take no frame.
  const float* pruning_costs;
};

// A queue of frames with every senone scored, a block at a time. A frame's
// scores do not depend on the block that it came in.
class Scorer {
 public:
  Scorer(const GaussianMixtures& mixtures, const PackedMixtures& packed,
         float density_beam, Kernel kernel = AvailableKernels().front());
  // For mixtures in fixed point, which need nothing else.
  explicit Scorer(const PackedMixtures& packed,
                  Kernel kernel = AvailableKernels().front())
      : Scorer({}, packed, 0, kernel) {}
  Scorer(const Scorer&) = delete;
  Scorer& operator=(const Scorer&) = delete;

  size_t size() const { return offsets_.size() - num_popped_; }
  void Clear() { num_popped_ = offsets_.size(); }
  // `features` has a column for each frame.
  void Push(const Eigen::Ref<const Eigen::MatrixXf>& features);
  // Makes the frame at `index` in the queue cost `others` in all but `senones`.
  void Force(size_t index, Span<SenoneId> senones, float others);
  // Looks ahead as far as the queue allows. Valid until the next call of any
  // kind.
  FrameScores Pop();

  // The -log likelihood of just these senones, a row each. Leaves the queue
  // alone.
  Eigen::MatrixXf CostsOf(Span<SenoneId> senones,
                          const Eigen::MatrixXf& features);

 private:
  // Vectors of floats whose data starts on a cache line.
  template <class T>
  struct LineAllocator {
    using value_type = T;
    T* allocate(size_t size) {
      return static_cast<T*>(operator new (size * sizeof(T),
                                           std::align_val_t{64}));
    }
    void deallocate(T* data, size_t /*size*/) {
      operator delete (data, std::align_val_t{64});
    }
    bool operator==(const LineAllocator& /*other*/) const { return true; }
    bool operator!=(const LineAllocator& /*other*/) const { return false; }
  };
  using Floats = std::vector<float, LineAllocator<float>>;

  float* Row(size_t index);
  void SetTerms(const Eigen::Ref<const Eigen::MatrixXf>& features);

  Kernel kernel_;
  ScoringJob job_{};
  Eigen::MatrixXf terms_;
  std::vector<int32_t> fixed_terms_;
  Floats scratch_;
  std::vector<int32_t, LineAllocator<int32_t>> fixed_scratch_;
  Floats shortlist_values_;
  std::vector<uint32_t> shortlist_rows_;
  Floats costs_;
  Floats pruning_costs_;
  std::vector<float> offsets_;
  size_t num_popped_ = 0;
};

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_SCORER_H_
