#ifndef LEXIVOX_ACOUSTIC_TOPOLOGY_H_
#define LEXIVOX_ACOUSTIC_TOPOLOGY_H_

#include <cstdint>
#include <memory>
#include <vector>

#include "acoustic/context_tying.h"
#include "acoustic/ctc/label_set.h"
#include "acoustic/hmm_set.h"
#include "base/ragged_array.h"
#include "frontend/features/frame_clock.h"

namespace lexivox {

// The shape of a model: which senones each phone passes through, and how long a
// frame lasts. It is all that a graph is built from.
struct Topology {
  bool is_ctc() const { return labels != nullptr; }
  // Silence and the noises, which may stand between words.
  std::vector<PhoneId> Fillers() const;
  HmmId FillerHmm(PhoneId phone) const {
    return tying.Hmm({silence, phone, silence, WordPosition::kSingle});
  }
  std::vector<SenoneId> SenonesOf(Span<PhoneId> fillers) const;
  SenoneId WordEnd(PhoneId left, PhoneId right) const {
    return word_end_ids.empty()
               ? kWordEndSenone
               : word_end_ids[left * phone_names.size() + right];
  }

  FrameClock clock;
  uint32_t num_senones = 0;
  HmmSet hmms;
  ContextTying tying;
  StringTable phone_names;
  PhoneId silence = 0;
  Array<PhoneId> noises;
  // By pair of phones, if the model's lookahead tells word ends apart.
  Array<SenoneId> word_end_ids;
  // Names the model in stored graphs and profiles.
  uint64_t fingerprint = 0;
  // Those of a CTC model, which is never stored. Each is a phone and its own
  // senone, with no HMM and no context, and the blank is the silence.
  std::shared_ptr<const LabelSet> labels;

  template <class Archive>
  void Serialize(Archive& archive) {
    archive(clock, num_senones, hmms, tying, phone_names, silence, noises,
            word_end_ids, fingerprint);
  }
};

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_TOPOLOGY_H_
