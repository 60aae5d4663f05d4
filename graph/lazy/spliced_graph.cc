#include "graph/lazy/spliced_graph.h"

#include <map>
#include <utility>

#include "graph/fst/vocabulary.h"

namespace lexivox {
namespace {

using JunctionIndex = std::map<std::pair<PhoneId, PhoneId>, LexiconState>;

JunctionIndex IndexOfJunctions(const GraphParts& parts) {
  JunctionIndex index;
  for (const Junction& junction : parts.lexicon_graph.junctions)
    index[{junction.left, junction.right}] = junction.state;
  return index;
}

// A promise would hide whether a sentence of the guest has ended.
CompositionOptions ForGuest(CompositionOptions options) {
  options.push_labels = false;
  return options;
}

// Those from `count` up to the two flags, in a half of a state.
SearchState BitsAbove(size_t count) {
  SearchState bits = LexiconGraph::kPlain - 1;
  for (SearchState bit = 1; bit < count; bit <<= 1) bits &= ~bit;
  return bits;
}

SearchState SpareBitsOf(const GraphParts& parts) {
  const Acceptor& acceptor = parts.acceptor;
  // Without backoff arcs, a history may be the promise of any arc.
  const size_t num_histories =
      std::max(acceptor.num_states(),
               acceptor.max_depth() == 0 ? acceptor.num_arcs() : 0);
  return BitsAbove(num_histories) << 32 |
         BitsAbove(parts.lexicon_graph.arcs.size());
}

}  // namespace

std::vector<Wildcard> FindWildcards(const StringTable& words,
                                    const Acceptor& acceptor) {
  const WordId any = Vocabulary(words).Find(kAnyWord);
  std::vector<Wildcard> wildcards;
  for (AcceptorState state = 0;
       any != kNoLabel && state < acceptor.num_states(); ++state) {
    const ArcRange arcs = acceptor.Find(state, any).arcs;
    for (uint32_t arc = arcs.begin; arc < arcs.end; ++arc)
      wildcards.push_back({state, acceptor.cost(arc), acceptor.next(arc)});
  }
  return wildcards;
}

SplicedGraph::SplicedGraph(const GraphParts& host, const GraphParts& guest,
                           Span<Wildcard> wildcards, PhoneId silence,
                           float lm_weight, const CompositionOptions& options)
    : host_{{host, lm_weight, options}, host, 0},
      guest_{{guest, lm_weight, ForGuest(options)},
             guest,
             host.lexicon.end_label() - 1},
      mark_bits_(SpareBitsOf(host) & SpareBitsOf(guest)) {
  JoinJunctions(silence);
  MarkWildcards(wildcards);
}

void SplicedGraph::JoinJunctions(PhoneId silence) {
  const JunctionIndex hosts = IndexOfJunctions(host_.parts);
  for (const auto& [left, right, state] :
       guest_.parts.lexicon_graph.junctions) {
    std::vector<LexiconState>& exits = guest_.crossings[state];
    // A small host may have no word that ends or begins with such a phone.
    if (const auto same = hosts.find({left, right}); same != hosts.end()) {
      host_.crossings[same->second].push_back(state);
      exits.push_back(same->second);
    } else if (const auto next = hosts.find({silence, right});
               next != hosts.end()) {
      exits.push_back(next->second);
    } else if (const auto any = hosts.lower_bound({left, 0});
               any != hosts.end() && any->first.first == left) {
      host_.crossings[any->second].push_back(state);
    }
  }
}

void SplicedGraph::MarkWildcards(Span<Wildcard> wildcards) {
  std::map<AcceptorState, SearchState> marks;
  SearchState mark = 0;
  for (const Wildcard& wildcard : wildcards) {
    if (marks.count(wildcard.next) == 0) {
      mark = (mark - mark_bits_) & mark_bits_;  // Counts within those bits.
      if (mark == 0)
        Fail(
            "the grammar has <ANY> in more than {} places, too many for so "
            "large a language model; use fewer",
            marks.size());
      marks[wildcard.next] = mark;
      resumptions_[mark] = wildcard.next;
    }
    openings_[wildcard.from].push_back({wildcard.cost, marks[wildcard.next]});
  }
}

AcceptorState SplicedGraph::ResumptionOf(SearchState state) const {
  return guest_leads() ? resumptions_.at(state & mark_bits_)
                       : guest_.parts.acceptor.start();
}

float SplicedGraph::FinalLmCost(SearchState state) const {
  const Acceptor& model = host_.parts.acceptor;
  const SearchState bare = Bare(state);
  if ((state & kGuest) != 0)
    return guest_.graph.FinalLmCost(bare) +
           (guest_leads() ? 0 : model.FinalCost(0));
  if (!guest_leads()) return host_.graph.FinalLmCost(bare);
  if (static_cast<LexiconState>(bare) != host_.parts.lexicon_graph.pause)
    return kInfiniteCost;
  return model.BackoffCost(LazyGraph::HistoryOf(bare), 0) +
         guest_.parts.acceptor.FinalCost(ResumptionOf(state));
}

bool SplicedGraph::CanEnd(SearchState state) const {
  if ((state & kGuest) != 0 || !guest_leads())
    return SideOf(state).graph.CanEnd(Bare(state));
  return guest_.parts.acceptor.FinalCost(ResumptionOf(state)) != kInfiniteCost;
}

// The guest is small enough to stay cached.
void SplicedGraph::Prefetch(Span<SearchState> states) const {
  host_states_.clear();
  for (const SearchState state : states) {
    if ((state & kGuest) == 0) host_states_.push_back(Bare(state));
  }
  host_.graph.Prefetch(host_states_);
}

float SplicedGraph::ExpandInside(SearchState state,
                                 std::vector<SearchArc>* arcs) {
  Side& side = (state & kGuest) != 0 ? guest_ : host_;
  const size_t first = arcs->size();
  const float paid = side.graph.Expand(Bare(state), arcs);
  for (size_t i = first; side.label_shift > 0 && i < arcs->size(); ++i) {
    if ((*arcs)[i].label != kNoLabel) (*arcs)[i].label += side.label_shift;
  }
  return paid;
}

void SplicedGraph::Cross(SearchState from, SearchState to, float lm_cost,
                         std::vector<SearchArc>* arcs) {
  const size_t first = arcs->size();
  lm_cost += ExpandInside(to, arcs);
  for (size_t i = first; i < arcs->size(); ++i) {
    SearchArc& arc = (*arcs)[i];
    arc.step ^= from ^ to;
    arc.lm_cost += lm_cost;
    arc.cost += lm_weight() * lm_cost;
  }
}

void SplicedGraph::Open(SearchState from, AcceptorState place,
                        LexiconState junction, float lm_cost,
                        std::vector<SearchArc>* arcs) {
  const auto found = openings_.find(place);
  if (found == openings_.end()) return;
  for (const Opening& opening : found->second)
    Cross(from, opening.mark | junction, lm_cost + opening.cost, arcs);
}

void SplicedGraph::Expand(SearchState state, std::vector<SearchArc>* arcs) {
  const float paid = ExpandInside(state, arcs);
  const Side& side = SideOf(state);
  const auto junction = static_cast<LexiconState>(Bare(state));
  const auto found = side.crossings.find(junction);
  if (found == side.crossings.end()) return;
  const Acceptor& acceptor = side.parts.acceptor;
  const AcceptorState history = LazyGraph::HistoryOf(Bare(state));
  if (&side == &host_) {
    const float leaving = acceptor.BackoffCost(history, 0) - paid;
    const AcceptorState place = ResumptionOf(state);
    for (const LexiconState next : found->second)
      Cross(state, kGuest | LazyGraph::Join(next, place), leaving, arcs);
    Open(state, place, junction, leaving, arcs);
  } else if (guest_leads()) {
    for (const LexiconState next : found->second)
      Open(state, history, next, -paid, arcs);
  } else if (const float leaving = acceptor.FinalCost(history) - paid;
             leaving < kInfiniteCost) {
    Cross(state, kGuest | LazyGraph::Join(junction, acceptor.start()), leaving,
          arcs);
    for (const LexiconState next : found->second)
      Cross(state, next, leaving, arcs);
  }
}

}  // namespace lexivox
