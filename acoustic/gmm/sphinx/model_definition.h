#ifndef LEXIVOX_ACOUSTIC_GMM_SPHINX_MODEL_DEFINITION_H_
#define LEXIVOX_ACOUSTIC_GMM_SPHINX_MODEL_DEFINITION_H_

#include <cstdint>
#include <string>
#include <vector>

#include "acoustic/context_tying.h"

namespace lexivox {

// The `mdef` file, text or binary: phones, and the senones that they use.
struct SphinxDefinition {
  struct Phone {
    Triphone triphone;  // Only the centre counts for a base phone.
    uint32_t transition_matrix;
    uint32_t first_state;  // Into `senones`.
  };

  std::vector<std::string> base_names;
  std::vector<bool> is_filler;  // By base phone.
  std::vector<Phone> phones;    // The base phones come first.
  std::vector<uint16_t> senones;
  uint32_t states_per_phone = 0;
  uint32_t num_senones = 0;
};

SphinxDefinition ParseSphinxDefinition(std::string bytes,
                                       const std::string& name);

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_GMM_SPHINX_MODEL_DEFINITION_H_
