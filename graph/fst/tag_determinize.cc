#include "graph/fst/tag_determinize.h"

#include <fst/arcsort.h>
#include <fst/compose.h>
#include <fst/rmepsilon.h>
#include <fst/topsort.h>

#include <map>
#include <set>
#include <unordered_map>

#include "graph/fst/bounded_determinize.h"
#include "graph/fst/categorial_weight.h"
#include "graph/fst/convert_arcs.h"
#include "graph/fst/fst_file.h"

namespace lexivox {
namespace {

using TagFst = fst::VectorFst<TagArc>;

// Labels are shifted, so that a word with no tag still has one symbol.
CategorySymbol SymbolOf(int tag) { return tag + 1; }
int TagOf(CategorySymbol symbol) { return symbol - 1; }

float CostOf(const TagWeight& weight) {
  return weight.Value1().Value() / kDeterminizeScale;
}

// The rest of a path may still revise the tags before it. Each state has one
// revision for each way that it can end: a category that replaces some tags by
// as many others. Calls visit(state, arc, revision after the arc, tag of the
// arc, revision before it), from the last state to the first, with a null arc
// for a final weight. Returns false past the budget.
template <class Visit>
bool VisitRevisions(const TagFst& machine, size_t budget, const Visit& visit) {
  std::vector<int> ranks;
  bool is_acyclic = false;
  fst::TopOrderVisitor<TagArc> sorter(&ranks, &is_acyclic);
  fst::DfsVisit(machine, &sorter);
  std::vector<int> states(ranks.size());
  for (int state = 0; state < machine.NumStates(); ++state)
    states[states.size() - 1 - ranks[state]] = state;

  std::vector<std::vector<CategorialWeight>> revisions(states.size());
  for (const int state : states) {
    std::vector<CategorialWeight>& own = revisions[state];
    if (machine.Final(state) != TagWeight::Zero()) {
      own.push_back(machine.Final(state).Value2().Quantize());
      visit(state, nullptr, CategorialWeight::One(), 0, own.back());
    }
    for (const TagArc& arc : ArcsOf(machine, state)) {
      for (const CategorialWeight after : revisions[arc.nextstate]) {
        const auto [before, symbol] =
            Times(arc.weight.Value2().Quantize(), after).SplitLast();
        own.push_back(before);
        visit(state, &arc, after, TagOf(symbol), before);
        if (budget-- == 0) return false;
      }
    }
    std::sort(own.begin(), own.end(),
              [](CategorialWeight a, CategorialWeight b) {
                return a.value_id() < b.value_id();
              });
    own.erase(std::unique(own.begin(), own.end()), own.end());
  }
  return true;
}

// Adds a state to a machine for each new key.
class StatesByKey {
 public:
  explicit StatesByKey(fst::StdVectorFst* machine) : machine_(machine) {}

  int Of(CategorialWeight revision, int state = 0) {
    const auto [entry, is_new] = ids_.emplace(
        uint64_t{revision.value_id()} << 32 | state, machine_->NumStates());
    if (is_new) machine_->AddState();
    return entry->second;
  }

 private:
  fst::StdVectorFst* machine_;
  std::unordered_map<uint64_t, int> ids_;
};

std::optional<fst::StdVectorFst> PushSplit(const TagFst& machine,
                                           size_t budget) {
  fst::StdVectorFst result;
  StatesByKey states(&result);
  result.SetStart(states.Of(CategorialWeight::One(), machine.Start()));
  const bool fits = VisitRevisions(
      machine, budget,
      [&](int state, const TagArc* arc, CategorialWeight after, int tag,
          CategorialWeight before) {
        const int from = states.Of(before, state);
        if (arc == nullptr)
          return result.SetFinal(from, CostOf(machine.Final(state)));
        result.AddArc(from, {arc->ilabel, tag, CostOf(arc->weight),
                             states.Of(after, arc->nextstate)});
      });
  if (!fits) return std::nullopt;
  return result;
}

// The mapper reads categories and writes simple tags. Its state is a guess at
// the revision to come, and composition drops the wrong guesses.
std::optional<fst::StdVectorFst> ComposeWithMapper(const TagFst& machine,
                                                   size_t budget) {
  const auto label_of = [](const TagWeight& weight) {
    return static_cast<int>(weight.Value2().value_id()) + 1;
  };
  fst::StdVectorFst mapper;
  StatesByKey states(&mapper);
  mapper.SetStart(states.Of(CategorialWeight::One()));
  const int mapper_end = mapper.AddState();
  mapper.SetFinal(mapper_end, 0);
  std::set<std::pair<int, int>> known_arcs;
  const bool fits = VisitRevisions(
      machine, budget,
      [&](int state, const TagArc* arc, CategorialWeight after, int tag,
          CategorialWeight before) {
        const int label =
            label_of(arc == nullptr ? machine.Final(state) : arc->weight);
        const int next = arc == nullptr ? mapper_end : states.Of(after);
        if (known_arcs.emplace(label, next).second)
          mapper.AddArc(states.Of(before), {label, tag, 0, next});
      });
  if (!fits) return std::nullopt;
  fst::ArcSort(&mapper, fst::StdILabelCompare());

  fst::StdVectorFst categories =
      ConvertArcs<TagArc>(machine, [&](const TagArc& arc) {
        return fst::StdArc(arc.ilabel, label_of(arc.weight), CostOf(arc.weight),
                           arc.nextstate);
      });
  const int end = categories.AddState();
  categories.SetFinal(end, 0);
  for (int state = 0; state < end; ++state) {
    if (machine.Final(state) != TagWeight::Zero())
      categories.AddArc(state, {0, label_of(machine.Final(state)),
                                categories.Final(state), end});
    categories.SetFinal(state, fst::TropicalWeight::Zero());
  }
  fst::StdVectorFst result{fst::StdComposeFst(categories, mapper)};
  fst::RmEpsilon(&result);
  return result;
}

}  // namespace

std::optional<fst::StdVectorFst> KeepBestTaggings(
    const fst::StdVectorFst& tagged, TagRecovery recovery, size_t budget) {
  MakeFstErrorsRecoverable();
  const CategorialWeight::Scope scope;
  std::vector<CategorySymbol> symbols;
  const TagFst acceptor =
      ConvertArcs<fst::StdArc>(tagged, [&](const fst::StdArc& arc) {
        symbols.assign(arc.nextstate == fst::kNoStateId ? 0 : 1,
                       SymbolOf(arc.olabel));
        return TagArc(arc.ilabel, arc.ilabel,
                      TagWeight(arc.weight.Value() * kDeterminizeScale,
                                CategorialWeight(symbols)),
                      arc.nextstate);
      });
  const std::optional<TagFst> determinized =
      DeterminizeWithin(acceptor, budget);
  if (!determinized) return std::nullopt;
  if (determinized->NumStates() == 0) return fst::StdVectorFst();
  return recovery == TagRecovery::kPushSplit
             ? PushSplit(*determinized, budget)
             : ComposeWithMapper(*determinized, budget);
}

}  // namespace lexivox
