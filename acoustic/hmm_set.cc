#include "acoustic/hmm_set.h"

#include <cmath>

namespace lexivox {

HmmStateId HmmSet::Builder::AddState(SenoneId senone, uint32_t position,
                                     const std::vector<float>& row) {
  const auto [entry, is_new] =
      state_ids_.try_emplace({{senone, position}, row}, emissions_.size());
  if (is_new) {
    emissions_.push_back({senone, LoopCost(-std::log(row[position]))});
    for (uint32_t to = 0; to < row.size(); ++to) {
      if (to != position && row[to] > 0)
        transitions_.Add({to, -std::log(row[to])});
    }
    transitions_.EndRow();
  }
  return entry->second;
}

HmmId HmmSet::Builder::AddHmm(const std::vector<HmmStateId>& ids) {
  const auto [entry, is_new] = hmm_ids_.try_emplace(ids, hmm_ids_.size());
  if (is_new) states_.AddRow(ids);
  return entry->second;
}

HmmSet HmmSet::Builder::Build() {
  return {std::move(emissions_), transitions_.Build(), states_.Build()};
}

}  // namespace lexivox
