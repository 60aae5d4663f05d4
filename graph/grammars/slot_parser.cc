#include "graph/grammars/slot_parser.h"

#include <algorithm>
#include <map>
#include <set>
#include <tuple>

namespace lexivox {

// Dijkstra's search over pairs of a number of words and a state.
std::vector<SlotParser::Arc> SlotParser::BestPath(
    const std::vector<std::string>& sentence) const {
  constexpr double kTagCost = 1e-4;
  using Place = std::pair<size_t, uint32_t>;
  struct Step {
    double cost;
    Place from;
    const Arc* arc;
  };
  std::map<Place, Step> steps = {{{0, 0}, {0, {}, nullptr}}};
  std::set<std::pair<double, Place>> queue = {{0, {0, 0}}};
  const Place goal(sentence.size(), 1);
  while (!queue.empty() && queue.begin()->second != goal) {
    const auto [cost, place] = queue.extract(queue.begin()).value();
    const WordId word = place.first < sentence.size()
                            ? words_.Find(sentence[place.first])
                            : kNoLabel;
    for (const Arc& arc : arcs_[place.second]) {
      const bool reads = arc.kind == Arc::Kind::kWord;
      if (reads && arc.id != word) continue;
      const bool opens_slot =
          arc.kind == Arc::Kind::kOpen && !tags_[arc.id].name.empty();
      const Step step{cost + arc.cost + (opens_slot ? kTagCost : 0), place,
                      &arc};
      const Place next(place.first + (reads ? 1 : 0), arc.next);
      const auto [known, is_new] = steps.emplace(next, step);
      if (!is_new && known->second.cost <= step.cost) continue;
      queue.erase({known->second.cost, next});
      known->second = step;
      queue.emplace(step.cost, next);
    }
  }
  std::vector<Arc> path;
  for (Place place = goal; !queue.empty() && steps.at(place).arc != nullptr;
       place = steps.at(place).from)
    path.push_back(*steps.at(place).arc);
  return {path.rbegin(), path.rend()};
}

std::vector<SlotParser::Found> SlotParser::Parse(
    const std::vector<std::string>& sentence) const {
  std::vector<Found> found;
  std::vector<size_t> open;
  size_t num_words = 0;
  for (const Arc& arc : BestPath(sentence)) {
    num_words += arc.kind == Arc::Kind::kWord ? 1 : 0;
    if (arc.kind == Arc::Kind::kOpen) {
      open.push_back(found.size());
      found.push_back({&tags_[arc.id], num_words, num_words});
    }
    // A rule that calls itself leaves tags open until it ends.
    for (bool is_closed = arc.kind != Arc::Kind::kClose; !is_closed;
         open.pop_back()) {
      found[open.back()].end_word = num_words;
      is_closed = found[open.back()].tag == &tags_[arc.id];
    }
  }
  found.erase(std::remove_if(found.begin(), found.end(),
                             [](const Found& each) {
                               return each.tag->name.empty() ||
                                      (each.first_word == each.end_word &&
                                       !each.tag->value);
                             }),
              found.end());
  return found;
}

}  // namespace lexivox
