#include "decoder/lattice/lattice.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "base/error.h"
#include "graph/fst/vocabulary.h"

namespace lexivox {

Lattice Lattice::EmptyCopy() const {
  return {
      {}, {}, words, lm_weight, frame_seconds, has_lm_costs, language_model};
}

std::vector<uint32_t> Lattice::FirstArcs() const {
  std::vector<uint32_t> first(num_states() + 1);
  for (const LatticeArc& arc : arcs) ++first[arc.from + 1];
  std::partial_sum(first.begin(), first.end(), first.begin());
  return first;
}

void Lattice::Sort(LatticeState start, LatticeState last) {
  const std::vector<uint32_t> first = FirstArcs();
  std::vector<uint32_t> next_arc = first;
  std::vector<LatticeArc> by_source(arcs.size());
  for (const LatticeArc& arc : arcs) by_source[next_arc[arc.from]++] = arc;

  // A depth-first search closes the states in reverse topological order.
  enum class Visit : uint8_t { kNew, kOpen, kDead, kUseful };
  std::vector<Visit> marks(num_states(), Visit::kNew);
  std::vector<LatticeState> order = {last};
  marks[last] = Visit::kUseful;
  next_arc = first;
  std::vector<LatticeState> stack;
  if (start != last) stack = {start};
  while (!stack.empty()) {
    const LatticeState state = stack.back();
    marks[state] = Visit::kOpen;
    if (next_arc[state] < first[state + 1]) {
      const LatticeState next = by_source[next_arc[state]++].to;
      if (marks[next] == Visit::kOpen) Fail("the lattice has a cycle");
      if (marks[next] == Visit::kNew) stack.push_back(next);
      continue;
    }
    stack.pop_back();
    const bool is_useful = std::any_of(
        by_source.data() + first[state], by_source.data() + first[state + 1],
        [&](const LatticeArc& arc) { return marks[arc.to] == Visit::kUseful; });
    marks[state] = is_useful ? Visit::kUseful : Visit::kDead;
    if (is_useful) order.push_back(state);
  }
  if (marks[start] != Visit::kUseful) Fail("the lattice has no complete path");

  std::reverse(order.begin(), order.end());
  std::vector<LatticeState> new_ids(num_states());
  std::vector<FrameIndex> old_frames = std::exchange(frames, {});
  for (const LatticeState state : order)
    new_ids[state] = AddState(old_frames[state]);
  arcs.clear();
  for (const LatticeState state : order) {
    for (uint32_t i = first[state]; i < first[state + 1] && state != last;
         ++i) {
      const LatticeArc& arc = by_source[i];
      if (marks[arc.to] == Visit::kUseful)
        arcs.push_back({new_ids[state], new_ids[arc.to], arc.word,
                        arc.acoustic_cost, arc.lm_cost});
    }
  }
}

std::vector<double> Lattice::ForwardCosts() const {
  std::vector<double> costs(num_states(), kInfiniteCost);
  costs[0] = 0;
  for (const LatticeArc& arc : arcs)
    costs[arc.to] = std::min(costs[arc.to], costs[arc.from] + Cost(arc));
  return costs;
}

std::vector<double> Lattice::BackwardCosts() const {
  std::vector<double> costs(num_states(), kInfiniteCost);
  costs.back() = 0;
  for (auto arc = arcs.rbegin(); arc != arcs.rend(); ++arc)
    costs[arc->from] = std::min(costs[arc->from], costs[arc->to] + Cost(*arc));
  return costs;
}

void Lattice::Prune(double beam) {
  const std::vector<double> forward = ForwardCosts();
  const std::vector<double> backward = BackwardCosts();
  const double limit =
      backward[0] + beam + 1e-6 + 1e-12 * std::abs(backward[0]);
  arcs.erase(std::remove_if(arcs.begin(), arcs.end(),
                            [&](const LatticeArc& arc) {
                              return forward[arc.from] + Cost(arc) +
                                         backward[arc.to] >
                                     limit;
                            }),
             arcs.end());
  Sort(0, end());
}

LatticeState JoinEndings(const std::vector<LatticeArc>& endings,
                         Lattice* lattice) {
  if (endings.size() == 1 && endings[0].acoustic_cost == 0 &&
      endings[0].lm_cost == 0) {
    const LatticeState last = endings[0].from;
    if (std::none_of(lattice->arcs.begin(), lattice->arcs.end(),
                     [&](const LatticeArc& arc) { return arc.from == last; }))
      return last;
  }
  const LatticeState end = lattice->AddState(0);
  for (LatticeArc arc : endings) {
    arc.to = end;
    lattice->frames[end] =
        std::max(lattice->frames[end], lattice->frames[arc.from]);
    lattice->arcs.push_back(arc);
  }
  return end;
}

Lattice ConcatenateUtterances(const std::vector<const Lattice*>& utterances) {
  Lattice whole = utterances.empty() ? Lattice() : utterances[0]->EmptyCopy();
  Vocabulary words;
  for (const Lattice* part : utterances) {
    const LatticeState offset = whole.num_states();
    if (offset > 0) whole.arcs.push_back({offset - 1, offset, kNoLabel, 0, 0});
    whole.frames.insert(whole.frames.end(), part->frames.begin(),
                        part->frames.end());
    for (const LatticeArc& arc : part->arcs)
      whole.arcs.push_back({offset + arc.from, offset + arc.to,
                            words.Add(part->words[arc.word]), arc.acoustic_cost,
                            arc.lm_cost});
  }
  if (utterances.empty()) whole.AddState(0);
  // Utterances may share a pause, and time must not run backwards.
  for (auto arc = whole.arcs.rbegin(); arc != whole.arcs.rend(); ++arc)
    whole.frames[arc->from] =
        std::min(whole.frames[arc->from], whole.frames[arc->to]);
  whole.words = words.ToTable();
  return whole;
}

std::vector<Lattice> SplitUtterances(const Lattice& lattice) {
  const auto is_word = [](const LatticeArc& arc) {
    return arc.word != kNoLabel;
  };
  const auto words_end =
      std::find_if(lattice.arcs.rbegin(), lattice.arcs.rend(), is_word).base();
  std::vector<Lattice> parts = {lattice.EmptyCopy()};
  LatticeState offset = 0;
  LatticeState farthest = 0;
  bool has_words = false;
  const auto close_part = [&](LatticeState last) {
    parts.back().frames.assign(lattice.frames.begin() + offset,
                               lattice.frames.begin() + last + 1);
  };
  for (auto arc = lattice.arcs.begin(); arc != lattice.arcs.end(); ++arc) {
    const bool is_free =
        !is_word(*arc) && arc->acoustic_cost == 0 && arc->lm_cost == 0;
    if (is_free && has_words && arc < words_end && farthest == arc->from &&
        arc[-1].from != arc->from && arc[1].from != arc->from) {
      close_part(arc->from);
      parts.push_back(lattice.EmptyCopy());
      offset = arc->to;
      has_words = false;
    } else {
      parts.back().arcs.push_back({arc->from - offset, arc->to - offset,
                                   arc->word, arc->acoustic_cost,
                                   arc->lm_cost});
      has_words |= is_word(*arc);
    }
    farthest = std::max(farthest, arc->to);
  }
  close_part(lattice.end());
  return parts;
}

}  // namespace lexivox
