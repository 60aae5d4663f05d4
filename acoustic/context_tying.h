#ifndef LEXIVOX_ACOUSTIC_CONTEXT_TYING_H_
#define LEXIVOX_ACOUSTIC_CONTEXT_TYING_H_

#include <cstdint>
#include <functional>

#include "acoustic/hmm_set.h"
#include "base/array.h"

namespace lexivox {

using PhoneId = uint16_t;
inline constexpr uint32_t kMaxPhones = 1024;

enum class WordPosition : uint8_t { kInternal, kBegin, kEnd, kSingle };
inline constexpr uint32_t kNumWordPositions = 4;

inline WordPosition PositionInWord(size_t index, size_t num_phones) {
  if (num_phones == 1) return WordPosition::kSingle;
  if (index == 0) return WordPosition::kBegin;
  return index + 1 == num_phones ? WordPosition::kEnd : WordPosition::kInternal;
}

struct Triphone {
  PhoneId left;
  PhoneId centre;
  PhoneId right;
  WordPosition position;
};

// The HMM of every phone in every context. Left contexts that a phone does not
// tell apart share one row of right contexts.
class ContextTying {
 public:
  ContextTying() = default;
  // Asks `choose` for each row: the HMMs of a triphone with every right
  // context.
  ContextTying(uint32_t num_phones,
               const std::function<void(Triphone, HmmId*)>& choose);

  HmmId Hmm(Triphone triphone) const {
    return hmms_[rows_[RowIndex(triphone)] + triphone.right];
  }

  template <class Archive>
  void Serialize(Archive& archive) {
    archive(num_phones_, rows_, hmms_);
  }

 private:
  size_t RowIndex(Triphone triphone) const {
    return (static_cast<size_t>(triphone.position) * num_phones_ +
            triphone.centre) *
               num_phones_ +
           triphone.left;
  }

  uint32_t num_phones_ = 0;
  Array<uint32_t> rows_;
  Array<HmmId> hmms_;
};

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_CONTEXT_TYING_H_
