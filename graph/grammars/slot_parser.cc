#include "graph/grammars/slot_parser.h"

#include <algorithm>
#include <map>
#include <set>
#include <tuple>

namespace lexivox {

double SlotParser::Follow(Span<Arc> arcs, Span<WordId> sentence,
                          size_t* num_read) const {
  constexpr double kTagCost = 1e-4;
  double cost = 0;
  for (const Arc& arc : arcs) {
    if (arc.kind == Arc::Kind::kWord) {
      if (*num_read == sentence.size() || sentence[*num_read] != arc.id)
        return kInfiniteCost;
      ++*num_read;
    }
    const bool opens_slot =
        arc.kind == Arc::Kind::kOpen && !tags_[arc.id].name.empty();
    cost += arc.cost + (opens_slot ? kTagCost : 0);
  }
  return cost;
}

// Dijkstra's search over pairs of a number of words and a state.
std::vector<SlotParser::Arc> SlotParser::BestPath(Span<WordId> sentence) const {
  using Place = std::pair<size_t, uint32_t>;
  struct Step {
    double cost;
    Place from;
    Span<Arc> arcs;
  };
  std::map<Place, Step> steps = {{{0, 0}, {0, {}, {}}}};
  std::set<std::pair<double, Place>> queue = {{0, {0, 0}}};
  const auto take = [&](Step step, uint32_t state) {
    Place next(step.from.first, state);
    step.cost += Follow(step.arcs, sentence, &next.first);
    if (step.cost == kInfiniteCost) return;
    const auto [known, is_new] = steps.emplace(next, step);
    if (!is_new && known->second.cost <= step.cost) return;
    queue.erase({known->second.cost, next});
    known->second = step;
    queue.emplace(step.cost, next);
  };
  const Place goal(sentence.size(), 1);
  while (!queue.empty() && queue.begin()->second != goal) {
    const auto [cost, place] = queue.extract(queue.begin()).value();
    for (const Arc& arc : arcs_[place.second]) {
      const auto list =
          arc.kind == Arc::Kind::kWord ? lists_.find(arc.id) : lists_.end();
      if (list == lists_.end()) {
        take({cost, place, {&arc, 1}}, arc.next);
        continue;
      }
      for (const Phrase& phrase : list->second)
        take({cost, place, phrase}, arc.next);
    }
  }
  std::vector<Arc> path;
  for (Place place = goal; !queue.empty() && !steps.at(place).arcs.empty();
       place = steps.at(place).from) {
    const Span<Arc> arcs = steps.at(place).arcs;
    path.insert(path.end(), std::make_reverse_iterator(arcs.end()),
                std::make_reverse_iterator(arcs.begin()));
  }
  return {path.rbegin(), path.rend()};
}

std::vector<SlotParser::Found> SlotParser::Parse(
    const std::vector<std::string>& sentence) const {
  std::vector<WordId> ids;
  for (const std::string& word : sentence) ids.push_back(words_.Find(word));
  std::vector<Found> found;
  std::vector<size_t> open;
  size_t num_words = 0;
  for (const Arc& arc : BestPath(ids)) {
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
