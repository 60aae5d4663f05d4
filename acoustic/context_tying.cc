#include "acoustic/context_tying.h"

#include <map>
#include <utility>
#include <vector>

namespace lexivox {

ContextTying::ContextTying(uint32_t num_phones,
                           const std::function<void(Triphone, HmmId*)>& choose)
    : num_phones_(num_phones) {
  std::vector<uint32_t> rows;
  std::vector<HmmId> hmms;
  std::map<std::vector<HmmId>, uint32_t> known_rows;
  std::vector<HmmId> row(num_phones);
  for (uint32_t position = 0; position < kNumWordPositions; ++position) {
    for (uint32_t centre = 0; centre < num_phones; ++centre) {
      for (uint32_t left = 0; left < num_phones; ++left) {
        choose({static_cast<PhoneId>(left), static_cast<PhoneId>(centre), 0,
                static_cast<WordPosition>(position)},
               row.data());
        const auto [entry, is_new] = known_rows.try_emplace(row, hmms.size());
        if (is_new) hmms.insert(hmms.end(), row.begin(), row.end());
        rows.push_back(entry->second);
      }
    }
  }
  rows_ = std::move(rows);
  hmms_ = std::move(hmms);
}

}  // namespace lexivox
